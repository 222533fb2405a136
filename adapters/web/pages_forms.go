package web

import (
	"cmp"
	"strings"

	"laurel/core/forms"
	"laurel/core/listing"
)

var formTypes = terms{
	{"apply", say("Application", "申请表"), plain},
	{"thanks", say("Thank-you letter", "感谢信"), plain},
}

func formPages() module {
	return module{
		name: "forms",
		routes: []route{
			{path: "/forms", serve: listForms, action: forms.WriteForms},
			{path: "/forms/new", serve: createForm, action: forms.WriteForms},
			{path: "/forms/{id}", serve: editForm, action: forms.WriteForms},
		},
		menu:  []entry{{group: groupDesigns, path: "/forms", label: say("Forms", "表单"), shown: allowed(forms.WriteForms)}},
		terms: map[string]terms{"form_type": formTypes},
	}
}

func formName(c *call, f forms.Form) string {
	return cmp.Or(f.Name, c.t("Form %d", "表单 %d", f.ID))
}

// formChoice picks one of the forms of a type.
func formChoice(f *fields, label string, formType forms.FormType, id *int64) error {
	c := f.c
	found, err := c.Forms.Forms(c.ctx, c.actor, listing.Query{Sort: []string{"-id"}}.Where("type", string(formType)))
	options := collect(found.Items, func(form forms.Form) option { return option{Value: digits(form.ID), Label: formName(c, form)} })
	k := choiceOfID(f, "form_id", label, id, orNone(c.t("Choose…", "请选择…"), options)).required()
	if len(options) == 0 {
		k.Hint = c.t("There is no such form yet. Build one under Forms first.", "还没有此类表单，请先在“表单”中创建。")
	}
	return err
}

func listForms(c *call) error {
	view, err := listed(c, func(q listing.Query) (listing.Page[forms.Form], error) {
		q.Sort = []string{"-id"}
		found, err := c.Forms.Forms(c.ctx, c.actor, q)
		return listing.Map(found, func(f forms.Form) forms.Form { f.Name = formName(c, f); return f }), err
	}, c.search(c.t("Name", "名称")), c.filter("type", c.t("Used for", "用途"), c.options(formTypes)...))
	if err != nil {
		return err
	}
	if view.Total > 0 {
		offerExport(c, "forms", fetcher(c, c.Forms.Forms), view.Filters...)
	}
	return c.show(page{
		Title: c.t("Forms", "表单"), Lead: c.t("What applicants and winners are asked.", "申请人和获奖人需要填写的内容。"),
		Actions: []link{{Label: c.t("New form", "新建表单"), URL: "/forms/new"}},
	}, "forms", view)
}

type builderView struct {
	editView
	Preview formPreview
}

type formPreview struct {
	Controls []*control
	Advice   string
}

func createForm(c *call) error {
	in := forms.FormInput{Type: forms.Apply, TemplateID: stockForType, Fields: []forms.Field{{Type: forms.Lines, Required: true}}}
	if id := parseID(c.param("copy")); id != 0 {
		source, err := c.Forms.Form(c.ctx, c.actor, id, forms.Latest)
		if err != nil {
			return err
		}
		in = source.FormInput
		in.Name = c.t("%s (copy)", "%s（副本）", formName(c, source))
	}
	return runBuilder(c, page{Title: c.t("New form", "新建表单"), Back: c.toForms()}, &in, "", func(f *form) bool {
		return f.accepted(func() error { return errorOf(c.Forms.CreateForm(c.once(), c.actor, in)) })
	})
}

func editForm(c *call) error {
	stored, err := c.Forms.Form(c.ctx, c.actor, c.id("id"), forms.Latest)
	if err != nil {
		return err
	}
	if c.pressed("delete") && c.succeeded(c.Forms.DeleteForm(c.ctx, c.actor, stored.ID)) {
		return c.done("/forms", c.t("The form is deleted.", "表单已删除。"))
	}
	in := stored.FormInput
	p := page{
		Title: formName(c, stored), Back: c.toForms(),
		Lead: c.t("Version %d. Once a form has answers, saving makes a new version and the answers keep theirs.", "第 %d 版。表单已有人填写时，保存会生成新版本，已填内容保持不变。", stored.Version),
	}
	return runBuilder(c, p, &in, c.t("Delete the form %s?", "确定删除表单 %s 吗？", p.Title), func(f *form) bool {
		return f.updated(func() error {
			return errorOf(c.Forms.UpdateForm(c.once(), c.actor, stored.ID, func(edited *forms.FormInput) { *edited = in }))
		})
	})
}

// runBuilder runs the form builder on an input. Its script sends the same form, marked
// "preview", to see the questions as a student would.
func runBuilder(c *call, p page, in *forms.FormInput, deletion string, save func(*form) bool) error {
	f := c.form("builder", c.t("Save the form", "保存表单"))
	if err := builderControls(f.fields, in); err != nil {
		return err
	}
	asked := append([]forms.Field{}, in.Fields...)
	for i := range asked {
		asked[i].ID = int64(i + 1)
	}
	preview := c.form("preview", "")
	questions(preview.fields, asked, nil)
	shown := formPreview{Controls: preview.Controls, Advice: privacyAdvice(c, in)}
	if c.posted.Has("preview") {
		return c.replyWithPart("form-preview", shown)
	}
	if in.TemplateID == stockForType {
		stock, err := stockTemplate(c, in.Type)
		if err != nil {
			return err
		}
		in.TemplateID = stock.ID
	}
	if save(f) {
		return c.done("/forms", strings.TrimSpace(c.t("The form is saved.", "表单已保存。")+" "+shown.Advice))
	}
	return c.show(p, "builder", builderView{editView: editView{Form: f, Delete: deletion}, Preview: shown})
}

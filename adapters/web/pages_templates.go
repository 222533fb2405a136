package web

import (
	"laurel/core/forms"
	"laurel/core/letters"
	"laurel/core/listing"
	"laurel/templates"
)

func templatePages() module {
	return module{
		name: "templates",
		routes: []route{
			{path: "/templates", serve: listTemplates},
			{path: "/templates/new", serve: createTemplate, action: letters.WriteTemplates},
			{path: "/templates/{id}", serve: editTemplate},
			{path: "/templates/{id}/preview.pdf", data: true, serve: func(c *call) error { return c.send(c.Letters.Preview(c.ctx, c.actor, c.id("id"))) }},
		},
		menu: []entry{{group: groupDesigns, path: "/templates", label: say("Templates", "打印模板"), shown: allowed(letters.ReadTemplates)}},
	}
}

func listTemplates(c *call) error {
	all, err := exportedWhole(c, "templates", fetcher(c, c.Letters.Templates))
	if err != nil {
		return err
	}
	p := page{Title: c.t("Templates", "打印模板"), Lead: c.t("How letters and applications are printed. Each form names its template.", "感谢信和申请表的打印版式，在各表单中选用。")}
	c.offer(&p, letters.WriteTemplates, c.t("New template", "新建模板"), "/templates/new")
	return c.show(p, "templates", all.Items)
}

func templateForm(c *call, in *letters.TemplateInput) *form {
	f := c.form("template", c.t("Compile and save", "检查并保存"))
	text(f.fields, "name", c.t("Name", "名称"), &in.Name).required().wide()
	prose(f.fields, "source", c.t("LaTeX source", "LaTeX 源码"), &in.Source).as("source").required()
	rows(f.fields, "assets", c.t("Pictures", "图片"), c.t("Add a picture", "添加图片"), &in.Assets, func(f *fields, asset *letters.Asset) {
		upload(f, "file_id", c.t("PNG, JPEG or PDF", "PNG、JPEG 或 PDF"), &asset.FileID).Accept = "image/png,image/jpeg,application/pdf"
		text(f, "name", c.t("Its name in the source", "在源码中使用的文件名"), &asset.Name).hint(c.t("Such as crest.png.", "例如 crest.png。"))
	})
	return f
}

// stockTemplate returns the stock template that suits a type of form and the reader's language.
func stockTemplate(c *call, formType forms.FormType) (letters.Template, error) {
	stock := map[forms.FormType]string{forms.Apply: templates.Application, forms.Thanks: stockLetter(c.language)}[formType]
	found, err := c.Letters.Templates(c.ctx, c.actor, listing.Query{}.Where("stock", stock))
	if len(found.Items) == 0 {
		return letters.Template{}, err
	}
	return found.Items[0], err
}

type templateView struct {
	editView
	Template letters.Template
}

func createTemplate(c *call) error {
	source, err := stockTemplate(c, forms.Thanks)
	if id := parseID(c.param("copy")); id != 0 {
		source, err = c.Letters.Template(c.ctx, c.actor, id)
	}
	if err != nil {
		return err
	}
	in := letters.TemplateInput{Source: source.Source, Assets: source.Assets}
	if c.param("certificate") != "" {
		in.Source = templates.Certificate()
	}
	f := templateForm(c, &in)
	var created letters.Template
	if f.accepted(func() (err error) { created, err = c.Letters.CreateTemplate(c.once(), c.actor, in); return err }) {
		return c.done(at("templates", created.ID), c.t("The template is saved.", "模板已保存。"))
	}
	return c.show(page{Title: c.t("New template", "新建模板"), Back: c.toTemplates()}, "template", templateView{editView: editView{Form: f}})
}

func editTemplate(c *call) error {
	stored, err := c.Letters.Template(c.ctx, c.actor, c.id("id"))
	if err != nil {
		return err
	}
	if c.pressed("delete") && c.succeeded(c.Letters.DeleteTemplate(c.ctx, c.actor, stored.ID)) {
		return c.done("/templates", c.t("The template is deleted.", "模板已删除。"))
	}
	p, view := page{Title: stored.Name, Back: c.toTemplates()}, templateView{Template: stored}
	c.offer(&p, letters.WriteTemplates, c.t("Make a copy", "复制一份"), "/templates/new?copy="+digits(stored.ID))
	if stored.Builtin || !c.may(letters.WriteTemplates) {
		return c.show(p, "template", view)
	}
	in := stored.TemplateInput
	view.editView = editView{Form: templateForm(c, &in), Delete: c.t("Delete the template %s?", "确定删除模板 %s 吗？", stored.Name)}
	if view.Form.updated(func() error {
		return errorOf(c.Letters.UpdateTemplate(c.ctx, c.actor, stored.ID, func(edited *letters.TemplateInput) { *edited = in }))
	}) {
		return c.done(c.here(), c.t("The template is saved.", "模板已保存。"))
	}
	return c.show(p, "template", view)
}

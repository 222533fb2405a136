package web

import (
	"cmp"
	"fmt"
	"slices"

	"laurel/core/fault"
	"laurel/core/forms"
	"laurel/core/letters"
	"laurel/core/listing"
)

// stockForType stands for the stock template that suits the form's type.
const stockForType = -1

func builderControls(f *fields, in *forms.FormInput) error {
	c := f.c
	text(f, "name", c.t("Name", "名称"), &in.Name).wide()
	choice(f, "type", c.t("Used for", "用途"), &in.Type, c.options(formTypes))
	printable, err := c.Letters.Templates(c.ctx, c.actor, listing.Query{})
	options := collect(printable.Items, func(t letters.Template) option { return option{Value: digits(t.ID), Label: t.Name} })
	options = append(options, option{Value: digits(stockForType), Label: c.t("The stock one for its use", "按用途选用内置模板")})
	choiceOfID(f, "template_id", c.t("Printed with", "打印模板"), &in.TemplateID, orNone(c.t("Not printed", "不打印"), options))
	rows(f, "fields", c.t("Questions", "题目"), c.t("Add a question", "添加题目"), &in.Fields, fieldControls).ordered()
	return err
}

var fieldTypes = terms{
	{value: "5", label: say("One line", "单行文本")},
	{value: "6", label: say("Several lines", "多行文本")},
	{value: "2", label: say("Number", "数字")},
	{value: "3", label: say("Email", "邮箱")},
	{value: "4", label: say("Phone", "手机号")},
	{value: "11", label: say("Date", "日期")},
	{value: "9", label: say("One choice", "单选")},
	{value: "10", label: say("Several choices", "多选")},
	{value: "12", label: say("Table", "表格")},
	{value: "8", label: say("File upload", "上传文件")},
	{value: "1", label: say("Note to read", "说明文字")},
	{value: "7", label: say("File to download", "供下载的附件")},
}

func fieldControls(f *fields, field *forms.Field) {
	c := f.c
	choiceOfID(f, "id", "", &field.ID, nil).as("hidden")
	text(f, "description", c.t("Question", "题目内容"), &field.Description).as("cell").wide()
	kind := choiceOfID(f, "type", c.t("Kind", "题型"), &field.Type, c.options(fieldTypes))
	only := func(k *control, types ...forms.FieldType) {
		k.when(kind, collect(types, func(t forms.FieldType) string { return fmt.Sprint(int(t)) })...)
	}
	answered := []forms.FieldType{
		forms.Number, forms.Email, forms.Phone, forms.Line, forms.Lines, forms.Upload, forms.Choice, forms.Choices, forms.Date, forms.Table,
	}
	only(text(f, "key", c.t("Key in templates", "模板中的名称"), &field.Key), answered...)

	// Each kind's limits have their own controls, so that 100 characters never become 100 bytes.
	least, most := max(0, field.MinLen), max(0, field.MaxLen)
	typed := []forms.FieldType{forms.Line, forms.Lines, forms.Number, forms.Email, forms.Phone}
	var megabytes float64
	var leastBytes int64
	if field.Type == forms.Upload {
		leastBytes, megabytes, least, most = least, float64(most)/(1<<20), 0, 0
	}
	number(f, "min_bytes", "", &leastBytes, wholeNumber).as("hidden") // only the API sets it
	only(number(f, "min_len", c.t("Min. characters", "最少字数"), &least, wholeNumber), typed...)
	only(number(f, "max_len", c.t("Max. characters", "最多字数"), &most, wholeNumber), typed...)
	only(number(f, "megabytes", c.t("Max. size in MB", "大小上限（MB）"), &megabytes, anyNumber), forms.Upload)
	only(number(f, "max_files", c.t("Max. files", "文件数上限"), &field.MaxFiles, wholeNumber).hint(c.t("One if left empty.", "留空则限一个。")), forms.Upload)
	only(optional(f, "min_value", c.t("Least value", "最小值"), &field.MinValue, anyNumber), forms.Number)
	only(optional(f, "max_value", c.t("Greatest value", "最大值"), &field.MaxValue, anyNumber), forms.Number)
	if field.Type == forms.Upload {
		least, most = leastBytes, int64(megabytes*(1<<20))
	} else if !slices.Contains(typed, field.Type) {
		least, most = 0, 0
	}
	field.MinLen, field.MaxLen = cmp.Or(least, forms.NoLimit), cmp.Or(most, forms.NoLimit)

	options := field.Options()
	only(lines(f, "content", c.t("Options, one on each line", "选项（每行一个）"), &options), forms.Choice, forms.Choices)
	field.Content.Choice, field.Content.Choices = options, options
	only(lines(f, "content.12", c.t("Columns, one on each line", "列名（每行一个）"), &field.Content.Columns), forms.Table)
	attached := field.Content.FileID.Int()
	only(upload(f, "content.7", c.t("File", "文件"), &attached), forms.Attachment)
	if attached != 0 {
		field.Content.FileID = forms.FileID(digits(attached))
	}
	only(checkbox(f, "required", c.t("Required", "必填"), &field.Required).wide(), answered...)
	only(checkbox(f, "identifying", c.t("Hidden in blind review", "匿名评审时隐藏"), &field.Identifying).wide(), answered...)
	unprinted := checkbox(f, "unprinted", c.t("Never printed or shown to donors", "不打印，也不向捐赠方展示"), &field.Unprinted).wide()
	if only(unprinted, answered...); isExposed(*field) {
		unprinted.hint(c.t("Suggested, since this looks like private data.", "此题似乎涉及个人隐私，建议勾选。"))
	}
}

// maxNamedQuestions keeps the advice short enough for a cookie.
const maxNamedQuestions = 3

func isExposed(field forms.Field) bool { return field.LooksPrivate() && !field.Unprinted }

// privacyAdvice names the questions that are better not printed, if there are any.
func privacyAdvice(c *call, in *forms.FormInput) string {
	exposed := slices.DeleteFunc(slices.Clone(in.Fields), func(field forms.Field) bool { return !isExposed(field) })
	if len(exposed) == 0 || (in.Type != forms.Thanks && in.TemplateID == 0) {
		return ""
	}
	names := collect(exposed[:min(len(exposed), maxNamedQuestions)], func(field forms.Field) string {
		return "“" + fault.Excerpt(cmp.Or(field.Description, field.Key, c.t("Phone", "手机号"))) + "”"
	})
	return c.t("A suggestion: a bank account, an id card or a phone number seems to be asked for in %s. Tick “Never printed or shown to donors” there to keep it off paper.",
		"提示：%s似乎涉及银行账号、身份证号或电话。建议为其勾选“不打印，也不向捐赠方展示”。", c.join(names))
}

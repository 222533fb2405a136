package web

import (
	"cmp"
	"errors"
	"net/url"
	"slices"
	"strings"

	"github.com/gorilla/mux"

	"laurel/core/certificates"
	"laurel/core/content"
	"laurel/core/fault"
	"laurel/core/letterhead"
	"laurel/core/letters"
	"laurel/core/listing"
	"laurel/ports/printout"
	"laurel/templates"
)

// The papers that the letterhead is previewed on, in the order of their tabs.
var previewPapers = terms{
	{value: "certificate-zh", label: say("In Chinese", "中文证书")},
	{value: "certificate-en", label: say("In English", "英文证书")},
	{value: "bought", label: say("On bought paper", "套打")},
	{value: "letter", label: say("A letter", "感谢信")},
}

func letterheadPages() module {
	return module{
		name: "letterhead",
		routes: []route{
			{path: "/letterhead", serve: editLetterhead, action: letterhead.Write},
			{path: "/letterhead/{paper}.pdf", serve: previewLetterhead, action: letterhead.Write, data: true},
		},
		menu: []entry{{group: groupDesigns, path: "/letterhead", label: say("Letterhead", "信头与证书样式"), shown: allowed(letterhead.Write)}},
	}
}

func letterheadControls(f *form, in *letterhead.Letterhead, own []letters.Template) {
	c := f.c
	picture := func(name, label, hint string, fileID *int64) {
		k := upload(f.fields, name, label, fileID).hint(hint)
		k.Accept, k.MaxBytes = "image/png,image/jpeg,image/heic", min(k.MaxBytes, letterhead.MaxPictureBytes)
	}
	text(f.fields, "department", c.t("Department", "院系名称"), &in.Department).wide()
	text(f.fields, "signer", c.t("Signer", "签发人"), &in.Signer).hint(c.t("Such as “Li Ming, Dean”.", "例如“系主任 李明”。"))
	colorControl(f.fields, c.t("Color", "主色"), &in.Color)
	picture("crest_file_id", c.t("Crest", "校徽或系徽"), c.t("A PNG or JPEG. A small file keeps every PDF small.", "PNG 或 JPEG 图片。图片越小，生成的 PDF 越小。"), &in.CrestFileID)
	picture("seal_file_id", c.t("Seal", "印章"), c.t("Scanned on white and cropped closely. It prints 40 mm wide, and never on a letter.", "请在白纸上盖章后扫描并裁去四周空白。印出时宽 40 毫米，不会出现在感谢信上。"), &in.SealFileID)

	f.heading(c.t("Certificates", "证书"))
	prose(f.fields, "certificate_wording", c.t("Wording under the award", "奖项名称下方的文字"), &in.CertificateWording).
		hint(c.t("{name}, {award} and {year} are filled in. Left empty, it has the usual words.", "可使用 {姓名}、{奖项}、{年度}，打印时自动替换。留空则使用常用措辞。"))
	picture("background_file_id", c.t("Background", "背景图"), c.t("A light picture in the shape of A4 on its side. It takes the place of the frame.", "横向 A4 比例的浅色图片，将取代默认边框。"), &in.BackgroundFileID)
	if len(own) > 0 {
		designs := collect(own, func(t letters.Template) option { return option{Value: digits(t.ID), Label: t.Name} })
		choiceOfID(f.fields, "certificate_template_id", c.t("Design", "版式"), &in.CertificateTemplateID, orNone(c.t("The stock design", "内置版式"), designs))
	}

	f.heading(c.t("On bought certificate paper", "套打（使用现成的证书纸）")).
		hint(c.t("Print one on plain paper, hold it against the certificate paper, and move the text by what is off.", "先用白纸打印一张，与证书纸叠放对照，再按偏差调整位置。"))
	offset := func(name, label, hint string, value *float64) {
		number(f.fields, name, label, value, anyNumber).hint(hint).InputMode = "" // a phone's number pad has no minus
	}
	offset("certificate_offset_x", c.t("Move right, in mm", "右移（毫米）"), c.t("Negative for left.", "负数表示左移。"), &in.CertificateOffsetX)
	offset("certificate_offset_y", c.t("Move down, in mm", "下移（毫米）"), c.t("Negative for up.", "负数表示上移。"), &in.CertificateOffsetY)

	f.heading(c.t("On papers in English", "英文证书与英文感谢信")).hint(c.t("Where these are empty, the words above are printed.", "留空则使用上面填写的内容。"))
	text(f.fields, "department_en", c.t("Department in English", "院系英文名称"), &in.DepartmentEN).wide()
	text(f.fields, "signer_en", c.t("Signer in English", "签发人（英文）"), &in.SignerEN).wide()
	prose(f.fields, "certificate_wording_en", c.t("Wording in English", "奖项名称下方的文字（英文）"), &in.CertificateWordingEN)
}

// colorControl leaves the value as it was unless another colour is picked, since a picker is never empty.
func colorControl(f *fields, label string, color *string) {
	shown := "#" + strings.ToLower(strings.TrimPrefix(cmp.Or(*color, printout.StockColor), "#"))
	picked := shown
	if text(f, "color", label, &picked).as("color"); picked != shown {
		*color = picked
	}
}

// letterheadForm returns the form with what it makes of the letterhead.
func letterheadForm(c *call, typed url.Values) (*form, letterhead.Letterhead, error) {
	in, err := c.Letterhead.Get(c.ctx, c.actor)
	if err != nil {
		return nil, in, err
	}
	all, err := c.Letters.Templates(c.ctx, c.actor, listing.Query{})
	f := c.form("letterhead", c.t("Save", "保存"))
	if typed.Has("department") {
		f.typed = typed
	}
	letterheadControls(f, &in, slices.DeleteFunc(all.Items, func(t letters.Template) bool { return t.Builtin }))
	return f, in, err
}

type letterheadView struct {
	Form   *form
	Papers []link
}

func editLetterhead(c *call) error {
	f, in, err := letterheadForm(c, nil)
	if err != nil {
		return err
	}
	if f.updated(func() error {
		return errorOf(c.Letterhead.Update(c.ctx, c.actor, func(stored *letterhead.Letterhead) { *stored = in }))
	}) {
		return c.done("/letterhead", c.t("The letterhead is saved.", "信头与证书样式已保存。"))
	}
	view := letterheadView{Form: f}
	for i, paper := range c.options(previewPapers) {
		view.Papers = append(view.Papers, link{Label: paper.Label, URL: at("letterhead", paper.Value) + ".pdf?" + f.shown().Encode(), Current: i == 0})
	}
	return c.show(page{
		Title: c.t("Letterhead", "信头与证书样式"),
		Lead:  c.t("It dresses certificates, letters, application sheets and notices. Leave empty what you do not need.", "用于证书、感谢信、申请审批表和公示。不需要的项目可以留空。"),
	}, "letterhead", view)
}

// previewLetterhead prints a made-up paper with the form's values, which come in the address.
func previewLetterhead(c *call) error {
	f, in, err := letterheadForm(c, c.r.URL.Query())
	if err != nil {
		return err
	}
	if err = f.problems.Err(); err == nil {
		err = c.send(samplePaper(c, func(stored *letterhead.Letterhead) { *stored = in }))
	}
	if !errors.Is(err, fault.ErrInvalid) {
		return err
	}
	// The frame has room only for a sentence, so that names the controls.
	f.refuse(fault.From(err))
	wrong := strings.Join(collect(f.Alert.Lines, func(line alertLine) string { return line.Text }), "\n")
	return fault.ErrInvalid.Because("%s", "%s", wrong)
}

func samplePaper(c *call, edit func(*letterhead.Letterhead)) (content.Download, error) {
	options := certificates.Options{Language: c.language}
	switch mux.Vars(c.r)["paper"] {
	case "certificate-zh":
		options.Language = fault.Chinese
	case "certificate-en":
		options.Language = fault.English
	case "bought":
		options.TextOnly = true
	case "letter":
		return c.Letters.PreviewLetterhead(c.ctx, c.actor, stockLetter(c.language), edit)
	default:
		return content.Download{}, fault.ErrNotFound.Because("There is no such paper.", "没有这种样张。")
	}
	return c.Certificates.Preview(c.ctx, c.actor, edit, options)
}

func stockLetter(language fault.Language) string {
	if language == fault.Chinese {
		return templates.ChineseLetter
	}
	return templates.EnglishLetter
}

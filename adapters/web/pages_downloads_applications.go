package web

import (
	"strings"

	"laurel/core/letters"
	"laurel/core/listing"
)

var paperLanguages = terms{{value: "zh-CN", label: say("Chinese", "中文")}, {value: "en", label: say("English", "英文")}}

// orderApplications starts a batch of an honor's or a year's applications.
func orderApplications(c *call) error {
	const wholeYear = "year "
	sought, err := c.Honors.Honors(c.ctx, c.actor, listing.Query{Sort: []string{"-year", "name"}})
	if err != nil {
		return err
	}
	var options []option
	for i, h := range sought.Items {
		if i == 0 || h.Year != sought.Items[i-1].Year {
			options = append(options, option{Value: wholeYear + h.Year, Label: c.t("All honors of %s", "%s 年度全部荣誉", h.Year)})
		}
		options = append(options, option{Value: digits(h.ID), Label: h.Year + " " + h.Name})
	}
	which, order := c.param("honor_id"), letters.Order{Kind: letters.Applications, Format: letters.PDF, Language: c.language}
	if which == "" && len(options) > 0 {
		which = options[0].Value
	}
	f := c.form("applications", c.t("Prepare the download", "生成下载文件"))
	choice(f.fields, "honor_id", c.t("Applications for", "打印范围"), &which, options).required().wide()
	choice(f.fields, "format", c.t("Format", "格式"), &order.Format, c.options(batchFormats))
	choice(f.fields, "language", c.t("Language", "语言"), &order.Language, c.options(paperLanguages))
	if f.accepted(func() error {
		order.HonorID, order.Year = parseID(which), strings.TrimPrefix(which, wholeYear)
		return errorOf(c.Letters.OrderBatch(c.once(), c.actor, order))
	}) {
		return c.redirect("/downloads")
	}
	return c.show(page{
		Title: c.t("Print the applications", "打印申请表"), Back: link{Label: c.t("Downloads", "下载"), URL: "/downloads"},
		Lead: c.t("The forms to sign and file, by class and student id. Each starts on a new sheet, so print on both sides.",
			"用于签字存档的申请审批表，按班级和学号排序。每份另起一张纸，请选择双面打印。"),
	}, "edit", editView{Form: f})
}

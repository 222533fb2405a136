package web

import (
	"slices"
	"strings"

	"laurel/core/honors"
	"laurel/core/letters"
)

// orderApplications starts a batch of an honor's or a year's applications.
func orderApplications(c *call) error {
	const wholeYear = "year "
	offered, err := honorsToPick(c, c.param("year"), parseID(c.param("honor_id")))
	if err != nil {
		return err
	}
	years, err := c.Years.Names(c.ctx, c.actor)
	if err != nil {
		return err
	}
	var options, earlier []option
	for _, year := range years {
		whole := option{Value: wholeYear + year, Label: c.t("All honors of %s", "%s 年度全部荣誉", year)}
		if ofYear := slices.DeleteFunc(slices.Clone(offered), func(h honors.Honor) bool { return h.Year != year }); len(ofYear) == 0 {
			earlier = append(earlier, whole)
		} else {
			options = slices.Concat(options, []option{whole}, collect(ofYear, func(h honors.Honor) option { return option{Value: digits(h.ID), Label: year + " " + h.Name} }))
		}
	}
	if len(options) > 0 {
		options = append(options, earlier...)
	}
	which, order := c.param("honor_id"), letters.Order{Kind: letters.Applications, Format: letters.PDF, Language: c.language}
	if which == "" && len(options) > 0 {
		which = options[0].Value
	}
	f := c.form("applications", c.t("Prepare the download", "生成下载文件"))
	choice(f.fields, "honor_id", c.t("Applications for", "打印范围"), &which, options).required().wide()
	choice(f.fields, "format", c.t("Format", "格式"), &order.Format, c.options(batchFormats))
	choice(f.fields, "language", c.t("Language", "语言"), &order.Language, c.options(languageNames))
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

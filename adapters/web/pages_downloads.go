package web

import (
	"laurel/core/donors"
	"laurel/core/letters"
	"laurel/core/listing"
	"laurel/core/reports"
)

var batchFormats = terms{
	{value: "pdf", label: say("One PDF, to print", "合并为一个 PDF，便于打印")},
	{value: "zip", label: say("A ZIP with a PDF for each", "ZIP，每份一个 PDF")},
}

func downloadPages() module {
	return module{
		name: "downloads",
		routes: []route{
			{path: "/downloads", serve: listDownloads, action: letters.PrintMany},
			{path: "/downloads/applications", serve: orderApplications, action: letters.ExportApplications},
			{path: "/downloads/report", data: true, serve: func(c *call) error {
				file, err := c.Reports.Awards(c.ctx, c.actor, c.param("year"), reports.XLSX)
				return c.sendAs(c.t("Report of %s", "%s 年度汇总表", c.param("year")), file, err)
			}},
			{path: "/downloads/{id}/progress", serve: replyProgress, data: true},
			{path: "/downloads/{id}", serve: sendBatch, data: true},
		},
		menu:  []entry{{group: groupAfter, path: "/downloads", label: say("Downloads", "下载"), shown: allowed(letters.PrintMany)}},
		terms: map[string]terms{"batch_format": batchFormats},
	}
}

// batchProgress is how far a batch has come, for the page and for its script.
type batchProgress struct {
	Running     bool
	Done, Total int
	Text        string
}

func batchProgressOf(c *call, b letters.Batch) batchProgress {
	p := batchProgress{Running: b.State == letters.Queued || b.State == letters.Running, Done: b.Done, Total: b.Total, Text: c.t("Waiting to start…", "等待开始…")}
	if b.Total > 0 {
		p.Text = c.t("%d of %d printed", "已排版 %d 份，共 %d 份", b.Done, b.Total)
	} else if b.State == letters.Running {
		p.Text = c.t("Collecting what to print…", "正在整理材料…")
	}
	return p
}

func replyProgress(c *call) error {
	b, err := c.Letters.Batch(c.ctx, c.actor, c.id("id"))
	if err != nil {
		return err
	}
	return c.reply(batchProgressOf(c, b))
}

type downloadsView struct {
	Form    *form
	Batches []batchView
	// Reports are the years of which the actor may have the report.
	Reports []string
}

type batchView struct {
	letters.Batch
	Title    string
	Progress batchProgress
}

// batchTitle takes the name of the batch's honor, if it has one.
func batchTitle(l locale, b letters.Batch, honor string) string {
	switch {
	case b.Kind == letters.Files:
		return l.count(int64(b.Total), "%d file", "%d files", "%d 个文件")
	case b.Kind == letters.ThankLetters:
		return l.t("Letters of %s", "%s 年度感谢信", b.Year)
	case b.Kind == letters.Applications && b.HonorID != 0:
		return l.t("Applications for %s", "%s申请表", honor)
	case b.Kind == letters.Applications:
		return l.t("Applications of %s", "%s 年度申请表", b.Year)
	case b.HonorID != 0:
		return l.t("Certificates for %s", "%s证书", honor)
	}
	return l.t("Certificates of %s", "%s 年度证书", b.Year)
}

func batchViews(c *call, batches ...letters.Batch) ([]batchView, error) {
	printed, err := c.Honors.HonorsByID(c.ctx, c.actor, collect(batches, func(b letters.Batch) int64 { return b.HonorID }))
	return collect(batches, func(b letters.Batch) batchView {
		return batchView{Batch: b.In(c.language), Title: batchTitle(c.locale, b, printed[b.HonorID].Name), Progress: batchProgressOf(c, b)}
	}), err
}

func sendBatch(c *call) error {
	b, err := c.Letters.Batch(c.ctx, c.actor, c.id("id"))
	if err != nil {
		return err
	}
	views, err := batchViews(c, b)
	if err != nil {
		return err
	}
	file, err := c.Letters.BatchResult(c.ctx, c.actor, b.ID)
	return c.sendAs(views[0].Title, file, err)
}

func listDownloads(c *call) error {
	years, err := awardYears(c)
	if err != nil {
		return err
	}
	order := letters.Order{Kind: letters.ThankLetters, Format: letters.PDF}
	f := c.form("batch", c.t("Prepare the download", "生成下载文件"))
	f.heading(c.t("A year's thank-you letters", "全年感谢信")).hint(c.t("All that are handed in, except those that were returned.", "包括所有已提交的感谢信，已退回的除外。"))
	choice(f.fields, "year", c.t("Year", "年度"), &order.Year, plainOptions(years))
	choice(f.fields, "format", c.t("Format", "格式"), &order.Format, c.options(batchFormats))
	if f.accepted(func() error { return errorOf(c.Letters.OrderBatch(c.once(), c.actor, order)) }) {
		return c.redirect("/downloads")
	}
	own, err := c.Letters.Batches(c.ctx, c.actor, listing.Query{Limit: perPage}.Where("kind", string(letters.ThankLetters), string(letters.Applications), string(letters.Certificates)))
	if err != nil {
		return err
	}
	view := downloadsView{Form: f}
	if view.Batches, err = batchViews(c, own.Items...); err != nil {
		return err
	}
	if c.may(reports.ReadReports) {
		view.Reports = years
	}
	p := page{Title: c.t("Downloads", "下载")}
	c.offer(&p, letters.ExportApplications, c.t("Print the applications", "打印申请表"), "/downloads/applications")
	c.offer(&p, donors.ReadReports, c.t("Donors' reports", "捐赠报告"), "/donors")
	return c.show(p, "downloads", view)
}

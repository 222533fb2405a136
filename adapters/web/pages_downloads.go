package web

import (
	"laurel/core/letters"
	"laurel/core/listing"
	"laurel/core/reports"
)

var batchFormats = terms{
	{value: "pdf", label: say("One PDF, to print", "合并为一个 PDF，便于打印")},
	{value: "zip", label: say("A ZIP with a PDF for each letter", "ZIP，每封信一个 PDF")},
}

func downloadPages() module {
	return module{
		name: "downloads",
		routes: []route{
			{path: "/downloads", serve: listDownloads, action: letters.PrintMany},
			{path: "/downloads/report", data: true, serve: func(c *call) error {
				return c.send(c.Reports.Awards(c.ctx, c.actor, c.param("year"), reports.XLSX))
			}},
			{path: "/downloads/{id}/progress", serve: replyProgress, data: true},
			{path: "/downloads/{id}", data: true, serve: func(c *call) error { return c.send(c.Letters.BatchResult(c.ctx, c.actor, c.id("id"))) }},
		},
		menu:  []entry{{group: groupAfter, path: "/downloads", label: say("Downloads", "下载"), shown: allowed(letters.PrintMany)}},
		terms: map[string]terms{"batch_format": batchFormats},
	}
}

// progress is how far a batch has come, for the page and for its script.
type progress struct {
	Running     bool
	Done, Total int
	Text        string
}

func (c *call) progressOf(b letters.Batch) progress {
	p := progress{Running: b.State == letters.Queued || b.State == letters.Running, Done: b.Done, Total: b.Total, Text: c.t("Waiting to start…", "等待开始…")}
	if b.Total > 0 {
		p.Text = c.t("%d of %d printed", "已排版 %d 封，共 %d 封", b.Done, b.Total)
	}
	return p
}

func replyProgress(c *call) error {
	b, err := c.Letters.Batch(c.ctx, c.actor, c.id("id"))
	if err != nil {
		return err
	}
	return c.reply(c.progressOf(b))
}

type downloadsView struct {
	Form    *form
	Batches []batchView
	// Reports are the years of which the actor may have the report.
	Reports []string
}

type batchView struct {
	letters.Batch
	Progress progress
}

func listDownloads(c *call) error {
	years, err := c.awardYears()
	if err != nil {
		return err
	}
	order := letters.Order{Kind: letters.ThankLetters, Format: letters.PDF}
	f := c.form("batch", c.t("Prepare the download", "生成下载文件"))
	f.heading(c.t("A year's thank-you letters", "全年感谢信")).hint(c.t("All that are handed in, except those that were returned.", "包括所有已提交的感谢信，已退回的除外。"))
	choice(f.fields, "year", c.t("Year", "年度"), &order.Year, collect(years, func(year string) option { return option{Value: year, Label: year} }))
	choice(f.fields, "format", c.t("Format", "格式"), &order.Format, c.options(batchFormats))
	if f.accepted(func() error { return errorOf(c.Letters.OrderBatch(c.once(), c.actor, order)) }) {
		return c.redirect("/downloads")
	}
	own, err := c.Letters.Batches(c.ctx, c.actor, listing.Query{Limit: perPage}.Where("kind", string(letters.ThankLetters)))
	if err != nil {
		return err
	}
	view := downloadsView{Form: f, Batches: collect(own.Items, func(b letters.Batch) batchView { return batchView{Batch: b.In(c.language), Progress: c.progressOf(b)} })}
	if c.may(reports.ReadReports) {
		view.Reports = years
	}
	return c.show(page{Title: c.t("Downloads", "下载")}, "downloads", view)
}

package web

import (
	"maps"
	"net/http"
	"slices"

	"laurel/adapters/internal/export"
	"laurel/core/fault"
	"laurel/core/listing"
	"laurel/core/reports"
)

// exportOffer is a button beside the title that gives one of the page's lists as a spreadsheet.
type exportOffer struct {
	// Label needs changing only on a page with several lists.
	Label string
	list  export.List
}

// exported is listed with an export button, for rows that are the service's own.
func exported[T any](c *call, name string, fetch fetchFunc[T], filters ...*control) (list[T], error) {
	l, err := listed(c, fetch, filters...)
	if l.Total > 0 {
		offerExport(c, name, fetch, filters...)
	}
	return l, err
}

// exportedWhole is exported for a short list, which has no pages or filters.
func exportedWhole[T any](c *call, name string, fetch fetchFunc[T]) (listing.Page[T], error) {
	all, err := fetch(listing.Query{})
	if len(all.Items) > 0 {
		offerExport(c, name, fetch)
	}
	return all, err
}

// offerExport adds a button for all that the filters match. The name is the last part
// of the list's path in the API. The rows need a layout in the package export.
func offerExport[T any](c *call, name string, fetch fetchFunc[T], filters ...*control) *exportOffer {
	offer := &exportOffer{Label: c.t("Export to Excel", "导出 Excel"), list: export.List{Name: name, Format: reports.XLSX}}
	offer.list.Fetch = func(limit int) (any, int64, error) {
		q := queryOf(filters)
		q.Limit = limit
		found, err := fetch(q)
		return found.Items, found.Total, err
	}
	c.exports = append(c.exports, offer)
	return offer
}

func (c *call) exportLinks() []link {
	if !c.may(reports.ExportLists) {
		return nil
	}
	return collect(c.exports, func(offer *exportOffer) link {
		return link{Label: offer.Label, URL: c.hereWith("export", offer.list.Name)}
	})
}

// wantedExport returns the offer whose button was pressed, if any.
func (c *call) wantedExport() *exportOffer {
	for _, offer := range c.exports {
		if c.r.Method != http.MethodPost && c.param("export") == offer.list.Name {
			return offer
		}
	}
	return nil
}

func (c *call) sendExport(offer *exportOffer, title string) error {
	offer.list.Wording = &export.Wording{Language: c.language, Currency: c.currency, Words: exportWords()}
	file, err := export.File(c.ctx, c.Services, c.actor, offer.list)
	return c.sendAs(title, file, err)
}

// exportTerms are the vocabularies that no template has.
var exportTerms = map[string]terms{
	"aggregate": aggregates,
	"batch_kind": {
		{value: "thankletters", label: say("Thank-you letters", "感谢信")}, {value: "files", label: say("Files", "文件")},
		{value: "applications", label: say("Application sheets", "申请表")}, {value: "certificates", label: say("Certificates", "证书")},
	},
	"batch_state": {
		{value: "queued", label: say("Waiting", "排队中")}, {value: "running", label: say("Being made", "生成中")},
		{value: "done", label: say("Ready", "已完成")}, {value: "failed", label: say("Failed", "失败")},
	},
	"commit_state": {
		{value: "waiting", label: say("Awaits approval", "待审核")}, {value: "accepted", label: say("Accepted", "已通过")},
		{value: "rejected", label: say("Sent back", "已退回")},
	},
	"plan_order": {{value: "gpa", label: say("GPA", "学分绩")}, {value: "score", label: say("Score of the honors", "荣誉评审得分")}},
}

// exportWords gives exports the words that the pages use.
func exportWords() export.Words {
	all := vocabularies()
	maps.Copy(all, exportTerms)
	return func(vocabulary, code string) (fault.Text, bool) {
		return all[vocabulary].find(code).label, slices.Contains(all[vocabulary].values(), code)
	}
}

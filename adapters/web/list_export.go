package web

import (
	"net/http"

	"laurel/adapters/internal/export"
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
func exported[T any](c *call, name string, fetch func(listing.Query) (listing.Page[T], error), filters ...*control) (list[T], error) {
	l, err := listed(c, fetch, filters...)
	if l.Total > 0 {
		offerExport(c, name, fetch, filters...)
	}
	return l, err
}

// exportedWhole is exported for a short list, which has no pages or filters.
func exportedWhole[T any](c *call, name string, fetch func(listing.Query) (listing.Page[T], error)) (listing.Page[T], error) {
	all, err := fetch(listing.Query{})
	if len(all.Items) > 0 {
		offerExport(c, name, fetch)
	}
	return all, err
}

// offerExport adds a button for all that the filters match. The name is the last
// part of the list's path in the API, and the spreadsheet is the one that the API gives.
func offerExport[T any](c *call, name string, fetch func(listing.Query) (listing.Page[T], error), filters ...*control) *exportOffer {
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

func (c *call) sendExport(offer *exportOffer) error {
	return c.send(export.File(c.ctx, c.Services, c.actor, offer.list))
}

package rest

import (
	"path"

	"laurel/adapters/internal/export"
	"laurel/adapters/internal/httpx"
	"laurel/core/fault"
	"laurel/core/reports"
)

var (
	sheetTypes   = []string{"text/csv", reports.XLSX.MediaType()}
	sheetFormats = map[string]reports.Format{
		"text/csv": reports.CSV, reports.XLSX.MediaType(): reports.XLSX,
		"application/vnd.cngc.v1.excel": reports.XLSX, "application/vnd.cngc.excel": reports.XLSX,
	}
)

// readSheetFormat lets the parameter format overrule Accept.
func (c *call) readSheetFormat(q *queryReader) {
	switch name := reports.Format(q.text("format")); name {
	case "":
	case reports.XLSX, reports.CSV:
		c.sheet = name
	default:
		q.problems.Invalid("format", "must be xlsx or csv, not %q", "必须是 xlsx 或 csv，而不是 %q", fault.Excerpt(string(name)))
	}
}

// export sends a whole list as a spreadsheet.
func (c *call) export() error {
	file, err := export.File(c.ctx, c.server.services, c.actor, export.List{
		Name: path.Base(c.route.path), Format: c.sheet, Columns: c.shape.fields,
		Fetch: func(limit int) (any, int64, error) {
			c.query.Offset, c.query.Limit = 0, limit
			result, err := c.route.serve(c)
			return result.value, result.total, err
		},
	})
	if err != nil {
		return err
	}
	return httpx.Serve(c.w, c.r, file)
}

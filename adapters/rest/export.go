package rest

import (
	"bytes"
	"fmt"
	"path"
	"reflect"
	"slices"
	"strings"
	"time"

	"laurel/adapters/internal/httpx"
	"laurel/core/content"
	"laurel/core/fault"
	"laurel/core/reports"
	"laurel/core/scalar"
)

const (
	// maxExportRows is above the largest roster.
	maxExportRows     = 200_000
	maxWaitingExports = 64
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

// export sends a whole list as a spreadsheet. Exports take turns, since each
// holds its list in memory; the turn ends before a slow client could hold it.
func (c *call) export() error {
	// One row first, so that a caller or a list that will be refused takes no turn.
	if _, err := c.exportedRows(1); err != nil {
		return err
	}
	var file content.Download
	err := c.server.exports.Do(c.ctx, func() error {
		items, err := c.exportedRows(maxExportRows)
		if err != nil {
			return err
		}
		table, err := c.tabulate(items)
		if err == nil {
			file, err = c.server.services.Reports.Export(c.actor, c.sheet, table)
		}
		return err
	})
	if err != nil {
		return err
	}
	return httpx.Serve(c.w, c.r, file)
}

// exportedRows returns the first rows of the list, unless it is too long to export.
func (c *call) exportedRows(limit int) (any, error) {
	c.query.Offset, c.query.Limit = 0, limit
	result, err := c.route.serve(c)
	if err == nil && result.total > maxExportRows {
		err = fault.ErrTooLarge.Because("The list has %d rows, and at most %d are exported. Narrow it with filters.",
			"列表有 %d 行，最多可导出 %d 行，请添加筛选条件。", result.total, maxExportRows)
	}
	return result.value, err
}

// tabulate gives each attribute a column. It shows what the service gave, so it
// reveals no more than the JSON would.
func (c *call) tabulate(items any) (reports.Table, error) {
	table := reports.Table{Name: path.Base(c.route.path)}
	rows, zone := reflect.ValueOf(items), c.server.services.Now().Location()
	table.Rows = make([][]any, rows.Len())
	widened := c.route.widen != nil && (len(c.shape.fields) == 0 || slices.Contains(c.shape.fields, "fill_content"))
	for _, a := range attributesOf(c.route.out) {
		if a.typ == extraType {
			c.shape.addExtraColumns(&table, rows, a)
			continue
		}
		if a.tag.Get("export") == "-" || (len(c.shape.fields) > 0 && !slices.Contains(c.shape.fields, a.name)) || (widened && a.name == "fill_content") {
			continue
		}
		if figuresOf[a.typ] != nil {
			addFigureColumns(&table, rows, a)
			continue
		}
		cells := make([]any, rows.Len())
		for i := range cells {
			cells[i] = cellOf(a, rows.Index(i).FieldByIndex(a.index), zone)
		}
		// A column that no row has is left out, as its attribute would be.
		if !a.optional || slices.ContainsFunc(cells, func(cell any) bool { return cell != nil }) {
			table.Header = append(table.Header, a.name)
			for i, cell := range cells {
				table.Rows[i] = append(table.Rows[i], cell)
			}
		}
	}
	var err error
	if widened {
		err = c.route.widen(c, items, &table)
	}
	return table, err
}

func cellOf(a attribute, value reflect.Value, zone *time.Location) any {
	if a.optional && value.IsZero() {
		return nil
	}
	switch value = reflect.Indirect(value); {
	case value.Type() == timeType:
		return scalar.Time(value.Int()).In(zone)
	case value.Type() == dateType:
		return reports.Day(value.String())
	case value.Kind() == reflect.String:
		return value.String()
	case value.CanInt() && (a.name == "id" || isID(a.name)):
		return fmt.Sprint(value.Int())
	case value.CanInt():
		return value.Int()
	case value.Kind() == reflect.Float64, value.Kind() == reflect.Bool:
		return value.Interface()
	case value.Kind() == reflect.Slice && (value.Type().Elem().Kind() == reflect.String || value.Type().Elem().Kind() == reflect.Int64):
		var words []string
		for _, element := range value.Seq2() {
			words = append(words, fmt.Sprint(element))
		}
		return strings.Join(words, "; ")
	}
	encoded, _ := encodeJSON(value.Interface()) // the list could have gone out as JSON
	return string(bytes.TrimSpace(encoded))
}

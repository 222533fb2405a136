// Package export turns a list into a spreadsheet: the API's with each attribute
// as it is, and the pages' worded for people.
package export

import (
	"context"
	"reflect"

	"laurel/adapters/internal/attribute"
	"laurel/adapters/internal/httpx"
	"laurel/core"
	"laurel/core/access"
	"laurel/core/content"
	"laurel/core/fault"
	"laurel/core/honors"
	"laurel/core/reports"
)

// maxRows is above the largest roster.
const maxRows = 200_000

// List is a list to export.
type List struct {
	// Name names the sheet and the file, unless they are worded.
	Name    string
	Format  reports.Format
	Columns attribute.Choice
	// Wording is nil for the API.
	Wording *Wording
	// Fetch returns the first rows, as a slice of structs, and how many there are in all.
	Fetch func(limit int) (rows any, total int64, err error)
}

// File makes the spreadsheet. Exports take turns, since each holds its list in
// memory; the turn ends before a slow client could hold it.
func File(ctx context.Context, s *core.Services, actor access.Actor, list List) (file content.Download, err error) {
	if err := s.Guard.Require(actor, reports.ExportLists); err != nil {
		return file, err
	}
	// One row first, so that a caller or a list that will be refused takes no turn.
	if _, err := list.rows(1); err != nil {
		return file, err
	}
	err = httpx.TraceOf(ctx).Exports.Do(ctx, func() error {
		rows, err := list.rows(maxRows)
		if err != nil {
			return err
		}
		var table reports.Table
		if list.Wording == nil {
			table = list.tabulate(reflect.ValueOf(rows), s.Now().Location())
		} else if table, err = list.Wording.word(ctx, s, actor, reflect.ValueOf(rows)); err != nil {
			return err
		}
		if dossiers, ok := rows.([]honors.Dossier); ok && list.Columns.Has(answers) {
			versions, err := s.Forms.FormsByEdition(ctx, actor, editionsOf(dossiers))
			if err != nil {
				return err
			}
			addQuestions(&table, dossiers, versions)
		}
		file, err = s.Reports.Export(actor, list.Format, table)
		return err
	})
	return file, err
}

// rows returns the first rows of the list, unless it is too long to export.
func (l List) rows(limit int) (any, error) {
	rows, total, err := l.Fetch(limit)
	if err == nil && total > maxRows {
		err = fault.ErrTooLarge.Because("The list has %d rows, and at most %d are exported. Narrow it with filters.",
			"列表有 %d 行，最多可导出 %d 行，请添加筛选条件。", total, maxRows)
	}
	return rows, err
}

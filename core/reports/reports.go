// Package reports makes spreadsheets: of any list, and of a year's awards.
package reports

import (
	"time"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/content"
	"laurel/core/internal/module"
	"laurel/core/scholarships"
	"laurel/ports"
)

// The actions on reports.
const (
	ExportLists access.Action = "lists.export"
	ReadReports access.Action = "reports.read"
)

type (
	// Format is a kind of spreadsheet file.
	Format = ports.SheetFormat
	// Table is a sheet that a driving adapter fills in.
	Table = ports.Table
	// Day is a cell that holds a date.
	Day = ports.Day
	// Cents is a cell that holds money.
	Cents = ports.Cents
)

// The formats.
const (
	XLSX = ports.XLSX
	CSV  = ports.CSV
)

// Service makes reports.
type Service struct {
	env          *module.Env
	sheets       ports.Sheets
	accounts     *accounts.Service
	scholarships *scholarships.Service
}

// New returns the service.
func New(env *module.Env, sheets ports.Sheets, people *accounts.Service, funds *scholarships.Service) *Service {
	return &Service{env: env, sheets: sheets, accounts: people, scholarships: funds}
}

// Export writes a list that the actor has read as a spreadsheet.
func (s *Service) Export(actor access.Actor, format Format, table Table) (content.Download, error) {
	if err := s.env.Guard.Require(actor, ExportLists); err != nil {
		return content.Download{}, err
	}
	return content.Spreadsheet(s.sheets, table.Name+"-"+s.env.DB.Now().In(s.env.Zone).Format(time.DateOnly), format, table)
}

// ExportWorkbook is Export for several lists, a sheet for each.
func (s *Service) ExportWorkbook(actor access.Actor, name string, tables ...Table) (content.Download, error) {
	if err := s.env.Guard.Require(actor, ExportLists); err != nil {
		return content.Download{}, err
	}
	return content.Spreadsheet(s.sheets, name, XLSX, tables...)
}

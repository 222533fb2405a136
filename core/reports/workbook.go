package reports

import (
	"laurel/core/access"
	"laurel/core/content"
	"laurel/ports"
)

// Cents is a cell that holds money.
type Cents = ports.Cents

// ExportWorkbook is Export for several lists, a sheet for each.
func (s *Service) ExportWorkbook(actor access.Actor, name string, tables ...Table) (content.Download, error) {
	if err := s.env.Guard.Require(actor, ExportLists); err != nil {
		return content.Download{}, err
	}
	return s.write(name, XLSX, tables...)
}

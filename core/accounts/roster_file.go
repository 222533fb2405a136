package accounts

import (
	"bytes"
	"context"
	"io"
	"time"

	"laurel/core/access"
	"laurel/core/content"
	"laurel/core/fault"
	"laurel/core/internal/roster"
	"laurel/ports"
)

const (
	maxRosterBytes = 32 << 20
	// maxArrivingBytes bounds the rosters that are being received or wait for their
	// turn. The first piece of each is not counted, so large ones cannot crowd out a usual one.
	maxArrivingBytes = 4 * maxRosterBytes
	rosterPiece      = 1 << 20
)

// WithWorkbook receives a spreadsheet, also for another module, and only then waits
// for the turn to read it, so that a slow upload holds up nobody.
func (s *Service) WithWorkbook(ctx context.Context, file io.Reader, encoding string, use func(ports.Workbook) error) error {
	var pieces [][]byte
	var counted int64
	defer func() { s.arriving.Add(-counted) }()
	for size := 0; ; {
		piece, err := io.ReadAll(io.LimitReader(file, rosterPiece))
		if err != nil {
			return err
		}
		if size += len(piece); size > maxRosterBytes {
			return fault.ErrTooLarge.Because("A roster is at most %d MiB.", "名单文件不能超过 %d MiB。", maxRosterBytes>>20)
		}
		if pieces = append(pieces, piece); len(pieces) > 1 {
			if counted += int64(len(piece)); s.arriving.Add(int64(len(piece))) > maxArrivingBytes {
				return fault.ErrUnavailable.Because("Too many large rosters are arriving at once. Try again shortly.", "同时上传的大名单过多，请稍后重试。").After(10 * time.Second)
			}
		}
		if len(piece) < rosterPiece {
			break
		}
	}
	endTurn, err := s.bulk.Take(ctx)
	if err != nil {
		return err
	}
	defer endTurn()
	book, err := s.readWorkbook(bytes.Join(pieces, nil), encoding)
	if clear(pieces); err != nil {
		return roster.Explain(err)
	}
	return use(book)
}

// readWorkbook makes do with one sheet of plain cells from an adapter that tells no more.
func (s *Service) readWorkbook(file []byte, encoding string) (ports.Workbook, error) {
	const maxRows = roster.MaxRows + roster.MaxTitleRows
	if reader, ok := s.sheets.(ports.WorkbookReader); ok {
		return reader.ReadWorkbook(file, ports.ReadOptions{MaxRows: maxRows, Encoding: encoding})
	}
	if encoding != "" {
		return ports.Workbook{}, fault.ErrBadQuery.Because("This server's reader of spreadsheets cannot be told an encoding.", "本服务器的表格读取程序不支持指定编码。").
			On("encoding", fault.Custom)
	}
	sheet, err := s.sheets.Read(file, maxRows)
	rows := make([]ports.WorksheetRow, len(sheet.Rows))
	for i, row := range sheet.Rows {
		rows[i].Row = row
	}
	return ports.Workbook{Sheets: []ports.Worksheet{{Rows: rows}}, Encoding: sheet.Encoding, Delimited: sheet.Encoding != "", From1904: sheet.From1904}, err
}

// RosterTemplate returns an empty roster to fill in, with the usual columns and the department's own.
func (s *Service) RosterTemplate(ctx context.Context, actor access.Actor, format ports.SheetFormat, language fault.Language) (content.Download, error) {
	if err := s.env.Guard.Require(actor, ImportUsers); err != nil {
		return content.Download{}, err
	}
	fields, err := LoadFields(s.env.DB.View(ctx))
	if err != nil {
		return content.Download{}, err
	}
	table := ports.Table{Name: fault.Say("roster", "名单").In(language), Header: roster.Template(fields.attributes(), language)}
	return content.Spreadsheet(s.sheets, table.Name, format, table)
}

// RosterHeaders words the names of users' attributes, such as gpa and extra.conduct, so that
// an import reads them again. The caller answers for who sees the fields that it names.
func (s *Service) RosterHeaders(ctx context.Context, attributes []string, language fault.Language) ([]string, error) {
	fields, err := LoadFields(s.env.DB.View(ctx))
	return roster.Headers(attributes, fields.attributes(), language), err
}

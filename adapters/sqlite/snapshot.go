package sqlite

import (
	"context"
	"database/sql"

	"laurel/ports"
)

// Snapshot implements ports.Store. It is one read transaction, for which no
// commit waits.
func (s *Store) Snapshot(ctx context.Context, visit func(string, ports.Document) error) (map[string]int64, error) {
	tx, err := s.readers.db.BeginTx(ctx, nil)
	if err != nil {
		return nil, classify(err)
	}
	defer tx.Rollback() //nolint:errcheck // it wrote nothing
	each := func(text string, scan func(*sql.Rows) error) error {
		rows, err := tx.QueryContext(ctx, text)
		if err != nil {
			return err
		}
		return scanAll(rows, scan)
	}

	var tables []string
	err = each("SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT GLOB 'sqlite_*' ORDER BY name", func(rows *sql.Rows) error {
		tables = append(tables, "")
		return rows.Scan(&tables[len(tables)-1])
	})
	if err != nil {
		return nil, classify(err)
	}
	sequences := map[string]int64{}
	for _, table := range tables {
		var text sqlText
		text.add("SELECT ", documentColumns, " FROM ", text.table(table), " ORDER BY id")
		switch {
		case text.err != nil:
			err = text.err
		case table == editionsTable:
		case table == sequencesTable:
			err = each("SELECT name, last FROM "+sequencesTable, func(rows *sql.Rows) error {
				var name string
				var last int64
				err := rows.Scan(&name, &last)
				sequences[name] = last
				return err
			})
		default:
			err = each(text.String(), func(rows *sql.Rows) error {
				doc, err := scanDocument(rows)
				if err != nil {
					return err
				}
				return visit(table, doc)
			})
		}
		if err != nil {
			return nil, classify(err)
		}
	}
	return sequences, nil
}

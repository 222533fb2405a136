package sqlite

import (
	"context"
	"database/sql"
	"errors"
	"fmt"

	"laurel/ports"
)

const selectDocuments = "SELECT id, revision, holds, body FROM "

var errEnough = errors.New("sqlite: enough was read")

// Get implements ports.Store.
func (s *Store) Get(ctx context.Context, collection string, id int64) (ports.Document, error) {
	var text sqlText
	text.add(selectDocuments, text.table(collection), " WHERE id = ", text.bind(id))
	found, err := s.documents(ctx, &text, 0)
	if err != nil {
		return ports.Document{}, err
	}
	if len(found) == 0 {
		return ports.Document{}, fmt.Errorf("%s %d: %w", collection, id, ports.ErrNotFound)
	}
	return found[0], nil
}

// Find implements ports.Store.
func (s *Store) Find(ctx context.Context, collection string, query ports.Query) ([]ports.Document, error) {
	limit := query.Limit
	if limit == 0 {
		limit = -1
	}
	var text sqlText
	text.add(selectDocuments, text.table(collection))
	text.where(query.Where)
	text.orderBy(query.Sort)
	// A bare parameter in LIMIT makes SQLite plan the statement again on every run.
	text.add(" LIMIT +", text.bind(limit), " OFFSET +", text.bind(query.Offset))
	return s.documents(ctx, &text, query.MaxBytes)
}

func (s *Store) documents(ctx context.Context, text *sqlText, maxBytes int) ([]ports.Document, error) {
	if text.err != nil {
		return nil, text.err
	}
	var found []ports.Document
	size := 0
	err := s.readers.each(ctx, text.String(), text.args, func(rows *sql.Rows) error {
		doc, err := scanDocument(rows)
		if found, size = append(found, doc), size+len(doc.Body); maxBytes > 0 && size > maxBytes {
			return errEnough
		}
		return err
	})
	if err != nil && !errors.Is(err, errEnough) {
		return nil, classify(err)
	}
	return found, nil
}

func scanDocument(rows *sql.Rows) (doc ports.Document, err error) {
	err = rows.Scan(&doc.ID, &doc.Stamp.Revision, &doc.Stamp.Holds, &doc.Body)
	return doc, err
}

package sqlite

import (
	"context"
	"fmt"
	"strings"

	"laurel/ports"
)

const (
	sequencesTable = "_sequences"
	// editionsTable is in files that the first release made. It is no collection.
	editionsTable = "_editions"
)

// Prepare implements ports.Store.
func (s *Store) Prepare(ctx context.Context, collections []ports.Collection) error {
	var schema sqlText
	schema.add("CREATE TABLE IF NOT EXISTS " + sequencesTable + " (name TEXT PRIMARY KEY, last INTEGER NOT NULL) STRICT, WITHOUT ROWID;")
	for _, collection := range collections {
		table := schema.table(collection.Name)
		schema.add("CREATE TABLE IF NOT EXISTS ", table,
			" (id INTEGER PRIMARY KEY, revision INTEGER NOT NULL, holds INTEGER NOT NULL, body TEXT NOT NULL) STRICT;")
		for _, index := range collection.Indexes {
			addIndex(&schema, collection.Name, index)
		}
	}
	if schema.err != nil {
		return schema.err
	}
	return s.writer.submit(ctx, job{run: func(ctx context.Context, conn *pool) error {
		_, err := conn.db.ExecContext(ctx, schema.String())
		return err
	}})
}

// addIndex spells an index's fields out in its name, as in
// "unique:applications:user_id,honor_id", which is how a violation is traced back.
func addIndex(schema *sqlText, collection string, index ports.Index) {
	columns := make([]string, len(index.Fields))
	for i, field := range index.Fields {
		columns[i] = schema.field(field)
	}
	create, kind := "CREATE INDEX", "index"
	if index.Unique {
		create, kind = "CREATE UNIQUE INDEX", "unique"
	}
	schema.add(fmt.Sprintf(`%s IF NOT EXISTS "%s:%s:%s" ON %s (%s);`, create,
		kind, collection, strings.Join(index.Fields, ","), schema.table(collection), strings.Join(columns, ", ")))
}

// violatedFields reads the fields out of "UNIQUE constraint failed: index 'NAME'".
func violatedFields(collection string, violation error) []string {
	_, name, _ := strings.Cut(violation.Error(), "'unique:"+collection+":")
	fields, _, _ := strings.Cut(name, "'")
	return strings.Split(fields, ",")
}

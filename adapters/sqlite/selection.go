package sqlite

import (
	"context"
	"strconv"
	"strings"

	"laurel/ports"
)

// fewIDs are quicker to look up one by one than by any index.
const fewIDs = 2000

// selection is the documents of a collection that meet conditions.
type selection struct {
	collection string
	where      []ports.Condition
	// limited keeps it to the ids in among.
	limited bool
	among   []int64
}

func (s selection) within(ids []int64) selection {
	s.limited, s.among = true, ids
	return s
}

func (s selection) text(columns string) *sqlText {
	text := new(sqlText)
	text.add("SELECT ", columns, " FROM ", text.table(s.collection))
	if s.limited && len(s.among) <= fewIDs {
		text.add(" NOT INDEXED")
	}
	text.where(s.where)
	switch {
	case !s.limited:
	case len(s.among) == 1:
		text.add(" AND id = ", text.bind(s.among[0]))
	default:
		text.add(" AND id IN (SELECT value FROM json_each(", text.bindIDs(s.among), "))")
	}
	return text
}

// eachID visits the ids in no order. They come as one text, since fetching a row
// costs more than finding it.
func (s *Store) eachID(ctx context.Context, which selection, visit func(int64)) error {
	text := which.text("coalesce(group_concat(id, ' '), '')")
	var list string
	if err := s.readers.row(ctx, text.String(), text.args, &list); err != nil {
		return err
	}
	for digits := range strings.FieldsSeq(list) {
		id, err := strconv.ParseInt(digits, 10, 64)
		if err != nil {
			return err
		}
		visit(id)
	}
	return nil
}

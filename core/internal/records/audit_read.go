package records

import (
	"cmp"
	"encoding/json"
	"errors"
	"slices"

	"laurel/core/fault"
	"laurel/core/internal/plainjson"
	"laurel/core/listing"
	"laurel/ports"
)

// maxOutOfTurn is how many changes can wait for their turn, since two instances give
// ids in no common order. More mean that the history has a gap.
const maxOutOfTurn = 100

// FillInArrays puts into entries the whole arrays whose changes they store. It works
// them out from the document as it is now, by undoing the later entries. Where
// a trimmed history leaves too little for that, an array reads "[removed]".
func FillInArrays(tx *Tx, entries []AuditEntry) (err error) {
	room := maxPageBytes
	if len(entries) > listing.MaxPage {
		room = maxListBytes
	}
	histories := map[key]*rewinding{}
	for i, e := range entries {
		for name := range e.arrays {
			of := key{e.Resource, e.ResourceID}
			if histories[of] == nil {
				histories[of] = &rewinding{wanted: map[changeID]*AuditEntry{}, arrays: map[string]array{}, room: &room}
			}
			histories[of].wanted[changeID{e.ID, name}], histories[of].arrays[name] = &entries[i], nil
			err = cmp.Or(err, entries[i].set(name, removed, removed))
		}
	}
	for of, history := range histories {
		if err == nil {
			err = history.rewind(tx, of)
		}
	}
	return err
}

type changeID struct {
	entryID   int64
	attribute string
}

type waitingChange struct {
	changeID
	arrayChange
}

// rewinding goes back through one document's history.
type rewinding struct {
	wanted map[changeID]*AuditEntry
	// arrays are those that are wanted, as they were at the point that is reached.
	arrays  map[string]array
	waiting []waitingChange
	// room is how many more bytes the answer may take.
	room *int
}

func (r *rewinding) rewind(tx *Tx, of key) error {
	doc, err := tx.db.store.Get(tx.ctx, of.collection, of.id)
	if err != nil && !errors.Is(err, ports.ErrNotFound) {
		return err
	}
	r.take(doc.Body)
	history := []ports.Condition{ports.Equal("resource", of.collection), ports.Equal("resource_id", of.id)}
	query := ports.Query{Where: history, Sort: []ports.Order{{Field: "id", Descending: true}}, Limit: rewriteBatch, MaxBytes: scanBytes}
	for {
		page, err := AuditTrail.Find(tx.db.View(tx.ctx), query) // a view keeps what it has read
		if err != nil || len(page) == 0 {
			return err
		}
		for _, e := range page {
			if err := r.pass(e); err != nil || len(r.wanted) == 0 || len(r.waiting) > maxOutOfTurn {
				return err
			}
		}
		query.Where = append(slices.Clip(history), ports.AtMost("id", page[len(page)-1].ID-1))
	}
}

// take goes on from the arrays that a document, or a side of an entry, has whole.
func (r *rewinding) take(side []byte) {
	for name, value := range attributesOf(side) {
		if _, followed := r.arrays[name]; followed {
			r.arrays[name] = arrayOf(value)
		}
	}
}

// pass undoes an entry, and any change that has waited for it.
func (r *rewinding) pass(e AuditEntry) error {
	r.take(e.Before)
	for name, change := range e.arrays {
		if _, followed := r.arrays[name]; followed {
			r.waiting = append(r.waiting, waitingChange{changeID{e.ID, name}, change})
		}
	}
	for i := len(r.waiting) - 1; i >= 0; i-- {
		change := r.waiting[i]
		after := r.arrays[change.attribute]
		before := change.undo(after)
		if before == nil {
			continue
		}
		r.arrays[change.attribute], r.waiting = before, slices.Delete(r.waiting, i, i+1)
		i = len(r.waiting)
		if err := r.fill(change.changeID, before, after); err != nil {
			return err
		}
	}
	return nil
}

func (r *rewinding) fill(id changeID, before, after array) error {
	entry := r.wanted[id]
	if entry == nil {
		return nil
	}
	delete(r.wanted, id)
	was, became := before.encode(), after.encode()
	if *r.room -= len(was) + len(became); *r.room < 0 {
		return fault.ErrTooLarge.Because("These changes are too large for one answer. Ask for fewer, or add filters.", "这些记录过大，无法一次返回。请减少条数或添加筛选条件。")
	}
	return entry.set(id.attribute, was, became)
}

func attributesOf(side []byte) map[string]json.RawMessage {
	attributes := map[string]json.RawMessage{}
	_ = json.Unmarshal(side, &attributes) // a side that is absent has none
	return attributes
}

func (e *AuditEntry) set(name string, before, after json.RawMessage) error {
	with := func(side, value json.RawMessage) (json.RawMessage, error) {
		attributes := attributesOf(side)
		attributes[name] = value
		return plainjson.Marshal(attributes)
	}
	var errBefore, errAfter error
	e.Before, errBefore = with(e.Before, before)
	e.After, errAfter = with(e.After, after)
	return cmp.Or(errBefore, errAfter)
}

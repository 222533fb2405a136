package records

import (
	"encoding/json"
	"slices"

	"laurel/core/fault"
	"laurel/ports"
)

// maxNamedReferrers is how many documents of one kind a refusal names.
const maxNamedReferrers = 10

// Ref is an attribute of T that holds ids of documents in another collection.
type Ref[T any] struct {
	field  string
	target string
	ids    func(*T) []int64
	many   bool
}

// RefTo declares an attribute that holds one id, or 0 for none.
func RefTo[T any](target, field string, id func(*T) int64) Ref[T] {
	return Ref[T]{field: field, target: target, ids: func(value *T) []int64 {
		if id(value) == 0 {
			return nil
		}
		return []int64{id(value)}
	}}
}

// RefsTo declares an attribute that holds an array of ids.
func RefsTo[T any](target, field string, ids func(*T) []int64) Ref[T] {
	return Ref[T]{field: field, target: target, ids: ids, many: true}
}

func (r Ref[T]) pointsAt(id int64) ports.Condition {
	if r.many {
		return ports.Has(r.field, id)
	}
	return ports.Equal(r.field, id)
}

// Exists records a problem for each of an attribute's ids that is neither 0 nor that
// of a document in the collection. A write checks its Refs anyway; this lets a module
// report a bad one together with the input's other problems.
func (tx *Tx) Exists(p *fault.Problems, attribute, collection string, ids ...int64) error {
	for _, id := range ids {
		if id == 0 {
			continue
		}
		e, err := tx.load(key{collection, id})
		if err != nil {
			return err
		}
		if e.body == nil {
			absent(p, attribute, tx.db.collection(collection).noun(), id)
		}
	}
	return nil
}

// holdNewRefs keeps what a document newly refers to from being deleted meanwhile.
func (c *Collection[T]) holdNewRefs(tx *Tx, before, after *T) error {
	var problems fault.Problems
	for _, ref := range c.Refs {
		for _, id := range ref.ids(after) {
			if before != nil && slices.Contains(ref.ids(before), id) {
				continue
			}
			if err := tx.Exists(&problems, ref.field, ref.target, id); err != nil {
				return err
			}
			if target := tx.entries[key{ref.target, id}]; target != nil && target.body != nil {
				tx.write(target, ports.Hold)
			}
		}
	}
	return problems.Err()
}

func (tx *Tx) requireUnreferred(target key, noun fault.Text) error {
	var referrers []fault.Text
	for _, collection := range tx.db.declared {
		named, err := collection.referrers(tx, target)
		if err != nil {
			return err
		}
		referrers = append(referrers, named...)
	}
	if len(referrers) == 0 {
		return nil
	}
	return fault.ErrInUse.Because("The %s cannot be deleted while these refer to it: %s.", "该%s仍被以下记录引用，无法删除：%s。",
		noun, fault.Join(referrers))
}

// referrers names the documents that will still refer to the target once the
// step's writes so far are committed.
func (c *Collection[T]) referrers(tx *Tx, target key) ([]fault.Text, error) {
	var named []fault.Text
	for _, ref := range c.Refs {
		if ref.target != target.collection {
			continue
		}
		// Each of the step's own writes may take one off the list.
		limit := maxNamedReferrers + 1 + len(tx.written)
		values, err := c.Find(tx, ports.Query{Where: []ports.Condition{ref.pointsAt(target.id)}, Limit: limit})
		if err != nil {
			return nil, err
		}
		for i := range values {
			// One that this step has not rewritten refers to it in the store, whatever an earlier read saw.
			e := tx.entries[key{c.Name, *c.ID(&values[i])}]
			if e.kind != ports.Update || slices.Contains(ref.ids(&values[i]), target.id) {
				named = append(named, c.describe(e))
			}
		}
	}
	if len(named) > maxNamedReferrers {
		named = append(named[:maxNamedReferrers], fault.Say("and more", "等"))
	}
	return named, nil
}

func (c *Collection[T]) describe(e *entry) fault.Text {
	var titled struct {
		Name string `json:"name"`
	}
	if json.Unmarshal(e.body, &titled) != nil || titled.Name == "" || c.PrivateNames {
		return fault.Say("%s %d", "%s %d", c.Noun, e.id)
	}
	return fault.Say("%s %d (%s)", "%s %d（%s）", c.Noun, e.id, fault.Excerpt(titled.Name))
}

package records

import (
	"bytes"
	"fmt"

	"laurel/ports"
)

// Insert adds a document, giving it the next id unless it has one.
func (c *Collection[T]) Insert(tx *Tx, value *T) (err error) {
	id := c.ID(value)
	if *id == 0 {
		if *id, err = tx.NextID(c.Name); err != nil {
			return err
		}
	}
	return c.put(tx, tx.unread(key{c.Name, *id}), value)
}

// Update replaces a document that the step has read. If nothing differs, it
// only holds it.
func (c *Collection[T]) Update(tx *Tx, value *T) error {
	e, err := c.read(tx, *c.ID(value))
	if err != nil {
		return err
	}
	return c.put(tx, e, value)
}

// Save inserts or updates a document whose id the caller chose, and has looked up.
func (c *Collection[T]) Save(tx *Tx, value *T) error {
	return c.put(tx, tx.unread(key{c.Name, *c.ID(value)}), value)
}

// Delete removes a document, unless others refer to it.
func (c *Collection[T]) Delete(tx *Tx, id int64) error {
	value, err := c.Get(tx, id)
	if err != nil {
		return err
	}
	target := key{c.Name, id}
	if err := tx.requireUnreferred(target, c.Noun); err != nil {
		return err
	}
	e := tx.entries[target]
	c.chargeFor(tx, e, &value, nil, nil)
	e.body, e.audit = nil, c.auditing()
	tx.write(e, ports.Delete)
	return nil
}

// Remove is Delete for a document that may be gone already.
func (c *Collection[T]) Remove(tx *Tx, id int64) error {
	if _, found, err := c.Lookup(tx, id); err != nil || !found {
		return err
	}
	return c.Delete(tx, id)
}

// Hold returns a document, and commits the step only if it is still the same.
// Any number of steps can hold a document at once.
func (c *Collection[T]) Hold(tx *Tx, id int64) (T, error) {
	return c.claim(tx, id, ports.Hold)
}

// Lock returns a document, and commits the step only if no other step has
// changed, locked or held it meanwhile.
func (c *Collection[T]) Lock(tx *Tx, id int64) (T, error) {
	return c.claim(tx, id, ports.Update)
}

func (c *Collection[T]) claim(tx *Tx, id int64, kind ports.WriteKind) (T, error) {
	value, err := c.Get(tx, id)
	if err == nil {
		tx.write(tx.entries[key{c.Name, id}], kind)
	}
	return value, err
}

func (c *Collection[T]) read(tx *Tx, id int64) (*entry, error) {
	e := tx.entries[key{c.Name, id}]
	if e == nil || e.body == nil {
		return nil, fmt.Errorf("records: %s %d is updated without having been read", c.Name, id)
	}
	return e, nil
}

func (c *Collection[T]) put(tx *Tx, e *entry, value *T) error {
	body, err := c.encode(value)
	if err != nil {
		return err
	}
	var before *T
	if e.body != nil {
		old, err := c.decode(e.id, e.body)
		if err != nil {
			return err
		}
		// A store may respell JSON, so compare like with like.
		if same, err := c.encode(&old); err == nil && bytes.Equal(same, body) {
			tx.write(e, ports.Hold)
			return nil
		}
		before = &old
	}
	if err := c.holdNewRefs(tx, before, value); err != nil {
		return err
	}
	c.chargeFor(tx, e, before, value, body)
	e.body, e.audit = body, c.auditing()
	tx.write(e, ports.Update)
	return nil
}

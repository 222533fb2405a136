package records

import (
	"encoding/json"
	"fmt"
	"slices"

	"laurel/core/fault"
	"laurel/core/scalar"
	"laurel/ports"
)

// Collection declares how values of T are stored: as their JSON, which is
// therefore part of the stored format.
type Collection[T any] struct {
	Name string
	// Noun names one document in messages.
	Noun fault.Text
	// ID points at the value's id, which is stored as "id".
	ID      func(*T) *int64
	Indexes []ports.Index
	// Refs are the attributes that hold ids of other documents. Those must exist,
	// and cannot be deleted while referred to.
	Refs []Ref[T]
	// Blobs lists the blobs that a value keeps alive.
	Blobs func(*T) []Blob
	// Spread stores further attributes, whose names T does not know.
	Spread *Spread[T]
	// Owner, if set, makes the documents count towards a quota.
	Owner *Owner[T]
	// Secrets are attributes whose values stay out of the audit trail.
	Secrets []string
	// PrivateNames keeps the "name" attribute out of the refusals that list referrers.
	PrivateNames bool
	// Unaudited collections are Laurel's own bookkeeping.
	Unaudited bool
	// Expires says that a document is of no use once its "expires_at" has passed.
	Expires bool
	// Restored changes a document as it comes back from a backup.
	Restored func(value *T, now scalar.Time)
	// Duplicate words the breach of a unique index, where the usual words won't do.
	Duplicate func(fields []string) error
}

// Index returns an index on the fields.
func Index(fields ...string) ports.Index { return ports.Index{Fields: fields} }

// Unique returns a unique index on the fields.
func Unique(fields ...string) ports.Index { return ports.Index{Fields: fields, Unique: true} }

// Declared is a Collection of any type.
type Declared interface {
	name() string
	noun() fault.Text
	layout() ports.Collection
	duplicate(fields []string) error
	referrers(tx *Tx, target key) ([]fault.Text, error)
	outline(doc ports.Document) Outline
	keepsBlobs() bool
	addUsage(tx *Tx, byUser map[int64]Usage) error
	restored(id int64, body []byte, now scalar.Time) ([]byte, error)
	dropExpired(tx *Tx, limit int) (int, error)
}

func (c *Collection[T]) name() string     { return c.Name }
func (c *Collection[T]) noun() fault.Text { return c.Noun }

func (c *Collection[T]) layout() ports.Collection {
	indexes := c.Indexes
	if c.Expires {
		indexes = append(slices.Clone(indexes), Index("expires_at"))
	}
	return ports.Collection{Name: c.Name, Indexes: indexes}
}

func (c *Collection[T]) duplicate(fields []string) error {
	if c.Duplicate != nil {
		return c.Duplicate(fields)
	}
	return Taken(c.Noun, fields[len(fields)-1])
}

// Noun names one document of a collection, or else gives the collection's own name.
func (db *DB) Noun(collection string) fault.Text {
	for _, c := range db.declared {
		if noun := c.noun(); c.name() == collection && noun.EN != "" {
			return noun
		}
	}
	return fault.Verbatim(collection)
}

// Taken returns the error for a unique attribute whose value is in use.
func Taken(noun fault.Text, attribute string) error {
	return fault.ErrDuplicate.Because("Another %s has this %s.", "已有其他%s使用此 %s。", noun, attribute).
		On(attribute, fault.AlreadyExists)
}

// NotFound returns the error for a document that does not exist, or that the
// caller must not learn of.
func (c *Collection[T]) NotFound(id int64) error {
	return fault.ErrNotFound.Because("There is no %s %d.", "%s %d 不存在。", c.Noun, id)
}

// Absent records that an attribute refers to a document that does not exist.
func (c *Collection[T]) Absent(p *fault.Problems, attribute string, id int64) {
	absent(p, attribute, c.Noun, id)
}

func absent(p *fault.Problems, attribute string, noun fault.Text, id int64) {
	p.Add(fault.MissingResource, attribute, "there is no %s %d", "%s %d 不存在", noun, id)
}

func (c *Collection[T]) decode(id int64, body []byte) (T, error) {
	value, err := c.decodeOnce(body)
	if err != nil {
		return value, fmt.Errorf("%s %d is damaged: %w", c.Name, id, err)
	}
	return value, nil
}

func (c *Collection[T]) parse(value *T, body []byte) error {
	if err := json.Unmarshal(body, value); err != nil || c.Spread == nil {
		return err
	}
	return c.Spread.Read(value, body)
}

package records

import (
	"context"

	"laurel/ports"
)

// Outline is what upkeep needs to know of a document of any type.
type Outline struct {
	Place
	Blobs []Blob
	Links []Link
	// Damage is why the document cannot be read, in which case the rest is unknown.
	Damage error
}

// Place names a document.
type Place struct {
	Collection string
	ID         int64
}

// Link is one id in an attribute that is declared as a Ref.
type Link struct {
	Field  string
	Target Place
}

func (c *Collection[T]) keepsBlobs() bool { return c.Blobs != nil }

func (c *Collection[T]) outline(doc ports.Document) Outline {
	o := Outline{Place: Place{c.Name, doc.ID}}
	value, err := c.decode(doc.ID, doc.Body)
	if o.Damage = err; err != nil {
		return o
	}
	if c.Blobs != nil {
		o.Blobs = c.Blobs(&value)
	}
	for _, ref := range c.Refs {
		for _, id := range ref.ids(&value) {
			o.Links = append(o.Links, Link{Field: ref.field, Target: Place{ref.target, id}})
		}
	}
	return o
}

// Survey visits every document of every declared collection, a page at a time.
func (db *DB) Survey(ctx context.Context, visit func(Outline) error) error {
	return db.survey(ctx, func(Declared) bool { return true }, visit)
}

// SurveyBlobs is Survey for the collections that can name blobs.
func (db *DB) SurveyBlobs(ctx context.Context, visit func(Outline) error) error {
	return db.survey(ctx, Declared.keepsBlobs, visit)
}

func (db *DB) survey(ctx context.Context, wanted func(Declared) bool, visit func(Outline) error) error {
	for _, collection := range db.declared {
		if !wanted(collection) {
			continue
		}
		if err := db.scan(ctx, collection.name(), nil, func(doc ports.Document) error { return visit(collection.outline(doc)) }); err != nil {
			return err
		}
	}
	return nil
}

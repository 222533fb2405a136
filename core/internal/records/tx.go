package records

import (
	"cmp"
	"context"
	"errors"

	"laurel/core/access"
	"laurel/core/internal/events"
	"laurel/core/scalar"
	"laurel/ports"
)

// Tx is one attempt at a step, or a view that only reads. It is not safe for
// concurrent use.
type Tx struct {
	// Now is when the attempt began.
	Now scalar.Time

	ctx     context.Context
	db      *DB
	actor   access.Actor
	entries map[key]*entry // nil in a view
	written []*entry
	charges map[int64]*charge // by user
	waived  bool
	told    []events.Event
}

type key struct {
	collection string
	id         int64
}

func (k key) compare(other key) int {
	return cmp.Or(cmp.Compare(k.collection, other.collection), cmp.Compare(k.id, other.id))
}

// entry is what a step knows of one document.
type entry struct {
	key
	stamp  ports.Stamp
	stored []byte          // as first read; nil if it did not exist
	body   []byte          // as the step leaves it; nil if it does not exist
	kind   ports.WriteKind // 0 if only read
	audit  *auditing       // nil if there is no change to record
}

// Context returns the context of the request.
func (tx *Tx) Context() context.Context { return tx.ctx }

// IsView reports whether tx only reads.
func (tx *Tx) IsView() bool { return tx.entries == nil }

// NextID returns a new number of a sequence. An attempt that fails leaves a gap.
func (tx *Tx) NextID(sequence string) (int64, error) {
	return tx.db.ids.next(tx.ctx, tx.db.store, sequence)
}

func (tx *Tx) load(k key) (*entry, error) {
	if e := tx.entries[k]; e != nil {
		return e, nil
	}
	doc, err := tx.db.store.Get(tx.ctx, k.collection, k.id)
	if errors.Is(err, ports.ErrNotFound) {
		doc, err = ports.Document{ID: k.id}, nil
	}
	if err != nil {
		return nil, err
	}
	return tx.observe(k.collection, doc), nil
}

// observe keeps the first sight of a document, because the step's decisions may
// rest on that one.
func (tx *Tx) observe(collection string, doc ports.Document) *entry {
	k := key{collection, doc.ID}
	if e := tx.entries[k]; e != nil {
		return e
	}
	e := &entry{key: k, stamp: doc.Stamp, stored: doc.Body, body: doc.Body}
	if tx.entries != nil {
		tx.entries[k] = e
	}
	return e
}

// unread returns the entry of a document, taking it not to exist if it was never
// read. If that is wrong, the commit is stale.
func (tx *Tx) unread(k key) *entry {
	return tx.observe(k.collection, ports.Document{ID: k.id})
}

// confirmReads returns a *ports.StaleError if a document that the step has read
// has changed since.
func (tx *Tx) confirmReads() error {
	read := map[string][]int64{}
	for k, e := range tx.entries {
		if e.stored != nil || e.kind == 0 { // not the step's own inserts
			read[k.collection] = append(read[k.collection], k.id)
		}
	}
	for collection, ids := range read {
		docs, err := tx.db.store.Find(tx.ctx, collection, ports.Query{Where: []ports.Condition{ports.In("id", ids)}})
		if err != nil {
			return err
		}
		revisions := map[int64]int64{}
		for _, doc := range docs {
			revisions[doc.ID] = doc.Stamp.Revision
		}
		for _, id := range ids {
			if revisions[id] != tx.entries[key{collection, id}].stamp.Revision {
				return &ports.StaleError{Collection: collection, ID: id}
			}
		}
	}
	return nil
}

// write marks an entry for the commit. A hold never weakens a write.
func (tx *Tx) write(e *entry, kind ports.WriteKind) {
	if tx.IsView() {
		panic("records: a view cannot write")
	}
	if e.kind == 0 {
		tx.written = append(tx.written, e)
	}
	if e.kind == 0 || kind != ports.Hold {
		e.kind = kind
	}
}

// addRecords adds the step's events and audit entries to its writes.
func (tx *Tx) addRecords() error {
	if err := tx.storeEvents(); err != nil {
		return err
	}
	for _, e := range tx.written[:len(tx.written):len(tx.written)] {
		if err := tx.record(e); err != nil {
			return err
		}
	}
	return nil
}

// writes returns the step's commit.
func (tx *Tx) writes() []ports.Write {
	writes := make([]ports.Write, 0, len(tx.written))
	for _, e := range tx.written {
		write := ports.Write{Kind: e.kind, Collection: e.collection, ID: e.id, Expect: e.stamp}
		switch {
		case e.stored == nil && e.body == nil:
			continue
		case e.stored == nil:
			write.Kind, write.Body = ports.Insert, e.body
		case e.kind == ports.Update:
			write.Body = e.body
		}
		writes = append(writes, write)
	}
	return writes
}

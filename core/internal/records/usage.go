package records

import (
	"context"
	"maps"
	"slices"

	"laurel/ports"
)

// UsageKind is a sort of thing that a user makes Laurel keep. The names are stored.
type UsageKind string

// The kinds.
const (
	Files    UsageKind = "files"
	Fills    UsageKind = "fills"
	Drafts   UsageKind = "drafts"
	Batches  UsageKind = "batches"
	Pictures UsageKind = "pictures"
	Photos   UsageKind = "photos"
	Tasks    UsageKind = "tasks"
	// History is a user's entries in the audit trail. An entry holds all that its
	// step wrote, so this also bounds the documents that have no owner.
	History  UsageKind = "history"
	Receipts UsageKind = "receipts"
)

// Usage is bytes by kind.
type Usage map[UsageKind]int64

// Total returns the sum of all kinds.
func (u Usage) Total() (total int64) {
	for _, bytes := range u {
		total += bytes
	}
	return total
}

func (u Usage) plus(more Usage) Usage {
	sum := Usage{}
	maps.Copy(sum, u)
	for kind, bytes := range more {
		if sum[kind] += bytes; sum[kind] == 0 {
			delete(sum, kind)
		}
	}
	return sum
}

// Owner says towards whose quota a collection's documents and their blobs count.
type Owner[T any] struct {
	Kind UsageKind
	// UserID returns 0 for a document that is nobody's.
	UserID func(*T) int64
	// BlobsOnly leaves out the document itself, which others write too.
	BlobsOnly bool
}

// measure returns whose a document is, and the bytes that it and its blobs take.
func (c *Collection[T]) measure(value *T, body []byte) (userID, bytes int64, blobs []Blob) {
	if c.Owner == nil || value == nil {
		return 0, 0, nil
	}
	if !c.Owner.BlobsOnly {
		bytes = int64(len(body))
	}
	if c.Blobs != nil {
		blobs = c.Blobs(value)
	}
	for _, blob := range blobs {
		bytes += blob.Size
	}
	return c.Owner.UserID(value), bytes, blobs
}

// charge is what a step does to one user's usage.
type charge struct {
	change Usage
	// adds is set if the user gains a blob, or a document other than bookkeeping.
	adds, addsBlob bool
	// discarded is the size of the blobs that are left to the sweep.
	discarded int64
}

func (tx *Tx) chargeOf(userID int64) *charge {
	if tx.charges == nil {
		tx.charges = map[int64]*charge{}
	}
	if tx.charges[userID] == nil {
		tx.charges[userID] = &charge{change: Usage{}}
	}
	return tx.charges[userID]
}

// chargeFor notes that an entry's document is about to change. Nil is no document.
func (c *Collection[T]) chargeFor(tx *Tx, e *entry, before, after *T, body []byte) {
	oldOwner, oldBytes, oldBlobs := c.measure(before, e.body)
	newOwner, newBytes, newBlobs := c.measure(after, body)
	if oldOwner != 0 && oldBytes != 0 {
		old := tx.chargeOf(oldOwner)
		old.change[c.Owner.Kind] -= oldBytes
		for _, blob := range oldBlobs {
			if !slices.Contains(newBlobs, blob) {
				old.discarded += blob.Size
			}
		}
	}
	if newOwner != 0 && newBytes != 0 {
		next, kind := tx.chargeOf(newOwner), c.Owner.Kind
		next.change[kind] += newBytes
		next.addsBlob = next.addsBlob || slices.ContainsFunc(newBlobs, func(blob Blob) bool { return !slices.Contains(oldBlobs, blob) })
		next.adds = next.adds || next.addsBlob || (before == nil && kind != History && kind != Receipts)
	}
}

// UsageOf returns what a user makes Laurel keep.
func (tx *Tx) UsageOf(userID int64) (Usage, error) {
	stored, err := countersOf(tx, userID)
	var usage Usage
	for _, c := range stored {
		usage = usage.plus(c.Usage)
	}
	return usage, err
}

func (c *Collection[T]) addUsage(tx *Tx, byUser map[int64]Usage) error {
	if c.Owner == nil {
		return nil
	}
	return tx.db.scan(tx.ctx, c.Name, nil, func(doc ports.Document) error {
		// A damaged document is for `laurel check` to name, and must not stop a start.
		if value, err := c.decode(doc.ID, doc.Body); err == nil {
			if userID, bytes, _ := c.measure(&value, doc.Body); userID != 0 && bytes != 0 {
				byUser[userID] = byUser[userID].plus(Usage{c.Owner.Kind: bytes})
			}
		}
		return nil
	})
}

// measureAll works out every user's usage from the documents themselves.
func (db *DB) measureAll(ctx context.Context) (map[int64]Usage, error) {
	byUser := map[int64]Usage{}
	for _, collection := range db.declared {
		if err := collection.addUsage(db.View(ctx), byUser); err != nil {
			return nil, err
		}
	}
	return byUser, nil
}

// countedSince is the format version that has counters.
const countedSince = 2

// startCounters is the migration that counts what was stored before.
func startCounters(ctx context.Context, db *DB) error {
	byUser, err := db.measureAll(ctx)
	if err != nil {
		return err
	}
	return ChangeEach(ctx, db, slices.Sorted(maps.Keys(byUser)), rewriteBatch, func(tx *Tx, userID int64) error {
		// Another instance may have finished, and be counting new writes already.
		if stored, err := formats.Hold(tx, formatID); err != nil || stored.Version >= countedSince {
			return err
		}
		return resetCounters(tx, userID, byUser[userID])
	})
}

func resetCounters(tx *Tx, userID int64, usage Usage) error {
	stored, err := countersOf(tx, userID)
	for _, c := range stored {
		if err == nil && c.ID != counterID(userID, mainCounter) {
			err = counters.Delete(tx, c.ID)
		}
	}
	if err != nil {
		return err
	}
	return counters.Save(tx, &counter{ID: counterID(userID, mainCounter), Usage: usage})
}

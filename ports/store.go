package ports

import (
	"context"
	"fmt"
	"strings"
)

// Store keeps JSON documents in named collections.
//
// There are no long transactions. A caller reads, decides, and then commits
// writes that each name the Stamp they were decided on; if any stamp has moved,
// nothing is written and the caller starts again. A read sees every commit that
// returned before it began.
type Store interface {
	// Prepare creates whichever of the collections and indexes are missing.
	// Only prepared collections can be used.
	Prepare(ctx context.Context, collections []Collection) error
	// Get returns one document, or ErrNotFound.
	Get(ctx context.Context, collection string, id int64) (Document, error)
	// Find returns the documents that match, in order.
	Find(ctx context.Context, collection string, query Query) ([]Document, error)
	// Count returns how many documents meet all of the conditions.
	Count(ctx context.Context, collection string, where []Condition) (int64, error)
	// NextID reserves n consecutive numbers of a sequence and returns the first.
	// A sequence starts at 1 and never repeats, even after a crash. With n = 0
	// it only tells which number comes next.
	NextID(ctx context.Context, sequence string, n int64) (int64, error)
	// Commit applies all of the writes, in order and durably, or none of them.
	// It names a document at most once. The refusals are *StaleError and
	// *DuplicateError; after any other error the outcome is unknown, but whole.
	Commit(ctx context.Context, writes []Write) error
	// Snapshot visits every document of every collection, prepared or not, as
	// they all were at one moment: a collection at a time, by id. It stops at
	// visit's first error and returns it. Commits may have to wait meanwhile, so
	// visit must be quick and must not use the store. The result holds the last
	// number that each sequence had given, at that moment or later.
	Snapshot(ctx context.Context, visit func(collection string, doc Document) error) (map[string]int64, error)
	// Ping reports whether the store answers, and can commit as far as it knows.
	Ping(ctx context.Context) error
}

// Collection declares a set of documents. Its name and the fields of its
// indexes are made of lower-case letters, digits and underscores.
type Collection struct {
	Name    string
	Indexes []Index
}

// Index speeds up queries on a prefix of its fields. If it is unique, no two
// documents agree on all of them; a document that lacks one is exempt.
type Index struct {
	Fields []string
	Unique bool
}

// Document is a JSON object with its place in a collection. The body comes back
// with equal values, integers exact up to 2^53, but not always the same bytes.
type Document struct {
	ID    int64
	Stamp Stamp
	Body  []byte
}

// Stamp is the state of a document as a reader saw it.
type Stamp struct {
	// Revision is 1 after the insert and grows by one with each update.
	Revision int64
	// Holds is 0 after the insert and grows by one with each Hold.
	Holds int64
}

// Write is one step of a commit.
type Write struct {
	Kind       WriteKind
	Collection string
	ID         int64
	Expect     Stamp  // unused by Insert
	Body       []byte // used by Insert and Update
}

// WriteKind says what a Write does and when it is stale.
type WriteKind int

const (
	// Insert adds a document. It is stale if the id is taken.
	Insert WriteKind = iota + 1
	// Update replaces the body. It is stale unless the whole stamp matches.
	Update
	// Delete removes the document. It is stale unless the whole stamp matches.
	Delete
	// Hold says that the commit relies on the document as it is. It is stale
	// unless the revision matches. Holds do not get in each other's way, but
	// each makes stale any Update or Delete that was decided before it: a
	// thousand students can apply at once, yet none to a just-deleted honor.
	Hold
)

// Two kinds of ErrUnavailable with which a store can say more about a commit.
var (
	// ErrUnconfirmed means that the commit was sent, and may or may not take effect.
	ErrUnconfirmed = fmt.Errorf("%w: a commit was not confirmed, and may or may not take effect", ErrUnavailable)
	// ErrCommitTooLarge means that the back end, as it is set up, cannot write so
	// much at once. Nothing was written.
	ErrCommitTooLarge = fmt.Errorf("%w: a commit was too large, and nothing of it was written", ErrUnavailable)
)

// StaleError reports a write whose document is no longer as it was read.
type StaleError struct {
	Collection string
	ID         int64
}

func (e *StaleError) Error() string {
	return fmt.Sprintf("%s %d changed since it was read", e.Collection, e.ID)
}

// DuplicateError reports a write that would break a unique index.
type DuplicateError struct {
	Collection string
	Fields     []string
}

func (e *DuplicateError) Error() string {
	return fmt.Sprintf("%s already has a document with this %s", e.Collection, strings.Join(e.Fields, " and "))
}

package sqlite

import (
	"slices"
	"sync"
	"sync/atomic"

	"laurel/ports"
)

const (
	documentBudget   = 2 << 20
	maxKeptDocument  = 64 << 10
	maxJournalLength = 16_384
)

// memory is what the store knows of the file without reading it: the documents in
// recent use, and which ones its latest commits changed. Every use first checks
// the commit counter, and a commit from elsewhere makes it forget all.
type memory struct {
	counter *commitCounter
	// committing is held from before the store's own commit until memory has taken it in.
	committing sync.Mutex
	// commits is the state of the counter for which memory is right.
	commits atomic.Int64

	mu        sync.Mutex
	documents recent[documentKey, ports.Document] // one that does not exist has no body
	journals  map[string]journal
	era       int64
}

type documentKey struct {
	collection string
	id         int64
}

// journal lists the ids that were last written in a collection, in order.
type journal struct {
	dropped int
	ids     []int64
}

// position is a place in a journal. The zero position is before all that is known.
type position struct {
	era    int64
	writes int
}

func newMemory(counter *commitCounter) *memory {
	m := &memory{counter: counter, documents: recent[documentKey, ports.Document]{budget: documentBudget}}
	m.forget(counter.read())
	return m
}

func (m *memory) forget(commits int64) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.documents.clear()
	m.journals = map[string]journal{}
	m.era++
	m.commits.Store(commits)
}

// current returns the counter, and whether memory is right for it.
func (m *memory) current() (int64, bool) {
	commits := m.counter.read()
	return commits, commits != unknownCommits && commits == m.commits.Load()
}

// forgetIfBehind is for whoever holds committing.
func (m *memory) forgetIfBehind() {
	if commits, current := m.current(); !current {
		m.forget(commits)
	}
}

// commit ends a transaction that holds the file's write lock. Unless it is certain
// to raise the counter, a rise could be another program's.
func (m *memory) commit(writes []ports.Write, certain bool, end func() error) error {
	m.committing.Lock()
	defer m.committing.Unlock()
	m.forgetIfBehind()
	before := m.commits.Load()
	err := end()
	switch after := m.counter.read(); {
	case err == nil && certain && before != unknownCommits && after == before+1:
		m.takeIn(writes, after)
	case err != nil || certain || after != before:
		m.forget(after)
	}
	return err
}

func (m *memory) takeIn(writes []ports.Write, commits int64) {
	m.mu.Lock()
	defer m.mu.Unlock()
	for _, write := range writes {
		key := documentKey{write.Collection, write.ID}
		if doc, kept := m.documents.peek(key); kept {
			m.keep(key, written(doc, write))
		}
		if write.Kind == ports.Hold {
			continue
		}
		j := m.journals[write.Collection]
		if len(j.ids) == maxJournalLength {
			j = journal{dropped: j.dropped + maxJournalLength/2, ids: slices.Clone(j.ids[maxJournalLength/2:])}
		}
		j.ids = append(j.ids, write.ID)
		m.journals[write.Collection] = j
	}
	m.commits.Store(commits)
}

// written returns a document as a write leaves it.
func written(doc ports.Document, write ports.Write) ports.Document {
	switch write.Kind {
	case ports.Insert, ports.Update:
		doc.Stamp.Revision++
		doc.Body = slices.Clone(write.Body)
	case ports.Hold:
		doc.Stamp.Holds++
	case ports.Delete:
		doc = ports.Document{ID: doc.ID}
	}
	return doc
}

func (m *memory) keep(key documentKey, doc ports.Document) {
	if len(doc.Body) > maxKeptDocument {
		m.documents.remove(key)
		return
	}
	m.documents.put(key, doc, len(doc.Body))
}

// recall returns the documents that it has of the ids, as they were at that state
// of the counter, and the other ids. It never waits for a commit.
func (m *memory) recall(collection string, ids []int64) (docs []ports.Document, others []int64, commits int64) {
	if _, current := m.current(); !current {
		if !m.committing.TryLock() {
			return nil, ids, unknownCommits
		}
		m.forgetIfBehind()
		m.committing.Unlock()
	}
	docs = make([]ports.Document, 0, len(ids))
	m.mu.Lock()
	defer m.mu.Unlock()
	for _, id := range ids {
		if doc, kept := m.documents.get(documentKey{collection, id}); !kept {
			others = append(others, id)
		} else if doc.Body != nil {
			doc.Body = slices.Clone(doc.Body)
			docs = append(docs, doc)
		}
	}
	return docs, others, m.commits.Load()
}

// learn keeps what a query for the ids found, and reports true, if there has been
// no commit since that state of the counter.
func (m *memory) learn(collection string, ids []int64, found []ports.Document, commits int64) bool {
	if commits == unknownCommits || m.counter.read() != commits {
		return false
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.commits.Load() != commits {
		return false
	}
	if len(found) < len(ids) {
		for _, id := range ids {
			m.keep(documentKey{collection, id}, ports.Document{ID: id})
		}
	}
	for _, doc := range found {
		doc.Body = slices.Clone(doc.Body)
		m.keep(documentKey{collection, doc.ID}, doc)
	}
	return true
}

// since returns the present position, and the ids written since another if they
// are known. They may repeat, and must not be changed.
func (m *memory) since(collection string, then position) (now position, ids []int64, known bool) {
	if _, current := m.current(); !current {
		m.committing.Lock()
		m.forgetIfBehind()
		m.committing.Unlock()
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	j := m.journals[collection]
	now = position{era: m.era, writes: j.dropped + len(j.ids)}
	if then.era != m.era || then.writes < j.dropped {
		return now, nil, false
	}
	return now, slices.Clip(j.ids[then.writes-j.dropped:]), true
}

// untouched reports whether none of the ids has been written since a position.
func (m *memory) untouched(collection string, then position, ids []int64) bool {
	_, written, known := m.since(collection, then)
	return known && !overlap(written, ids)
}

func overlap(a, b []int64) bool {
	if len(a) == 0 {
		return false
	}
	set := setOf(a)
	return slices.ContainsFunc(b, set.has)
}

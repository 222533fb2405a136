// Package sqlite implements ports.Store in one SQLite file.
//
// A collection is a table of JSON bodies with expression indexes. Readers share
// a pool of connections. One writer applies all the commits that are waiting in
// a single transaction, so that they share the cost of syncing the disk.
//
// The store remembers recent documents (memory.go), and keeps the counts, first
// pages and searches of lists up to date from its own writes (kept.go). Lists that
// no index serves are answered from a copy of their fields (slow.go). It checks
// for other programs' commits on every read.
package sqlite

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"runtime"
	"sync"

	"modernc.org/sqlite"
	codes "modernc.org/sqlite/lib"

	"laurel/adapters/internal/diskspace"
	"laurel/ports"
)

// readerCache holds little more than the upper levels of the trees. The system
// caches the rest once for all readers, and any write empties a reader's own.
const readerCache = "cache_size(48)"

// Store is a ports.Store. Other processes may open the same file.
type Store struct {
	folder   string
	readers  *pool
	writer   *writer
	memory   *memory
	counts   *answers[selection, *matches]
	pages    *answers[pageQuestion, *firstRows]
	searches *answers[searched, *textIndex]
	slow     *slowQueries
	close    func() error
}

// Open opens the database at path, creating it and its folder if need be.
func Open(ctx context.Context, path string) (*Store, error) {
	path, err := createPrivate(path)
	if err != nil {
		return nil, fmt.Errorf("sqlite: %w", err)
	}
	writes, err := openPool(ctx, path, 1, "journal_mode(WAL)", "synchronous(FULL)", "temp_store(MEMORY)")
	if err != nil {
		return nil, err
	}
	// One of these connections stays with the counter.
	reads, err := openPool(ctx, path, max(4, runtime.GOMAXPROCS(0))+1, "query_only(true)", readerCache)
	if err != nil {
		return nil, errors.Join(err, writes.db.Close())
	}
	counter, err := openCounter(ctx, reads.db)
	if err != nil {
		return nil, errors.Join(fmt.Errorf("sqlite: open %s: %w", path, err), reads.db.Close(), writes.db.Close())
	}
	known := newMemory(counter)
	s := &Store{
		folder: filepath.Dir(path), readers: reads, writer: startWriter(writes, known), memory: known,
		counts:   newAnswers[selection](answerBudget, func() *matches { return new(matches) }),
		pages:    newAnswers[pageQuestion](answerBudget, func() *firstRows { return new(firstRows) }),
		searches: newAnswers[searched](searchBudget, func() *textIndex { return new(textIndex) }),
		slow:     newSlowQueries(),
	}
	s.close = sync.OnceValue(func() error {
		s.writer.stop()
		defer known.forget(unknownCommits)
		return errors.Join(counter.pinned.Close(), reads.db.Close(), writes.db.Close(), counter.release())
	})
	return s, nil
}

// createPrivate makes the file before SQLite does, which would let every local
// user read it. The journal inherits the file's mode.
func createPrivate(path string) (string, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return "", err
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return "", err
	}
	// O_EXCL, because closing an existing database would drop this process's locks on it.
	file, err := os.OpenFile(path, os.O_CREATE|os.O_EXCL|os.O_WRONLY, 0o600)
	if errors.Is(err, os.ErrExist) {
		return path, nil
	}
	if err != nil {
		return "", err
	}
	return path, file.Close()
}

func openPool(ctx context.Context, path string, size int, pragmas ...string) (*pool, error) {
	options := url.Values{"_pragma": append([]string{"busy_timeout(4000)"}, pragmas...)}
	address := url.URL{Scheme: "file", OmitHost: true, Path: filepath.ToSlash(path), RawQuery: options.Encode()}
	db, err := sql.Open("sqlite", address.String())
	if err != nil {
		return nil, fmt.Errorf("sqlite: open %s: %w", path, err)
	}
	db.SetMaxOpenConns(size)
	db.SetMaxIdleConns(size)
	if err := db.PingContext(ctx); err != nil {
		return nil, errors.Join(fmt.Errorf("sqlite: open %s: %w", path, err), db.Close())
	}
	return &pool{db: db, statements: map[string]*sql.Stmt{}}, nil
}

// Ping implements ports.Store. A full disk fails it.
func (s *Store) Ping(ctx context.Context) error {
	if err := diskspace.Probe(s.folder); err != nil {
		return fmt.Errorf("sqlite: %w: %w", ports.ErrUnavailable, err)
	}
	var tables int
	return classify(s.readers.row(ctx, "SELECT count(*) FROM sqlite_schema", nil, &tables))
}

// Verify reads the whole file, and reports the first damage to its structure.
func (s *Store) Verify(ctx context.Context) error {
	var verdict string
	if err := s.readers.row(ctx, "PRAGMA integrity_check(1)", nil, &verdict); err != nil || verdict == "ok" {
		return classify(err)
	}
	return fmt.Errorf("sqlite: the file is damaged: %s", verdict)
}

// Close finishes the commits in progress and closes the file.
func (s *Store) Close() error { return s.close() }

// classify marks the failures that lie with the machine and not the caller.
func classify(err error) error {
	switch resultCode(err) & 0xff {
	case codes.SQLITE_BUSY, codes.SQLITE_FULL, codes.SQLITE_IOERR, codes.SQLITE_CANTOPEN, codes.SQLITE_READONLY:
		return fmt.Errorf("sqlite: %w: %w", ports.ErrUnavailable, err)
	}
	return err
}

func resultCode(err error) int {
	if failure, ok := errors.AsType[*sqlite.Error](err); ok {
		return failure.Code()
	}
	return codes.SQLITE_OK
}

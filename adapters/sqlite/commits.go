package sqlite

import (
	"context"
	"database/sql"
	"encoding/binary"
	"errors"
	"os"
	"slices"
	"sync"
)

// commitCounter reads the number that SQLite raises with every commit of any
// program, which costs far less than a query. It is iChange in the header of the
// WAL index: https://www.sqlite.org/walformat.html.
type commitCounter struct {
	index *walIndex
	// pinned keeps SQLite from deleting the index, as it does with the last connection.
	pinned *sql.Conn
}

const counterOffset = 8

// walIndex is shared by the stores of a process, because closing a file drops all
// of the process's locks on it, SQLite's too.
type walIndex struct {
	file  *os.File
	info  os.FileInfo
	users int
}

var walIndexes struct {
	sync.Mutex
	open []*walIndex
}

func openCounter(ctx context.Context, db *sql.DB) (*commitCounter, error) {
	pinned, err := db.Conn(ctx)
	if err != nil {
		return nil, err
	}
	// Reading the schema opens the index. SQLite's own name for the file has links resolved.
	var path string
	err = pinned.QueryRowContext(ctx, "SELECT file FROM pragma_database_list WHERE name = 'main' AND (SELECT count(*) FROM sqlite_schema) >= 0").Scan(&path)
	if err != nil {
		return nil, errors.Join(err, pinned.Close())
	}
	index, err := shareIndex(path + "-shm")
	if err != nil {
		return nil, errors.Join(err, pinned.Close())
	}
	return &commitCounter{index: index, pinned: pinned}, nil
}

func shareIndex(path string) (*walIndex, error) {
	walIndexes.Lock()
	defer walIndexes.Unlock()
	info, err := os.Stat(path)
	if err != nil {
		return nil, err
	}
	for _, index := range walIndexes.open {
		if os.SameFile(index.info, info) {
			index.users++
			return index, nil
		}
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	index := &walIndex{file: file, info: info, users: 1}
	walIndexes.open = append(walIndexes.open, index)
	return index, nil
}

// read returns unknownCommits if it cannot tell.
func (c *commitCounter) read() int64 {
	var number [4]byte
	if _, err := c.index.file.ReadAt(number[:], counterOffset); err != nil {
		return unknownCommits
	}
	return int64(binary.NativeEndian.Uint32(number[:]))
}

const unknownCommits = -1

// release is for after the store's connections have closed.
func (c *commitCounter) release() error {
	walIndexes.Lock()
	defer walIndexes.Unlock()
	if c.index.users--; c.index.users > 0 {
		return nil
	}
	walIndexes.open = slices.DeleteFunc(walIndexes.open, func(index *walIndex) bool { return index == c.index })
	return c.index.file.Close()
}

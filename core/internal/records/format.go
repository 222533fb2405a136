package records

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"strings"

	"laurel/core/access"
)

// format is the one document that says how all the others are laid out.
type format struct {
	ID      int64 `json:"id"`
	Version int   `json:"version"`
	// Site is random, and tells this store's blobs from those of any other.
	Site string `json:"site"`
	// Restoring names the archive of a restore that has not finished.
	Restoring string `json:"restoring,omitempty"`
}

const formatID = 1

var formats = &Collection[format]{
	Name:      "format",
	ID:        func(f *format) *int64 { return &f.ID },
	Unaudited: true,
}

// formatVersion is raised when stored documents must be rewritten. Adding an
// attribute, an index or a collection does not need that.
const formatVersion = 2

// FormatVersion returns the version that this program writes.
func FormatVersion() int { return formatVersion }

var errHalfRestored = errors.New(`a restore into this store has not finished: run "laurel restore" again with the same archive`)

func errNewerFormat(stored, known int) error {
	return fmt.Errorf("the store has format version %d and this program knows only up to %d: run a newer Laurel", stored, known)
}

func (db *DB) open(ctx context.Context, current int) error {
	if err := db.prepare(ctx, formats); err != nil {
		return err
	}
	stored, err := Do(ctx, db, access.Operator(), func(tx *Tx) (format, error) {
		stored, found, err := formats.Lookup(tx, formatID)
		if stored.Site != "" || stored.Version > current || err != nil {
			return stored, err
		}
		if !found {
			stored = format{ID: formatID, Version: current}
		}
		stored.Site = strings.ToLower(rand.Text()[:10])
		return stored, formats.Save(tx, &stored)
	})
	if err != nil {
		return err
	}
	if stored.Version > current {
		return errNewerFormat(stored.Version, current)
	}
	if stored.Restoring != "" {
		return errHalfRestored
	}
	if err := db.prepare(ctx, db.declared...); err != nil {
		return err
	}
	for version := stored.Version; version < current; version++ {
		if err := db.migrateTo(ctx, version+1); err != nil {
			return fmt.Errorf("migrating the store from format version %d: %w", version, err)
		}
		err := db.Run(ctx, access.Operator(), func(tx *Tx) error {
			latest, err := formats.Get(tx, formatID)
			if err != nil {
				return err
			}
			latest.Version = max(latest.Version, version+1)
			return formats.Update(tx, &latest)
		})
		if err != nil {
			return err
		}
	}
	return nil
}

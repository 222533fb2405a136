package upkeep

import (
	"context"
	"errors"
	"maps"
	"slices"
	"time"

	"laurel/core/internal/records"
	"laurel/core/scalar"
)

const (
	sweepEvery  = time.Hour
	orphanGrace = records.OrphanGrace
	sweepBatch  = 50
)

// orphan notes since when no document has named a blob.
type orphan struct {
	ID    int64       `json:"id"`
	Key   string      `json:"key"`
	Since scalar.Time `json:"since"`
}

var orphans = &records.Collection[orphan]{
	Name:      "orphans",
	ID:        func(o *orphan) *int64 { return &o.ID },
	Unaudited: true,
}

// sweep deletes expired documents, and the blobs that have long been unused.
func (s *Service) sweep(ctx context.Context) error {
	expired, expiryErr := s.env.DB.DropExpired(ctx)
	deleted, blobErr := s.sweepBlobs(ctx)
	if expired+deleted > 0 {
		s.env.Log.Info("swept", "expired_documents", expired, "files", deleted)
	}
	return errors.Join(expiryErr, blobErr)
}

// unusedBlobs returns only blobs that this store put there, so an empty or a
// wrong store finds none among another's.
func (s *Service) unusedBlobs(ctx context.Context) (map[string]bool, error) {
	own, _, err := s.env.DB.StoredBlobs(ctx)
	if err != nil || len(own) == 0 {
		return nil, err
	}
	unused := make(map[string]bool, len(own))
	for _, key := range own {
		unused[key] = true
	}
	return unused, s.env.DB.SurveyBlobs(ctx, func(o records.Outline) error {
		for _, blob := range o.Blobs {
			delete(unused, blob.Key)
		}
		return o.Damage // it may name any of them
	})
}

func (s *Service) sweepBlobs(ctx context.Context) (deleted int, err error) {
	// Read first: a note that another instance makes meanwhile is not for this pass to judge.
	noted, err := orphans.All(s.env.DB.View(ctx))
	if err != nil {
		return 0, err
	}
	unused, err := s.unusedBlobs(ctx)
	if err != nil {
		return 0, err
	}
	var settled []int64
	for _, o := range noted {
		due := o.Since.Add(orphanGrace) < s.env.DB.Now()
		if unused[o.Key] && due {
			if err := s.env.DB.DeleteBlob(ctx, o.Key); err != nil {
				return deleted, err
			}
			deleted++
		}
		if !unused[o.Key] || due {
			settled = append(settled, o.ID)
		}
		delete(unused, o.Key)
	}
	if err := records.ChangeEach(ctx, s.env.DB, settled, sweepBatch, orphans.Remove); err != nil {
		return deleted, err
	}
	return deleted, records.ChangeEach(ctx, s.env.DB, slices.Collect(maps.Keys(unused)), sweepBatch, func(tx *records.Tx, key string) error {
		id, _ := records.Digest(key)
		if _, found, err := orphans.Lookup(tx, id); found || err != nil {
			return err
		}
		return orphans.Save(tx, &orphan{ID: id, Key: key, Since: tx.Now})
	})
}

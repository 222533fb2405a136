package letters

import (
	"cmp"
	"context"
	"slices"
	"time"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/files"
	"laurel/core/honors"
	"laurel/core/internal/check"
	"laurel/core/internal/records"
	"laurel/ports"
)

func (o *Order) validate() error {
	var problems fault.Problems
	check.RequiredOneOf(&problems, "kind", o.Kind)
	check.OneOf(&problems, "format", o.Format)
	check.OneOf(&problems, "language", o.Language)
	switch o.Kind {
	case ThankLetters:
		*o = Order{Kind: o.Kind, Year: o.Year, Format: cmp.Or(o.Format, PDF)}
		check.Year(&problems, "year", &o.Year)
	case Applications, Certificates:
		o.Format, o.FileIDs = cmp.Or(o.Format, PDF), nil
		o.TextOnly = o.TextOnly && o.Kind == Certificates
		if o.HonorID == 0 {
			check.Year(&problems, "year", &o.Year)
		} else {
			o.Year = ""
		}
	case Files:
		*o = Order{Kind: o.Kind, Format: ZIP, FileIDs: slices.Compact(slices.Sorted(slices.Values(o.FileIDs)))}
		check.Required(&problems, "file_ids", len(o.FileIDs))
		check.Count(&problems, "file_ids", len(o.FileIDs), maxBatchFiles)
	}
	return problems.Err()
}

// authorize is asked when a batch is ordered, and again when its result is fetched.
// It returns the files as the actor may know them.
func (s *Service) authorize(ctx context.Context, actor access.Actor, o Order) ([]files.File, error) {
	if o.Kind != Files {
		kind, known := s.kinds[o.Kind]
		if !known {
			return nil, fault.ErrNotFound.Because("There are no batches of %s.", "没有 %s 类型的批量任务。", o.Kind)
		}
		return nil, s.env.Guard.Require(actor, kind.action)
	}
	described := make([]files.File, len(o.FileIDs))
	for i, id := range o.FileIDs {
		var err error
		if described[i], err = s.from.Files.Describe(ctx, actor, files.AnyOwner, id); err != nil {
			return nil, err
		}
	}
	return described, nil
}

// OrderBatch queues a batch.
func (s *Service) OrderBatch(ctx context.Context, actor access.Actor, order Order) (Batch, error) {
	if err := s.env.Guard.Require(actor, OrderBatch); err != nil {
		return Batch{}, err
	}
	if err := order.validate(); err != nil {
		return Batch{}, err
	}
	described, err := s.authorize(ctx, actor, order)
	if err != nil {
		return Batch{}, err
	}
	var size int64
	for _, f := range described {
		size += f.Size
	}
	if err := s.env.DB.RequireRoom(ctx, actor.ID, size); err != nil {
		return Batch{}, err
	}
	queued, err := records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (Batch, error) {
		if order.HonorID != 0 {
			var problems fault.Problems
			if err := cmp.Or(tx.Exists(&problems, "honor_id", honors.Collection, order.HonorID), problems.Err()); err != nil {
				return Batch{}, err
			}
		}
		open, err := batches.Count(tx, ports.Equal("user_id", actor.ID), unfinished)
		if err != nil {
			return Batch{}, err
		}
		if open >= maxOpenBatches {
			return Batch{}, errQueueFull.Because("Wait for one of your %d batches to end.", "请等待已有的 %d 个批量任务结束。", open).After(5 * time.Second)
		}
		b := batch{Batch: Batch{UserID: actor.ID, Order: order, State: Queued, Total: len(described), CreatedAt: tx.Now, ExpiresAt: tx.Now.Add(batchLifetime)}}
		for _, f := range described {
			b.Names = append(b.Names, f.Name)
		}
		err = batches.Insert(tx, &b)
		return b.Batch, err
	})
	select {
	case s.ordered <- struct{}{}:
	default:
	}
	return queued, err
}

// DeleteBatch removes a batch before it expires, and stops it if it is running.
func (s *Service) DeleteBatch(ctx context.Context, actor access.Actor, id int64) error {
	return s.env.DB.Run(ctx, actor, func(tx *records.Tx) error {
		b, err := batches.Get(tx, id)
		if err = cmp.Or(err, s.env.Guard.Require(actor, DeleteBatch, actor.Self(b.UserID))); err != nil {
			return err
		}
		return batches.Delete(tx, id)
	})
}

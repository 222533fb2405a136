package letters

import (
	"cmp"
	"context"
	"fmt"

	"laurel/core/access"
	"laurel/core/content"
	"laurel/core/fault"
	"laurel/core/listing"
	"laurel/ports"
)

// BatchList says how batches can be filtered and sorted.
var BatchList = listing.Schema{
	Attributes: append(listing.Attributes(listing.Text, "kind", "state", "year"), listing.Attribute{Name: "id", Kind: listing.Integer}),
	Order:      []string{"-id"},
}

// Batches lists the actor's batches that have not expired, the newest first.
func (s *Service) Batches(ctx context.Context, actor access.Actor, q listing.Query) (listing.Page[Batch], error) {
	if err := s.env.Guard.Require(actor, ReadBatch, actor.Self(actor.ID)); err != nil {
		return listing.Page[Batch]{}, err
	}
	tx := s.env.DB.View(ctx)
	page, err := batches.List(tx, BatchList, q, ports.Equal("user_id", actor.ID), ports.AtLeast("expires_at", int64(tx.Now)))
	return listing.Map(page, batch.shown), err
}

// Batch returns a batch with its progress.
func (s *Service) Batch(ctx context.Context, actor access.Actor, id int64) (Batch, error) {
	b, err := s.loadBatch(ctx, actor, id)
	return b.shown(), err
}

func (s *Service) loadBatch(ctx context.Context, actor access.Actor, id int64) (batch, error) {
	tx := s.env.DB.View(ctx)
	b, err := batches.Get(tx, id)
	if err == nil && b.ExpiresAt < tx.Now {
		err = batches.NotFound(id)
	}
	if err = cmp.Or(err, s.env.Guard.Require(actor, ReadBatch, actor.Self(b.UserID))); err != nil {
		return batch{}, err
	}
	return b, nil
}

// BatchResult opens what a batch has made.
func (s *Service) BatchResult(ctx context.Context, actor access.Actor, id int64) (content.Download, error) {
	b, err := s.loadBatch(ctx, actor, id)
	if err != nil {
		return content.Download{}, err
	}
	if _, err := s.authorize(ctx, actor, b.Order); err != nil {
		return content.Download{}, err
	}
	shown := b.shown()
	if b.State != Done {
		why := fault.Text{EN: shown.Error, ZH: shown.In(fault.Chinese).Error}
		return content.Download{}, errNotReady.Because("It is %s. %s", "任务状态为 %s。%s", b.State, why)
	}
	body, err := s.env.DB.OpenBlob(ctx, b.Result)
	name := fmt.Sprintf("%s-%s.%s", b.Kind, cmp.Or(b.Year, fmt.Sprint(b.ID)), b.Format)
	return content.Download{Name: name, Type: b.Format.mediaType(), SHA256: b.Result.SHA256, Warnings: shown.Warnings, Body: body}, err
}

package labelling

import (
	"context"

	"laurel/core/access"
	"laurel/core/internal/records"
	"laurel/core/tasks"
	"laurel/ports"
)

// dropPictures frees the quota that the pictures of a deleted task take. Nobody can
// open or delete them any more.
func (s *Service) dropPictures(ctx context.Context, taskID int64) error {
	return pictures.DeleteAll(ctx, s.env.DB, access.Operator(), ports.Equal("task_id", taskID))
}

// dropLeftovers finishes what a crash kept dropPictures from.
func (s *Service) dropLeftovers(ctx context.Context) error {
	ids, err := tasks.DeletedIDs(s.env.DB.View(ctx))
	if err != nil {
		return err
	}
	return pictures.DeleteAll(ctx, s.env.DB, access.Operator(), ports.In("task_id", ids))
}

// nameUploaders is the migration that reads from the audit trail who added each picture.
func nameUploaders(ctx context.Context, db *records.DB) error {
	uploaders := map[int64]int64{}
	err := records.AuditTrail.Each(db.View(ctx), func(e records.AuditEntry) error {
		uploaders[e.ResourceID] = e.ActorID
		return nil
	}, ports.Equal("resource", pictures.Name), ports.Equal("action", "create"))
	if err != nil {
		return err
	}
	return pictures.Rewriting(func(p *picture) bool {
		p.UploaderID = uploaders[p.ID]
		return p.UploaderID != 0
	}, ports.Missing("uploader_id"))(ctx, db)
}

package upkeep

import (
	"context"
	"fmt"
	"io"
	"strings"

	"laurel/core/internal/records"
)

// Restore fills an empty store and blob store, which must not have been opened.
// One that is cut short is finished by restoring the same archive again.
func (s *Service) Restore(ctx context.Context, a *Archive, progress Progress) error {
	if err := s.env.DB.RequireEmpty(ctx, a.name); err != nil {
		return err
	}
	im, err := s.env.DB.BeginImport(ctx, a.name)
	if err != nil {
		return err
	}
	if err := a.load(ctx, s.env.DB, im, progress); err != nil {
		return fmt.Errorf("%w; run the same restore again to finish it", err)
	}
	return nil
}

func (a *Archive) load(ctx context.Context, db *records.DB, im *records.Import, progress Progress) error {
	var done Totals
	for _, e := range a.manifest.Entries {
		err := a.read(e.Name, func(content io.Reader) error {
			if key, isFile := strings.CutPrefix(e.Name, filesFolder); isFile {
				done.Files++
				progress("Restoring files", done.Files, a.Files)
				return im.AddBlob(ctx, key, content)
			}
			collection := documentsEntry.FindStringSubmatch(e.Name)[1]
			return eachLine(content, func(l line) error {
				done.Documents++
				progress("Restoring documents", done.Documents, a.Documents)
				place := records.Place{Collection: collection, ID: l.ID}
				body, err := db.AsRestored(place, l.Body)
				if err != nil {
					return err
				}
				return im.Add(ctx, place, body)
			})
		})
		if err != nil {
			return fmt.Errorf("restoring %s: %w", e.Name, err)
		}
	}
	return im.Finish(ctx, a.manifest.Origin)
}

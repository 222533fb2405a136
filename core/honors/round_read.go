package honors

import (
	"context"
	"slices"

	"laurel/core/access"
	"laurel/core/internal/records"
	"laurel/core/listing"
)

// RoundList says how further rounds can be filtered and sorted.
var RoundList = listing.Schema{
	Attributes: slices.Concat(listing.Attributes(listing.Integer, "id", "number"), listing.Attributes(listing.Text, "name")),
	Search:     []string{"name"},
}

// Rounds lists an honor's further rounds, in order.
func (s *Service) Rounds(ctx context.Context, actor access.Actor, honorID int64, q listing.Query) (listing.Page[RoundProgress], error) {
	if err := s.env.Guard.Require(actor, ExamineApplications); err != nil {
		return listing.Page[RoundProgress]{}, err
	}
	tx := s.env.DB.View(ctx)
	h, all, err := loadApplications(tx, honorID)
	if err != nil {
		return listing.Page[RoundProgress]{}, err
	}
	rounds := make([]RoundProgress, len(h.Rounds))
	for i, p := range h.panels()[1:] {
		if rounds[i], err = s.roundProgress(tx, h, p, all); err != nil {
			return listing.Page[RoundProgress]{}, err
		}
	}
	return listing.Of(RoundList, q, rounds)
}

// Round returns one further round.
func (s *Service) Round(ctx context.Context, actor access.Actor, honorID, roundID int64) (RoundProgress, error) {
	if err := s.env.Guard.Require(actor, ExamineApplications); err != nil {
		return RoundProgress{}, err
	}
	tx := s.env.DB.View(ctx)
	h, all, err := loadApplications(tx, honorID)
	if err != nil {
		return RoundProgress{}, err
	}
	p, err := h.panelOf(roundID)
	if err != nil {
		return RoundProgress{}, err
	}
	return s.roundProgress(tx, h, p, all)
}

func (s *Service) roundProgress(tx *records.Tx, h Honor, p panel, all []application) (_ RoundProgress, err error) {
	progress := RoundProgress{Round: p.round, HonorID: h.ID, Number: p.number, ApplyIDs: []int64{}}
	for _, a := range all {
		if p.includes(a) {
			progress.ApplyIDs = append(progress.ApplyIDs, a.ID)
		}
	}
	progress.Reviewers, err = s.workloadsOn(tx, h, p, all)
	return progress, err
}

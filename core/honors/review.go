package honors

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/check"
	"laurel/core/internal/records"
	"laurel/core/scalar"
)

// Review is one reviewer's word on one application.
type Review struct {
	ReviewerID int64 `json:"reviewer_id"`
	ReviewInput
	UpdatedAt scalar.Time `json:"updated_at"`
	Stale     bool        `json:"stale,omitempty" example:"-" doc:"The answers changed after it was given. It does not count until it is sent again."`
	Recused   bool        `json:"recused,omitempty" example:"-" doc:"The reviewer has applied in the same cohort, so it does not count."`
}

// review is a Review as it is stored.
type review struct {
	ReviewerID int64              `json:"reviewer_id"`
	Scores     map[string]float64 `json:"scores,omitempty"`
	Comment    string             `json:"comment,omitempty"`
	Conflict   bool               `json:"conflict,omitempty"`
	UpdatedAt  scalar.Time        `json:"updated_at"`
	// Edits is the application's when the review was given.
	Edits int64 `json:"edits,omitempty"`
	// RoundID is 0 in the first round.
	RoundID int64 `json:"round_id,omitempty"`
}

func (h Honor) showReview(a application, r review, competing rivals) Review {
	round := 0
	if len(h.Rounds) > 0 {
		round = 2 + slices.IndexFunc(h.Rounds, func(round Round) bool { return round.ID == r.RoundID })
	}
	return Review{
		ReviewerID: r.ReviewerID, ReviewInput: ReviewInput{Scores: r.Scores, Comment: r.Comment, Conflict: r.Conflict, Round: round}, UpdatedAt: r.UpdatedAt,
		Stale: a.isStale(r), Recused: !r.Conflict && competing.recuses(r.ReviewerID, a),
	}
}

// ReviewInput scores every criterion, or declares a conflict of interest.
type ReviewInput struct {
	Scores         map[string]float64 `json:"scores,omitempty" example:"{\"overall\":86}" doc:"By the criteria's keys."`
	Comment        string             `json:"comment,omitempty" example:"扎实。"`
	Conflict       bool               `json:"conflict,omitempty" example:"-" doc:"Instead of scores."`
	AnswersVersion int64              `json:"answers_version,omitempty" example:"-" doc:"The application's, as it was read. If the answers have changed since, the review is refused."`
	Round          int                `json:"round,omitempty" example:"-" doc:"Counted from 1. Unless given, it is the application's review_round."`
}

func (in *ReviewInput) validate(criteria []Criterion) error {
	var problems fault.Problems
	check.Prose(&problems, "comment", &in.Comment, check.MaxProse)
	if in.Conflict {
		if len(in.Scores) > 0 {
			problems.Add(fault.Custom, "scores", "cannot go with a conflict", "声明回避时不能评分")
		}
		return problems.Err()
	}
	unknown := maps.Clone(in.Scores)
	for _, criterion := range criteria {
		delete(unknown, criterion.Key)
		if score, given := in.Scores[criterion.Key]; given {
			check.Between(&problems, "scores."+criterion.Key, &score, 0, criterion.Max)
		} else {
			problems.Missing("scores." + criterion.Key)
		}
	}
	for _, key := range slices.Sorted(maps.Keys(unknown)) {
		problems.Invalid("scores."+fault.Excerpt(key), "is not a criterion of this honor", "不是此荣誉的评分标准")
	}
	return problems.Err()
}

// Review stores the actor's review of an application, replacing any earlier one.
func (s *Service) Review(ctx context.Context, actor access.Actor, applyID int64, input ReviewInput) (Review, error) {
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (Review, error) {
		a, h, err := s.loadForReview(tx, actor, applyID)
		if err != nil {
			return Review{}, err
		}
		if err := h.requireAdmitted(a); err != nil {
			return Review{}, err
		}
		p, err := h.panelFor(actor, a, input.Round)
		if err != nil {
			return Review{}, err
		}
		if !input.Conflict {
			if err := requireImpartial(tx, actor, h, a); err != nil {
				return Review{}, err
			}
		}
		if err := cmp.Or(input.validate(p.Criteria), a.requireVersion(input.AnswersVersion)); err != nil {
			return Review{}, err
		}
		if a.State != Applied {
			return Review{}, errDecided.Because("A decided application takes no more reviews.", "已有评审结果的申请不能再评分。")
		}
		if p.isOver(a) && !p.awaits(actor.ID, a) {
			return Review{}, roundOver()
		}
		// Held, so that the criteria stay as they were scored.
		if _, err := honors.Hold(tx, h.ID); err != nil {
			return Review{}, err
		}
		given := review{ReviewerID: actor.ID, Scores: input.Scores, Comment: input.Comment, Conflict: input.Conflict, UpdatedAt: tx.Now, Edits: a.Edits, RoundID: p.round.ID}
		a.Reviews = append(slices.DeleteFunc(a.Reviews, func(r review) bool { return r.ReviewerID == actor.ID && r.RoundID == p.round.ID }), given)
		return h.showReview(a, given, nil), cmp.Or(applications.Update(tx, &a), a.dropUnneededAnswers(tx))
	})
}

// panelFor returns the round in which a reviewer's word on an application is given.
func (h Honor) panelFor(actor access.Actor, a application, number int) (panel, error) {
	theirs := slices.DeleteFunc(h.panelsWith(actor.ID), func(p panel) bool { return number != 0 && p.number != number })
	if p, found := dueFor(theirs, actor.ID, a); found {
		return p, nil
	}
	if slices.ContainsFunc(theirs, func(p panel) bool { return p.isOver(a) && (!p.shared || a.assignedTo(actor.ID) >= 0) }) {
		return panel{}, roundOver()
	}
	return panel{}, notTheirs(a)
}

func roundOver() error {
	return errRoundOver.Because("A further round has begun, so the scores of this one stay as they are.", "下一轮评审已经开始，本轮的评分不能再更改。")
}

func notTheirs(a application) error {
	return fault.ErrForbidden.Because("Application %d is not among those that you review.", "申请 %d 不在您的评审范围内。", a.ID)
}

// MyReview returns the actor's review of an application, in the round that is due.
func (s *Service) MyReview(ctx context.Context, actor access.Actor, applyID int64) (Review, error) {
	tx := s.env.DB.View(ctx)
	a, h, err := s.loadForReview(tx, actor, applyID)
	if err != nil {
		return Review{}, err
	}
	if _, mine := s.readerOf(actor, h, nil).taskOn(a); mine != nil {
		competing, err := loadRivals(tx, h, actor.ID)
		return h.showReview(a, *mine, competing), err
	}
	return Review{}, fault.ErrNotFound.Because("You have not reviewed application %d.", "您尚未评审申请 %d。", applyID)
}

func (s *Service) loadForReview(tx *records.Tx, actor access.Actor, applyID int64) (application, Honor, error) {
	a, h, err := s.loadByID(tx, actor, ReviewApplications, applyID)
	if err == nil && a.UserID == actor.ID {
		err = ownApplication()
	}
	return a, h, err
}

func (s *Service) loadByID(tx *records.Tx, actor access.Actor, action access.Action, applyID int64) (application, Honor, error) {
	a, h, err := loadWithHonor(tx, applyID)
	return a, h, cmp.Or(err, s.env.Guard.Require(actor, action, h.reviewedBy(actor)))
}

func loadWithHonor(tx *records.Tx, applyID int64) (application, Honor, error) {
	a, err := applications.Get(tx, applyID)
	if err != nil {
		return application{}, Honor{}, err
	}
	h, err := honors.Get(tx, a.HonorID)
	return a, h, err
}

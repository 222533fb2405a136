package honors

import (
	"cmp"
	"context"
	"slices"

	"laurel/core/access"
	"laurel/core/forms"
	"laurel/core/internal/records"
	"laurel/ports"
)

// withdrawal keeps what the committee said of a withdrawn application, so that
// applying again does not wipe it. It has no references, as nobody can see it to
// delete it: it goes with its honor.
type withdrawal struct {
	ID      int64 `json:"id"`
	UserID  int64 `json:"user_id"`
	HonorID int64 `json:"honor_id"`
	scoring
	// Criteria are those that the reviews were given for.
	Criteria []Criterion `json:"criteria"`
}

var withdrawals = &records.Collection[withdrawal]{
	Name:      "withdrawals",
	ID:        func(w *withdrawal) *int64 { return &w.ID },
	Indexes:   []ports.Index{records.Index("honor_id", "user_id")},
	Unaudited: true, // the application's own entries say it all
}

// Withdraw takes an undecided application back while the honor is open. Its
// fill stays, to apply with again, and its reviews, score and verdict then come back.
func (s *Service) Withdraw(ctx context.Context, actor access.Actor, userID, honorID int64) error {
	if err := s.env.Guard.Require(actor, Withdraw, actor.Self(userID)); err != nil {
		return err
	}
	_, err := records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (withdrawnID int64, err error) {
		a, _, err := loadApplication(tx, userID, honorID)
		if err != nil {
			return 0, err
		}
		h, err := honorFor(tx, honorID, userID)
		if err != nil {
			return 0, err
		}
		if err := h.requireOpen(tx.Now, s.env.Zone); err != nil {
			return 0, err
		}
		if settled, err := a.settled(tx, h); settled || err != nil {
			return 0, cmp.Or[error](err, errDecided.Because("It cannot be withdrawn once the committee has begun to decide.", "评审已进入决定阶段，不能再撤回申请。"))
		}
		if err := s.keepScoring(tx, h, a); err != nil {
			return 0, err
		}
		return a.ID, applications.Delete(tx, a.ID)
	})
	return err
}

func (s *Service) keepScoring(tx *records.Tx, h Honor, a application) error {
	if a.Score == nil && len(a.Reviews)+len(a.Assigned)+len(a.TakenOff)+len(a.RoundIDs)+len(a.ClosedBy) == 0 && !a.wasScreened() {
		return nil
	}
	if a.scoredAt(a.Edits) {
		fills, err := s.forms.LoadFills(tx, []int64{a.FillID})
		if err != nil {
			return err
		}
		if err := s.keepScoredAnswers(tx, a, fills[a.FillID]); err != nil {
			return err
		}
	}
	return withdrawals.Insert(tx, &withdrawal{UserID: a.UserID, HonorID: a.HonorID, scoring: a.scoring, Criteria: h.Criteria})
}

// restoreScoring gives a new application the reviews and the score of the one
// that was withdrawn. They are stale unless answers and criteria are as they were.
func restoreScoring(tx *records.Tx, h Honor, a *application, fill forms.Fill) error {
	w, found, err := withdrawals.First(tx, ports.Equal("honor_id", h.ID), ports.Equal("user_id", a.UserID))
	if !found {
		return err
	}
	a.scoring = w.scoring
	kept, err := a.scoredAnswers(tx)
	if err != nil {
		return err
	}
	unchanged := slices.ContainsFunc(kept, func(answers scoredAnswers) bool { return answers.Edits == a.Edits && answers.Matches(fill) })
	if !unchanged {
		a.answersDiffer(tx.Now)
	}
	if !unchanged || !sameScale(h.Criteria, w.Criteria) {
		a.Edits++
	}
	return cmp.Or(a.dropUnneededAnswers(tx), withdrawals.Delete(tx, w.ID))
}

// dropWithdrawals is for an honor that is being deleted.
func dropWithdrawals(tx *records.Tx, honorID int64) error {
	all, err := withdrawals.All(tx, ports.Equal("honor_id", honorID))
	for _, w := range all {
		gone := application{UserID: w.UserID, HonorID: honorID}
		err = cmp.Or(err, gone.dropUnneededAnswers(tx), withdrawals.Delete(tx, w.ID))
	}
	return err
}

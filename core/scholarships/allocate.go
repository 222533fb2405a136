package scholarships

import (
	"context"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/internal/check"
	"laurel/core/internal/records"
	"laurel/core/ledger"
)

// Allocation gives a scholarship to a user.
type Allocation struct {
	ScholarshipID int64  `json:"scholar_id"`
	Amount        *int64 `json:"amount,omitempty" example:"-" doc:"In cents; the scholarship's amount unless given."`
}

// Allocate awards a scholarship to a user.
func (s *Service) Allocate(ctx context.Context, actor access.Actor, userID int64, input Allocation) (Award, error) {
	if err := s.env.Guard.Require(actor, Allocate); err != nil {
		return Award{}, err
	}
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (Award, error) {
		if err := accounts.Require(tx, userID); err != nil {
			return Award{}, err
		}
		var problems fault.Problems
		check.Required(&problems, "scholar_id", input.ScholarshipID)
		check.Between(&problems, "amount", input.Amount, 0, ledger.MaxAmount)
		if err := tx.Exists(&problems, "scholar_id", Collection, input.ScholarshipID); err != nil {
			return Award{}, err
		}
		if err := problems.Err(); err != nil {
			return Award{}, err
		}
		made, err := s.Give(tx, []Grant{{UserID: userID, Allocation: input}})
		if err != nil {
			return Award{}, err
		}
		return made[0], nil
	})
}

// Revoke takes a scholarship back, and tells its winner. A letter that was written stays
// among the user's fills. Of an award that is declined, it removes the record.
func (s *Service) Revoke(ctx context.Context, actor access.Actor, userID, scholarshipID int64) error {
	if err := s.env.Guard.Require(actor, Revoke); err != nil {
		return err
	}
	return s.env.DB.Run(ctx, actor, func(tx *records.Tx) error {
		a, fund, err := loadAwardOrDeclined(tx, userID, scholarshipID)
		if err != nil {
			return err
		}
		if a.Acceptance == AwardDeclined {
			return declinedAwards.Delete(tx, a.ID)
		}
		return Withdraw(tx, []Award{a.shown(fund)})
	})
}

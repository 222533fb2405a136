package scholarships

import (
	"context"
	"errors"
	"slices"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/internal/records"
	"laurel/ports"
)

// declinedAward is kept apart from the awards, so that nothing that counts, prints
// or pays those can take it for one.
type declinedAward struct {
	award
	// OtherIDs are the scholarships that its winner had been given when they declined it.
	OtherIDs []int64 `json:"other_ids,omitempty"`
}

var declinedAwards = &records.Collection[declinedAward]{
	Name:    "declined_awards",
	Noun:    fault.Text{EN: "declined award", ZH: "已放弃的获奖记录"},
	ID:      func(d *declinedAward) *int64 { return &d.ID },
	Indexes: []ports.Index{records.Unique("user_id", "scholar_id"), records.Index("scholar_id")},
	Refs: []records.Ref[declinedAward]{
		records.RefTo(accounts.Collection, "user_id", func(d *declinedAward) int64 { return d.UserID }),
		records.RefTo(Collection, "scholar_id", func(d *declinedAward) int64 { return d.ScholarshipID }),
	},
}

// OnRestore registers, while services are being built, a check within each step in
// which a winner accepts what they had declined. It refuses if the offer is gone.
func (s *Service) OnRestore(check func(tx *records.Tx, declined Award) error) {
	*s.onRestore = append(*s.onRestore, check)
}

// Declined returns the declined awards of some scholarships to another module.
func Declined(tx *records.Tx, scholarshipIDs []int64) ([]Award, error) {
	stored, err := declinedWhere(tx, ports.In("scholar_id", scholarshipIDs))
	if err != nil {
		return nil, err
	}
	return showAll(tx, stored)
}

func declinedWhere(tx *records.Tx, where ...ports.Condition) ([]award, error) {
	stored, err := declinedAwards.All(tx, where...)
	found := make([]award, len(stored))
	for i, d := range stored {
		found[i] = d.award
	}
	return found, err
}

// decline gives an award up. A letter that was written stays among the user's fills.
func (s *Service) decline(tx *records.Tx, a award, fund Scholarship) (award, error) {
	if err := deleteAward(tx, a.shown(fund)); err != nil {
		return a, err
	}
	held, err := awards.All(tx, ports.Equal("user_id", a.UserID))
	if err != nil {
		return a, err
	}
	earlier, err := declinedWhere(tx, ports.Equal("user_id", a.UserID))
	if err != nil {
		return a, err
	}
	a.Acceptance, a.AnsweredAt = AwardDeclined, tx.Now
	a.FillID, a.LetterState, a.LetterComment = 0, Missing, ""
	others := records.IDs(slices.Concat(held, earlier), func(other award) int64 { return other.ScholarshipID })
	if err := declinedAwards.Insert(tx, &declinedAward{award: a, OtherIDs: others}); err != nil {
		return a, err
	}
	return a, s.tellOffice(tx, gaveUp, a, fund)
}

// restore makes a declined award again, as a new one of the same amount.
func (s *Service) restore(tx *records.Tx, declinedID int64, fund Scholarship) (award, error) {
	d, err := declinedAwards.Get(tx, declinedID)
	if err != nil {
		return award{}, err
	}
	if _, err := Reserve(tx, []Grant{{UserID: d.UserID, Allocation: Allocation{ScholarshipID: fund.ID}}}); err != nil {
		return award{}, err
	}
	if err := s.requireStillFree(tx, d, fund); err != nil {
		return award{}, err
	}
	if err := declinedAwards.Delete(tx, d.ID); err != nil {
		return award{}, err
	}
	a := d.award
	a.ID, a.Acceptance, a.AnsweredAt = 0, AwardAccepted, tx.Now
	if err := awards.Insert(tx, &a); err != nil {
		return award{}, err
	}
	return a, s.tellOffice(tx, changedMind, a, fund)
}

func (s *Service) requireStillFree(tx *records.Tx, d declinedAward, fund Scholarship) error {
	for _, check := range *s.onRestore {
		if err := check(tx, d.shown(fund)); err != nil {
			return err
		}
	}
	held, err := shownAwards(tx, ports.Equal("user_id", d.UserID))
	if err != nil {
		return err
	}
	for _, other := range held {
		if other.Year == fund.Year && !slices.Contains(d.OtherIDs, other.ScholarshipID) {
			return ErrOfferGone.Because("You have been given %s since you declined %s. Ask the office.", "您放弃%[2]s之后已获得%[1]s，请联系院系管理员。", other.Name, fund.Name)
		}
	}
	won, err := awardsOf(tx, fund.ID)
	if err != nil {
		return err
	}
	err = s.requireFit(tx, fund, append(won, d.award))
	if errors.Is(err, errOverLimit) {
		return ErrOfferGone.Because("Since you declined %s, its seat or its money has gone to another. Ask the office.", "您放弃%s之后，其名额或金额已另行分配，请联系院系管理员。", fund.Name)
	}
	return err
}

// dropDeclined is for awards that the office gives to those who had declined them.
func dropDeclined(tx *records.Tx, made []award) error {
	declined, err := declinedWhere(tx, ports.In("user_id", records.IDs(made, func(a award) int64 { return a.UserID })))
	for i := 0; i < len(declined) && err == nil; i++ {
		d := declined[i]
		if slices.ContainsFunc(made, func(a award) bool { return a.UserID == d.UserID && a.ScholarshipID == d.ScholarshipID }) {
			err = declinedAwards.Delete(tx, d.ID)
		}
	}
	return err
}

// ForgetDeclined removes the record that a user declined a scholarship. Unlike
// Revoke, it leaves alone an award that they have accepted after all.
func (s *Service) ForgetDeclined(ctx context.Context, actor access.Actor, userID, scholarshipID int64) error {
	if err := s.env.Guard.Require(actor, Revoke); err != nil {
		return err
	}
	return s.env.DB.Run(ctx, actor, func(tx *records.Tx) error {
		a, fund, err := loadAwardOrDeclined(tx, userID, scholarshipID)
		if err != nil {
			return err
		}
		if a.Acceptance != AwardDeclined {
			return errAwarded.Because("They have accepted %s after all.", "该学生已重新接受%s。", fund.Name)
		}
		return declinedAwards.Delete(tx, a.ID)
	})
}

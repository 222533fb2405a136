package scholarships

import (
	"cmp"

	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/forms"
	"laurel/core/internal/records"
	"laurel/core/scalar"
	"laurel/ports"
)

// Award is a scholarship that a user has won.
type Award struct {
	ID            int64       `json:"id" doc:"The same as apply_id."`
	ApplyID       int64       `json:"apply_id"`
	UserID        int64       `json:"user_id"`
	ScholarshipID int64       `json:"scholar_id"`
	Name          string      `json:"name" example:"国家奖学金" doc:"The scholarship's name."`
	Year          string      `json:"year" example:"2026"`
	Amount        int64       `json:"amount,omitempty" example:"800000" doc:"In cents."`
	FillID        int64       `json:"fill_id,omitempty" doc:"The thank-you letter, once it is written."`
	LetterState   LetterState `json:"letter_state"`
	LetterComment string      `json:"letter_comment,omitempty" example:"-" doc:"What the office said of the letter."`
	PlanID        int64       `json:"plan_id,omitempty" example:"-" doc:"The allocation plan that made it."`
	CreatedAt     scalar.Time `json:"created_at"`

	Acceptance   AcceptanceState `json:"acceptance" doc:"A list has declined awards only when it is filtered by this."`
	AnsweredAt   scalar.Time     `json:"answered_at,omitempty" example:"-" doc:"When the winner accepted or declined."`
	PaymentState PaymentState    `json:"payment_state"`
}

type award struct {
	ID            int64 `json:"id"`
	UserID        int64 `json:"user_id"`
	ScholarshipID int64 `json:"scholar_id"`
	// Cohort is the winner's at the time of the award.
	accounts.Cohort
	Amount        int64       `json:"amount,omitempty"`
	FillID        int64       `json:"fill_id,omitempty"`
	LetterState   LetterState `json:"letter_state"`
	LetterComment string      `json:"letter_comment,omitempty"`
	PlanID        int64       `json:"plan_id,omitempty"`
	CreatedAt     scalar.Time `json:"created_at"`

	// These are empty until the winner answers, and while nothing is paid.
	Acceptance   AcceptanceState `json:"acceptance,omitempty"`
	AnsweredAt   scalar.Time     `json:"answered_at,omitempty"`
	PaymentState PaymentState    `json:"payment_state,omitempty"`
}

var awards = &records.Collection[award]{
	Name: "awards",
	Noun: fault.Text{EN: "award", ZH: "获奖记录"},
	ID:   func(a *award) *int64 { return &a.ID },
	Indexes: []ports.Index{
		records.Unique("user_id", "scholar_id"), records.Index("scholar_id"), records.Index("fill_id"), records.Index("plan_id"),
		records.Index("scholar_id", "amount", "type", "group"),
	},
	Refs: []records.Ref[award]{
		records.RefTo(accounts.Collection, "user_id", func(a *award) int64 { return a.UserID }),
		records.RefTo(Collection, "scholar_id", func(a *award) int64 { return a.ScholarshipID }),
		records.RefTo(forms.FillCollection, "fill_id", func(a *award) int64 { return a.FillID }),
	},
	Duplicate: func([]string) error { return alreadyAwarded() },
}

func alreadyAwarded() error {
	return errAwarded.Because("A student wins each scholarship once.", "每项奖学金每人只能获得一次。").On("scholar_id", fault.AlreadyExists)
}

func (a award) shown(fund Scholarship) Award {
	return Award{
		ID: a.ID, ApplyID: a.ID, UserID: a.UserID, ScholarshipID: a.ScholarshipID, Name: fund.Name, Year: fund.Year,
		Amount: a.Amount, FillID: a.FillID, LetterState: a.LetterState, LetterComment: a.LetterComment, PlanID: a.PlanID, CreatedAt: a.CreatedAt,
		Acceptance: cmp.Or(a.Acceptance, Unanswered), AnsweredAt: a.AnsweredAt, PaymentState: cmp.Or(a.PaymentState, Unpaid),
	}
}

// loadAward returns a user's award with its scholarship. One that is declined is not found.
func loadAward(tx *records.Tx, userID, scholarshipID int64) (award, Scholarship, error) {
	a, fund, err := loadAwardOrDeclined(tx, userID, scholarshipID)
	if err == nil && a.Acceptance == AwardDeclined {
		return award{}, fund, fault.ErrNotFound.Because("User %d has declined %s.", "用户 %d 已放弃%s。", userID, fund.Name)
	}
	return a, fund, err
}

func loadAwardOrDeclined(tx *records.Tx, userID, scholarshipID int64) (award, Scholarship, error) {
	fund, err := scholarships.Get(tx, scholarshipID)
	if err != nil {
		return award{}, Scholarship{}, err
	}
	which := []ports.Condition{ports.Equal("user_id", userID), ports.Equal("scholar_id", scholarshipID)}
	a, found, err := awards.First(tx, which...)
	if err != nil || found {
		return a, fund, err
	}
	d, found, err := declinedAwards.First(tx, which...)
	if err == nil && !found {
		err = fault.ErrNotFound.Because("User %d has not been awarded %s.", "用户 %d 没有获得%s。", userID, fund.Name)
	}
	return d.award, fund, err
}

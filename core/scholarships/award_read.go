package scholarships

import (
	"context"
	"slices"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/internal/check"
	"laurel/core/internal/records"
	"laurel/core/listing"
	"laurel/ports"
)

// AwardList says how awards can be filtered and sorted.
var AwardList = listing.Schema{
	Attributes: slices.Concat(
		listing.Attributes(listing.Integer, "id", "apply_id", "user_id", "scholar_id", "fill_id", "amount"),
		listing.Attributes(listing.Text, "name", "year"),
		listing.Attributes(listing.Time, "created_at"),
		[]listing.Attribute{
			{Name: "letter_state", OneOf: check.Names[LetterState]()},
			{Name: "acceptance", OneOf: check.Names[AcceptanceState]()},
			{Name: "payment_state", OneOf: check.Names[PaymentState]()},
		},
	),
	Search: []string{"name"},
}

// Awards lists a user's awards.
func (s *Service) Awards(ctx context.Context, actor access.Actor, userID int64, q listing.Query) (listing.Page[Award], error) {
	var none listing.Page[Award]
	if err := s.env.Guard.Require(actor, ReadAwards, actor.Self(userID)); err != nil {
		return none, err
	}
	tx := s.env.DB.View(ctx)
	if err := accounts.Require(tx, userID); err != nil {
		return none, err
	}
	stored, err := listedAwards(tx, q, ports.Equal("user_id", userID))
	if err != nil {
		return none, err
	}
	shown, err := showAll(tx, stored)
	if err != nil {
		return none, err
	}
	return listing.Of(AwardList, q, shown)
}

// listedAwards adds the declined awards only for a query that asks about acceptance.
func listedAwards(tx *records.Tx, q listing.Query, whose ports.Condition) ([]award, error) {
	standing, err := awards.All(tx, whose)
	if err != nil || len(q.Filters["acceptance"]) == 0 {
		return standing, err
	}
	declined, err := declinedWhere(tx, whose)
	return append(standing, declined...), err
}

// Award returns a user's award of a scholarship, even if they have declined it.
func (s *Service) Award(ctx context.Context, actor access.Actor, userID, scholarshipID int64) (Award, error) {
	if err := s.env.Guard.Require(actor, ReadAwards, actor.Self(userID)); err != nil {
		return Award{}, err
	}
	a, fund, err := loadAwardOrDeclined(s.env.DB.View(ctx), userID, scholarshipID)
	return a.shown(fund), err
}

// LoadAward returns an award to another module, which answers for who sees it. One
// that is declined is not found.
func (s *Service) LoadAward(tx *records.Tx, userID, scholarshipID int64) (Award, error) {
	a, fund, err := loadAward(tx, userID, scholarshipID)
	return a.shown(fund), err
}

// YearAwards returns the awards of a year's scholarships to another module.
func YearAwards(tx *records.Tx, year string) ([]Award, error) { return yearAwards(tx, year) }

// UnpaidAwards is those of YearAwards that are neither pending nor paid.
func UnpaidAwards(tx *records.Tx, year string) ([]Award, error) {
	return yearAwards(tx, year, ports.Missing("payment_state"))
}

func yearAwards(tx *records.Tx, year string, where ...ports.Condition) ([]Award, error) {
	ids, err := scholarships.Matching(tx, ports.Equal("year", year))
	if err != nil {
		return nil, err
	}
	return shownAwards(tx, append(where, ports.In("scholar_id", ids))...)
}

// AwardsByID returns those of the awards that exist to another module.
func AwardsByID(tx *records.Tx, ids []int64) ([]Award, error) {
	return shownAwards(tx, ports.In("id", ids))
}

// AwardsOf returns the awards of some scholarships to another module.
func AwardsOf(tx *records.Tx, ids []int64) ([]Award, error) {
	return shownAwards(tx, ports.In("scholar_id", ids))
}

// PlanAwards returns those of a plan's awards that have not been taken back.
func PlanAwards(tx *records.Tx, planID int64) ([]Award, error) {
	return shownAwards(tx, ports.Equal("plan_id", planID))
}

func shownAwards(tx *records.Tx, where ...ports.Condition) ([]Award, error) {
	stored, err := awards.All(tx, where...)
	if err != nil {
		return nil, err
	}
	return showAll(tx, stored)
}

func showAll(tx *records.Tx, stored []award) ([]Award, error) {
	funds, err := scholarships.ByID(tx, records.IDs(stored, func(a award) int64 { return a.ScholarshipID }))
	shown := make([]Award, len(stored))
	for i, a := range stored {
		shown[i] = a.shown(funds[a.ScholarshipID])
	}
	return shown, err
}

// CountByPlan returns how many awards stand of each plan that has any.
func CountByPlan(tx *records.Tx) (map[int64]int, error) {
	counts := map[int64]int{}
	return counts, awards.Each(tx, func(a award) error {
		counts[a.PlanID]++
		return nil
	}, ports.AtLeast("plan_id", int64(1)))
}

package scholarships

import (
	"context"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/eligibility"
	"laurel/core/fault"
	"laurel/core/internal/records"
)

// Rules returns what a winner's record must show.
func (in ScholarshipInput) Rules() eligibility.Rules { return eligibility.Rules(in.Eligibility) }

// ConditionAttributes returns what a scholarship can set conditions on.
func (s *Service) ConditionAttributes(ctx context.Context, actor access.Actor) (eligibility.Attributes, error) {
	if err := s.env.Guard.Require(actor, WriteScholarships); err != nil {
		return nil, err
	}
	return eligibility.LoadAttributes(s.env.DB.View(ctx))
}

func scholarshipsRestingOn(tx *records.Tx, field accounts.UserField) (named []fault.Text, err error) {
	err = scholarships.Each(tx, func(fund Scholarship) error {
		if fund.Rules().RestsOn(field) {
			named = append(named, fault.Say("a condition of scholarship %d (%s)", "奖学金 %d（%s）的获奖条件", fund.ID, fault.Excerpt(fund.Name)))
		}
		return nil
	})
	return named, err
}

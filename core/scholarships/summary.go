package scholarships

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/internal/module"
	"laurel/core/internal/records"
	"laurel/core/ledger"
	"laurel/ports"
)

// Summary is the seats and money of a scholarship that are used and left.
type Summary struct {
	ScholarshipID int64 `json:"scholar_id"`
	Usage
	Cohorts []CohortUsage `json:"cohorts"`
	// LettersMissing counts the letters that are missing or returned.
	LettersMissing int64 `json:"letters_missing" doc:"Missing or returned."`
}

// CohortUsage is one cohort's part of a Summary.
type CohortUsage struct {
	accounts.Cohort
	Usage
}

// Usage leaves out a limit that is not set, and what is left of it.
type Usage struct {
	Quota     *int64 `json:"quota,omitempty" example:"5"`
	SeatsUsed int64  `json:"seats_used" example:"2"`
	SeatsLeft *int64 `json:"seats_left,omitempty" example:"3"`
	Budget    *int64 `json:"budget,omitempty" example:"4000000"`
	MoneyUsed int64  `json:"money_used" example:"1600000"`
	MoneyLeft *int64 `json:"money_left,omitempty" example:"2400000"`
}

func (u *Usage) add(a award) { u.SeatsUsed, u.MoneyUsed = u.SeatsUsed+1, u.MoneyUsed+a.Amount }

func (u *Usage) countLeft() {
	if u.Quota != nil {
		u.SeatsLeft = new(*u.Quota - u.SeatsUsed)
	}
	if u.Budget != nil {
		u.MoneyLeft = new(*u.Budget - u.MoneyUsed)
	}
}

func summarize(fund Scholarship, won []award) Summary {
	s := Summary{ScholarshipID: fund.ID, Usage: Usage{Budget: fund.Budget}, Cohorts: []CohortUsage{}}
	seats, bounded := int64(0), len(fund.GroupQuota) > 0
	for _, limit := range fund.GroupQuota {
		s.Cohorts = append(s.Cohorts, CohortUsage{Cohort: limit.Cohort, Usage: Usage{Quota: limit.Quota, Budget: limit.Budget}})
		if bounded = bounded && limit.Quota != nil; bounded {
			seats += *limit.Quota
		}
	}
	if bounded {
		s.Quota = &seats
	}
	for _, a := range won {
		i := slices.IndexFunc(s.Cohorts, func(c CohortUsage) bool { return c.Cohort == a.Cohort })
		if i < 0 {
			i, s.Cohorts = len(s.Cohorts), append(s.Cohorts, CohortUsage{Cohort: a.Cohort})
			if len(fund.GroupQuota) > 0 {
				s.Cohorts[i].Quota = new(int64(0))
			}
		}
		s.Cohorts[i].add(a)
		if s.add(a); a.LetterState.isOwed() {
			s.LettersMissing++
		}
	}
	s.countLeft()
	for i := range s.Cohorts {
		s.Cohorts[i].countLeft()
	}
	return s
}

// requireWithin names the first limit that is exceeded.
func (s Summary) requireWithin() error {
	for _, c := range s.Cohorts {
		if c.Quota != nil && c.SeatsUsed > *c.Quota {
			return errOverLimit.Because("The group_quota gives %s a quota of %d seats, and this would make %d.", "%s的名额为 %d 个，此操作后将达到 %d 个。",
				c.Text(), *c.Quota, c.SeatsUsed).On("group_quota", fault.Custom)
		}
		if c.Budget != nil && c.MoneyUsed > *c.Budget {
			return errOverLimit.Because("The group_quota gives %s a budget of %s, and this would make %s.", "%s的预算为 %s，此操作后将达到 %s。",
				c.Text(), ledger.Money(*c.Budget), ledger.Money(c.MoneyUsed)).On("group_quota", fault.Custom)
		}
	}
	if budget := *cmp.Or(s.Budget, new(int64(ledger.MaxAmount))); s.MoneyUsed > budget {
		return errOverLimit.Because("The budget is %s, and this would make %s.", "总预算为 %s，此操作后将达到 %s。",
			ledger.Money(budget), ledger.Money(s.MoneyUsed)).On("budget", fault.Custom)
	}
	return nil
}

func awardsOf(tx *records.Tx, scholarshipID int64) ([]award, error) {
	return awards.All(tx, ports.Equal("scholar_id", scholarshipID))
}

// Summary returns what is used and left of a scholarship.
func (s *Service) Summary(ctx context.Context, actor access.Actor, id int64) (Summary, error) {
	if err := s.env.Guard.Require(actor, ListRecipients); err != nil {
		return Summary{}, err
	}
	tx := s.env.DB.View(ctx)
	fund, err := scholarships.Get(tx, id)
	if err != nil {
		return Summary{}, err
	}
	won, err := awardsOf(tx, id)
	return summarize(fund, won), err
}

// limitsHold is the module.Invariant that no scholarship is over its seats or budgets.
func limitsHold(tx *records.Tx, report func(module.Breach)) error {
	all, err := scholarships.All(tx)
	if err != nil {
		return err
	}
	for _, fund := range all {
		won, err := awardsOf(tx, fund.ID)
		if err != nil {
			return err
		}
		if breach := summarize(fund, won).requireWithin(); breach != nil {
			report(module.Breach{
				Problem: fmt.Sprintf("scholarship %d (%s): %v", fund.ID, fund.Name, breach),
				Remedy:  "Raise the limit, or take some awards back.",
			})
		}
	}
	return nil
}

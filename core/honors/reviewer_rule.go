package honors

import (
	"fmt"
	"reflect"
	"slices"

	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/internal/check"
	"laurel/core/internal/records"
)

// maxExclusions bounds each list of one reviewer's rule.
const maxExclusions = 200

// ReviewerRule says whom one reviewer may get when reviews are shared out, and how many.
type ReviewerRule struct {
	ReviewerID int64             `json:"reviewer_id"`
	Cohorts    []accounts.Cohort `json:"cohorts,omitempty" doc:"Only these; any, unless given."`
	Max        *int64            `json:"max,omitempty" example:"40" doc:"At most so many. What they have scored stays theirs, so 0 is for one who drops out."`
	NotClasses []string          `json:"not_classes,omitempty" example:"[\"无66\"]"`
	NotUserIDs []int64           `json:"not_user_ids,omitempty" example:"-"`
}

// ruleFor returns a reviewer's rule, which bars nothing if they have none.
func (c Committee) ruleFor(reviewerID int64) ReviewerRule {
	if i := slices.IndexFunc(c.ReviewerRules, func(r ReviewerRule) bool { return r.ReviewerID == reviewerID }); i >= 0 {
		return c.ReviewerRules[i]
	}
	return ReviewerRule{ReviewerID: reviewerID}
}

// allows takes the applicant's present class.
func (r *ReviewerRule) allows(a *application, class string) bool {
	return (len(r.Cohorts) == 0 || slices.Contains(r.Cohorts, a.Cohort)) && !slices.Contains(r.NotClasses, class) && !slices.Contains(r.NotUserIDs, a.UserID)
}

// sameRulesAs compares the rules of those who are reviewers now.
func (c Committee) sameRulesAs(before Committee) bool {
	return !slices.ContainsFunc(c.ReviewerIDs, func(id int64) bool { return !reflect.DeepEqual(c.ruleFor(id), before.ruleFor(id)) })
}

// validateRules drops the rule of a reviewer whom the same edit takes off.
func (c *Committee) validateRules(tx *records.Tx, p *fault.Problems, before Committee) error {
	given := c.ReviewerRules
	if c.ReviewerRules = nil; !check.Count(p, "reviewer_rules", len(given), maxReviewers) {
		return nil
	}
	for i, rule := range given {
		at := fmt.Sprintf("reviewer_rules.%d.", i)
		switch reviews := slices.Contains(c.ReviewerIDs, rule.ReviewerID); {
		case rule.ReviewerID == 0:
			p.Missing(at + "reviewer_id")
		case !reviews && slices.Contains(before.ReviewerIDs, rule.ReviewerID):
			continue
		case !reviews:
			p.Invalid(at+"reviewer_id", "user %d is not among reviewer_ids", "用户 %d 不在 reviewer_ids 中", rule.ReviewerID)
		case slices.ContainsFunc(given[:i], func(earlier ReviewerRule) bool { return earlier.ReviewerID == rule.ReviewerID }):
			p.Add(fault.AlreadyExists, at+"reviewer_id", "has a rule already", "已有一条规则")
		}
		rule.validate(p, at)
		for _, id := range rule.NotUserIDs {
			// One who was deleted since is harmless.
			if slices.Contains(before.ruleFor(rule.ReviewerID).NotUserIDs, id) {
				continue
			}
			if err := tx.Exists(p, at+"not_user_ids", accounts.Collection, id); err != nil {
				return err
			}
		}
		c.ReviewerRules = append(c.ReviewerRules, rule)
	}
	return nil
}

func (r *ReviewerRule) validate(p *fault.Problems, at string) {
	check.Between(p, at+"max", r.Max, 0, check.MaxSeats)
	r.NotClasses = check.Words(p, at+"not_classes", r.NotClasses, maxExclusions)
	r.NotUserIDs = check.IDs(p, at+"not_user_ids", r.NotUserIDs, maxExclusions)
	cohorts := r.Cohorts
	r.Cohorts = nil
	if check.Count(p, at+"cohorts", len(cohorts), maxCohorts) {
		for i, cohort := range cohorts {
			if cohort.Validate(p, fmt.Sprintf("%scohorts.%d.", at, i)); !slices.Contains(r.Cohorts, cohort) {
				r.Cohorts = append(r.Cohorts, cohort)
			}
		}
	}
}

package demo

import (
	"context"
	"math"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/forms"
	"laurel/core/formula"
	"laurel/core/honors"
	"laurel/core/scalar"
)

// rankByFormula leaves an honor just before its decision, with a formula, reviews
// that are shared out and calibrated, and close calls to look at.
func (d *department) rankByFormula(ctx context.Context, form forms.Form) error {
	office, now, cohort := d.staff["office"], scalar.At(d.Now()), d.students[0].Cohort()
	input := honors.HonorInput{
		Name: "综合优秀奖", Year: d.yearName(), StartTime: now.Add(-4 * week), EndTime: now.Add(week), FormID: form.ID,
		GroupQuota: []honors.CohortQuota{{Cohort: cohort, Quota: seatsPerCohort}},
	}
	input.ScoreParts = []formula.ScorePart{{Source: "gpa", Weight: 60, Max: 100}, {Source: formula.Reviews, Weight: 40, Max: 100}}
	input.TieBreakers, input.ShowScores, input.HoldResults = []string{"year_rank"}, true, true
	reviewers, harshness := map[int64]access.Actor{}, map[int64]float64{}
	for i, name := range []string{"reviewer1", "reviewer2", "reviewer3"} {
		reviewer := d.staff[name]
		reviewers[reviewer.ID], harshness[reviewer.ID], input.ReviewerIDs = reviewer, float64(6*i), append(input.ReviewerIDs, reviewer.ID)
	}
	h, err := d.Honors.CreateHonor(ctx, office, input)
	if err != nil {
		return err
	}
	if _, err := d.invite(ctx, h, form, func(s accounts.User) bool { return s.Cohort() == cohort && *s.YearRank <= 12 }); err != nil {
		return err
	}
	shares, err := d.Honors.ShareOut(ctx, office, h.ID, honors.ShareOut{PerApplication: 2, Calibrate: true})
	if err != nil {
		return err
	}
	for _, one := range shares.Assignments {
		score := min(100, math.Round(88-harshness[one.ReviewerID]+4*d.random.NormFloat64()))
		if _, err := d.Honors.Review(ctx, reviewers[one.ReviewerID], one.ApplyID, honors.ReviewInput{Scores: map[string]float64{"overall": score}}); err != nil {
			return err
		}
	}
	return nil
}

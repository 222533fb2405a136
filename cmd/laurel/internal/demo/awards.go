package demo

import (
	"context"
	"fmt"
	"slices"
	"time"

	"laurel/core/accounts"
	"laurel/core/forms"
	"laurel/core/honors"
	"laurel/core/scalar"
	"laurel/core/scholarships"
)

const week = 7 * 24 * time.Hour

// runAwards takes one honor from opening to thank-you letters, and leaves two
// more to try: one with some applications, and one that is ready to be decided.
func (d *department) runAwards(ctx context.Context) (string, error) {
	form, err := d.applicationForm(ctx)
	if err != nil {
		return "", err
	}
	academic, err := d.openHonor(ctx, "学业优秀奖", form)
	if err != nil {
		return "", err
	}
	applicants, err := d.invite(ctx, academic, form, func(s accounts.User) bool { return *s.YearRank <= seatsPerCohort || d.random.IntN(3) == 0 })
	if err != nil {
		return "", err
	}
	winners, err := d.judge(ctx, academic, applicants)
	if err != nil {
		return "", err
	}
	innovation, err := d.openHonor(ctx, "科技创新奖", form)
	if err != nil {
		return "", err
	}
	if _, err := d.invite(ctx, innovation, form, func(s accounts.User) bool { return *s.YearRank == 3 || *s.YearRank == 8 }); err != nil {
		return "", err
	}
	if err := d.rankByFormula(ctx, form); err != nil {
		return "", err
	}
	written, err := d.allocate(ctx, academic, winners)
	return fmt.Sprintf("%d applications ranked by a committee of %d, %d scholarships within their budgets, %d thank-you letters",
		len(applicants), len(academic.ReviewerIDs), len(winners), written), err
}

const seatsPerCohort = 5

func (d *department) openHonor(ctx context.Context, name string, form forms.Form) (honors.Honor, error) {
	now := scalar.At(d.Now())
	input := honors.HonorInput{
		Name: name, Year: d.yearName(), StartTime: now.Add(-4 * week), EndTime: now.Add(4 * week), FormID: form.ID,
		Eligibility: honors.Eligibility{MinGPA: new(60.0)},
		Committee: honors.Committee{
			ReviewerIDs: []int64{d.staff["reviewer1"].ID, d.staff["reviewer2"].ID, d.staff["reviewer3"].ID},
			Criteria: []honors.Criterion{
				{Key: "study", Name: "学业 Study", Max: 100, Weight: 3}, {Key: "activity", Name: "课外 Activities", Max: 10, Weight: 1},
			},
			Aggregate: honors.Normalized, Blind: true, HoldResults: true,
		},
	}
	cohorts, _ := d.cohorts()
	for _, cohort := range cohorts {
		input.GroupQuota = append(input.GroupQuota, honors.CohortQuota{Cohort: cohort, Quota: seatsPerCohort})
	}
	return d.Honors.CreateHonor(ctx, d.staff["office"], input)
}

type applicant struct {
	accounts.User
	applyID int64
}

func (d *department) invite(ctx context.Context, h honors.Honor, form forms.Form, applies func(accounts.User) bool) (applicants []applicant, err error) {
	for _, student := range d.students {
		if !applies(student) {
			continue
		}
		answers, err := d.applicationAnswers(ctx, form, student)
		if err != nil {
			return nil, err
		}
		application, err := d.Honors.Apply(ctx, actorOf(student), student.ID, honors.NewApplication{HonorID: h.ID, Answers: answers})
		if err != nil {
			return nil, err
		}
		applicants = append(applicants, applicant{User: student, applyID: application.ID})
	}
	return applicants, nil
}

// judge closes the honor, has each reviewer score it a little more harshly than
// the last, and decides and publishes it.
func (d *department) judge(ctx context.Context, h honors.Honor, applicants []applicant) (winners []accounts.User, err error) {
	office := d.staff["office"]
	_, err = d.Honors.UpdateHonor(ctx, office, h.ID, func(input *honors.HonorInput) { input.EndTime = scalar.At(d.Now()) - 1 })
	if err != nil {
		return nil, err
	}
	for harshness := range h.ReviewerIDs {
		for _, a := range applicants {
			study := max(0, 97-1.5*float64(*a.YearRank)-float64(6*harshness+d.random.IntN(3)))
			review := honors.ReviewInput{Scores: map[string]float64{"study": study, "activity": float64(7 + d.random.IntN(2))}}
			if _, err := d.Honors.Review(ctx, d.staff[fmt.Sprint("reviewer", harshness+1)], a.applyID, review); err != nil {
				return nil, err
			}
		}
	}
	outcome, err := d.Honors.DecideAll(ctx, office, h.ID, honors.Sitting{})
	if err != nil {
		return nil, err
	}
	for _, a := range applicants {
		if slices.Contains(outcome.Success, a.applyID) {
			winners = append(winners, a.User)
		}
	}
	_, err = d.Honors.Publish(ctx, office, h.ID)
	return winners, err
}

// allocate gives each winner a scholarship. Most of them write their letter.
func (d *department) allocate(ctx context.Context, h honors.Honor, winners []accounts.User) (written int, err error) {
	office := d.staff["office"]
	chinese, english, err := d.letterForms(ctx)
	if err != nil {
		return 0, err
	}
	limits := scholarships.Limits{Budget: new(int64(12_000_000)), RequiresHonorIDs: []int64{h.ID}}
	for _, quota := range h.GroupQuota {
		limits.GroupQuota = append(limits.GroupQuota, scholarships.CohortLimit{Cohort: quota.Cohort, Quota: new(quota.Quota), Budget: new(int64(2_500_000))})
	}
	home, err := d.Scholarships.CreateScholarship(ctx, office, scholarships.ScholarshipInput{
		Name: "月桂奖学金", Year: d.yearName(), Donor: "月桂教育基金会", FormID: chinese.ID, Amount: 500_000, Limits: limits,
	})
	if err != nil {
		return 0, err
	}
	abroad, err := d.Scholarships.CreateScholarship(ctx, office, scholarships.ScholarshipInput{
		Name: "Bay Leaf Scholarship", Year: d.yearName(), Donor: "Friends of the Bay Leaf Trust", FormID: english.ID, Amount: 600_000,
		Limits: scholarships.Limits{Budget: new(int64(3_000_000)), ExclusiveWith: []int64{home.ID}},
	})
	if err != nil {
		return 0, err
	}
	for i, winner := range winners {
		fund, form := home, chinese
		if writesEnglish(winner) {
			fund, form = abroad, english
		}
		if _, err := d.Scholarships.Allocate(ctx, office, winner.ID, scholarships.Allocation{ScholarshipID: fund.ID}); err != nil {
			return 0, err
		}
		if i%8 == 1 {
			continue
		}
		letter := scholarships.NewLetter{Answers: d.letterAnswers(form, winner, written)}
		if _, err := d.Scholarships.SubmitLetter(ctx, actorOf(winner), winner.ID, fund.ID, letter); err != nil {
			return 0, err
		}
		written++
	}
	return written, nil
}

package years_test

import (
	"testing"
	"time"

	"laurel/adapters/sheets"
	"laurel/core"
	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/forms"
	"laurel/core/honors"
	"laurel/core/internal/coretest"
	"laurel/core/listing"
	"laurel/core/scalar"
	"laurel/core/scholarships"
	"laurel/core/years"
)

type department struct {
	*coretest.Department
	t             testing.TB
	asked, thanks forms.Form
}

func newDepartment(t *testing.T) *department {
	t.Parallel()
	d := coretest.New(t, func(p *core.Ports, _ *core.Options) { p.Sheets = sheets.Sheets{} })
	return &department{Department: d, t: t, asked: d.Form(forms.Apply), thanks: d.Form(forms.Thanks)}
}

func at(clock string) scalar.Time {
	instant, err := time.Parse(time.DateTime+" -07", clock+" +08")
	if err != nil {
		panic(err)
	}
	return scalar.At(instant)
}

// honor has two seats and holds its results.
func (d *department) honor(name string, changes ...func(*honors.HonorInput)) honors.Honor {
	return d.Honor(d.asked, append([]func(*honors.HonorInput){func(in *honors.HonorInput) {
		in.Name, in.HoldResults, in.GroupQuota[0].Quota = name, true, 2
	}}, changes...)...)
}

func (d *department) fund(name string, changes ...func(*scholarships.ScholarshipInput)) scholarships.Scholarship {
	return d.Scholarship(d.thanks, append(changes, func(in *scholarships.ScholarshipInput) { in.Name = name })...)
}

func reviewedBy(reviewers ...access.Actor) func(*honors.HonorInput) {
	return func(in *honors.HonorInput) {
		for _, reviewer := range reviewers {
			in.ReviewerIDs = append(in.ReviewerIDs, reviewer.ID)
		}
	}
}

func (d *department) tryToApply(student access.Actor, h honors.Honor) (honors.Application, error) {
	return d.Honors.Apply(d.Ctx, student, student.ID, honors.NewApplication{HonorID: h.ID, Answers: coretest.Answers(d.asked, "陈述")})
}

func (d *department) apply(student access.Actor, h honors.Honor) honors.Application {
	return coretest.Must(d.tryToApply(student, h))(d.t)
}

func (d *department) score(a honors.Application, score float64) {
	coretest.Must(d.Honors.Decide(d.Ctx, d.Admin, a.UserID, a.HonorID, func(decision *honors.Decision) { decision.Score = &score }))(d.t)
}

// scored makes an application of a new student for each score.
func (d *department) scored(h honors.Honor, scores ...float64) (applied []honors.Application) {
	for _, score := range scores {
		applied = append(applied, d.apply(d.Student(), h))
		d.score(applied[len(applied)-1], score)
	}
	return applied
}

func (d *department) review(reviewer access.Actor, a honors.Application, score float64) {
	coretest.Must(d.Honors.Review(d.Ctx, reviewer, a.ID, honors.ReviewInput{Scores: map[string]float64{"overall": score}}))(d.t)
}

func (d *department) act(in years.YearAction) []years.HonorOutcome {
	d.t.Helper()
	return coretest.Must(d.Years.Act(d.Ctx, d.Admin, "2026", in, fault.English))(d.t)
}

func (d *department) statuses(year string) (all []years.Status) {
	whole := coretest.Must(d.Years.Year(d.Ctx, d.Admin, year, fault.English))(d.t)
	for _, h := range whole.Honors {
		all = append(all, h.Status)
	}
	for _, fund := range whole.Scholarships {
		all = append(all, fund.Status)
	}
	return all
}

func (d *department) funds(year string) []scholarships.Scholarship {
	return coretest.Must(d.Scholarships.Scholarships(d.Ctx, d.Admin, listing.Query{}.Where("year", year)))(d.t).Items
}

package years_test

import (
	"fmt"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/forms"
	"laurel/core/honors"
	"laurel/core/internal/coretest"
	"laurel/core/listing"
	"laurel/core/years"
)

// BenchmarkYear takes 30 honors with 100 applications and 300 reviews each, and 60
// scholarships, through a year on SQLite. It times the year's status at each stage.
func BenchmarkYear(b *testing.B) {
	base := coretest.New(b)
	d := &department{Department: base, t: b, asked: base.Form(forms.Apply), thanks: base.Form(forms.Thanks)}
	var students, committee []access.Actor
	reviewers := map[int64]access.Actor{}
	for range 1000 {
		students = append(students, d.Student())
	}
	for range 10 {
		committee = append(committee, d.Staff())
		reviewers[committee[len(committee)-1].ID] = committee[len(committee)-1]
	}
	var offered []honors.Honor
	for i := range 30 {
		offered = append(offered, d.honor(fmt.Sprint("Honor ", i), reviewedBy(committee...), func(in *honors.HonorInput) { in.GroupQuota[0].Quota = 20 }))
		d.fund(fmt.Sprint("First ", i))
		d.fund(fmt.Sprint("Second ", i))
	}
	eachHonor := func(do func(n int, h honors.Honor)) {
		var all sync.WaitGroup
		for n, h := range offered {
			all.Go(func() { do(n, h) })
		}
		all.Wait()
	}
	status := func(want years.Status) {
		b.Run("status/"+string(want), func(b *testing.B) {
			for b.Loop() {
				require.Equal(b, want, coretest.Must(d.Years.Year(d.Ctx, d.Admin, "2026", fault.English))(b).Honors[0].Status)
			}
		})
	}
	preview := func(action years.HonorAction) {
		b.Run("preview/"+string(action), func(b *testing.B) {
			for b.Loop() {
				require.Equal(b, years.Done, d.act(years.YearAction{Action: action, DryRun: true})[0].Result)
			}
		})
		d.act(years.YearAction{Action: action})
	}

	eachHonor(func(n int, h honors.Honor) {
		for _, student := range students[n%10*100:][:100] {
			d.apply(student, h)
		}
	})
	status("deadline")
	preview(years.Close)
	preview(years.Assign)
	status("reviews")
	eachHonor(func(_ int, h honors.Honor) {
		for i, given := range coretest.Must(d.Honors.Assignments(d.Ctx, d.Admin, h.ID, listing.Query{}))(b).Items {
			d.review(reviewers[given.ReviewerID], honors.Application{ID: given.ApplyID}, float64(i)/3)
		}
	})
	status("decision")
	preview(years.Decide)
	preview(years.Publish)
	status(years.Finished)
	b.Run("preview/copy", func(b *testing.B) {
		for b.Loop() {
			require.Len(b, coretest.Must(d.copyYear("2026", years.YearCopy{To: "2027", DryRun: true}))(b).Scholarships, 60)
		}
	})
}

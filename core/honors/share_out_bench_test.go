package honors_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/sync/errgroup"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/forms"
	"laurel/core/honors"
	"laurel/core/internal/coretest"
	"laurel/core/listing"
)

// inParallel lets commits share their syncs, which only shortens the setting up.
func inParallel(b *testing.B, count int, do func(i int) error) {
	var group errgroup.Group
	group.SetLimit(64)
	for i := range count {
		group.Go(func() error { return do(i) })
	}
	require.NoError(b, group.Wait())
}

// BenchmarkSharedHonor shares applications among 200 reviewers, 3 each, and then
// ranks them calibrated. Both go through the service, on SQLite, commit included.
func BenchmarkSharedHonor(b *testing.B) {
	for _, count := range []int{500, 5000} {
		b.Run(fmt.Sprint(count), func(b *testing.B) {
			d := coretest.New(b)
			form, reviewers := d.Form(forms.Apply), map[int64]access.Actor{}
			h := d.Honor(form, func(h *honors.HonorInput) {
				for i := range 200 {
					reviewer := d.Staff()
					reviewers[reviewer.ID], h.ReviewerIDs = reviewer, append(h.ReviewerIDs, reviewer.ID)
					h.ReviewerRules = append(h.ReviewerRules, honors.ReviewerRule{ReviewerID: reviewer.ID, NotClasses: []string{fmt.Sprint("无", i%60)}})
				}
				h.Aggregate = honors.Calibrated
			})
			inParallel(b, count, func(i int) error {
				student := d.Student(func(u *accounts.UserInput) { u.Class = fmt.Sprint("无", i%60) })
				return coretest.Err(d.Honors.Apply(d.Ctx, student, student.ID, honors.NewApplication{HonorID: h.ID, Answers: coretest.Answers(form, "请考虑我")}))
			})
			share := func(b *testing.B) []honors.ReviewAssignment {
				shares := coretest.Must(d.Honors.ShareOut(d.Ctx, d.Admin, h.ID, honors.ShareOut{PerApplication: 3}))(b)
				require.Len(b, shares.Assignments, 3*count)
				return shares.Assignments
			}
			b.Run("assign", func(b *testing.B) {
				for b.Loop() {
					share(b)
					b.StopTimer()
					require.NoError(b, d.Honors.StopSharing(d.Ctx, d.Admin, h.ID))
					b.StartTimer()
				}
			})

			assigned := share(b)
			inParallel(b, count, func(i int) (err error) {
				random := rand.New(rand.NewPCG(uint64(i), 1))
				quality := 60 + 8*random.NormFloat64()
				for _, one := range assigned[3*i:][:3] {
					if score := min(100, max(0, quality+float64(one.ReviewerID%25-12)+3*random.NormFloat64())); err == nil {
						_, err = d.Honors.Review(d.Ctx, reviewers[one.ReviewerID], one.ApplyID, overall(score))
					}
				}
				return err
			})
			b.Run("rank", func(b *testing.B) {
				for b.Loop() {
					rows := coretest.Must(d.Honors.Ranking(d.Ctx, d.Admin, h.ID, listing.Query{}))(b).Items
					require.Equal(b, []int{count, 3}, []int{len(rows), rows[count-1].Reviews})
				}
			})
		})
	}
}

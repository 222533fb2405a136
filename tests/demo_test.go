package tests

import (
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"laurel/internal/testkit"
	"laurel/internal/testmail"
	"laurel/tests/internal/rig"
)

func TestTheDemoRunsTwiceAndKeepsOffRealData(t *testing.T) {
	testkit.Slow(t)
	rig.FirstRunOnly(t)
	t.Parallel()
	site := rig.NewSite(t, append(rig.Embedded(), testmail.Down(t)...)...)
	first := site.Run("", "demo", "--exit")
	require.Equal(t, 0, first.Status, first.Stderr)
	require.Contains(t, first.Stdout, "200 students")

	s := site.Start("demo")
	require.Contains(t, s.Stdout.String(), "curl "+s.URL)
	require.Equal(t, "200", s.Admin.Get("/users?type=undergraduate&type=graduate&count=true").Header.Get("X-Total-Count"))
	winner := s.SignIn("demo0001", rig.Password)
	require.NotZero(t, winner.Get("/users/me/honors?state=success").Len())
	winner.Get(path("users/me/scholars", winner.Get("/users/me/scholars").Int("0.scholar_id"), "thankletter.pdf")).Is(200).Says("%PDF")
	require.NotZero(t, winner.Get("/users/me/notifications").Len())
	plan := s.Admin.Get(path("allocation_plans", s.Admin.Get("/allocation_plans?sort=-id").Int("0.id")))
	require.Greater(t, plan.Int("other_goal.total"), plan.Int("total"), "the goals differ")
	require.Contains(t, s.Stdout.String(), "The demo sends no mail")
	s.Stop()

	s = site.Start()
	require.Zero(t, s.Admin.Get("/mail").Len(), "nor is any left for a later start")
	s.Stop()
	refused := site.Run("", "demo", "--exit")
	require.Equal(t, 1, refused.Status)
	require.Contains(t, refused.Stderr, "not the demo's")
}

func TestTheDemoRefusesADepartmentsStore(t *testing.T) {
	s := start(t)
	s.Stop()
	require.Contains(t, s.Run("", "demo", "--exit").Stderr, "not the demo's")
	require.Equal(t, 1, s.Start().Admin.Get("/users").Len())
}

func TestTheDemoStandsAtTheSamePointOnAnyDate(t *testing.T) {
	testkit.Slow(t)
	rig.FirstRunOnly(t)
	t.Parallel()
	for _, moment := range []string{"2028-02-29T23:30:00+08:00", "2029-01-01T00:05:00+08:00"} {
		t.Run(moment, func(t *testing.T) {
			t.Parallel()
			today, err := time.Parse(time.RFC3339, moment)
			require.NoError(t, err)
			site := rig.NewSite(t, append(rig.Embedded(), "LAUREL_MODULES=none")...)
			site.Clock.Advance(time.Until(today))
			s := site.Start("demo")
			require.NotContains(t, s.Stdout.String(), "project")
			require.NotContains(t, s.Stdout.String(), "club")

			last, this := s.Admin.Get(path("years", today.Year()-1)), s.Admin.Get(path("years", today.Year()))
			statuses := append(last.Strings("honors", "status"), last.Strings("scholars", "status")...)
			require.Equal(t, []string{"finished"}, slices.Compact(statuses))
			require.Equal(t, []string{"finished", "deadline", "decision", "finished", "reviews", "deadline", "deadline"}, this.Strings("honors", "status"))
			require.Equal(t, 1, s.Admin.Get(path("scholars", last.Int("scholars.0.scholar_id"), "donor_links")).Len())
			require.Equal(t, []string{"paid", "paid", "pending"}, s.SignIn("finance", rig.Password).Get("/payment_runs?sort=id").Strings("", "state"))
			s.Admin.Post(path("allocation_plans", s.Admin.Get("/allocation_plans?sort=-id").Int("0.id"), "application"), nil).Is(200)
		})
	}
}

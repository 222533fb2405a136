package tests

import (
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/tests/internal/rig"
)

// The first release wrote upgrade-from-1.zip, with made-up data that format 2 must
// rewrite. In honor 1 a student has scored her own cohort, and an application was
// edited after its reviews. Honor 2 and a scholarship list both 2026级 and 2026.
func TestFormatOneKeepsItsRankingsAndGetsPlainGroups(t *testing.T) {
	t.Parallel()
	site := rig.NewSite(t)
	mustSucceed(t, site.Run("", "restore", "testdata/upgrade-from-1.zip"))
	s := site.Start()

	ranking := s.Admin.Get("/honors/1/ranking")
	require.Equal(t, []string{"s3", "s1", "s2"}, ranking.Strings("", "student_id"))
	require.Equal(t, []int64{80, 70, 65}, ranking.Ints("", "score"))
	require.Equal(t, true, s.Admin.Get("/honors/1").Get("peer_review"))

	require.Equal(t, []string{"2025", "2026", "一年级"}, s.Admin.Get("/cohorts").Strings("", "group"))
	merged := s.Admin.Get("/honors/2")
	require.Nil(t, merged.Get("peer_review"), "its reviewer applied in another cohort")
	require.Equal(t, []string{"2026", "2025"}, merged.Strings("group_quota", "group"))
	require.Equal(t, []int64{2, 1}, merged.Ints("group_quota", "quota"))
	require.Equal(t, []string{"success", "success"}, s.Admin.Get("/honors/2/ranking?group=2026").Strings("", "state"))
	require.Equal(t, []any{J{"group": "2026", "type": "undergraduate", "quota": 2.0}}, s.Admin.Get("/scholars/1").Get("group_quota"))
	require.Equal(t, 2, s.Admin.Get("/scholars/1/recipients?group=2026").Len())
	require.Equal(t, []any{"2026"}, s.SignIn("s4", rig.Password).Get("/tasks").Get("0.user_limit.grades"))
	mustSucceed(t, s.Run("", "check"))
}

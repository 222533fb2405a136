package tests

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/tests/internal/rig"
)

func TestParallelUploadsCannotPassAQuota(t *testing.T) {
	s := start(t, "LAUREL_USER_QUOTA_MIB=1")
	student, file := s.Student(), rig.File{Name: "a.bin", Content: make([]byte, 300_000)}
	upload := func(int) *rig.Response { return student.Post("/users/me/files", file) }
	require.Equal(t, map[int]int{201: 3, 413: 7}, rig.Together(10, upload))
	upload(0).Is(413).Says("quota of 1 MiB", "files (delete")
	storage := student.Get("/users/me/storage").Is(200)
	require.EqualValues(t, 1<<20, storage.Int("quota"))
	require.InDelta(t, 900_000, storage.Int("files"), 2000)

	require.EqualValues(t, 2, s.Admin.Put(path("users", student.ID), J{"quota_mib": 2}).Is(200).Int("quota_mib"))
	upload(0).Is(201)

	// A store may respell what it keeps, and deleting must still free just what was counted.
	form := s.Form("apply")
	fill := student.Post("/users/me/forms", J{"form_id": form.ID, "fill_content": form.Answers(strings.Repeat("<&>\u2028\"信", 500))}).ID()
	student.Delete(path("users/me/forms", fill)).Is(204)
	require.Zero(t, student.Get("/users/me/storage").Int("fills"))
}

func TestWhatFormat1StoredCountsTowardsQuotas(t *testing.T) {
	t.Parallel()
	site := rig.NewSite(t)
	mustSucceed(t, site.Run("", "restore", "testdata/format-1/backup.zip"))
	s, sums := site.Start(), map[string]int64{}
	for _, id := range s.Admin.Get("/users").Ints("", "id") {
		storage := s.Admin.Get(path("users", id, "storage")).Is(200)
		for _, kind := range []string{"files", "fills", "pictures", "photos", "tasks", "history"} {
			sums[kind] += storage.Int(kind)
		}
	}
	for kind, sum := range sums {
		require.Positive(t, sum, kind)
	}
}

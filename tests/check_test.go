package tests

import (
	"database/sql"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/internal/testservers"
	"laurel/tests/internal/rig"
)

// openSQLite reaches a site's store past Laurel.
func openSQLite(t *testing.T, site *rig.Site) *sql.DB {
	db, err := sql.Open("sqlite", filepath.Join(site.Dir, "laurel.db")+"?_pragma=busy_timeout(10000)")
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, db.Close()) })
	return db
}

func TestCheckNamesEachKindOfDamageAndItsRemedy(t *testing.T) {
	rig.FirstRunOnly(t)
	s := start(t, rig.Embedded()...)
	seedAllModules(s)
	s.Stop()
	require.Contains(t, mustSucceed(t, s.Run("", "check")).Stdout, "No problems found")

	files := storedFiles(t, s.Site)
	require.NoError(t, os.Remove(files[0]))
	require.NoError(t, os.WriteFile(files[1], []byte("rot"), 0o600))
	_, err := openSQLite(t, s.Site).ExecContext(t.Context(), `
		UPDATE honors SET body = json_set(body, '$.quota', 0);
		DELETE FROM scholarships;
		UPDATE roles SET body = json_set(body, '$.name', 5) WHERE body LIKE '%made-up%'`)
	require.NoError(t, err)

	checked := s.Run("", "check")
	require.Equal(t, 1, checked.Status)
	for _, want := range []string{
		filepath.Base(files[0]), "is missing", filepath.Base(files[1]), "does not match its checksum", "out of an earlier backup",
		"seats are awarded", "Raise the honor's quota", "scholar_id refers to scholarships 1", "is damaged",
	} {
		assert.Contains(t, checked.Stdout, want)
	}

	archive := filepath.Join(t.TempDir(), "of-what-is-left.zip")
	saved := s.Run("", "backup", archive)
	require.Equal(t, 1, saved.Status)
	require.Contains(t, saved.Stdout, "is missing")
	mustSucceed(t, rig.NewSite(t).Run("", "restore", archive))
}

func TestCheckGoesOnPastABackEndThatIsDown(t *testing.T) {
	t.Parallel()
	bucket, link := testservers.NewBucket(t).Through(t)
	site := rig.NewSite(t, bucket.Env()...)
	mustSucceed(t, site.Run("", "check"))
	require.NoFileExists(t, filepath.Join(site.Dir, "laurel.db"))

	link.Set(testservers.Cut)
	checked := site.Run("", "check")
	require.Equal(t, 1, checked.Status)
	require.Regexp(t, `(?s)PROBLEM  files.*To mend: Start the server.*ok +renderer`, checked.Stdout)
	require.NotContains(t, checked.Stdout+checked.Stderr, bucket.SecretKey)
	require.Contains(t, site.Run("", "check", "--store", "mongodb://nowhere", "--files", "s3://x").Stderr, "must name a database")
}

func TestTheSweep(t *testing.T) {
	t.Parallel()
	folder := rig.NewSite(t, rig.Embedded()...)
	files := "LAUREL_FILES=dir:" + filepath.Join(folder.Dir, "files")
	s := rig.Start(t, files)
	kept := s.Admin.Upload("kept.txt", "kept")
	s.Admin.Delete(path("files", s.Admin.Upload("deleted.txt", "deleted"))).Is(204)
	s.Stop()
	// Each start sweeps, and says so if there was anything to delete: here, the last session.
	sweepAfter := func(site *rig.Site, days time.Duration) string {
		site.Clock.Advance(days * 24 * time.Hour)
		s := site.Start()
		defer s.Stop()
		require.Eventually(t, func() bool { return strings.Contains(s.Log.String(), `"swept"`) }, time.Minute, 5*time.Millisecond)
		s.Admin.Get("/users/me").Is(200)
		return s.Log.String()
	}

	wrong := rig.Start(t, files)
	wrong.Stop()
	require.Contains(t, mustSucceed(t, wrong.Run("", "check")).Stdout, "did not put there: 2")
	sweepAfter(wrong.Site, 400)
	sweepAfter(wrong.Site, 400)
	require.Len(t, storedFiles(t, folder), 2, "another store's files are never swept")

	require.Regexp(t, `"expired_documents":[1-9]\d*,"files":0`, sweepAfter(s.Site, 400), "however old, a file is first only noted")
	require.Contains(t, mustSucceed(t, s.Run("", "check")).Stdout, "unused files: 1")
	require.Contains(t, sweepAfter(s.Site, 400), `"files":1`)
	require.Len(t, storedFiles(t, folder), 1)
	s.Start().Admin.Get(path("files", kept)).Is(200).Says("kept")
}

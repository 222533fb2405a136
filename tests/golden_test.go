package tests

import (
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/tests/internal/rig"
)

var writeGolden = flag.Bool("write-golden", false, `write testdata/format-N for the present format version, as "make golden" does`)

// Each testdata/format-N holds made-up data as a release of that format stored
// it: a backup, a data dir, and what the API answered.
func TestStoredFormats(t *testing.T) {
	t.Parallel()
	if *writeGolden {
		storeGolden(t)
	}
	folders, err := filepath.Glob("testdata/format-*")
	require.NoError(t, err)
	require.Contains(t, folders, "testdata/format-1")
	for _, folder := range folders {
		t.Run(filepath.Base(folder)+" archive", func(t *testing.T) {
			site := rig.NewSite(t)
			mustSucceed(t, site.Run("", "restore", filepath.Join(folder, "backup.zip")))
			requireGoldenAnswers(t, site, folder)
		})
		t.Run(filepath.Base(folder)+" data dir", func(t *testing.T) {
			site := rig.NewSite(t, rig.Embedded()...)
			require.NoError(t, os.CopyFS(site.Dir, os.DirFS(filepath.Join(folder, "data"))))
			requireGoldenAnswers(t, site, folder)
		})
	}
}

func requireGoldenAnswers(t *testing.T, site *rig.Site, folder string) {
	text, err := os.ReadFile(filepath.Join(folder, "answers.json"))
	require.NoError(t, err)
	var stored []visit
	require.NoError(t, json.Unmarshal(text, &stored))
	require.NotEmpty(t, stored)

	site.Clock.Advance(1000 * 24 * time.Hour) // an answer that depends on the date fails now, not in years
	s := site.Start()
	for i, now := range revisit(s, stored) {
		var was, is any
		require.NoError(t, json.Unmarshal(stored[i].Answer, &was))
		require.NoError(t, json.Unmarshal(now.Answer, &is))
		assert.Equal(t, was, asFarAsKnown(was, is), now.Path)
	}
	s.User(J{"student_id": "after-the-upgrade"})
	mustSucceed(t, s.Run("", "check"))
}

// asFarAsKnown drops the attributes that later releases have added to an answer.
func asFarAsKnown(was, is any) any {
	switch is := is.(type) {
	case J:
		known, _ := was.(J)
		for name, value := range is {
			if _, ok := known[name]; !ok {
				delete(is, name)
				continue
			}
			is[name] = asFarAsKnown(known[name], value)
		}
	case []any:
		known, _ := was.([]any)
		for i := range min(len(known), len(is)) {
			is[i] = asFarAsKnown(known[i], is[i])
		}
	}
	return is
}

// isReleased reports whether the record of any release names a sample.
func isReleased(t *testing.T, folder string) bool {
	records, err := filepath.Glob("release/testdata/*/samples.txt")
	require.NoError(t, err)
	return slices.ContainsFunc(records, func(record string) bool {
		return strings.Contains(projectFile(t, filepath.Join("tests", record)), filepath.Base(folder)+": ")
	})
}

func TestAReleasedSampleIsKnownAsSuch(t *testing.T) {
	require.True(t, isReleased(t, "testdata/format-1"))
	require.False(t, isReleased(t, "testdata/format-100"))
}

func storeGolden(t *testing.T) {
	s := rig.Start(t, rig.Embedded()...)
	answers, err := json.MarshalIndent(revisit(s, slices.Concat(seedAllModules(s), seedAYear(s))), "", " ")
	require.NoError(t, err)
	s.Stop()
	db := openSQLite(t, s.Site)
	var version int
	require.NoError(t, db.QueryRowContext(t.Context(), "SELECT body ->> 'version' FROM format").Scan(&version))

	folder := fmt.Sprint("testdata/format-", version)
	require.False(t, isReleased(t, folder), "%s was released, and is never written again", folder)
	require.NoError(t, os.RemoveAll(folder))
	require.NoError(t, os.CopyFS(filepath.Join(folder, "data", "files"), os.DirFS(filepath.Join(s.Dir, "files"))))
	// Small pages, since most tables and indexes take one that is nearly empty.
	_, err = db.ExecContext(t.Context(), "PRAGMA page_size = 512; VACUUM INTO ?", filepath.Join(folder, "data", "laurel.db"))
	require.NoError(t, err)
	require.NoError(t, os.WriteFile(filepath.Join(folder, "answers.json"), append(answers, '\n'), 0o644))
	mustSucceed(t, s.Run("", "backup", filepath.Join(folder, "backup.zip")))
}

package app

import (
	"io"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestWhichBackupsAreDeleted(t *testing.T) {
	const first, second, third = "laurel-2025-12-31T235959Z.zip", "laurel-2026-01-01T000000Z.zip", "laurel-2026-01-02T033000Z.zip"
	const abandoned, running = first + ".123.partial", third + ".456.partial"
	const subfolder = "laurel-2020-01-01T000000Z.zip"
	foreign := []string{
		"laurel-2020-01-01.zip", "laurel-2020-01-01T000000.5Z.zip", "laurel-2020-13-01T000000Z.zip",
		"copy of " + first, first + ".gpg", "mine.zip.123.partial",
	}
	now := time.Now()
	for name, c := range map[string]struct {
		written string
		keep    int
		left    []string
	}{
		"no more than are kept": {third, 3, []string{first, second, third}},
		"the oldest goes":       {third, 2, []string{second, third}},
		"only the new one":      {third, 1, []string{third}},
		"a clock set back":      {first, 2, []string{first, third}},
	} {
		folder := t.TempDir()
		require.NoError(t, os.Mkdir(filepath.Join(folder, subfolder), 0o700))
		for _, file := range append([]string{first, second, third, abandoned, running}, foreign...) {
			require.NoError(t, os.WriteFile(filepath.Join(folder, file), nil, 0o600))
			if file != running {
				require.NoError(t, os.Chtimes(filepath.Join(folder, file), now, now.Add(-25*time.Hour)))
			}
		}

		require.NoError(t, deleteOldBackups(filepath.Join(folder, c.written), c.keep, now, io.Discard), name)
		entries, err := os.ReadDir(folder)
		require.NoError(t, err)
		var left []string
		for _, entry := range entries {
			left = append(left, entry.Name())
		}
		assert.ElementsMatch(t, slices.Concat(c.left, foreign, []string{running, subfolder}), left, name)
	}
}

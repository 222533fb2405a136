package app

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

const (
	// datedName is the time layout of an archive's name in a folder. It is in UTC, so that names sort by age.
	datedName = "laurel-2006-01-02T150405Z.zip"
	// partialAbandonedAfter spares the file of a backup that is still running.
	partialAbandonedAfter = 24 * time.Hour
)

func isDatedName(name string) bool {
	taken, err := time.Parse(datedName, name)
	return err == nil && taken.Format(datedName) == name
}

// deleteOldBackups leaves keep archives with dated names in the folder of the one just
// written. That one is always among them, even if the clock was set back.
func deleteOldBackups(written string, keep int, now time.Time, out io.Writer) error {
	folder := filepath.Dir(written)
	entries, err := os.ReadDir(folder)
	if err != nil {
		return err
	}
	others := 0
	for _, entry := range slices.Backward(entries) {
		if !entry.Type().IsRegular() || entry.Name() == filepath.Base(written) {
			continue
		}
		surplus := isAbandonedPartial(entry, now)
		if isDatedName(entry.Name()) {
			others++
			surplus = others >= keep
		}
		if !surplus {
			continue
		}
		path := filepath.Join(folder, entry.Name())
		if failure := os.Remove(path); failure != nil {
			err = errors.Join(err, failure)
		} else {
			fmt.Fprintf(out, "Deleted %s\n", path)
		}
	}
	return err
}

// isAbandonedPartial finds what writeWhole left when its process was killed.
func isAbandonedPartial(entry os.DirEntry, now time.Time) bool {
	name, partial := strings.CutSuffix(entry.Name(), partialSuffix)
	if !partial || !isDatedName(strings.TrimSuffix(name, filepath.Ext(name))) {
		return false
	}
	info, err := entry.Info()
	return err == nil && now.Sub(info.ModTime()) > partialAbandonedAfter
}

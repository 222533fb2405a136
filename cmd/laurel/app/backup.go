package app

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"laurel/core/upkeep"
)

const partialSuffix = ".partial"

func backup(ctx context.Context, in *invocation) error {
	if info, err := os.Stat(in.argument); err != nil || !info.IsDir() {
		return in.backUpTo(ctx, in.argument)
	}
	path := filepath.Join(in.argument, in.Clock.Now().UTC().Format(datedName))
	// After an archive with problems the older ones stay too: they may hold what it lacks.
	if err := in.backUpTo(ctx, path); err != nil || in.backupKeep == 0 {
		return err
	}
	if err := deleteOldBackups(path, in.backupKeep, in.Clock.Now(), in.Stdout); err != nil {
		return fmt.Errorf("the new archive is whole, but older ones could not be deleted: %w", err)
	}
	return nil
}

func (in *invocation) backUpTo(ctx context.Context, path string) error {
	if _, err := os.Lstat(path); err == nil {
		return fmt.Errorf("%s exists, and a backup overwrites nothing; choose another name", path)
	}
	if in.storeIsAbsent() {
		return fmt.Errorf("there is no store at %s; use the settings that Laurel serves with", in.sqlitePath())
	}
	var report upkeep.Report
	err := writeWhole(path, func(file io.Writer) error {
		return in.withUpkeep(ctx, func(service *upkeep.Service) (err error) {
			report, err = service.Backup(ctx, file, in.progress())
			return err
		})
	})
	if err != nil {
		return err
	}
	fmt.Fprintf(in.Stdout, "Saved %s to %s\n", describeTotals(report.Totals), path)
	writeFindings(in.Stdout, report.Findings)
	if len(report.Findings) > 0 {
		return fmt.Errorf("the archive can be restored, but the data in it has %s", counted(len(report.Findings), "problem"))
	}
	return nil
}

// writeWhole gives a file its name only once all of it is on disk. Only its
// owner can read it.
func writeWhole(path string, write func(io.Writer) error) error {
	file, err := os.CreateTemp(filepath.Dir(path), filepath.Base(path)+".*"+partialSuffix)
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("cannot write in the folder %s: %w", filepath.Dir(path), failure.Err)
	}
	if err != nil {
		return err
	}
	defer os.Remove(file.Name())
	defer file.Close()
	if err := write(file); err != nil {
		return err
	}
	if err := errors.Join(file.Sync(), file.Close()); err != nil {
		return err
	}
	if err := os.Rename(file.Name(), path); err != nil {
		return err
	}
	if folder, err := os.Open(filepath.Dir(path)); err == nil {
		_ = errors.Join(folder.Sync(), folder.Close()) // not every file system can sync a folder
	}
	return nil
}

package app

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"laurel/adapters/sqlite"
	"laurel/core/upkeep"
	"laurel/ports"
)

// checkup goes on after a problem, so that one run shows them all.
type checkup struct {
	*invocation
	problems int
}

// check runs only once the settings have been found right.
func check(ctx context.Context, in *invocation) error {
	c := &checkup{invocation: in}
	c.pass("settings")
	c.checkPolicy()
	store := c.checkStore(ctx)
	defer closeAdapter(store) //nolint:errcheck // it was only read
	blobs := c.checkFiles(ctx)
	defer closeAdapter(blobs) //nolint:errcheck // likewise
	c.checkRenderer(ctx)
	c.checkSignOn(ctx)
	c.checkMail(ctx)
	if store != nil && blobs != nil {
		if err := c.checkData(ctx, store, blobs); errors.Is(err, upkeep.ErrNoData) {
			c.note(`the store is empty; "laurel serve" or "laurel restore" fills it`)
		} else if err != nil {
			c.fail("data", err, "Deal with that cause, and check again.")
		}
	}
	if c.problems > 0 {
		return fmt.Errorf("found %s", counted(c.problems, "problem"))
	}
	_, err := fmt.Fprintln(in.Stdout, "No problems found.")
	return err
}

func (c *checkup) pass(text string) { fmt.Fprintf(c.Stdout, "ok       %s\n", text) }
func (c *checkup) note(text string) { fmt.Fprintf(c.Stdout, "note     %s\n", text) }

func (c *checkup) fail(part string, err error, remedy string) {
	c.problems++
	writeFindings(c.Stdout, []upkeep.Finding{{Problem: fmt.Sprintf("%s: %v", part, err), Remedy: remedy}})
}

func (c *checkup) checkStore(ctx context.Context) ports.Store {
	if c.storeIsAbsent() {
		c.note(fmt.Sprintf(`store: there is none at %s yet; "laurel serve" makes one`, c.sqlitePath()))
		return nil
	}
	store, err := c.openStore(ctx)
	if err != nil {
		c.fail("store", err, "Start the database, or correct LAUREL_STORE.")
		return nil
	}
	if file, embedded := store.(*sqlite.Store); !embedded {
		c.pass(fmt.Sprintf("store: %s, %s", c.storage.mongo, store))
	} else if err := file.Verify(ctx); err != nil {
		c.fail("store", err, "Stop Laurel, and restore the latest backup into a new data dir.")
	} else {
		c.pass("store: SQLite in " + c.sqlitePath())
	}
	return store
}

func (c *checkup) checkFiles(ctx context.Context) ports.Blobs {
	place, remedy := "the folder "+c.filesDir(), "Let Laurel's user write in the folder, free some space, or correct LAUREL_FILES."
	if c.storage.bucket != nil {
		place = c.storage.bucket.String()
		remedy = "Start the server, let the user list, read, write and delete in the bucket, or correct LAUREL_FILES, LAUREL_S3_ACCESS_KEY and LAUREL_S3_SECRET_KEY."
	}
	blobs, err := c.openBlobs(ctx)
	if err != nil {
		c.fail("files", err, remedy)
		return nil
	}
	probe := "check-" + strings.ToLower(rand.Text())
	if err = blobs.Put(ctx, probe, strings.NewReader("laurel check")); err == nil {
		err = blobs.Delete(ctx, probe)
	}
	if err != nil {
		c.fail("files", err, remedy)
	} else {
		c.pass("files: " + place)
	}
	return blobs
}

func (c *checkup) checkRenderer(ctx context.Context) {
	renderer, err := c.openRenderer(ctx)
	if err == nil {
		defer closeAdapter(renderer) //nolint:errcheck // it printed nothing
		err = renderer.Ping(ctx)
	}
	if err != nil {
		c.fail("renderer", err, "Install the TeX packages that docs/operations.md lists, or set LAUREL_RENDERER=builtin.")
		return
	}
	c.pass("renderer")
	for _, line := range describeRenderer(renderer) {
		fmt.Fprintf(c.Stdout, "           %s\n", line)
	}
}

func (c *checkup) checkData(ctx context.Context, store ports.Store, blobs ports.Blobs) error {
	dir, err := os.MkdirTemp("", "laurel-check-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	scratch, err := sqlite.Open(ctx, filepath.Join(dir, "copy.db"))
	if err != nil {
		return err
	}
	defer scratch.Close()

	report, err := c.upkeepOf(scratch, blobs).CheckCopyOf(ctx, c.upkeepOf(store, blobs), c.progress())
	c.problems += len(report.Findings)
	writeFindings(c.Stdout, report.Findings)
	if err == nil && len(report.Findings) == 0 {
		c.pass("data: " + describeTotals(report.Totals))
	}
	for _, note := range report.Notes {
		c.note(note)
	}
	return err
}

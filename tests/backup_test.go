package tests

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/internal/testservers"
	"laurel/tests/internal/rig"
)

func TestMovingToMongoDBAndMinIOAndBack(t *testing.T) {
	rig.FirstRunOnly(t)
	t.Parallel()
	servers := rig.Servers(t)
	s := rig.Start(t, rig.Embedded()...)
	seeded := seedAllModules(s)
	for i, next := range [][]string{servers, rig.Embedded()} {
		deleted, form := s.User(J{"student_id": "deleted"}), s.Form("apply")
		s.Admin.Delete(path("users", deleted)).Is(204)
		before, admin, archive := revisit(s, seeded), s.Admin, backUp(t, s.Site)
		s.Stop()

		site := rig.NewSite(t, append(next, "LAUREL_ADMIN_PASSWORD=not used, as admin exists")...)
		restored := mustSucceed(t, site.Run("", "restore", archive))
		require.Contains(t, restored.Stderr, "Restoring files")
		require.Contains(t, mustSucceed(t, site.Run("", "check")).Stdout, "No problems")

		s = site.Start()
		require.Equal(t, before, revisit(s, seeded))
		admin.At(s).Get("/users/me").Is(200)
		s.Admin.Post("/users", J{"name": "重号", "student_id": "admin", "type": "staff"}).Is(409)
		require.Greater(t, s.User(J{"student_id": fmt.Sprint("new", i)}), deleted)
		require.Greater(t, s.Admin.Get(path("forms", s.Form("apply").ID)).Int("fields.0.id"), s.Admin.Get(path("forms", form.ID)).Int("fields.0.id"))
	}
}

func TestCommandsBesideAServerThatIsWriting(t *testing.T) {
	s := start(t, "LAUREL_RATE_LIMIT=0")
	poster, locked := funded(s, 1_000_000), s.Student()
	var enough atomic.Bool
	var writers sync.WaitGroup
	for range 2 {
		writers.Go(func() {
			for n := 0; !enough.Load() && n < 150; n++ {
				assert.Equal(t, 201, poster.Post("/tasks", taskWith(pays100)).Status)
				assert.Equal(t, 201, poster.Post("/users/me/files", rig.File{Name: "a.txt", Content: []byte("a")}).Status)
			}
		})
	}
	stop := sync.OnceFunc(func() {
		enough.Store(true)
		writers.Wait()
	})
	defer stop()
	mustSucceed(t, s.Run("a new password\n", "passwd", locked.StudentID))
	mustSucceed(t, s.Run("", "check"))
	archive := backUp(t, s.Site)
	stop()
	locked.Get("/users/me").Is(401)

	site := rig.NewSite(t)
	mustSucceed(t, site.Run("", "restore", archive))
	mustSucceed(t, site.Run("", "check"))
	restored := site.Start()
	restored.SignIn(locked.StudentID, "a new password")
	total := func(c *rig.Client, list string) string { return c.Get(list).Is(200).Header.Get("X-Total-Count") }
	require.NotEqual(t, "0", total(poster.At(restored), "/users/me/files?count=true"))
	require.Equal(t, total(poster.At(restored), "/users/me/files?count=true"), total(restored.Admin, "/audit?resource=files&count=true"))
}

// rewriteArchive returns a well-formed ZIP with other content; nil drops an entry.
func rewriteArchive(t *testing.T, archive []byte, change func(name string, content []byte) []byte) []byte {
	var files []rig.File
	for name, content := range rig.Unzip(t, archive) {
		if content = change(name, content); content != nil {
			files = append(files, rig.File{Name: name, Content: content})
		}
	}
	return rig.Zip(files...).Content
}

func TestABadArchiveIsRefusedBeforeAnythingIsWritten(t *testing.T) {
	s := start(t)
	s.Admin.Upload("a.txt", "the content of a file")
	good, err := os.ReadFile(backUp(t, s.Site))
	require.NoError(t, err)
	replacing := func(old, with string) []byte {
		return rewriteArchive(t, good, func(_ string, content []byte) []byte { return bytes.ReplaceAll(content, []byte(old), []byte(with)) })
	}
	without := func(prefix string) []byte {
		return rewriteArchive(t, good, func(name string, content []byte) []byte {
			if strings.HasPrefix(name, prefix) {
				return nil
			}
			return content
		})
	}
	for name, c := range map[string]struct {
		archive []byte
		want    string
	}{
		"empty":              {nil, "not a backup"},
		"cut short":          {good[:len(good)-30], "cut short"},
		"a flipped bit":      {bytes.Replace(good, []byte("content of"), []byte("contenu of"), 1), "checksum"},
		"an edited file":     {replacing("content of", "contenu of"), "checksum"},
		"an edited document": {replacing("a.txt", "b.txt"), "checksum"},
		"a lost file":        {without("files/"), "is missing"},
		"some other ZIP":     {without("manifest"), "not a backup"},
		"a stray path":       {replacing(`"documents/users.jsonl"`, `"documents/../users.jsonl"`), "damaged"},
		"a newer format":     {replacing(`"format_version": `, `"format_version": 9`), "newer Laurel"},
		"a newer layout":     {replacing(`"archive_version": `, `"archive_version": 9`), "newer Laurel"},
	} {
		file := filepath.Join(t.TempDir(), "backup.zip")
		require.NoError(t, os.WriteFile(file, c.archive, 0o600))
		site := rig.NewSite(t, rig.Embedded()...)
		outcome := site.Run("", "restore", file)
		assert.Equal(t, 1, outcome.Status, name)
		assert.Contains(t, outcome.Stderr, c.want, name)
		written, err := os.ReadDir(site.Dir)
		require.NoError(t, err)
		assert.Empty(t, written, name)
	}
}

func TestBackupAndRestoreOverwriteNothing(t *testing.T) {
	s := start(t)
	file := s.Admin.Upload("a.txt", "kept")
	archive := backUp(t, s.Site)
	info, err := os.Stat(archive)
	require.NoError(t, err)
	require.Equal(t, os.FileMode(0o600), info.Mode().Perm())
	require.Contains(t, s.Run("", "backup", archive).Stderr, "exists")
	s.Stop()

	require.Contains(t, s.Run("", "restore", archive).Stderr, "store is not empty")
	require.Contains(t, s.Run("", "restore", archive, "--store", "sqlite:"+filepath.Join(t.TempDir(), "new.db")).Stderr, "files is not empty")
	s.Start().Admin.Get(path("files", file)).Is(200).Says("kept")

	folder := t.TempDir()
	require.Equal(t, 1, rig.NewSite(t).Run("", "backup", filepath.Join(folder, "of-nothing.zip")).Status)
	left, err := os.ReadDir(folder)
	require.NoError(t, err)
	require.Empty(t, left)
}

func TestARestoreThatIsCutShortIsNotServedAndCanBeFinished(t *testing.T) {
	rig.FirstRunOnly(t)
	t.Parallel()
	bucket, link := testservers.NewBucket(t).Through(t)
	s := rig.Start(t, rig.Embedded()...)
	for range 260 { // with their audit entries, more than one batch
		s.Admin.Post("/roles", J{"name": s.NewUser()["student_id"], "permissions": []string{"login"}}).Is(201)
	}
	file := s.Admin.Upload("a.txt", "the cable is pulled here")
	archive := backUp(t, s.Site)

	site := rig.NewSite(t, bucket.Env()...)
	link.CutAt("the cable is pulled here")
	require.Contains(t, site.Run("", "restore", archive).Stderr, "run the same restore again")
	link.Set(testservers.Up)
	require.Contains(t, site.Run("", "serve").Stderr, "has not finished")
	s.User()
	require.Contains(t, site.Run("", "restore", backUp(t, s.Site)).Stderr, "another archive")

	mustSucceed(t, site.Run("", "restore", archive))
	restored := site.Start()
	restored.Admin.Get(path("files", file)).Is(200).Says("pulled")
	require.Equal(t, s.Admin.Get("/roles?count=true").Header.Get("X-Total-Count"), restored.Admin.Get("/roles?count=true").Header.Get("X-Total-Count"))
}

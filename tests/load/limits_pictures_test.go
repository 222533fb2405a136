package load

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"laurel/internal/testkit"
	"laurel/tests/internal/rig"
)

// paddedPNG is a small picture, different for each n, in a file of at least that size.
func paddedPNG(n, size int) []byte {
	picture := fmt.Append(rig.Drawing(0), n)
	return append(picture, make([]byte, max(0, size-len(picture)))...)
}

// zipOf packs so many files.
func zipOf(count int, content func(n int) []byte) []byte {
	files := make([]rig.File, count)
	for n := range files {
		files[n] = rig.File{Name: fmt.Sprint(n, ".png"), Content: content(n)}
	}
	return rig.Zip(files...).Content
}

func blankPNG(b *testing.B, picture image.Image) []byte {
	var out bytes.Buffer
	require.NoError(b, png.Encode(&out, picture))
	return out.Bytes()
}

// newPictureTask takes more attributes, each after a comma, and returns the task's path.
func (t *trials) newPictureTask(more string) string {
	return "/v1/tasks/" + t.create("/v1/tasks", `{"kind":"annotation","title":"t","participant_number_limit":10000,
		"formater":{"tags":[{"name":"thing","description":"any","attributes":[{"name":"free","description":"any"}]}]}%s}`, more)
}

func tryPictures(t *trials) {
	task := t.newPictureTask("")
	send := func(file []byte) request { return upload(t.B, task+"/pictures", t.admin, "upload", file) }
	largest := image.Rect(0, 0, 8000, 6500)
	t.try("a sideways JPEG of 52 million pixels", 4, send(testkit.OrientedJPEG(t.B, image.NewRGBA(largest), 6)))
	t.try("a 16-bit PNG of 52 million pixels", 4, send(blankPNG(t.B, image.NewNRGBA64(largest))))
	t.try("a picture of 53 million pixels", 4, send(blankPNG(t.B, image.NewGray(image.Rect(0, 0, 8000, 6625)))).expecting(413, ""))
	heaviest := paddedPNG(0, 30<<20)
	t.try("pictures of 30 MiB", 32, send(heaviest))
	t.try("pictures over 30 MiB", 4, send(paddedPNG(0, 30<<20+1)).expecting(413, "30 MiB"))
	t.try("a ZIP of 10,001 files", 4, send(zipOf(10_001, func(int) []byte { return nil })).expecting(413, "10000"))
	t.try("a ZIP that swells 1,000 times", 4, send(zipOf(20, func(int) []byte { return heaviest })).expecting(413, "64 MiB"))

	// The noise keeps the ZIP above a hundredth of what it unpacks to.
	_, _ = rand.NewChaCha8([32]byte{}).Read(heaviest[1000:310_000]) // it cannot fail
	t.try("a ZIP of 4,080 MiB unpacked", 1, send(zipOf(136, func(int) []byte { return heaviest })))
	t.try("a ZIP of 4,110 MiB unpacked", 4, send(zipOf(137, func(int) []byte { return heaviest })).expecting(413, "4096 MiB"))
}

func tryLabels(t *trials) {
	scheme := func(tags, attributes, values int) request {
		attribute := `{"name":"a#","description":"d","values":[` + series(values, `"#"`) + `]}`
		return post("/v1/tasks", t.admin, `{"kind":"annotation","title":"t","participant_number_limit":1,"formater":{"tags":[%s]}}`,
			series(tags, `{"name":"t#","description":"d","attributes":[`+series(attributes, attribute)+`]}`))
	}
	t.bound("tags in a scheme, each of 30 attributes", 500, func(n int) request { return scheme(n, 30, 1) })
	t.bound("attributes of a tag, each of 200 values", 30, func(n int) request { return scheme(1, n, 200) })
	t.bound("values of an attribute", 200, func(n int) request { return scheme(1, 1, n) })

	worker, task := t.signedIn(1)[0], t.newPictureTask(`,"batch_size":1`)
	t.call(upload(t.B, task+"/pictures", t.admin, "all.zip", zipOf(2, func(n int) []byte { return paddedPNG(n, 0) })))
	batch := t.call(post(task+"/assignments", worker, ""))
	commit := func(labels, points, characters int) request {
		label := fmt.Sprintf(`{"name":"thing","shape":"points","position":[%s],"attributes":[{"name":"free","values":[%q]}]}`, series(points, "[1,2]"), letters(characters))
		return post("/v1/commits", worker, `{"assignment_id":%s,"result":[{"picture_id":%d,"tags":[%s]}]}`, batch.ID, batch.PictureIDs[0], series(labels, label))
	}
	t.try("501 labels", 4, commit(501, 1, 1).expecting(400, "500"))
	t.try("201 points", 4, commit(1, 201, 1).expecting(400, "200"))
	t.try("a free value of 1,001 characters", 4, commit(1, 1, 1001).expecting(400, "1000"))
	t.try("500 labels of 200 points", 1, commit(500, 200, 1))
	t.try("the page that shows them", 4, page("/work/batches/"+batch.ID.String(), t.admin))
	batch = t.call(post(task+"/assignments", worker, ""))
	t.try("500 labels with a free value of 1,000 characters", 1, commit(500, 1, 1000))
}

// tryLargestTask fills a task with pictures, has all of its places taken, and backs that store up.
func tryLargestTask(t *trials) {
	worker, task := t.signedIn(1)[0], t.newPictureTask(`,"batch_size":10`)
	t.many("100,000 pictures in a task, in ZIPs of 10,000", 1, 10, func(archive int) request {
		return upload(t.B, task+"/pictures", t.admin, "all.zip", zipOf(10_000, func(n int) []byte { return paddedPNG(archive*10_000+n, 0) }))
	})
	t.try("100,001 pictures in a task", 1, upload(t.B, task+"/pictures", t.admin, "more.png", paddedPNG(-1, 0)).expecting(409, "full"))
	t.measure("10,000 places taken, labelled and accepted", func() string {
		for range 10_000 {
			labelBatch(t.server, task, worker, t.admin)
		}
		return t.call(get(task, t.admin).expecting(200, `"progress":100`)).Status
	})
	t.try("their data set", 1, get(task+"/dataset", t.admin))
	t.stop()

	archive := filepath.Join(t.TempDir(), "backup.zip")
	t.command("backup", archive, "--data-dir", t.dir)
	t.command("check", "--data-dir", t.dir)
	t.command("restore", archive, "--data-dir", t.TempDir())
}

// command runs one of the program's other commands under the same cap.
func (t *trials) command(args ...string) {
	process := exec.CommandContext(t.Context(), "prlimit", append([]string{fmt.Sprint("--data=", memoryCap), t.program}, args...)...)
	var output bytes.Buffer
	process.Stdout, process.Stderr = &output, &output
	began, peak := time.Now(), 0.0
	require.NoError(t, process.Start())
	// Watched while it lives, since the peak that Wait reports includes this process's own.
	for now := peakMiB(process.Process.Pid); now > 0; now = peakMiB(process.Process.Pid) {
		peak = now
		time.Sleep(20 * time.Millisecond)
	}
	require.NoError(t, process.Wait(), "%.2000s", &output)
	printRow("laurel "+args[0]+" on that store", "done", time.Since(began), peak)
	fmt.Println()
}

package tests

import (
	"archive/zip"
	"bytes"
	"fmt"
	"image"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/internal/testkit"
	"laurel/tests/internal/rig"
)

var annotation = J{"kind": "annotation", "batch_size": 2, "formater": J{"tags": []J{
	{"name": "resistor", "description": "its body", "attributes": []J{
		{"name": "state", "description": "how it looks", "values": []string{"sound", "burnt"}},
		{"name": "marking", "description": "as printed"},
	}},
	{"name": "pad", "description": "their centres", "shape": "points"},
}}}

func addPictures(c *rig.Client, task int64, count int) []int64 {
	var files []rig.File
	for n := range count {
		files = append(files, rig.File{Name: fmt.Sprint(n, ".png"), Content: rig.Drawing(n)})
	}
	return c.Post(path("tasks", task, "pictures"), rig.Zip(files...)).Is(201).Ints("pictures", "id")
}

func TestArchivesAsDesktopsMakeThem(t *testing.T) {
	s := start(t)
	task := newTask(s.Admin, annotation)
	pictures := path("tasks", task, "pictures")
	first := s.Admin.Post(pictures, rig.File{Name: "first.png", Content: rig.Drawing(1)}).ID()
	require.Equal(t, first, s.Admin.Post(pictures, rig.File{Name: "again.png", Content: rig.Drawing(1)}).ID())

	taken := s.Admin.With("Accept-Language", "zh").Post(pictures, rig.Zip(
		rig.File{Name: "\xb5\xe7\xc2\xb7/\xb0\xe5\xd7\xd3.PNG", Content: rig.Drawing(2)}, // 电路/板子 in GBK
		rig.File{Name: "照片/"},
		rig.File{Name: `..\..\照片\焊点.png`, Content: rig.Drawing(3)},
		rig.File{Name: "__MACOSX/照片/._焊点.png", Content: []byte("fork")},
		rig.File{Name: "照片/.DS_Store", Content: []byte("x")},
		rig.File{Name: "Thumbs.db", Content: []byte("x")},
		rig.File{Name: "照片/说明.txt", Content: []byte("read me")},
		rig.File{Name: "cut.png", Content: rig.Drawing(4)[:50]},
		rig.File{Name: "old.png", Content: rig.Drawing(1)},
		rig.File{Name: "twin.png", Content: rig.Drawing(3)},
	)).Is(201)
	require.Equal(t, []string{"板子.PNG", "焊点.png"}, taken.Strings("pictures", "name"))
	require.Equal(t, []string{"照片/说明.txt", "cut.png"}, taken.Strings("refused", "name"))
	require.Contains(t, taken.String("refused.0.message"), "不是完整的")
	require.Equal(t, []int64{first, taken.Int("pictures.1.id")}, taken.Ints("duplicates", "picture_id"))

	s.Admin.Delete(path("pictures", first)).Is(204)
	shown := s.Admin.Get(path("tasks", task))
	require.EqualValues(t, 2, shown.Int("size"))
	require.Equal(t, taken.Ints("pictures", "id"), shown.Ints("preview_ids", ""))
	require.Equal(t, map[string][]byte{fmt.Sprint(taken.Int("pictures.1.id"), "-焊点.png"): rig.Drawing(3)},
		s.Admin.Get(fmt.Sprint(pictures, ".zip?picture_ids=", taken.Int("pictures.1.id"))).Unzip())
	s.Admin.Get(fmt.Sprint(pictures, ".zip?picture_ids=", first)).Is(404)
}

func TestWhatIsOverALimitIsRefusedUnread(t *testing.T) {
	s := start(t)
	pictures := path("tasks", newTask(s.Admin, annotation), "pictures")
	// Only the headers are large.
	claiming := func(count int, size uint64) rig.File {
		var out bytes.Buffer
		archive := zip.NewWriter(&out)
		for n := range count {
			_, err := archive.CreateRaw(&zip.FileHeader{Name: fmt.Sprint(n, ".png"), Method: zip.Deflate, UncompressedSize64: size})
			require.NoError(t, err)
		}
		require.NoError(t, archive.Close())
		return rig.File{Name: "a.zip", Content: out.Bytes()}
	}
	s.Admin.Post(pictures, claiming(10_001, 1)).Is(413).Says("10000 files")
	s.Admin.Post(pictures, claiming(3, 30<<20)).Is(413).Says("would unpack")
	require.Contains(t, s.Admin.Post(pictures, claiming(1, 1<<40)).Is(201).String("refused.0.message"), "larger than 30 MiB")

	huge := testkit.OrientedJPEG(t, image.NewGray(image.Rect(0, 0, 8, 8)), 1)
	copy(huge[bytes.Index(huge, []byte{0xff, 0xc0})+5:], []byte{0x7f, 0xff, 0x7f, 0xff})
	s.Admin.Post(pictures, rig.File{Name: "huge.jpg", Content: huge}).Is(413).Says("million pixels")
	s.Admin.Post(pictures, rig.File{Name: "a.png", Content: []byte("<svg/>")}).Is(415)
	s.Admin.Post(pictures, rig.File{Name: "a.zip", Content: rig.Zip(rig.File{Name: "a.png", Content: rig.Drawing(1)}).Content[:60]}).Is(400).Says("damaged")
	s.Admin.Post(path("tasks", newTask(s.Admin), "pictures"), rig.File{Name: "a.png", Content: rig.Drawing(1)}).Is(409)
	require.Equal(t, 0, s.Admin.Get(pictures).Len())
}

func TestOnlyPreviewsAreOpenToAll(t *testing.T) {
	s := start(t)
	outsider, task := s.Student(), newTask(s.Admin, annotation)
	ids := addPictures(s.Admin, task, 11)
	previews := outsider.Get(path("tasks", task)).Strings("pictures", "")
	require.Len(t, previews, 10)
	preview := strings.TrimPrefix(previews[0], "/v1")
	require.Equal(t, "image/jpeg", outsider.Get(preview).Is(200).Header.Get("Content-Type"))
	outsider.Get(path("pictures", ids[0])).Is(403)
	outsider.Get(path("pictures", ids[10]) + "?size=thumbnail").Is(403)
	s.Admin.Put(path("tasks", task), J{"status": "pending"}).Is(200)
	outsider.Get(preview).Is(403)
}

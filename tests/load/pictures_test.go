package load

import (
	"archive/zip"
	"bytes"
	"fmt"
	"image"
	"image/jpeg"
	"math/rand/v2"
	"mime/multipart"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

func upload(b *testing.B, path, token, name string, content []byte) request {
	var body bytes.Buffer
	form := multipart.NewWriter(&body)
	part, err := form.CreateFormFile("file", name)
	require.NoError(b, err)
	_, err = part.Write(content)
	require.NoError(b, err)
	require.NoError(b, form.Close())
	return request{method: "POST", path: path, token: token, contentType: form.FormDataContentType(), body: body.Bytes(), status: 201}
}

// noisyPictures is a ZIP of different JPEGs of 640 by 480, about 20 kB each.
func noisyPictures(b *testing.B, count int) []byte {
	var out bytes.Buffer
	archive, random := zip.NewWriter(&out), rand.NewChaCha8([32]byte{})
	picture := image.NewGray(image.Rect(0, 0, 640, 480))
	for n := range count {
		_, _ = random.Read(picture.Pix[:640*40]) // it cannot fail
		entry, err := archive.CreateHeader(&zip.FileHeader{Name: fmt.Sprint(n, ".jpg")})
		require.NoError(b, err)
		require.NoError(b, jpeg.Encode(entry, picture, nil))
	}
	require.NoError(b, archive.Close())
	return out.Bytes()
}

// BenchmarkPictureMemory takes in a ZIP, has all of it labelled, and exports both
// data sets. The server is restarted around the labelling, which is not measured.
func BenchmarkPictureMemory(b *testing.B) {
	program := build(b, "../../cmd/laurel")
	for _, count := range []int{200, 2000} {
		l := newLaurel(b, program)
		s := l.serve("builtin")
		l.enrol(s, 1, fmt.Sprintf(`,"password":%q`, password))
		worker := s.call(post("/v1/sessions", "", `{"student_id":"2016000000","password":%q}`, password)).Token
		task := "/v1/tasks/" + s.call(post("/v1/tasks", l.admin, `{"kind":"annotation","title":"t","participant_number_limit":10,"batch_size":200,
			"formater":{"tags":[{"name":"thing","description":"any"}]}}`)).ID.String()
		measure := func(what string, requests ...request) {
			s.stop()
			s = l.serve("builtin")
			c, began := dial(b, s.address), time.Now()
			defer c.Close()
			for _, r := range requests {
				_, err := c.do(r)
				require.NoError(b, err)
			}
			fmt.Printf("%4d pictures, %s: %.1f s, peak %.0f MiB\n", count, what, time.Since(began).Seconds(), s.peakMiB())
		}

		intake := upload(b, task+"/pictures", l.admin, "all.zip", noisyPictures(b, count))
		intake.text, intake.times = `"state":"free"`, count
		measure("taking in", intake)
		for range count / 200 {
			labelBatch(s, task, worker, l.admin)
		}
		export := func(format, each string) request {
			return request{method: "GET", path: task + "/dataset?format=" + format, token: l.admin, status: 200, text: each, times: 2 * count}
		}
		measure("exporting COCO and VOC", export("coco", "images/0"), export("voc", "JPEGImages/0"))
		s.stop()
	}
}

// labelBatch has a worker take a batch and put a box on each picture, and the manager accept it.
func labelBatch(s *server, task, worker, manager string) {
	batch := s.call(post(task+"/assignments", worker, ""))
	var result []string
	for _, id := range batch.PictureIDs {
		result = append(result, fmt.Sprintf(`{"picture_id":%d,"tags":[{"name":"thing","position":[[1,2],[30,20]]}]}`, id))
	}
	commit := s.call(post("/v1/commits", worker, `{"assignment_id":%s,"result":[%s]}`, batch.ID, strings.Join(result, ",")))
	s.call(put("/v1/commits/"+commit.ID.String(), manager, `{"accepted":true}`))
}

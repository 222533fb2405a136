package load

import (
	"bytes"
	_ "embed"
	"encoding/binary"
	"fmt"
	"image"
	"image/jpeg"
	"math/rand/v2"
	"slices"

	"github.com/stretchr/testify/require"

	"laurel/internal/testkit"
)

// largestHEIC is a blank picture of 6,240 by 4,160.
//
//go:embed testdata/blank.heic
var largestHEIC []byte

// paddedHEIC ends a picture with a box that decoders pass over, so that the file has that size.
func paddedHEIC(picture []byte, size int) []byte {
	padding := make([]byte, size-len(picture))
	copy(padding, append(binary.BigEndian.AppendUint32(nil, uint32(len(padding))), "free"...))
	return slices.Concat(picture, padding)
}

func (t *trials) setPhoto(token string, picture []byte) request {
	r := upload(t.B, "/v1/users/me/photo", token, "photo", picture)
	r.method, r.status = "PUT", 204
	return r
}

func (t *trials) store(picture []byte) string {
	return t.call(upload(t.B, "/v1/users/me/files", t.admin, "picture", picture)).ID.String()
}

func tryHEIC(t *trials) {
	preview := func(picture []byte) request { return page("/files/"+t.store(picture)+"/preview", t.admin) }
	t.try("the preview of a HEIC of 26 million pixels and 30 MiB", 2, preview(paddedHEIC(largestHEIC, 30<<20)))
	t.try("the preview of a HEIC over 30 MiB", 4, preview(paddedHEIC(largestHEIC, 30<<20+1)).expecting(413, "30 MiB"))
	extent := func(width uint32) []byte { return binary.BigEndian.AppendUint32([]byte("ispe\x00\x00\x00\x00"), width) }
	t.try("a HEIC of 27 million pixels", 4, t.setPhoto(t.admin, bytes.ReplaceAll(largestHEIC, extent(6240), extent(6500))).expecting(413, "26 million"))
	t.try("previews of a small HEIC in 30 MiB", 32, preview(paddedHEIC(testkit.HEIC, 30<<20)))
	t.try("photos of that HEIC in 10 MiB", 16, t.setPhoto(t.admin, paddedHEIC(testkit.HEIC, 10<<20)))
}

func tryLetterhead(t *trials) {
	dress := func(height int) request {
		var ids []any
		for n := range 3 {
			ids = append(ids, t.store(append(blankPNG(t.B, image.NewNRGBA64(image.Rect(0, 0, 4000, height-n))), make([]byte, 9<<20)...)))
		}
		return put("/v1/letterhead", t.admin, `{"crest_file_id":%s,"seal_file_id":%s,"background_file_id":%s}`, ids...)
	}
	t.try("a crest, a seal and a background of 16 million pixels in 16 bits", 4, dress(4000))
	t.try("a certificate with them", 4, get("/v1/letterhead/preview.pdf", t.admin))
	larger := t.store(blankPNG(t.B, image.NewGray(image.Rect(0, 0, 4000, 4001))))
	t.try("a crest of more pixels", 4, put("/v1/letterhead", t.admin, `{"crest_file_id":%s}`, larger).expecting(400, "16000000"))
}

// tryPortraits prints applications whose photos are noise, which keeps its size in a PDF.
func tryPortraits(t *trials) {
	const fitting, applicants = 520, 620
	tokens, honor := t.cohortOf2010(applicants, applicants), t.newHonor(t.create("/v1/forms", `{"type":"apply","fields":[]}`), "")
	apply := func(from, to int) {
		noise, random := image.NewGray(image.Rect(0, 0, 420, 420)), rand.NewChaCha8([32]byte{byte(from)})
		for n := from; n < to; n++ {
			_, _ = random.Read(noise.Pix) // it cannot fail
			var photo bytes.Buffer
			require.NoError(t, jpeg.Encode(&photo, noise, &jpeg.Options{Quality: 80}))
			t.send(t.setPhoto(tokens[n], photo.Bytes()))
			t.call(post("/v1/users/me/honors", tokens[n], `{"honor_id":%s,"fill_content":{}}`, honor))
		}
	}
	const order = `{"kind":"applications","year":"2026"}`
	apply(0, fitting)
	t.batch("applications with nearly 64 MiB of photos, as one PDF", t.admin, order, fmt.Sprintf(`"done":%d,`, fitting))
	apply(fitting, applicants)
	t.batch("applications with more photos", t.admin, order, "64 MiB")
}

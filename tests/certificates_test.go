package tests

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/internal/testkit"
)

func TestAScannedCertificateIsValidUntilItIsTakenBack(t *testing.T) {
	testkit.Need(t, "zbarimg", "pdftoppm")
	server := start(t)
	picture := func(width int) int64 { return server.Admin.Upload("a.png", string(testkit.Noise(t, width, 20))) }
	server.Admin.Put("/letterhead", J{"department": "示例系", "crest_file_id": picture(20), "background_file_id": picture(30)}).Is(200)
	fund, winner := server.Scholarship(server.Form("thanks"), J{"name": "示例奖学金"}), server.Student(J{"name": "王芃"})
	award := path("users", winner.ID, "scholars", fund)
	winner.Get(award + "/certificate.pdf").Is(409)
	server.Admin.Post(path("users", winner.ID, "scholars"), J{"scholar_id": fund}).Is(201)

	certificate := winner.Get(award + "/certificate.pdf?language=en").Is(200).Body
	address := testkit.Scan(t, certificate)
	assert.Contains(t, testkit.TextOf(t, certificate), address, "it is printed too")
	page, ours := strings.CutPrefix(address, server.URL)
	require.True(t, ours, address)
	stranger, api := server.Visit(nil), strings.Replace(page, "/verify/", "/certificates/", 1)
	checked := stranger.Open(page).Is(200).Sees("is valid", "王芃", "示例奖学金").Lacks(winner.StudentID)
	assert.Contains(t, checked.Header.Get("X-Robots-Tag"), "noindex")
	assert.Equal(t, true, server.Anonymous.Get(api).Is(200).Get("valid"))

	server.Admin.Delete(award).Is(204)
	stranger.Open(page).Is(200).Sees("no longer valid").Lacks("王芃")
	assert.NotContains(t, server.Anonymous.Get(api).Is(200).Object(""), "name")
	assert.Equal(t, false, server.Anonymous.Get(api).Get("valid"))
}

func TestWrongCodesAreLimitedAcrossThePageAndTheAPI(t *testing.T) {
	server := start(t, "LAUREL_RATE_LIMIT=0")
	server.Clock.Advance(time.Minute - time.Duration(server.Clock.Now().Second())*time.Second) // to the start of a minute
	stranger := server.Visit(nil)
	for range 10 {
		server.Anonymous.Get("/certificates/WRONG").Is(404)
		stranger.Open("/verify/WRONG").Is(404)
	}
	assert.NotEmpty(t, server.Anonymous.Get("/certificates/WRONG").Is(429).Header.Get("Retry-After"))
	stranger.Open("/verify/WRONG").Is(429)
	server.Clock.Advance(time.Minute)
	stranger.Open("/verify/WRONG").Is(404)
}

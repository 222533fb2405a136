package pages

import (
	"bytes"
	"fmt"
	"image/jpeg"
	"net/http"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/internal/testkit"
	"laurel/tests/internal/rig"
)

func TestAHEICPhotoIsShown(t *testing.T) {
	testkit.Slow(t)
	server := start(t)
	isThePicture := func(r *rig.Response) {
		t.Helper()
		size, err := jpeg.DecodeConfig(bytes.NewReader(r.Is(http.StatusOK).Body))
		require.NoError(t, err)
		assert.Equal(t, []any{"image/jpeg", 512, 256}, []any{r.Header.Get("Content-Type"), size.Width, size.Height})
	}
	asked, student := server.Form("apply", J{"type": 8}), server.Student()
	honor, file := server.Honor(asked), student.Upload("IMG_0001", string(testkit.HEIC))
	application, preview := student.Apply(honor, asked, file).ID(), path("files", file, "preview")

	office := server.Visit(server.Admin)
	office.Open(path("honors", honor, "applications", application)).Says(`src="` + preview + `"`)
	isThePicture(office.Open(preview).Response)
	assert.Equal(t, testkit.HEIC, office.Open(path("files", file)).Body, "what was handed in stays as it was")
	server.Visit(server.Student()).Open(preview).Is(http.StatusForbidden)

	server.Visit(student).Open("/profile/photo").Form("photo").Set("file", fmt.Sprint(student.Upload("me.heic", string(testkit.HEIC)))).Send().Sees("Your photo is saved")
	isThePicture(student.Get("/users/me/photo"))
}

func TestAmountsAreInTheDepartmentsCurrency(t *testing.T) {
	server := start(t, "LAUREL_CURRENCY=eur")
	winner, fund := server.Student(), server.Scholarship(server.Form("thanks"), J{"amount": 150000})
	server.Admin.Post(path("users", winner.ID, "scholars"), J{"scholar_id": fund}).Is(http.StatusCreated)
	server.Visit(winner).Open("/?lang=zh-CN").Sees("1,500.00 EUR")
	assert.Contains(t, rig.NewSite(t, "LAUREL_CURRENCY=yuan").Run("", "serve").Stderr, "not the code of a currency")
}

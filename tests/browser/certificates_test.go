package browser

import (
	"net/http"
	"strings"
	"testing"

	"laurel/tests/internal/rig"
)

func TestTheLetterheadsPreviewFollowsTheForm(t *testing.T) {
	server := start(t)
	admin, asked := server.Admin, server.Form("apply")
	winner := server.Student(J{"name": "阿卜杜热合曼·买买提艾力", "class": "无61"})
	honor, fund := server.Honor(asked, J{"year": "2026"}), server.Scholarship(server.Form("thanks"), J{"year": "2026"})
	winner.Apply(honor, asked, "text").Is(http.StatusCreated)
	admin.Put(path("users", winner.ID, "honors", honor), J{"state": "success"}).Is(http.StatusOK)
	admin.Post(path("users", winner.ID, "scholars"), J{"scholar_id": fund}).Is(http.StatusCreated)
	admin.Get(path("honors", honor, "certificates.pdf")).Is(http.StatusOK)
	verify := strings.TrimPrefix(admin.Get("/certificates?year=2026&number=2026-0001").Strings("", "verify_url")[0], server.URL)
	sweep(t, server, []visit{
		{admin, "/letterhead"}, {admin, "/certificates"}, {admin, path("honors", honor, "certificates")},
		{admin, path("scholarships", fund, "certificates")}, {nil, verify},
	}, "letterhead", "certificates")

	b := signedIn(t, server, admin).open("/letterhead").fill("Department in English", "Physics").attach("Crest", "crest.png", rig.Drawing(1))
	b.until(`/crest_file_id=[1-9].*department_en=Physics/.test(document.querySelector("[data-sample]").href)`)
	b.press("A letter").until(`/letter\.pdf\?.*Physics/.test(document.querySelector("[data-sample]").href)`)
}

package pages

import (
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/tests/internal/rig"
)

func TestADonorsLinkFromMadeToWithdrawn(t *testing.T) {
	server := start(t, "LAUREL_LOG_LEVEL=debug")
	asked, winner := server.Form("thanks"), server.Student(J{"name": "<b>张三</b>"})
	fund, office := server.Scholarship(asked, J{"year": "2026", "donor": "Oak Trust", "amount": 150000}), server.Staff("scholarship", "export")
	server.Admin.Post(path("users", winner.ID, "scholars"), J{"scholar_id": fund}).Is(http.StatusCreated)
	letter := path("users", winner.ID, "scholars", fund, "thankletter")
	winner.Post(letter, J{"fill_content": asked.Answers("<i>Thank you</i>")})
	office.Put(letter+"/review", J{"state": "accepted"}).Is(http.StatusOK)

	desk := server.Visit(office)
	desk.Open("/donors").Sees("Make the 1 missing link").Form("links").Send().Sees("1 link is made", "Copy the link").Lacks("missing link")
	assert.Len(t, desk.Open("/donors/reports.zip?year=2026").Unzip(), 1)
	_, address, _ := strings.Cut(office.Get(path("scholars", fund, "donor_links")).String("0.url"), "/donor?")
	code := strings.TrimPrefix(address, "code=")
	require.Len(t, code, 26)
	assert.Contains(t, string(desk.Open("/donors/links.xlsx?year=2026").Unzip()["xl/worksheets/sheet1.xml"]), code)
	server.Visit(server.Staff("export")).Open("/donors").Sees("Oak Trust").Lacks("Copy the link")

	donor := server.Visit(nil)
	page := donor.Open("/donor?"+address).Sees("Dear Oak Trust", "<b>张三</b>", "1,500.00 CNY", "<i>Thank you</i>").Lacks(winner.StudentID, "Sign in")
	printed := donor.Open("/donor/report.pdf?" + address).Is(http.StatusOK)
	assert.Equal(t, "application/pdf", printed.Header.Get("Content-Type"))
	server.Admin.Put("/letterhead", J{"crest_file_id": server.Admin.Upload("crest.png", string(rig.Drawing(1)))}).Is(http.StatusOK)
	donor.Open("/donor?" + address).Says("/donor/crest?" + address)
	assert.Equal(t, rig.Drawing(1), donor.Open("/donor/crest?"+address).Body)
	for _, header := range []http.Header{page.Header, printed.Header} {
		assert.Equal(t, "no-referrer", header.Get("Referrer-Policy"))
		assert.Contains(t, header.Get("X-Robots-Tag"), "noindex")
	}

	desk.Open(path("scholarships", fund, "donor")).Form("withdraw").Send().Sees("The link no longer works")
	donor.Open("/donor?" + address).Is(http.StatusNotFound).Sees("send you a new one").Lacks("张三")
	donor.Open("/donor/report.pdf?" + address).Is(http.StatusNotFound)
	assert.NotContains(t, string(server.Admin.Get("/audit?per_page=200").Is(http.StatusOK).Says("donor_links").Body), code)
	assert.Contains(t, server.Log.String(), "/donor/report.pdf")
	assert.NotContains(t, server.Log.String(), code)

	// Twice the limit, since a minute may end meanwhile.
	limited := false
	for range 121 {
		limited = limited || donor.Open("/donor?code=GUESS").Status == http.StatusTooManyRequests
	}
	assert.True(t, limited)
}

func TestApplicationsArePrintedFromThePages(t *testing.T) {
	server := start(t)
	asked, student := server.Form("apply"), server.Student()
	honor := server.Honor(asked, J{"name": "Oak Prize"})
	student.Apply(honor, asked, "Why I apply")
	sheet := path("users", student.ID, "applications", honor) + ".pdf?sheet=true"
	server.Visit(student).Open(path("results/honors", honor)).Says(sheet)
	server.Visit(student).Open(sheet).Is(http.StatusOK)

	office, order := server.Visit(server.Admin), "/downloads/applications?honor_id="+path(honor)[1:]
	office.Open(path("honors", honor)).Says(order)
	office.Open(order).Form("applications").Send().Sees("Applications for Oak Prize")
	office.Open("/downloads/applications").Form("applications").Send().Sees("Applications of 20")
}

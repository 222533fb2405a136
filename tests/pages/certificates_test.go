package pages

import (
	"net/http"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestTheLetterheadIsPreviewedUnsavedAndThenSaved(t *testing.T) {
	server := start(t)
	office := server.Visit(server.Admin)
	office.Open("/letterhead").Form("letterhead").Set("department", "示例系").Send().Sees("The letterhead is saved")
	assert.Equal(t, J{"department": "示例系"}, server.Admin.Get("/letterhead").Object(""), "the color picker adds nothing by itself")

	stored := office.Open("/letterhead/certificate-zh.pdf").Is(http.StatusOK)
	assert.NotEqual(t, stored.Header.Get("ETag"), office.Open("/letterhead/certificate-zh.pdf?department=Other").Is(http.StatusOK).Header.Get("ETag"))
	office.Open("/letterhead/letter.pdf?department=Other").Is(http.StatusOK)
	office.Open("/letterhead/bought.pdf?department=&certificate_offset_x=99").Is(http.StatusBadRequest).Sees("Move right, in mm", "between -50 and 50")
	assert.Equal(t, "示例系", server.Admin.Get("/letterhead").String("department"))
	server.Visit(server.Student()).Open("/letterhead/certificate-zh.pdf").Is(http.StatusForbidden)
}

func TestTheOfficeAndTheWinnerFindTheCertificates(t *testing.T) {
	server := start(t)
	asked, winner := server.Form("apply"), server.Student(J{"name": "Ada"})
	honor := server.Honor(asked, J{"year": "2026"})
	winner.Apply(honor, asked, "text").Is(http.StatusCreated)
	own, office, register := server.Visit(winner), server.Visit(server.Admin), path("honors", honor, "certificates")
	own.Open(path("results", "honors", honor)).Lacks("My certificate")
	office.Open(register).Sees("There are no certificates yet")

	server.Admin.Put(path("users", winner.ID, "honors", honor), J{"state": "success"}).Is(http.StatusOK)
	own.Open(path("results", "honors", honor)).Sees("My certificate")
	printed := office.Open(register).Sees("Ada", "Given when it is first printed").Form("print").Set("text_only", "true").Send().Is(http.StatusOK)
	assert.Equal(t, register+".pdf?language=en&text_only=true", printed.Address)
	own.Open(path("results", "honors", honor, "certificate.pdf")).Is(http.StatusOK)
	office.Open("/certificates").Sees("Ada", "2026-0001").Form("print").Send().Sees("Certificates")
	assert.Equal(t, []string{"certificates"}, server.Admin.Get("/batches").Strings("", "kind"))
}

package pages

import (
	"net/http"
	"testing"
)

func TestTheDeskOffersTheYearsAndShowsADecidedApplicationAsDecided(t *testing.T) {
	server := start(t)
	asked, ada := server.Form("apply"), server.Student(J{"name": "Ada"})
	honor := server.Honor(asked, J{"year": "2025"})
	ada.Apply(honor, asked, "text")
	server.Admin.Put(path("users", ada.ID, "honors", honor), J{"state": "success"}).Is(http.StatusOK)
	server.Visit(server.Admin).Open("/screening?year=2025&screening_state=all").Sees("Ada", "Awarded").Says(`<option value="2025" selected>`)
}

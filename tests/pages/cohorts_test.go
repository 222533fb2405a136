package pages

import (
	"net/http"
	"testing"

	"github.com/stretchr/testify/assert"

	"laurel/tests/internal/rig"
)

func TestCohortsArePickedAndANewOneIsTyped(t *testing.T) {
	server := start(t)
	office := server.Visit(server.Admin)
	first := office.Open("/users/new").Form("user").Set("name", "Ada").Set("student_id", "a1").Send().Sees("Cohort or type: This is required")
	first.Form("user").Set("cohort", "another").Set("group", "2026级").Set("type", "graduate").Send().Sees("The account is created")
	server.User()
	server.User()
	honor, fund := server.Honor(server.Form("apply"), J{"group_quota": []J{rig.Seats("2030", 4)}}), server.Scholarship(server.Form("thanks"))

	settings := path("honors", honor, "settings")
	for _, page := range []string{"/users/new", "/users/invitations", "/honors/new", settings, path("scholarships", fund, "settings")} {
		office.Open(page).Sees("2016 undergraduate (2) 2026 graduate (1)", "Another…")
	}
	office.Open("/users?group=2026").Sees("Year of entry All 2016 2026", "1 person")
	office.Open("/tasks/new").Sees("Years of entry 2016 2026")
	server.Visit(server.Student()).Open("/tasks/new").Is(http.StatusOK).Lacks("2026")

	form := office.Open(settings).Form("honor").Set("group_quota", "0", "new")
	form.Set("group_quota.new.cohort", "graduate:2026").Set("group_quota.new.quota", "1").Send().Is(http.StatusOK)
	saved := server.Admin.Get(path("honors", honor))
	assert.Equal(t, []string{"2030", "2026"}, saved.Strings("group_quota", "group"), "a cohort without students stays")
	assert.Equal(t, []string{"undergraduate", "graduate"}, saved.Strings("group_quota", "type"))
}

package pages

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestAUserSeesAndFreesTheirSpaceAndTheOfficeRaisesIt(t *testing.T) {
	s := start(t, "LAUREL_USER_QUOTA_MIB=1")
	student, form := s.Student(), s.Form("apply")
	student.Post("/users/me/forms", J{"form_id": form.ID, "fill_content": form.Answers(strings.Repeat("a", 51_200))}).Is(201)
	student.Post("/batches", J{"kind": "files", "file_ids": []int64{student.Upload("a.txt", "a")}}).Is(202)
	me := s.Visit(student)
	page := me.Open("/profile/storage").Sees("used of 1 MB", "Answers to forms", "50 KB", "1 file")
	page.Form("delete-fill").Send().Lacks("Answers to forms").Form("delete-batch").Send().Lacks("Prepared download")
	require.Less(t, student.Get("/users/me/storage").Int("used"), int64(5000))

	s.Visit(s.Admin).Open(path("users", student.ID, "edit")).Form("user").Set("quota_mib", "5").Send().Sees("used of 5 MB")
	me.Open("/profile/storage").Sees("used of 5 MB")
}

func TestThePagesSayWhenTheDaysLookupsAreUsedUp(t *testing.T) {
	s := start(t)
	leader, member := s.Student(), s.Student(J{"email": "member@example.edu"})
	team := path("teams", s.Admin.Post("/teams", J{"title": "team", "leader": leader.ID}).ID())
	club := path("organizations", leader.Post("/organizations", J{"name": "club"}).ID())
	leader.Post(club+"/members", J{"email": "member@example.edu", "status": "creator"}).Is(201)
	pages := s.Visit(leader)
	pages.Open(team).Form("member").Set("person_id", "nobody").Send().Sees("Nobody has")
	for range 58 {
		leader.Get("/tasks?creator_user_phone_number=13123456789").Is(200)
	}
	require.NotEmpty(t, leader.Post(team+"/members", J{"student_id": member.StudentID}).Is(429).Header.Get("Retry-After"))
	pages.Open(team).Form("member").Set("person_id", member.StudentID).Send().Sees("60 people a day")
	pages.Open(club).Form("member").Set("email", "a@example.edu").Send().Sees("60 people a day")
	s.Visit(member).Open(club).Form("leave").Send().Sees("You have left")
}

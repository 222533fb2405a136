package tests

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/tests/internal/rig"
)

func newProject(s *rig.Server, leader, funding int64) int64 {
	return s.Admin.Post("/projects", J{"topic": "接收机", "leader": leader, "funding": funding}).ID()
}

func TestAProjectAndItsFunding(t *testing.T) {
	s := start(t)
	leader := s.Student()
	s.Admin.Post("/projects", J{
		"leader": 999, "funding": 0.5, "code_uri": "javascript:alert(1)", "application_date": "2018-03-01", "deadline": "2018-2-22",
	}).Is(400).Blames("topic", "leader", "funding", "code_uri", "deadline")

	created := s.Admin.Post("/projects", J{
		"topic": "a big project", "leader": leader.ID, "subject": 1, "funding": 50000,
		"application_date": "2018-01-06", "start_date": "2018-2-22", "deadline": "2018-09-01",
	})
	project := path("projects", created.ID())
	funding := project + "/funding"
	require.Subset(t, created.Object(""), J{"start_date": "2018-02-22", "funding": 50000.0, "balance": 50000.0})

	for _, amount := range []any{-0.5, "12", nil} {
		leader.Post(funding, J{"amount": amount, "purpose": "探头"}).Is(400).Blames("amount")
	}
	once, expense := leader.With("Idempotency-Key", "k"), J{"amount": -12000, "purpose": "探头", "date": "2018-3-1"}
	spent := once.Post(funding, expense).ID()
	require.Equal(t, spent, once.Post(funding, expense).ID())

	shown := leader.Get(project).Object("")
	shown["balance"], shown["code_uri"] = 1e9, "https://git.example.edu/a"
	require.EqualValues(t, 38000, leader.Put(project, shown).Is(200).Int("balance"))
	reversal := s.Admin.Post(funding+path(spent, "reversal"), J{"note": "记重了"}).Is(201).Int("id")
	require.Equal(t, []int64{reversal}, leader.Get(funding+"?kind=expense").Ints("", "reversed_by"))
	leader.Delete(path("projects", newProject(s, leader.ID, 0))).Is(204)
}

func TestTeamsAndWhatTheirMembersMayRead(t *testing.T) {
	s := start(t)
	leader, member := s.Student(), s.Student()
	ours := s.Admin.Post("/projects", J{"topic": "ours", "leader": s.Admin.ID, "subject": 510, "funding": 100, "deadline": "2018-09-01"}).ID()
	theirs := newProject(s, s.Admin.ID, 0)
	id := s.Admin.Post("/teams", J{"leader": leader.ID, "title": "a wonderful team", "description": "we can", "slogan": "do a project"}).ID()
	team := path("teams", id)
	seat := team + path("members", member.ID)

	leader.Post(team+"/members", J{"person_id": 999}).Is(400).Blames("person_id")
	leader.Post(team+"/members", J{"student_id": member.StudentID, "position": 9, "jobs": "do something"}).Is(201)
	leader.Post(team+"/members", J{"person_id": member.ID}).Is(409)
	require.Subset(t, leader.Put(seat, J{"position": 5}).Is(200).Object(""), J{"position": 5.0, "jobs": "do something", "team_id": float64(id)})
	require.Equal(t, []int64{leader.ID, member.ID}, member.Get(team+"/members").Ints("", "person_id"))

	leader.Post(team+"/projects", J{"project_id": theirs}).Is(403)
	s.Admin.Post(team+"/projects", J{"project_id": ours, "team_id": 999}).Is(400).Blames("team_id")
	s.Admin.Post(team+"/projects", J{"project_id": ours, "team_id": s.Admin.Get(team).Int("id")}).Is(201)
	s.Admin.Post(team+"/projects", J{"project_id": ours}).Is(409)
	receipt := s.Admin.Upload("receipt.txt", "0.01")
	s.Admin.Post(path("projects", ours, "funding"), J{"amount": -1, "purpose": "焊锡", "receipt_file_id": receipt}).Is(201)
	require.Equal(t, []int64{ours}, member.Get("/projects").Ints("", "id"))
	member.Get(path("files", receipt)).Is(200)
	member.Post(path("projects", ours, "funding"), J{"amount": -1, "purpose": "x"}).Is(403)
	member.Put(team, J{"leader": member.ID}).Is(403)
	for query, want := range map[string][]int64{
		fmt.Sprint("team_id=", id): {ours}, fmt.Sprint("leader=", leader.ID): {}, "subject=510": {ours}, "deadline_lower=2018-9-1": {ours}, "sort=balance": {theirs, ours},
	} {
		assert.Equal(t, want, s.Admin.Get("/projects?"+query).Ints("", "id"), query)
	}
	require.Equal(t, 1, s.Admin.Get(fmt.Sprint("/teams?person_id=", member.ID)).Len())

	s.Admin.Delete(team + path("members", leader.ID)).Is(409).Says("successor")
	leader.Put(team, J{"leader": member.ID}).Is(200)
	leader.Delete(team + "/members/me").Is(204)
	require.Equal(t, 0, leader.Get("/teams").Len())
	leader.Get(path("files", receipt)).Is(403)

	member.Delete(team).Is(409).Says("project")
	member.Delete(team + path("projects", ours)).Is(204)
	member.Get(path("projects", ours)).Is(403)
	member.Delete(team).Is(204)
}

func TestFiftyExpensesRaceForMoneyForTen(t *testing.T) {
	s := start(t)
	project := path("projects", newProject(s, s.Admin.ID, 1099))
	require.Equal(t, map[int]int{201: 10, 409: 40}, rig.Together(50, func(int) *rig.Response {
		return s.Admin.Post(project+"/funding", J{"amount": -100, "purpose": "焊锡"})
	}))
	require.EqualValues(t, 99, s.Admin.Get(project).Int("balance"))
	require.Equal(t, 11, s.Admin.Get(project+"/funding").Len())
}

func TestTheRoutesOfTheFinanceDesk(t *testing.T) {
	s := start(t)
	student := funded(s, 500)
	payout := s.Admin.Post("/payouts", J{"student_id": student.StudentID, "amount": 200}).Is(201)
	require.Subset(t, payout.Object(""), J{"user_id": float64(student.ID), "amount": 200.0, "balance": 300.0})
	s.Admin.Post(path("deposits", payout.ID(), "reversal"), J{"note": "no deposit"}).Is(404)
	s.Admin.Post(path("payouts", payout.ID(), "reversal"), J{"note": "never sent"}).Is(201)
	require.Equal(t, []string{"deposit", "payout", "reversal"}, student.Get("/users/me/statement").Strings("", "kind"))
	require.Equal(t, []int64{500}, s.Admin.Get(fmt.Sprint("/deposits?user_id=", student.ID)).Ints("", "amount"))
}

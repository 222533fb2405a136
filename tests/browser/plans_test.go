package browser

import (
	"net/http"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestAPlanIsPinnedExportedAndApplied(t *testing.T) {
	server := start(t)
	ada := server.User(J{"name": "Ada", "gpa": 95, "class": "无61"})
	ben := server.User(J{"name": "Ben", "gpa": 85, "student_id": "102"})
	server.User(J{"name": "蔡一诺", "gpa": 85, "student_id": "103"})
	thanks := server.Form("thanks")
	general := server.Scholarship(thanks, J{"year": "2026", "name": "General", "amount": 800000, "budget": 850000})
	server.Scholarship(thanks, J{"year": "2026", "name": "致远奖学金", "amount": 500000, "budget": 1000000, "eligibility": J{"min_gpa": 90}})
	byHand := server.Scholarship(thanks, J{"year": "2026", "name": "Open", "amount": 100000})
	first := server.Admin.Post("/allocation_plans", J{"year": "2026", "rank_by": "gpa"}).Is(http.StatusCreated).ID()
	plan := path("plans", server.Admin.Post("/allocation_plans", J{
		"year": "2026", "rank_by": "gpa", "goal": "most_money", "based_on": first, "bans": []J{{"user_id": ada, "scholar_id": general}},
	}).Is(http.StatusCreated).ID())

	admin := server.Admin
	sweep(t, server, []visit{
		{admin, "/plans"}, {admin, "/plans/new"}, {admin, plan}, {admin, plan + "/students"}, {admin, plan + path("students", ada)},
	}, "plans")

	b := signedIn(t, server, admin).open(plan+path("students", ben)).click("Ban").sees("What changed", "蔡一诺", "has banned them")
	b.open(path("plans", first))
	assert.Equal(t, "PK", string(b.download("Export for the meeting")[:2]))
	b.confirm("Apply the plan").sees("the winners are told")

	b.open(path("scholarships", byHand)).fill("A list of ids", "102\n103").click("Give it to them all").sees("2 students")
	b.in("蔡一诺").confirm("Take back").sees("taken back")
	assert.Contains(t, eval[string](b, "document.querySelector(':target').textContent"), "Ben", "the page keeps its place")
}

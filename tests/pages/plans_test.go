package pages

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/tests/internal/rig"
)

func TestTheOfficeWorksOnAPlanAndAppliesIt(t *testing.T) {
	server := start(t)
	office := server.Visit(server.Admin)
	office.Open("/plans/new").Sees("Create the scholarships first")
	ada, ben := server.Student(J{"name": "Ada", "gpa": 95}), server.Student(J{"name": "Ben", "gpa": 85})
	server.Student(J{"name": "Cai", "gpa": 80})
	thanks := server.Form("thanks")
	general := server.Scholarship(thanks, J{"name": "General", "amount": 80000, "budget": 80000})
	top := server.Scholarship(thanks, J{"name": "Top", "amount": 50000, "budget": 50000})
	office.Open(path("scholarships", top, "settings")).Form("scholarship").Set("eligibility.min_gpa", "90").Send().Sees("saved")

	plan := office.Open("/plans/new").Form("plan").Send().Sees("800.00 to 1 student", "Gives out 500.00 more", "2 of 2: it needs GPA to be at least 90")
	plan = plan.Form("switch").Send().Sees("1,300.00 to 2 students", "What changed since plan", "+800.00", "-300.00")

	students := office.Open(plan.Address+"/students?q=Ben").Form("ban").Send().Sees("Cai", "+800.00", "has banned them from General")
	assert.Contains(t, students.Address, "?q=Ben", "the list keeps its place")
	why := office.Open(plan.Address + path("students", ada.ID)).Sees("Ranked below them: Ben")
	why.Form("pin").Set("scholar_id", fmt.Sprint(general)).Send().Sees("Pinned by the office", "-800.00")
	why.Form("pin").Set("user_id", fmt.Sprint(ben.ID)).Set("scholar_id", fmt.Sprint(top)).Send().Is(409).Sees("Ben", "at least 90")

	server.Admin.Put(path("users", ben.ID), J{"gpa": 86}).Is(200)
	plan = plan.Form("apply").Send().Is(409).Sees("out of date", "Ben").Form("again").Send().Sees("Everyone gets what they got before")
	plan = plan.Form("apply").Send().Sees("the winners are told")
	require.Equal(t, general, ben.Get("/users/me/scholars").Int("0.scholar_id"))

	server.Admin.Delete(path("users", ben.ID, "scholars", general)).Is(204)
	refill := plan.Form("again").Send().Sees("800.00 to 1 student", "must not get General")
	office.Open(refill.Address + path("students", ben.ID)).Sees("has banned them")
	plan.Form("undo").Send().Sees("taken back")
	require.Zero(t, ada.Get("/users/me/scholars").Len())
}

func TestAllocatingByHandWarnsOfASecondAward(t *testing.T) {
	server := start(t)
	form, thanks := server.Form("apply"), server.Form("thanks")
	honor := server.Honor(form)
	ada, ben, cai := server.Student(J{"name": "Ada"}), server.Student(J{"name": "Ben"}), server.Student(J{"name": "Cai"})
	for i, student := range []*rig.Client{ada, ben, cai} {
		student.Apply(honor, form, "请考虑我").Is(201)
		server.Admin.Put(path("users", student.ID, "honors", honor), J{"state": "success", "score": 91.5 - float64(i)}).Is(200)
	}
	server.Admin.Post(path("users", ben.ID, "scholars"), J{"scholar_id": server.Scholarship(thanks, J{"name": "Earlier"})}).Is(201)
	fund := server.Scholarship(thanks, J{"amount": 100, "requires_honor_ids": []int64{honor}})
	winners := func() int { return server.Admin.Get(path("scholars", fund, "recipients")).Len() }

	page := server.Visit(server.Admin).Open(path("scholarships", fund)).Sees(ada.StudentID, "score 91.5", "Has Earlier")
	page.Form("allocate").Set("user_id", ben.StudentID).Send().Sees("Ben already has Earlier this year")
	page.Form("paste").Set("student_ids", ada.StudentID+"\r\n404\r\n").Send().Sees(`"404"`)
	asked := page.Form("paste").Set("student_ids", ada.StudentID+"\r\n"+ben.StudentID+"\t\r\n").Send().Sees("Ben already has Earlier this year")
	require.Zero(t, winners())
	asked.Form("paste").Set("confirmed", "yes").Send().Sees("allocated to 2 students").Form("candidate").Send()
	require.Equal(t, 3, winners())
}

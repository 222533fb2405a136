package pages

import (
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"laurel/tests/internal/rig"
)

func TestASmallDepartmentSeesOnlyItsOwnStages(t *testing.T) {
	server := start(t)
	office := server.Visit(server.Admin)
	office.Open("/").Sees("Getting started")
	asked := server.Form("apply")
	server.Student().Apply(server.Honor(asked, J{"name": "Merit", "year": "2026"}), asked, "text")
	office.Open("/").Sees("The year 2026", "1 application.", "Close now", "Decisions").Lacks("Screening", "Sharing out", "Publication", "Thank-you letters")
	require.Equal(t, "true", office.Open("/honors/new").Form("honor").Get("hold_results"))
}

func TestTickedHonorsAreDecidedAsPreviewedOrNotAtAll(t *testing.T) {
	server := start(t)
	asked, first, second := server.Form("apply"), server.Student(J{"name": "Ada"}), server.Student(J{"name": "Ben"})
	ready := server.Honor(asked, J{"name": "Ready", "year": "2025/2026", "group_quota": []J{rig.Seats("2016", 1)}, "hold_results": true})
	late := server.Honor(asked, J{"name": "Late", "year": "2025/2026"})
	score := func(student *rig.Client, score int) {
		server.Admin.Put(path("users", student.ID, "honors", ready), J{"score": score}).Is(http.StatusOK)
	}
	first.Apply(ready, asked, "text")
	second.Apply(ready, asked, "text")
	score(first, 90)
	score(second, 80)
	first.Apply(late, asked, "text")

	office := server.Visit(server.Admin)
	tick := func(action string) *rig.Page {
		return office.Open("/honors").Form(action).Set("ticked_id", fmt.Sprint(ready, ",", late)).Send().Is(http.StatusOK)
	}
	tick("decide").Sees("2 honors are left as they are", "Applications are open until")
	tick("close").Form("action").Set("end_extensions", "true").Send().Sees("Nothing is done yet").Form("action").Send().Sees("Honors closed: 2.", "To decide", "To score")

	shown := tick("decide").Sees("Awarded: 1. Not awarded: 1.", "Ada", "Applications without a score: 1.").Lacks("Ben")
	score(second, 95)
	again := shown.Form("action").Send().Is(http.StatusConflict).Sees("Nothing was changed", "Ben")
	again.Form("action").Send().Sees("Honors decided: 1.", "To publish")
	tick("publish").Form("action").Send().Sees("Honors published: 1.", "Finished")
	require.Equal(t, "success", second.Get(path("users/me/honors", ready)).String("state"))
	require.EqualValues(t, 2, server.Admin.Get("/years/2025%2F2026").Int("honor_count"))
}

func TestTheNextYearIsShownBeforeItIsSaved(t *testing.T) {
	server := start(t)
	server.Honor(server.Form("apply"), J{"year": "2025-2026", "start_time": "2025-09-01T08:00:00+08:00", "end_time": "2025-09-20T12:00:00+08:00"})
	fund := server.Scholarship(server.Form("thanks"), J{"year": "2025-2026", "name": "Laurel Fund"})
	office := server.Visit(server.Admin)
	shown := office.Open("/years/copy").Sees("2016 undergraduate → 2017 undergraduate", "2026-09-20", "Laurel Fund")
	server.Admin.Get("/years/2026-2027").Is(http.StatusNotFound)
	shown.Form("copy").Send().Sees("Copied to 2026-2027", "The year 2026-2027", "2017 undergraduate It has seats, and no students yet")
	office.Open("/years/copy?year=2025-2026").Is(http.StatusOK).Sees("has honors or scholarships already")

	tick := func(action string) *rig.Page {
		return office.Open("/scholarships?year=2025-2026").Form(action).Set("ticked_id", fmt.Sprint(fund)).Send()
	}
	tick("reschedule").Form("action").Set("letter_deadline", "2026-03-01T12:00").Send().Sees("2026-03-01 12:00").Form("action").Send().Sees("Scholarships changed: 1.")
	tick("copy").Form("copy").Set("to", "2030").Send().Sees("2031-03-01 12:00").Form("copy").Send().Sees("Copied to 2030")
	tick("delete").Form("action").Send().Sees("Scholarships deleted: 1.")
}

func TestScholarshipsAreImportedAfterAPreview(t *testing.T) {
	server := start(t)
	server.Scholarship(server.Form("thanks"), J{"year": "2026", "name": "Old", "amount": 100, "group_quota": []J{rig.Seats("2016", 2)}})
	office := server.Visit(server.Admin)
	upload := func(content string) *rig.Page {
		return office.Open("/scholarships/import").Form("import").Set("file", fmt.Sprint(server.Admin.Upload("a.csv", content))).Send()
	}
	upload("name,amount\nNew,lots\n").Sees("Row 2", "is not an amount")
	upload("name,amount\nOld,2\nNew,3\n").Sees("1.00 → 2.00").Form("import").Send().Sees("1 added, 1 updated", "New")

	exported := upload(string(server.Admin.Get("/scholars?format=csv").Is(http.StatusOK).Body))
	exported.Sees("0 added", "0 updated", "2 unchanged", "read as cents")
	sheet := rig.File{Name: "a.xlsx", Content: office.Open("/scholarships/sheet?year=2026").Body}
	require.EqualValues(t, 2, server.Admin.Post("/scholars/imports?year=2027", sheet).Is(http.StatusOK).Int("created"))
}

func TestLaterStagesAppearOnceTheDepartmentUsesThem(t *testing.T) {
	server := start(t)
	office, winner := server.Visit(server.Admin), server.Student(J{"group": "2015"})
	fund := server.Scholarship(server.Form("thanks"), J{"year": "2026", "amount": 100, "donor": "Laurel Fund", "group_quota": []J{rig.Seats("2015", 1)}})
	office.Open("/").Sees("Scholarships Your turn").Lacks("Post the scholarships", "Pay the winners")
	server.Admin.Post(path("users", winner.ID, "scholars"), J{"scholar_id": fund}).Is(http.StatusCreated)
	office.Open("/").Sees("Handed in: 0 of 1", "If you need it: Post the scholarships Print the certificates Pay the winners Make the donors' reports")

	server.Admin.Post("/notices", J{"title": "Winners", "scholar_ids": []int64{fund}, "end_time": time.Now().Add(time.Hour).Unix()}).Is(http.StatusCreated)
	server.Admin.Post(path("scholars", fund, "donor_links"), J{}).Is(http.StatusCreated)
	office.Open("/").Sees("Notice of the scholarships Under way Winners It is up until", "Donors' reports Done Scholarships reported on: 1 of 1.")

	server.Admin.Post("/years/2026/copy", J{"to": "2027"}).Is(http.StatusOK)
	office.Open("/").Sees("Notice of the scholarships Later", "Donors' reports Later", "2016 undergraduate It has seats, and no students yet").Lacks("Payment Later")
	server.Student()
	office.Open("/").Sees("Roster Your turn", "2015 undergraduate Still on the roster")
}

func TestOneHonorWithNoCommitteeIsRunFromHome(t *testing.T) {
	server := start(t)
	asked, ada := server.Form("apply"), server.Student(J{"name": "Ada"})
	honor := server.Honor(asked, J{"name": "Merit", "year": "2026"})
	for _, applicant := range []*rig.Client{ada, server.Student(), server.Student()} {
		applicant.Apply(honor, asked, "text")
	}
	server.Admin.Post("/years/2026/actions", J{"action": "close"}).Is(http.StatusOK)
	office := server.Visit(server.Admin)
	office.Open("/").Sees("Open the ranking").Lacks("Print the certificates", "Post the honors")
	office.Open(path("honors", honor)).Lacks("Turn down the rest")
	server.Admin.Put(path("users", ada.ID, "honors", honor), J{"state": "success"}).Is(http.StatusOK)
	office.Open(path("honors", honor)).Form("rest").Send().Sees("2 not awarded", "Every application is decided")
	office.Open("/").Sees("Awarded: 1.", "Next year", "If you need it: Post the honors Print the certificates").Lacks("Your turn", "Notice of", "Payment ")
}

func TestANewCohortIsAskedForCodesOnce(t *testing.T) {
	server := start(t)
	server.User()
	server.Honor(server.Form("apply"))
	office := server.Visit(server.Admin)
	office.Open("/").Sees("2016 undergraduate Nobody can sign in yet")
	office.Open("/users/invitations?group=2016&type=undergraduate").Form("invite").Send().Sees("Print the slips")
	office.Open("/").Lacks("Nobody can sign in yet")
}

func TestTiesAreSettledTogetherAndWithinTheirSeats(t *testing.T) {
	server := start(t)
	asked := server.Form("apply")
	honor := server.Honor(asked, J{"name": "Merit", "year": "2026", "group_quota": []J{rig.Seats("2016", 2)}})
	var applications []string
	for _, name := range []string{"Ada", "Ben", "Cai"} {
		student := server.Student(J{"name": name})
		applications = append(applications, fmt.Sprint(student.Apply(honor, asked, "text").ID()))
		server.Admin.Put(path("users", student.ID, "honors", honor), J{"score": 80}).Is(http.StatusOK)
	}
	server.Admin.Post("/years/2026/actions", J{"action": "close"}).Is(http.StatusOK)
	office := server.Visit(server.Admin)
	office.Open("/").Sees("Settle the ties")
	give := func(ids ...string) *rig.Page {
		return office.Open("/honors/ties").Form("settle").Set("apply_id", strings.Join(ids, ",")).Send()
	}
	states := func() []string {
		return server.Admin.Get(path("honors", honor, "ranking?sort=student_name")).Strings("", "state")
	}
	give().Sees("Tick at least one student")
	give(applications...).Sees("Merit has not enough seats left")
	give(applications[0], "999").Sees("no longer tied")
	require.Equal(t, []string{"applied", "applied", "applied"}, states())
	give(applications[2]).Sees("Seats given: 1.", "Tie to settle")
	office.Open("/honors/ties").Sees("1 seat is left", "Ada", "Ben").Lacks("Cai")
	give(applications[0]).Sees("Finished")
	require.Equal(t, []string{"success", "fail", "success"}, states())
}

func TestScreeningIsUnderWayWhileApplicationsAreOpen(t *testing.T) {
	server := start(t)
	asked, ada, office := server.Form("apply"), server.Student(), server.Visit(server.Admin)
	honor := server.Honor(asked, J{"screening": true})
	office.Open("/").Sees("Screening Later")
	server.Admin.Put(path("applications", ada.Apply(honor, asked, "text").ID(), "screening"), J{"state": "passed"}).Is(http.StatusOK)
	office.Open("/").Sees("Screening Under way", "Every application so far is screened")
}

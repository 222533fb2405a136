package pages

import (
	"fmt"
	"net/http"
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/tests/internal/rig"
)

func TestTheOfficeSetsAFormulaSharesOutAndHoldsADefence(t *testing.T) {
	server := start(t)
	asked, judge := server.Form("apply"), server.Student(J{"name": "Zhao", "type": "staff"})
	reviewers := []*rig.Client{server.Admin, server.Staff(), server.Staff()}
	id := server.Honor(asked, J{"reviewer_ids": []int64{reviewers[0].ID, reviewers[1].ID, reviewers[2].ID}, "aggregate": "normalized"})
	honor, office := path("honors", id), server.Visit(server.Admin)
	var students []*rig.Client
	var applied []int64
	for i, gpa := range []int{90, 89, 60} {
		students = append(students, server.Student(J{"gpa": gpa, "name": fmt.Sprint("Student ", i)}))
		applied = append(applied, students[i].Apply(id, asked, "text").ID())
	}

	settings := func() *rig.PageForm { return office.Open(honor+"/settings").Form("honor").Set("seat_rule", "percent") }
	settings().Set("seat_number", "150").Send().Sees("between 0 and 100")
	settings().Set("seat_number", "34%").Send().Is(http.StatusOK)
	require.Equal(t, []int64{1}, server.Admin.Get(honor).Ints("group_quota", "quota"))

	gpaAlone := office.Open(honor+"/formula").Form("formula").Set("score_parts", "a").Set("score_parts.a.source", "gpa")
	gpaAlone.Set("score_parts.a.weight", "70").Set("score_parts.a.max", "100").Send().Is(http.StatusConflict).Sees("would count for nothing", "Save anyway?")
	formula := office.Open(honor+"/formula").Form("formula").Set("score_parts", "a", "b").Set("show_scores", "true")
	formula.Set("score_parts.a.source", "gpa").Set("score_parts.a.weight", "80").Set("score_parts.a.max", "100")
	formula.Set("score_parts.b.source", "reviews").Set("score_parts.b.weight", "20").Set("score_parts.b.max", "100").Send().Sees("The formula is saved", "Score 88")

	office.Open(path("honors", id, "shares", reviewers[1].ID)).Form("rule").Set("max", "1").Send().Sees("at most 1")
	share := func(each string) *rig.PageForm {
		return office.Open(honor+"/shares").Form("shares").Set("per_application", each)
	}
	share("3").Send().Sees("All who could take more are at their limit")
	office.Open(path("honors", id, "shares", reviewers[1].ID)).Form("rule").Set("max", "").Send().Lacks("at most 1")
	share("2").Set("second", "1").Send().Sees("Nothing is changed yet", "Would have")
	share("2").Set("calibrate", "").Send().Sees("6 reviews given out", "The scores are normalized")
	server.Admin.Put(honor, J{"aggregate": "mean"}).Is(http.StatusOK)
	office.Open(path("reviews", id)).Sees("0 of 2")

	given := map[int64][]string{applied[0]: {"60", "100"}, applied[1]: {"80", "80"}, applied[2]: {"70", "70"}}
	for _, reviewer := range reviewers {
		for _, applyID := range server.Admin.Get(fmt.Sprint(honor, "/assignments?reviewer_id=", reviewer.ID)).Ints("", "apply_id") {
			server.Visit(reviewer).Open(path("reviews", id, applyID)).Form("review").Set("scores.overall", given[applyID][0]).Send().Is(http.StatusOK)
			given[applyID] = given[applyID][1:]
		}
	}
	office.Open(path("reviews", id, "next")).Sees("Nothing is left to review")
	office.Open(honor).Sees("GPA 80%", "gives 72", "1 close call is worth a look")
	office.Open(honor+"/close-calls").Sees("Its reviewers disagree", "84 – 92", "Ask for another review of each")
	further := server.Admin.Post(honor+"/review_requests", J{}).Ints("assigned", "reviewer_id")[0]
	office.Open(path("honors", id, "shares", further)).Sees("Student 0", "To do", "Take back")

	office.Open(honor+"/rounds/new").Sees("The review is not finished").Form("round").Set("name", "Defence").Set("weight", "50").
		Set("reviewer_ids", "0").Set("reviewer_ids.0.id", "Zhao").Send().Sees("The round is open", "2 applications", "0 of 2")
	server.Visit(judge).Open("/").Sees("My reviews", "Reviewed · Defence")
	for i, score := range []string{"50", "90"} {
		server.Visit(judge).Open(path("reviews", id, applied[i])).Form("review").Set("scores.overall", score).Send().Is(http.StatusOK)
	}
	office.Open(path("honors", id, "applications", applied[0])).Sees("Zhao · Defence")
	rows := office.Open(honor + "/ranking.xlsx").Cells()
	require.Equal(t, []string{"GPA", "GPA: points of 80%", "Committee", "Committee: points of 20%", "First round", "Defence"}, rows[0][7:])
	require.Equal(t, []string{"89", "71.2", "80", "16", "87.2", "90"}, rows[1][7:])

	own := path("results", "honors", id)
	server.Visit(students[0]).Open(own).Lacks("My score")
	server.Admin.Post(honor+"/decisions", J{}).Is(http.StatusOK)
	server.Visit(students[0]).Open(own).Sees("69 rank 2 of 3", "90 / 100", "Defence")
}

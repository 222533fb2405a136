package browser

import (
	"fmt"
	"net/http"
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/tests/internal/rig"
)

func TestTheRankingPages(t *testing.T) {
	server := start(t)
	form, reviewers := server.Form("apply"), map[int64]*rig.Client{}
	var reviewerIDs []int64
	for range 3 {
		reviewer := server.Staff()
		reviewers[reviewer.ID], reviewerIDs = reviewer, append(reviewerIDs, reviewer.ID)
	}
	id := server.Honor(form, J{
		"reviewer_ids": reviewerIDs, "aggregate": "calibrated", "tie_breakers": []string{"year_rank"}, "show_scores": true,
		"score_parts": []J{{"source": "gpa", "weight": 60}, {"source": "reviews", "weight": 40}},
	})
	honor := path("honors", id)
	var student *rig.Client
	for i := range 10 {
		student = server.Student(J{"gpa": 94 - i, "year_rank": i + 1})
		student.Apply(id, form, "An answer").Is(http.StatusCreated)
	}
	shares := server.Admin.Post(honor+"/assignments", J{"per_application": 2}).Is(http.StatusOK)
	for i, applyID := range shares.Ints("assignments", "apply_id") {
		reviewer := reviewers[shares.Int(fmt.Sprintf("assignments.%d.reviewer_id", i))]
		reviewer.Put(path("applications", applyID, "review"), J{"scores": J{"overall": 72 + i*7%19}}).Is(http.StatusOK)
	}

	t.Run("scripts and the one click", func(t *testing.T) {
		b := signedIn(t, server, server.Admin).open(honor + "/formula").sees("Score 86")
		b.fill("Weight", "15").sees("80%", "Score 88")
		b.open(honor+"/settings").fill("Fill in the seats", "A percentage of each cohort", "Percentage, or seats in all", "30%").sees("3 of 10")
		require.Equal(t, "3", b.value("Seats"))
		b.fill("Seats", "4").click("Save the honor")
		require.Equal(t, []int64{4}, server.Admin.Get(honor).Ints("group_quota", "quota"), "what is typed over a rule stays")
		b.click("Close calls").click("Ask for another review of each").sees("a further reviewer", "1 to come")
	})

	// A second honor has the defence, so that the first keeps its close calls.
	defended := server.Honor(form, J{"show_scores": true, "score_parts": []J{{"source": "gpa", "weight": 1}}})
	student.Apply(defended, form, "An answer").Is(http.StatusCreated)
	rounds := path("honors", defended, "rounds")
	round := server.Admin.Post(rounds, J{"name": "答辩", "per_seat": 1, "reviewer_ids": reviewerIDs, "weight": 40}).Is(http.StatusCreated)
	reviewers[reviewerIDs[0]].Put(path("applications", round.Int("apply_ids.0"), "review"), J{"scores": J{"overall": 90}}).Is(http.StatusOK)
	server.Admin.Post(path("honors", defended, "decisions"), J{}).Is(http.StatusOK)

	visits := []visit{{student, path("results", "honors", defended)}}
	for _, address := range []string{
		honor, honor + "/formula", honor + "/shares", path("honors", id, "shares", reviewerIDs[0]), honor + "/close-calls",
		honor + "/rounds/new", rounds, rounds + path(round.Int("id")),
	} {
		visits = append(visits, visit{server.Admin, address})
	}
	sweep(t, server, visits, "ranking")
}

package tests

import (
	"encoding/csv"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/tests/internal/rig"
)

func TestAnHonorFromItsFormulaThroughSharesAndADefence(t *testing.T) {
	s := start(t)
	form, judge := s.Form("apply"), s.Staff()
	reviewers := map[int64]*rig.Client{}
	var reviewerIDs []int64
	for range 3 {
		reviewer := s.Staff()
		reviewers[reviewer.ID], reviewerIDs = reviewer, append(reviewerIDs, reviewer.ID)
	}
	id := s.Honor(form, J{
		"group_quota": []J{rig.Seats("2016", 1)}, "reviewer_ids": reviewerIDs, "aggregate": "calibrated", "blind": true, "show_scores": true,
		"score_parts":    []J{{"source": "gpa", "weight": 80}, {"source": "reviews", "weight": 20}},
		"tie_breakers":   []string{"year_rank"},
		"reviewer_rules": []J{{"reviewer_id": reviewerIDs[0], "max": 2, "cohorts": []J{{"group": "2016级", "type": "undergraduate"}}}},
	})
	honor := path("honors", id)
	s.Admin.Put(honor, J{"score_parts": []J{{"source": "height", "max": 0}}}).Is(400).Blames("score_parts.0.source", "score_parts.0.weight", "score_parts.0.max")
	var students []*rig.Client
	var applied []int64
	for _, gpa := range []int{90, 85, 70} {
		student := s.Student(J{"gpa": gpa})
		students, applied = append(students, student), append(applied, student.Apply(id, form, "请考虑我").ID())
	}

	s.Admin.Post(honor+"/assignments", J{"per_application": 3}).Is(409).Says("(max 2)")
	s.Admin.Post(honor+"/assignments", J{"per_application": 2}).Is(200)
	for reviewerID, reviewer := range reviewers {
		share := s.Admin.Get(honor+"/assignments?reviewer_id="+fmt.Sprint(reviewerID)).Ints("", "apply_id")
		require.Len(t, share, 2)
		require.Equal(t, share, reviewer.Get(honor+"/applications").Ints("", "apply_id"))
		for _, applyID := range share {
			reviewer.Put(path("applications", applyID, "review"), J{"scores": J{"overall": 80}}).Is(200)
		}
	}
	require.Equal(t, []int64{88, 84, 72}, s.Admin.Get(honor+"/ranking").Ints("", "score"))
	require.Equal(t, applied[:2], s.Admin.Get(honor+"/shortlist?per_seat=2").Ints("apply_ids", ""))

	opened := s.Admin.Post(honor+"/rounds", J{"name": "答辩", "per_seat": 2, "reviewer_ids": []int64{judge.ID}, "weight": 50}).Is(201).Says(`"blind":true`)
	round := strings.TrimPrefix(opened.Header.Get("Location"), "/v1")
	for _, address := range []string{round, honor} {
		s.Admin.Put(address, s.Admin.Get(address).Is(200).Object("")).Is(200)
	}
	for i, score := range []int{60, 90} {
		judge.Put(path("applications", applied[i], "review"), J{"scores": J{"overall": score}}).Is(200)
	}
	require.Equal(t, []int64{2}, s.Admin.Get(round).Ints("reviewers", "reviewed"))
	require.Equal(t, applied[1:2], s.Admin.Post(honor+"/decisions", J{}).Ints("success", ""))
	require.Equal(t, []int64{72, 16}, students[0].Get(path("users", "me", "honors", id, "standing")).Says(`"rank":2`).Ints("parts", "points"))
	s.Admin.With("Accept", "application/xml").Get(honor + "/ranking").Is(200).Says("<source>gpa</source>")

	sheet, err := csv.NewReader(strings.NewReader(strings.TrimPrefix(string(s.Admin.Get(honor+"/ranking?format=csv&fields=score,parts,rounds").Is(200).Body), "\ufeff"))).ReadAll()
	require.NoError(t, err)
	require.Equal(t, [][]string{
		{"score", "parts.gpa.value", "parts.gpa.points", "parts.reviews.value", "parts.reviews.points", "rounds.2.score_before", "rounds.2.result"},
		{"87", "85", "68", "80", "16", "84", "90"},
		{"74", "90", "72", "80", "16", "88", "60"},
		{"72", "70", "56", "80", "16", "", ""},
	}, sheet)
}

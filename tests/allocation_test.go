package tests

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/tests/internal/rig"
)

func TestPlanningAndApplyingOverHTTP(t *testing.T) {
	s := start(t)
	ada, ben := s.Student(J{"name": "Ada", "gpa": 95, "gender": "female"}), s.Student(J{"name": "Ben", "gpa": 90})
	thanks := s.Form("thanks")
	general := s.Scholarship(thanks, J{"year": "2026", "amount": 500, "budget": 500})
	women := s.Scholarship(thanks, J{"year": "2026", "amount": 500, "budget": 1000,
		"eligibility": J{"conditions": []J{{"attribute": "gender", "values": []string{"female"}}}}})

	request, once := J{"year": "2026", "rank_by": "gpa", "pins": []J{{"user_id": ben.ID, "scholar_id": general}}}, s.Admin.With("Idempotency-Key", "plan-1")
	created := once.Post("/allocation_plans", request).Is(201)
	plan := path("allocation_plans", created.ID())
	assert.Equal(t, []int64{women, general}, created.Ints("awards", "scholar_id"))
	assert.Equal(t, []int64{1000, women, 1}, []int64{created.Int("total"), created.Int("left.0.scholar_id"), created.Int("left.0.seats")})
	assert.JSONEq(t, string(created.Body), string(s.Admin.Get(plan).Is(200).Body))
	s.Admin.With("Accept-Language", "zh-CN").Get(plan + path("students", ada.ID)).Is(200).Says("排第 1 名")
	s.Admin.Get(plan+"/awards?format=csv").Is(200).Says("Ada", "Pinned by the office")
	require.Zero(t, ada.Get("/users/me/scholars").Len())

	assert.Equal(t, "applied", s.Admin.Post(plan+"/application", nil).Is(200).String("state"))
	assert.Equal(t, created.ID(), ada.Get("/users/me/scholars").Int("0.plan_id"))
	assert.Equal(t, 2, s.Admin.Get("/audit?resource=awards").Len())
	assert.Equal(t, created.ID(), once.Post("/allocation_plans", request).Is(201).ID(), "a repeat is answered although its pin no longer holds")
	s.Admin.Delete(plan + "/application").Is(204)
	require.Zero(t, ada.Get("/users/me/scholars").Len())
	s.Admin.Delete(plan).Is(204)

	s.Admin.Post(path("scholars", women, "recipients"), J{"student_ids": []string{ada.StudentID, ben.StudentID}}).Is(409).Says("Ben", "gender")
	assert.Equal(t, int64(1), s.Admin.Post(path("scholars", women, "recipients"), J{"student_ids": []string{ada.StudentID}}).Is(200).Int("created"))
}

func TestPlansAppliedAtOnceNeverOverspend(t *testing.T) {
	s := start(t)
	thanks := s.Form("thanks")
	var students []int64
	for i := range 8 {
		students = append(students, s.User(J{"gpa": 99 - i}))
	}
	for round := range 6 {
		year := fmt.Sprint(2030 + round)
		fund := func() int64 { return s.Scholarship(thanks, J{"year": year, "amount": 100, "budget": 300}) }
		first, second := fund(), fund()
		plan := func(fundID int64, bans ...J) string {
			made := s.Admin.Post("/allocation_plans", J{"year": year, "rank_by": "gpa", "scholar_ids": []int64{fundID}, "bans": append([]J{}, bans...)})
			return path("allocation_plans", made.Is(201).ID(), "application")
		}
		// Two want the same money, and the third the same students.
		plans := []string{plan(first), plan(first, J{"user_id": students[0], "scholar_id": first}), plan(second)}
		singles := round % 2 * 4
		answers := make([]int, len(plans)+singles)
		statuses := rig.Together(len(answers), func(i int) (r *rig.Response) {
			if i < len(plans) {
				r = s.Admin.Post(plans[i], nil)
			} else {
				r = s.Admin.Post(path("users", students[i], "scholars"), J{"scholar_id": first})
			}
			answers[i] = r.Status
			return r
		})
		require.Equal(t, len(answers), statuses[200]+statuses[201]+statuses[409], answers)
		require.LessOrEqual(t, statuses[200], 1, answers)
		require.Positive(t, statuses[200]+statuses[201], answers)
		given := func(fundID int64) int64 { return s.Admin.Get(path("scholars", fundID, "summary")).Int("money_used") }
		require.LessOrEqual(t, given(first), int64(300))
		require.Equal(t, int64(300*statuses[200]+100*statuses[201]), given(first)+given(second))
	}
	s.Stop()
	checked := s.Run("", "check")
	require.Zero(t, checked.Status, checked.Stdout)
}

package tests

import (
	"net/url"
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/tests/internal/rig"
)

// The rules are tested in core/honors. These are the ways in which a wrong student could win.

func TestScoresStayWithTheAnswersThatWereRead(t *testing.T) {
	s := start(t)
	form, reviewer, student := s.Form("apply"), s.Staff(), s.Student()
	honor := s.Honor(form, J{"reviewer_ids": []int64{reviewer.ID}})
	applied := student.Apply(honor, form, "first").Is(201)
	application, ranking := path("applications", applied.ID()), path("honors", honor, "ranking")
	byHand := path("users", student.ID, "honors", honor)
	reviewer.Put(application+"/review", J{"scores": J{"overall": 3}}).Is(200)

	student.Post(byHand+"/withdrawal", nil).Is(204)
	applied = student.Apply(honor, form, "first").Is(201)
	application = path("applications", applied.ID())
	require.Subset(t, s.Admin.Get(ranking).Object("0"), J{"score": 3.0, "reviews": 1.0, "stale": 0.0})

	s.Admin.Put(byHand, J{"score": 95}).Is(200)
	student.Put(path("users/me/forms", applied.Int("fill_id")), J{"fill_content": form.Answers("second")}).Is(200)
	require.Nil(t, s.Admin.Get(ranking + "?stale=2").Object("0")["score"])
	require.Subset(t, reviewer.Get(application).Object("changes.0"), J{"before": "first", "after": "second"})
	reviewer.Put(application+"/review", J{"scores": J{"overall": 3}, "answers_version": 1}).Is(409)
	stale := reviewer.Get(application + "/review").Object("")
	require.Equal(t, true, stale["stale"])
	require.Nil(t, reviewer.Put(application+"/review", stale).Is(200).Get("stale"))

	require.Equal(t, true, s.Admin.Put(byHand, J{"state": "applied"}).Is(200).Get("stale"))
	require.Subset(t, s.Admin.Get(ranking).Object("0"), J{"score": 3.0, "stale": 1.0})
	s.Admin.Put(byHand, J{"score": 95}).Is(200)
	require.Subset(t, s.Admin.Get(ranking).Object("0"), J{"score": 95.0, "stale": 0.0})
}

func TestNeitherARivalNorASetterMovesTheResult(t *testing.T) {
	s := start(t)
	form, rival, setter := s.Form("apply"), s.Student(), s.Staff("honor")
	honor := s.Honor(form, J{"reviewer_ids": []int64{rival.ID}, "blind": true, "hold_results": true})
	review := path("applications", s.Student().Apply(honor, form, "x").ID(), "review")
	rival.Put(review, J{"scores": J{"overall": 0}}).Is(200)
	rival.Apply(honor, form, "y").Is(201)
	require.Equal(t, []int64{0, 0}, s.Admin.Get(path("honors", honor, "ranking")).Ints("", "reviews"))
	rival.Put(review, J{"scores": J{"overall": 0}}).Is(403).Says("applied for")

	for attribute, value := range (J{"blind": false, "hold_results": false, "reviewer_ids": nil, "peer_review": true}) {
		setter.Put(path("honors", honor), J{attribute: value}).Is(403).Blames(attribute)
	}
	s.Admin.Put(path("honors", honor), J{"peer_review": true}).Is(200)
	rival.Put(review, J{"scores": J{"overall": 50}}).Is(200)
}

func TestACohortHasOneSpellingAndLosesThoseWhoLeave(t *testing.T) {
	s := start(t)
	form, student := s.Form("apply"), s.Student(J{"group": "2026级"})
	won, next := s.Honor(form, J{"group_quota": []J{rig.Seats("２０２６级", 1)}}), s.Honor(form, J{"group_quota": []J{rig.Seats("2026", 1)}})
	student.Apply(won, form, "x").Is(201)
	s.Admin.Put(path("users", student.ID, "honors", won), J{"state": "success"}).Is(200)
	fund := s.Scholarship(s.Form("thanks"), J{"group_quota": []J{rig.Seats("2026级", 1)}})
	s.Admin.Post(path("users", student.ID, "scholars"), J{"scholar_id": fund}).Is(201)
	for _, list := range []string{"/users", "/cohorts", path("honors", won, "ranking"), path("honors", won, "applications"), path("scholars", fund, "recipients")} {
		require.Equal(t, []string{"2026"}, s.Admin.Get(list+"?group="+url.QueryEscape("2026级")).Strings("", "group"), list)
	}
	require.Equal(t, J{"group": "2026", "type": "undergraduate", "students": 1.0}, s.Admin.Get("/cohorts").Object("0"))

	s.Admin.Put(path("users", student.ID), J{"exit_time": s.Clock.Now().AddDate(0, 0, -2).Format("2006-01-02")}).Is(200)
	student.Apply(next, form, "x").Is(403).Says("left")
	require.Equal(t, 0, student.Get("/honors?eligible=true").Len())
	require.Equal(t, 1, student.Get("/users/me/honors?state=success").Len())
	require.Equal(t, 0, s.Admin.Get("/cohorts").Len())
}

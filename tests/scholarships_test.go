package tests

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func TestAllocatingAScholarship(t *testing.T) {
	s := start(t)
	s.Admin.Post("/scholars", J{"form_id": s.Form("apply").ID}).Is(400).Blames("name", "year", "form_id")
	id, winner := s.Scholarship(s.Form("thanks")), s.Student()
	awards := path("users", winner.ID, "scholars")

	s.Admin.Post(awards, J{"scholar_id": 999}).Is(400).Blames("scholar_id")
	s.Admin.Post("/users/999/scholars", J{"scholar_id": id}).Is(404)
	award := s.Admin.Post(awards, J{"scholar_id": id}).Is(201)
	require.Subset(t, award.Object(""), J{"user_id": float64(winner.ID), "scholar_id": float64(id), "name": "国家奖学金", "year": "2017"})
	require.Nil(t, award.Get("fill_id"))
	s.Admin.Post(awards, J{"scholar_id": id}).Is(409)

	s.Admin.Put(path("scholars", id), J{"name": "改名奖学金"}).Is(200)
	require.Equal(t, []string{"改名奖学金"}, winner.Get("/users/me/scholars?year=2017").Strings("", "name"))
	s.Admin.Delete(path("scholars", id)).Is(409).Says("award")
	s.Admin.Delete(awards + path(id)).Is(204)
	require.Equal(t, 0, winner.Get("/users/me/scholars").Len())
	s.Admin.Delete(path("scholars", id)).Is(204)
}

func TestHandingInAndReviewingALetter(t *testing.T) {
	s := start(t)
	form := s.Form("thanks")
	id, winner, idler := s.Scholarship(form), s.Student(), s.User()
	letter := path("users", winner.ID, "scholars", id, "thankletter")
	inState := func(state string) []int64 {
		return s.Admin.Get(path("scholars", id, "recipients?letter_state="+state)).Ints("", "user_id")
	}
	for _, student := range []int64{winner.ID, idler} {
		s.Admin.Post(path("users", student, "scholars"), J{"scholar_id": id}).Is(201)
	}
	fill := winner.Post(letter, J{"fill_content": form.Answers("初稿")}).ID()
	require.Equal(t, []int64{winner.ID}, inState("submitted"))
	require.Equal(t, []int64{idler}, inState("missing"))
	s.Admin.Put(letter+"/review", J{"state": "returned", "comment": "请写具体些"}).Is(200)
	require.Subset(t, winner.Get("/users/me/scholars").Object("0"), J{"letter_state": "returned", "letter_comment": "请写具体些", "fill_id": float64(fill)})
	require.Equal(t, form.Answers("初稿"), s.Admin.Get(letter).Object("fill_content"))
}

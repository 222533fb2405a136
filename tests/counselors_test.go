package tests

import (
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/tests/internal/rig"
)

// pupil is a student who has applied with two files, and has won with a score that is held.
type pupil struct {
	*rig.Client
	applyID, fillID int64
	files           []int64
}

// heldScore is unlike any id, time or grade in the test.
const heldScore = 73.125

func newPupil(s *rig.Server, honor int64, form rig.Form, name, class string) pupil {
	p := pupil{Client: s.Student(J{"name": name, "class": class})}
	p.files = []int64{p.Upload(name+".txt", name+" page 1"), p.Upload(name+".txt", name+" page 2")}
	application := p.Apply(honor, form, name+" writes", p.files).Is(http.StatusCreated)
	p.applyID, p.fillID = application.Int("apply_id"), application.Int("fill_id")
	s.Admin.Put(path("users", p.ID, "honors", honor), J{"score": heldScore, "state": "success"}).Is(http.StatusOK)
	return p
}

// addresses returns what shows one pupil's things, in the API and in the pages.
func (p pupil) addresses(honor int64) (api, pages []string) {
	api = []string{
		path("users", p.ID), path("users", p.ID, "honors") + "?embed=user,fill,honor", path("users", p.ID, "honors", honor),
		path("users", p.ID, "honors", honor, "application.pdf"), path("applications", p.applyID) + "?embed=user,fill",
		path("users", p.ID, "forms", p.fillID), path("files", p.files[0]), path("users", p.ID, "files", p.files[1]), path("files", p.files[1], "description"),
	}
	pages = []string{path("screening/students", p.ID), path("files", p.files[1]), path("users", p.ID, "applications", honor) + ".pdf"}
	return api, pages
}

func TestACounselorGetsNoOtherClassNoScoreAndNoHeldResult(t *testing.T) {
	s := start(t)
	form := s.Form("apply", J{"type": 6, "description": "陈述"}, J{"type": 8, "description": "证书", "max_files": 3})
	s.Admin.Put(path("forms", form.ID), J{"template_id": stockTemplate(s, "application")}).Is(http.StatusOK)
	honor := s.Honor(form, J{"hold_results": true})
	ours, theirs := newPupil(s, honor, form, "Ourpupil", "A1"), newPupil(s, honor, form, "Stranger", "B2")
	counselor := s.Student(J{"type": "staff", "group": nil, "counsels": []string{"A1"}, "permissions": []string{"login", "export"}})
	visitor := s.Visit(counselor)
	discreet := func(address string, body []byte) {
		t.Helper()
		for _, secret := range []string{"Stranger", theirs.StudentID, fmt.Sprint(heldScore), "73.13", "success", `score"`, "Awarded"} {
			assert.NotContains(t, string(body), secret, address)
		}
	}

	applications := path("honors", honor, "applications")
	for _, list := range []string{"/users", "/applications", applications} {
		for _, query := range []string{"", "sort=-class", "sort=-id&limit=1", "class=A1&class=B2", "class_lower=A", "q=r", "gpa_lower=0&class=B2"} {
			found := counselor.Get(list + "?count=true&page=1&" + strings.ReplaceAll(query, "limit", "per_page")).Is(http.StatusOK)
			assert.Equal(t, map[bool]string{true: "0", false: "1"}[strings.HasPrefix(query, "gpa")], found.Header.Get("X-Total-Count"), list+query)
			discreet(list+query, found.Body)
		}
		require.Zero(t, counselor.Get(list+"?student_id="+theirs.StudentID).Len())
		discreet(list, counselor.Get(list+"?format=csv").Is(http.StatusOK).Says("Ourpupil").Body)
		discreet(list, slices.Concat(slices.Collect(maps.Values(counselor.Get(list+"?format=xlsx").Is(http.StatusOK).Unzip()))...))
	}
	for _, list := range []string{"/applications", applications, path("users", ours.ID, "honors")} {
		discreet(list, counselor.Get(list+"?embed=user,fill,honor").Is(http.StatusOK).Says("Ourpupil writes").Body)
		require.Zero(t, counselor.Get(list+"?state=success").Len())
		require.Equal(t, 1, counselor.Get(list+"?state=applied").Len())
		counselor.Get(list + "?sort=score").Is(http.StatusForbidden)
		counselor.Get(list + "?score_lower=70").Is(http.StatusForbidden)
	}
	counselor.Get(applications + "?sort=ranking_score").Is(http.StatusForbidden)
	counselor.Get("/applications?format=csv").Says("Ourpupil.txt; Ourpupil.txt")
	discreet("the report", slices.Concat(slices.Collect(maps.Values(counselor.Get("/reports/awards?year=2017&format=xlsx").Is(http.StatusOK).Unzip()))...))

	api, pages := ours.addresses(honor)
	for _, address := range api {
		if found := counselor.Get(address).Is(http.StatusOK); !strings.HasSuffix(address, ".pdf") {
			discreet(address, found.Body)
		}
	}
	for _, address := range append(pages[:2:2], "/", "/screening?screening_state=all", "/screening?screening_state=all&class=B2", "/screening/students") {
		discreet(address, []byte(visitor.Open(address).Is(http.StatusOK).Text()))
	}
	visitor.Open(pages[2]).Is(http.StatusOK)
	for _, address := range []string{"/users", path("users", ours.ID), path("honors", honor), "/screening/classes", path("reviews", honor, ours.applyID)} {
		visitor.Open(address).Is(http.StatusForbidden)
	}
	discreet("suggestions", visitor.Open("/users/suggestions?q=r").Body)

	refused := func(p pupil) {
		t.Helper()
		api, pages := p.addresses(honor)
		for _, address := range api {
			counselor.Get(address).Is(http.StatusForbidden)
		}
		for _, address := range pages {
			visitor.Open(address).Is(http.StatusForbidden)
		}
		counselor.Put(path("applications", p.applyID, "screening"), J{"state": "passed"}).Is(http.StatusForbidden)
		counselor.Post("/batches", J{"kind": "files", "file_ids": []int64{ours.files[0], p.files[1]}}).Is(http.StatusForbidden)
	}
	refused(theirs)
	result := path("batches", finished(counselor, J{"kind": "files", "file_ids": ours.files}).Int("id"), "result")
	require.Len(t, counselor.Get(result).Is(http.StatusOK).Unzip(), 2, "two files of one name are both in the ZIP")

	s.Admin.Put(path("users", counselor.ID), J{"counsels": []string{"C3"}}).Is(http.StatusOK)
	refused(ours)
	counselor.Get(result).Is(http.StatusForbidden)
	require.Zero(t, counselor.Get("/applications").Len()+counselor.Get("/users").Len())
	s.Admin.Put(path("users", counselor.ID), J{"counsels": nil}).Is(http.StatusOK)
	counselor.Get("/users").Is(http.StatusForbidden)
}

package tests

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"net/http"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/tests/internal/rig"
)

// storagePairs are the kinds of store and place for files, by name.
var storagePairs = map[string]func(testing.TB) []string{
	"embedded": func(testing.TB) []string { return rig.Embedded() },
	"servers":  rig.Servers,
}

// visit is a GET by a user, and what it answered.
type visit struct {
	StudentID string `json:"as"`
	Path      string `json:"path"`
	// Answer is the body if that is JSON, and otherwise its checksum.
	Answer json.RawMessage `json:"answer"`
}

// seedAllModules makes up a little of everything, and returns where to look at it.
func seedAllModules(s *rig.Server) []visit {
	student, poster := s.Student(J{"name": "王芃（虚构）", "gpa": 93.3, "email": "made-up@example.edu"}), funded(s, 1000)
	s.Admin.Delete(path("users", s.User())).Is(204)
	s.Admin.Post("/roles", J{"name": "made-up", "permissions": []string{"login"}}).Is(201)
	student.With("Content-Type", "image/png").Put("/users/me/photo", rig.Drawing(1)).Is(204)
	file := student.Upload("成绩单.txt", "虚构的成绩单\x00\xff")

	form := s.Form("apply")
	honor := s.Honor(form, J{"reviewer_ids": []int64{poster.ID}, "aggregate": "median", "blind": true, "eligibility": J{"min_gpa": 60}})
	application := student.With("Idempotency-Key", "once").Apply(honor, form, "我有 $5 & <b>.").Is(201)
	fill := application.Int("fill_id")
	poster.Put(path("applications", application.ID(), "review"), J{"scores": J{"overall": 86.5}, "comment": "虚构"}).Is(200)
	s.Admin.Put(path("honors", honor, "extensions", student.ID), J{"end_time": s.Clock.Now().AddDate(0, 0, 5).Unix()}).Is(200)
	s.Admin.Put(path("users", student.ID, "honors", honor), J{"state": "success"}).Is(200)
	thanks := s.Form("thanks")
	s.Admin.Put(path("forms", form.ID), J{"fields": []J{{"type": 12, "content": J{"12": []string{"年份", "奖项"}}}}}).Is(200)
	crest := s.Admin.Post("/users/me/files", rig.File{Name: "crest.png", Content: rig.Drawing(2)}).ID()
	template := path("templates", s.Admin.Post("/templates", J{"name": "made-up", "source": fmt.Sprintf(plainTemplate, "<< .Date >>"), "assets": []J{{"file_id": crest}}}).ID())
	scholarship := s.Scholarship(thanks, J{"amount": 8000, "budget": 9000, "requires_honor_ids": []int64{honor}, "group_quota": []J{rig.Seats("2016", 1)}})
	s.Admin.Post(path("users", student.ID, "scholars"), J{"scholar_id": scholarship}).Is(201)
	letter := path("users", student.ID, "scholars", scholarship, "thankletter")
	student.Post(letter, J{"fill_content": thanks.Answers("谢谢")}).Is(201)

	projectID := newProject(s, student.ID, 5000)
	project, team := path("projects", projectID), path("teams", s.Admin.Post("/teams", J{"title": "made-up", "leader": student.ID}).ID())
	student.Post(team+"/members", J{"person_id": poster.ID, "position": 2, "jobs": "天线"}).Is(201)
	student.Post(team+"/projects", J{"project_id": projectID}).Is(201)
	student.Post(project+"/funding", J{"amount": -1200, "purpose": "探头", "receipt_file_id": file}).Is(201)
	club := path("organizations", poster.Post("/organizations", J{"name": "Made-up Radio Club"}).ID())
	errand := path("tasks", newTask(poster, pays100, J{"steps": []J{{"title": "签到"}}, "tags": []string{"虚构"}, "user_limit": J{"grades": []string{"2016"}}}))
	student.Post(errand+"/participants", nil).Is(201)
	student.Put(errand+"/steps/1", J{"proof": "done", "file_id": file}).Is(200)
	task := newTask(poster, annotation, pays100)
	picture := addPictures(poster, task, 2)[0]
	batch := student.Post(path("tasks", task, "assignments"), nil).Is(201)
	commit := path("commits", handIn(student, batch, label("resistor", []float64{0, 0}, []float64{20.5, 10})).ID())
	poster.Put(commit, accepted).Is(200)

	var visits []visit
	add := func(client *rig.Client, paths ...string) {
		for _, p := range paths {
			visits = append(visits, visit{StudentID: client.StudentID, Path: p})
		}
	}
	add(s.Admin, "/users", "/roles", "/audit?resource=applications", path("forms", form.ID), path("honors", honor), path("scholars", scholarship, "recipients"))
	add(s.Admin, path("honors", honor, "ranking"), path("honors", honor, "extensions"), path("applications", application.ID()), template,
		path("scholars", scholarship), path("scholars", scholarship, "summary"), path("forms", form.ID)+"?version=1", "/deposits")
	add(poster, team+"/members", errand, errand+"/participants")
	add(student, "/users/me/photo", "/users/me/files", path("files", file), "/users/me/honors", path("users/me/forms", fill), letter, project, project+"/funding", "/users/me/balance")
	add(poster, club, path("tasks", task), path("tasks", task, "pictures"), path("pictures", picture), commit, "/users/me/balance")
	return revisit(s, visits)
}

// revisit signs each user in by password, and makes the visits again.
func revisit(s *rig.Server, visits []visit) []visit {
	clients := map[string]*rig.Client{}
	var made []visit
	for _, v := range visits {
		if clients[v.StudentID] == nil {
			clients[v.StudentID] = s.SignIn(v.StudentID, rig.Password)
		}
		response := clients[v.StudentID].Get(v.Path).Is(http.StatusOK)
		if v.Answer = response.Body; !strings.Contains(response.Header.Get("Content-Type"), "json") {
			v.Answer = fmt.Appendf(nil, `"sha256:%x"`, sha256.Sum256(response.Body))
		}
		made = append(made, v)
	}
	return made
}

func mustSucceed(t testing.TB, outcome rig.Outcome) rig.Outcome {
	t.Helper()
	require.Zero(t, outcome.Status, "%s%s", outcome.Stdout, outcome.Stderr)
	return outcome
}

func backUp(t testing.TB, site *rig.Site) string {
	t.Helper()
	archive := filepath.Join(t.TempDir(), "备份 1.zip")
	mustSucceed(t, site.Run("", "backup", archive))
	return archive
}

// storedFiles lists the blobs of a site that keeps them in its data dir.
func storedFiles(t testing.TB, site *rig.Site) []string {
	t.Helper()
	paths, err := filepath.Glob(filepath.Join(site.Dir, "files", "??", "*"))
	require.NoError(t, err)
	return paths
}

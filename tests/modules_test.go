package tests

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"laurel/tests/internal/rig"
)

func restartWith(s *rig.Server, modules string) *rig.Server {
	s.Stop()
	s.Env = append(s.Env, "LAUREL_MODULES="+modules)
	return s.Start()
}

func TestModulesThatAreOffAreOutOfSightAndKeepTheirData(t *testing.T) {
	s := start(t)
	seeded, leader, cashier := seedAllModules(s), s.User(), s.Staff("finance")
	project := newProject(s, leader, 100)
	before := revisit(s, seeded)

	s = restartWith(s, "none")
	paths := strings.Join(slices.Collect(maps.Keys(s.Anonymous.Get("/openapi.json").Object("paths"))), " ")
	assert.Contains(t, paths, "/v1/honors")
	assert.NotRegexp(t, "project|team|task|organization|picture|commit|deposit|payout|balance|statement|approval|/work", paths)
	s.Admin.Get(path("projects", project)).Is(404).Says("There is no route")
	office := s.Visit(s.Admin)
	office.Open("/").Sees("Honors").Lacks("Projects and tasks", "Finance desk")
	for _, page := range []string{"/projects", "/teams", "/tasks", "/work", "/organizations", "/balance", "/finance", "/pictures/1"} {
		office.Open(page).Is(404).Sees("There is no page")
	}
	s.Visit(cashier).Open("/").Says(`href="/payments"`)
	office.Open("/payments").Is(200)
	s.Admin.Delete(path("users", leader)).Is(409)
	mustSucceed(t, s.Run("", "check"))

	site := rig.NewSite(t, "LAUREL_MODULES=none")
	mustSucceed(t, site.Run("", "restore", backUp(t, s.Site)))
	site.Env = append(site.Env, "LAUREL_MODULES=")
	assert.Equal(t, before, revisit(site.Start(), seeded))
}

func TestWithoutLabellingOnlyErrandsAreOffered(t *testing.T) {
	s := start(t)
	lab := funded(s, 1000)
	errand, pictures := newTask(lab, pays100), newTask(lab, annotation, pays100)
	addPictures(lab, pictures, 1)

	s = restartWith(s, "Tasks")
	lab = lab.At(s)
	assert.Equal(t, []int64{errand}, lab.Get("/tasks").Ints("", "id"))
	lab.Post("/tasks", taskWith(annotation)).Is(400).Blames("kind").Says("switched off")
	lab.Get(path("tasks", pictures, "pictures")).Is(404)
	s.Visit(lab).Open("/tasks/new").Sees("Errand").Lacks("Picture labelling")
	assert.NotContains(t, lab.Get(path("tasks", pictures)).Object(""), "pictures")
	lab.Put(path("tasks", pictures), J{"status": "pending"}).Is(200)
	lab.Put(path("tasks", pictures), J{"status": "ongoing"}).Is(400).Blames("kind")
}

func TestWrongModulesAreRefusedAtTheStart(t *testing.T) {
	t.Parallel()
	site := rig.NewSite(t)
	for value, reason := range map[string]string{
		"projects,awards": `"awards" is not one of projects, tasks, labelling`,
		"labelling":       "list tasks too",
		"none,tasks":      "none cannot be listed with a module",
		",":               "write none",
	} {
		outcome := site.Run("", "check", "--modules", value)
		assert.Equal(t, 2, outcome.Status, value)
		assert.Contains(t, outcome.Stderr, reason)
	}
}

package tests

import (
	"fmt"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/tests/internal/rig"
)

// promise is something that an acknowledged write says a later GET will show.
type promise struct{ path, text string }

// singleWrites are the fills, files, expenses and tasks that go on until the server dies under them.
type singleWrites struct {
	worker  *rig.Client
	form    rig.Form
	project string

	mu       sync.Mutex
	promises []promise
}

func newSingleWrites(s *rig.Server) *singleWrites {
	w := &singleWrites{worker: s.Student(), form: s.Form("apply"), project: path("projects", newProject(s, s.Admin.ID, 1e9))}
	s.Admin.Post("/deposits", J{"user_id": s.Admin.ID, "amount": 1e9}).Is(201)
	s.Admin.Put(path("users", w.worker.ID, "roles", adminRole(s)), nil).Is(200) // to read all that is promised
	return w
}

// kinds returns functions that each store some words, and report whether that was acknowledged.
func (w *singleWrites) kinds() []func(*killRound, string) bool {
	return []func(*killRound, string) bool{
		func(r *killRound, words string) bool {
			return w.create(r, words, killRequest{"fill", nil, "POST", "/users/me/forms", J{"form_id": w.form.ID, "fill_content": w.form.Answers(words)}}) != nil
		},
		func(r *killRound, words string) bool {
			return w.create(r, words, killRequest{"file", w.worker, "POST", "/users/me/files", rig.File{Name: "a.txt", Content: []byte(words)}}) != nil
		},
		func(r *killRound, words string) bool {
			return w.create(r, words, killRequest{"expense", nil, "POST", w.project + "/funding", J{"amount": -1, "purpose": words}}) != nil
		},
		w.errand,
	}
}

func (w *singleWrites) expect(path, text string) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.promises = append(w.promises, promise{path: path, text: text})
}

func (w *singleWrites) create(r *killRound, words string, request killRequest) *rig.Response {
	response, _ := r.send(request)
	if response != nil {
		w.expect("/"+strings.TrimPrefix(response.Header.Get("Location"), killedSiteURL), words)
	}
	return response
}

// errand goes through a task's escrow, work and pay.
func (w *singleWrites) errand(r *killRound, title string) bool {
	posted := w.create(r, title, killRequest{"task: post", nil, "POST", "/tasks", taskWith(pays100, J{"title": title})})
	if posted == nil {
		return false
	}
	task := path("tasks", posted.Int("id"))
	if w.create(r, title, killRequest{"task: join", w.worker, "POST", task + "/participants", nil}) == nil {
		return false
	}
	if done, _ := r.send(killRequest{"task: work", w.worker, "PUT", task + "/steps/1", J{"proof": "done"}}); done == nil {
		return false
	}
	w.expect(task+path("participants", w.worker.ID), `"proof":"done"`)
	if paid, _ := r.send(killRequest{"task: pay", nil, "PUT", task + path("finishers", w.worker.ID), accepted}); paid == nil {
		return false
	}
	w.expect(fmt.Sprint(path("users", w.worker.ID, "statement?task_id="), posted.Int("id")), `"kind":"reward"`)
	return true
}

// checkNew reads back what was acknowledged since it was last called.
func (w *singleWrites) checkNew(s *rig.Server) {
	for _, p := range w.promises {
		w.worker.At(s).Get(p.path).Is(200).Says(p.text)
	}
	w.promises = nil
}

func (w *singleWrites) checkAudit(t *testing.T, s *rig.Server) {
	count := func(list string) string {
		return s.Admin.Get(list + "&count=true").Is(200).Header.Get("X-Total-Count")
	}
	require.Equal(t, count("/users/me/forms?per_page=1"), count(fmt.Sprint("/audit?resource=fills&actor_id=", s.Admin.ID)),
		"each change and its audit entry are one commit")
}

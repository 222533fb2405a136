package browser

import (
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestASmallFormCannotAskForAHugePage(t *testing.T) {
	server := start(t)
	form := url.Values{"do": {"task"}, "steps": slices.Repeat([]string{"0"}, 1000), "steps.0.title": {"Sent once"}}
	_, body := browse(t, server, server.Admin, "/tasks/new", form)
	assert.Equal(t, 1, strings.Count(body, "Sent once"))

	form["steps"] = slices.Repeat([]string{"0"}, 10_000)
	response, body := browse(t, server, server.Admin, "/tasks/new", form)
	assert.Equal(t, http.StatusBadRequest, response.Status)
	assert.Contains(t, body, "more than 10000 inputs")
}

func TestAWithdrawnApplicationOfManyCellsIsStillADraft(t *testing.T) {
	server := start(t)
	columns := strings.Split("abcdefghijklmnopqrstuvwxyz", "")
	form, student := server.Form("apply", J{"type": 12, "content": J{"12": columns}}), server.Student()
	honor := server.Honor(form)
	student.Apply(honor, form, slices.Repeat([][]string{columns}, 400)).Is(http.StatusCreated)
	response, _ := browse(t, server, student, path("results", "honors", honor), url.Values{"do": {"withdraw"}})
	assert.Equal(t, http.StatusSeeOther, response.Status)

	_, body := browse(t, server, student, path("apply", honor), nil)
	assert.Equal(t, 400, strings.Count(body, "z</textarea>"))
}

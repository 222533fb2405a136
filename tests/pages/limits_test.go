package pages

import (
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"laurel/internal/testkit"
)

func TestAListOfHugeRowsGetsShorterPages(t *testing.T) {
	testkit.Slow(t)
	server := start(t)
	steps := slices.Repeat([]J{{"title": "Step", "description": strings.Repeat("谢", 6900)}}, 50)
	for range 17 {
		server.Admin.Post("/tasks", J{"title": "Huge", "participant_number_limit": 1, "steps": steps}).Is(http.StatusCreated)
	}
	server.Admin.Get("/tasks").Is(http.StatusRequestEntityTooLarge).Says("16 MiB")

	first := server.Visit(server.Admin).Open("/tasks")
	second := first.Follow("Next")
	assert.Equal(t, 12, strings.Count(first.Text(), "Huge"))
	assert.Equal(t, 5, strings.Count(second.Text(), "Huge"))
	assert.Equal(t, 12, strings.Count(second.Follow("Previous").Text(), "Huge"))
}

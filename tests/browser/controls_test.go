package browser

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestASecondFileSaysThatItReplacesTheFirst(t *testing.T) {
	server := start(t)
	honor := server.Honor(server.Form("apply", J{"type": 8, "description": "Evidence"}))
	b := signedIn(t, server, server.Student()).open(path("apply", honor)).sees("Choose a file", "To hand in several")
	assert.NotContains(t, b.attach("Evidence", "first.txt", []byte("Made up.")).sees("Replace the file").text(), "This replaces")
	b.attach("Evidence", "second.txt", []byte("Made up too.")).sees("This replaces “first.txt”")
}

func TestAReviewerSeesTheTotalWhileTyping(t *testing.T) {
	server := start(t)
	form, teacher := server.Form("apply"), server.Staff()
	honor := server.Honor(form, J{"reviewer_ids": []int64{teacher.ID}, "criteria": []J{
		{"key": "a", "name": "Study", "max": 70, "weight": 70}, {"key": "b", "name": "Service", "max": 50, "weight": 50},
	}})
	b := signedIn(t, server, teacher).open(path("reviews", honor, server.Student().Apply(honor, form, "text").ID()))
	b.fill("Study", "68", "Service", "２０.５").sees("Total 88.5 / 120")
}

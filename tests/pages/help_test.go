package pages

import (
	"net/http"
	"testing"

	"github.com/stretchr/testify/assert"

	"laurel/tests/internal/rig"
)

func TestHelpNeedsNoSignIn(t *testing.T) {
	t.Parallel()
	stranger := rig.Start(t).Visit(nil)
	stranger.Open("/help").Sees("Counselors", "Collect or label pictures")
	stranger.Open("/help/start").Sees("If you forget your password", "Next: The office: setting up")
	stranger.Open("/help/start?lang=zh-CN").Sees("忘记密码")
	for _, address := range []string{"/help/nothing", "/help/en/images/nothing.png", "/help/fr/images/year.png"} {
		stranger.Open(address).Is(http.StatusNotFound)
	}
}

func TestHelpLeavesOutModulesThatAreOff(t *testing.T) {
	t.Parallel()
	rig.Start(t, "LAUREL_MODULES=tasks").Visit(nil).Open("/help/work").Sees("Take or post a task").Lacks("Research projects", "label pictures")
	stranger := rig.Start(t, "LAUREL_MODULES=none").Visit(nil)
	stranger.Open("/help").Sees("Students").Lacks("Projects and tasks")
	stranger.Open("/help/work").Is(http.StatusNotFound)
}

func TestAPageLinksToItsReadersPartOfTheGuide(t *testing.T) {
	t.Parallel()
	server := rig.Start(t)
	student := server.Student()
	for _, page := range []struct {
		reader        *rig.Client
		address, help string
	}{
		{nil, "/sign-in", "start#sign-in"},
		{server.Admin, "/", "setup#year"},
		{server.Admin, "/forms/new", "setup#forms"},
		{server.Admin, "/notices", "scholarships#notice"},
		{student, "/notices", "students#object"},
	} {
		assert.Contains(t, string(server.Visit(page.reader).Open(page.address).Body), `href="/help/`+page.help+`"`, page.address)
	}
	server.Visit(student).Open("/").Sees("Help").Lacks("Help with this page")
}

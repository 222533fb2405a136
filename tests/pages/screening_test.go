package pages

import (
	"fmt"
	"net/http"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"laurel/tests/internal/rig"
)

func TestTheDeskAndTheOfficesViewOfIt(t *testing.T) {
	server := start(t)
	form := server.Form("apply")
	merit, arts := server.Honor(form, J{"name": "Merit", "screening": true}), server.Honor(form, J{"name": "Arts", "screening": true})
	students := map[string]*rig.Client{}
	for _, name := range []string{"Ada", "Ben", "Cai", "Dev"} {
		class := map[bool]string{true: "A1", false: "B2"}[name != "Dev"]
		students[name] = server.Student(J{"name": name, "class": class})
		students[name].Post("/users/me/applications", J{"honor_ids": []int64{merit, arts}, "fill_content": form.Answers(name + " writes")}).Is(http.StatusCreated)
	}
	qin := server.Counselor()
	office, desk := server.Visit(server.Admin), server.Visit(qin)
	desk.Open("/screening").Is(http.StatusForbidden)
	office.Open("/screening/classes").Sees("no counselor, so the office screens them: A1, B2").
		Form("counselor").Set("user_id", "Counselor Qin").Set("counsels", "A1").Send().Sees("screens them: B2.", "0 of 6")
	office.Open("/reminders?kind=screening&year=2017").Form("remind").Send().Sees("1 person is reminded")

	desk.Open("/").Sees("6 applications from your classes are waiting")
	ada := desk.Open("/screening/next").Sees("Ada", "These 2 applications have the same answers")
	ada.Form("verdict").Set("state", "returned").Set("recommendation", "Not for her eyes").Send().Sees("What the student is told: This is required")
	ada.Form("verdict").Set("state", "returned").Set("reason", "x").Set("until", "2001-01-01T00:00").Send().Sees("Mend by: This is already past")
	ben := ada.Form("verdict").Set("state", "returned").Set("reason", "Say more").Set("recommendation", "Not for her eyes").Send().Sees("Saved: Ada", "Ben writes")

	rewrite := func(name, answer string) {
		fill := students[name].Get(path("users/me/honors", merit)).Int("fill_id")
		students[name].Put(path("users/me/forms", fill), J{"fill_content": form.Answers(answer)}).Is(http.StatusOK)
	}
	rewrite("Ben", "Ben boasts")
	ben.Form("verdict").Set("state", "passed").Send().Sees("has changed these applications", "Ben boasts").
		Form("verdict").Set("recommendation", "A fine student").Send().Sees("Saved: Ben", "Cai writes")
	server.Visit(students["Ben"]).Open("/").Sees("Passed screening").Lacks("A fine student")

	office.Open(path("honors", merit)).Sees("2 applications are not screened yet", "1 application is returned", "Ben").Lacks("Cai")
	server.Admin.Put(path("users", students["Ben"].ID, "honors", merit), J{"score": 90}).Is(http.StatusOK)
	office.Open(path("honors", merit)).Sees("1 application is returned and not mended, and is not ranked. Applications are still open. Award 1")

	mending := server.Visit(students["Ada"]).Open(path("apply", merit)).Sees("Say more", "Mend it by").Lacks("Not for her eyes")
	mending.Form("apply").Send().Sees("These are the answers that were returned").
		Form("apply").Set("fill_content."+form.Fields[0], "Ada says more").Send().Sees("Awaiting screening")
	desk.Open(path("screening/students", students["Ada"].ID)).Sees("Changed since the last verdict 正文 Before Ada writes Now Ada says more")

	var ticks []string
	waiting := qin.Get("/applications?to_screen=true&sort=id")
	for i, id := range waiting.Ints("", "id") {
		ticks = append(ticks, fmt.Sprint(id, ":", waiting.Int(fmt.Sprint(i, ".answers_version"))))
	}
	queue := desk.Open("/screening").Sees("4 applications are waiting", "Mended").Lacks("Dev")
	queue.Form("pass").Send().Sees("Tick the applications")
	server.Admin.Put(path("applications", waiting.Int("3.id"), "screening"), J{"state": "rejected"}).Is(http.StatusOK)
	queue.Form("pass").Set("ticked", ticks...).Send().Sees("Cai has been returned or rejected meanwhile", "3 applications are waiting")
	rewrite("Cai", "Cai boasts")
	queue.Form("pass").Set("ticked", ticks[:3]...).Send().Sees("changed the answers", "3 applications are waiting")
	queue.Form("pass").Set("ticked", ticks[:2]...).Send().Sees("2 applications are passed", "1 application is waiting")

	office.Open("/screening/classes").Sees("5 of 6").Form("take").Send().Sees("screens them: A1, B2")
	desk.Open(path("screening/students", students["Ada"].ID)).Is(http.StatusForbidden)
}

func TestTheHomePageLeadsThroughEachFormOnce(t *testing.T) {
	server := start(t)
	shared, other := server.Form("apply"), server.Form("apply", J{"type": 5, "description": "Sport"}, J{"type": 6, "description": "正文"})
	merit, arts, sport := server.Honor(shared, J{"name": "Merit"}), server.Honor(shared, J{"name": "Arts"}), server.Honor(other, J{"name": "Sport"})
	later := server.Clock.Now().Add(48 * time.Hour).Unix()
	server.Honor(shared, J{"name": "Spring", "start_time": later, "end_time": later})
	server.Honor(shared, J{"name": "Top", "eligibility": J{"min_gpa": 95}})
	ada := server.Student(J{"gpa": 88})
	visitor := server.Visit(ada)
	visitor.Open("/").Sees("2 other honors", "Spring Applications open at", "Top Top needs", "88")
	visitor.Open("/apply").Sees("Tick the honors that you want")

	body := "fill_content." + shared.Fields[0]
	page := visitor.Open(fmt.Sprintf("/apply?honor_id=%d&honor_id=%d&honor_id=%d", merit, arts, sport)).Sees("which comes next: Sport")
	page.Form("apply").Send().Sees("needs an answer")
	require.Empty(t, ada.Get("/applications").Ints("", "id"))
	visitor.Open("/").Sees("Merit Draft, not handed in", "Arts Draft, not handed in").Lacks("Sport Draft")
	next := page.Form("apply").Set(body, "Typed once").Send().Sees("2 applications are handed in", "starts from your answers")
	require.Equal(t, "Typed once", next.Form("apply").Get("fill_content."+other.Fields[1]))
	next.Form("apply").Send().Sees("Your application is handed in", "Typed once")
	visitor.Open("/").Sees("Merit Under review", "Arts Under review", "Sport Under review").Lacks("Open to you")
}

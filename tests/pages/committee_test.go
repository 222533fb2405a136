package pages

import (
	"net/http"
	"testing"

	"github.com/stretchr/testify/assert"

	"laurel/tests/internal/rig"
)

// twoCriteria fills in the rubric of an honor's form, as its script would add the rows.
func twoCriteria(form *rig.PageForm, weights ...string) *rig.PageForm {
	form.Set("criteria", "a", "b")
	form.Set("criteria.a.key", "study").Set("criteria.a.name", "Study").Set("criteria.a.max", "70").Set("criteria.a.weight", weights[0])
	return form.Set("criteria.b.key", "service").Set("criteria.b.name", "Service").Set("criteria.b.max", "30").Set("criteria.b.weight", weights[1])
}

func TestPointsAddUpUnlessWeightsAreTyped(t *testing.T) {
	server := start(t)
	asked, teacher := server.Form("apply"), server.Staff()
	honor := server.Honor(asked, J{"reviewer_ids": []int64{teacher.ID}})
	office, settings := server.Visit(server.Admin), path("honors", honor, "settings")
	untouched := office.Open(settings).Form("honor").Get("criteria.0.weight")
	twoCriteria(office.Open(settings).Form("honor"), "2", "").Send().Sees("Give every criterion a weight, or none")
	twoCriteria(office.Open(settings).Form("honor"), untouched, untouched).Send().Is(http.StatusOK)

	reviewer := server.Visit(teacher)
	var review string
	for _, scores := range [][2]string{{"68", "20"}, {"52", "30"}} {
		review = path("reviews", honor, server.Student().Apply(honor, asked, "text").ID())
		reviewer.Open(review).Form("review").Set("scores.study", scores[0]).Set("scores.service", scores[1]).Send().Is(http.StatusOK)
	}
	ranking := path("honors", honor, "ranking")
	assert.Equal(t, []int64{88, 82}, server.Admin.Get(ranking).Ints("", "score"))
	reviewer.Open(review).Sees("Total 82 / 100")

	twoCriteria(office.Open(settings).Form("honor"), "1", "1").Send().Is(http.StatusOK)
	reviewer.Open(review).Sees("Total 87.14 / 100", "Out of 30, and 50% of the total")
	office.Open(settings).Form("honor").Set("name", "Renamed").Send().Is(http.StatusOK)
	assert.Equal(t, []int64{1, 1}, server.Admin.Get(path("honors", honor)).Ints("criteria", "weight"), "weights that were meant stay")
}

func TestQuestionsMentionWhatIsUnfinishedOrDecided(t *testing.T) {
	server := start(t)
	asked := server.Form("apply")
	zhou, wu := server.Student(J{"name": "Zhou", "type": "staff"}), server.Student(J{"name": "Wu", "type": "staff"})
	honor := server.Honor(asked, J{"reviewer_ids": []int64{zhou.ID, wu.ID}, "criteria": []J{{"key": "study", "max": 70}, {"key": "service", "max": 30}}})
	var last int64
	for range 2 {
		last = server.Student().Apply(honor, asked, "text").ID()
		zhou.Put(path("applications", last, "review"), J{"scores": J{"study": 60, "service": 20}}).Is(http.StatusOK)
	}
	office, settings := server.Visit(server.Admin), path("honors", honor, "settings")
	office.Open(path("honors", honor, "applications", last)).Sees("Still to review this application: Wu.")
	twoCriteria(office.Open(settings).Form("honor"), "2", "1").Send().Is(http.StatusOK)
	office.Open(path("honors", honor)).Sees("The review is not finished: Wu has done 0 of 2. Applications are still open. Award 2").
		Form("decide").Send().Sees("2 awarded")

	office.Open(settings).Form("honor").Set("name", "Renamed").Send().Is(http.StatusOK)
	const question = "decisions are made already (2)"
	office.Open(settings).Form("honor").Set("aggregate", "median").Send().Sees(question)
	office.Open(settings).Form("honor").Set("reviewer_ids", "1").Send().Sees(question)
	asking := twoCriteria(office.Open(settings).Form("honor"), "3", "1").Send().Sees(question)
	assert.Equal(t, []int64{2, 1}, server.Admin.Get(path("honors", honor)).Ints("criteria", "weight"))
	asking.Form("honor").Set("confirmed", "yes").Send().Is(http.StatusOK)
	assert.Equal(t, []int64{3, 1}, server.Admin.Get(path("honors", honor)).Ints("criteria", "weight"))
}

func TestABlindHonorWarnsOfReviewersWhoCanSee(t *testing.T) {
	server := start(t)
	staff := func(name string, permissions ...string) int64 {
		return server.User(J{"name": name, "type": "staff", "permissions": append(permissions, "login")})
	}
	byRole := staff("Ray")
	role := server.Admin.Post("/roles", J{"name": "office", "permissions": []string{"form"}}).ID()
	server.Admin.Put(path("users", byRole, "roles", role), nil).Is(http.StatusOK)
	honor := server.Honor(server.Form("apply"), J{"reviewer_ids": []int64{staff("Uma", "user"), staff("Pat", "project"), staff("Fay", "form"), byRole}})

	const warning = "The review is not blind for Uma, Fay, Ray."
	server.Visit(server.Staff("honor")).Open(path("honors", honor, "settings")).Lacks("not blind").Form("honor").Set("blind", "true").Send().Sees(warning)
	server.Visit(server.Admin).Open(path("honors", honor)).Sees(warning)
}

func TestAPersonBoxTakesAWholeName(t *testing.T) {
	server := start(t)
	server.User(J{"name": "王芃", "student_id": "a1", "class": "电61"})
	server.User(J{"name": "王芃", "student_id": "a2"})
	server.User(J{"name": "Ada King Junior"})
	ada := server.User(J{"name": "Ada King"})
	team := func(who *rig.Client, leader string) *rig.Page {
		return server.Visit(who).Open("/teams/new").Form("team").Set("title", "Radio").Set("leader", leader).Send()
	}
	team(server.Admin, "王芃").Sees("2 people are called 王芃", "a1 电61, a2")
	team(server.Admin, "Ada").Sees("Nobody has the name or the id")
	team(server.Staff("project"), "Ada King").Sees("Nobody has the student or staff id")
	assert.Equal(t, ada, server.Admin.Get(team(server.Admin, " ada king ").Is(http.StatusOK).Address).Int("leader"))
}

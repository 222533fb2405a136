package pages

import (
	"net/http"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestChangedAnswersAreShownToTheirReviewer(t *testing.T) {
	server := start(t)
	asked := server.Form("apply", J{"type": 6, "description": "Statement"}, J{"type": 5, "description": "Motto"})
	student, teacher := server.Student(), server.Staff()
	honor := server.Honor(asked, J{"reviewer_ids": []int64{teacher.ID}})
	application := student.Apply(honor, asked, "I built a radio.", "Measure twice").ID()
	teacher.Put(path("applications", application, "review"), J{"scores": J{"overall": 95}}).Is(http.StatusOK)
	server.Visit(student).Open(path("apply", honor)).Sees("changing them sets those scores aside").
		Form("apply").Set("fill_content."+asked.Fields[0], "I built two.").Send().Is(http.StatusOK)

	office, reviewer := server.Visit(server.Admin), server.Visit(teacher)
	office.Open(path("honors", honor)).Sees("0 1 to be done again", "1 application was changed after it was scored").Lacks("by hand is out of date")
	office.Open(path("honors", honor, "applications", application)).Sees("Not counted: the answers changed", "Still to review")
	reviewer.Open("/").Sees("1 application was changed after you scored it")
	reviewer.Open(path("reviews", honor)).Sees("Changed: review again Statement").Lacks("Motto")
	form := reviewer.Open(path("reviews", honor, "next")).Sees("Statement Before I built a radio. Now I built two.").Form("review")
	assert.Equal(t, "95", form.Get("scores.overall"))
	form.Send().Sees("Nothing is left to review").Lacks("was changed")
	office.Open(path("honors", honor)).Sees("95").Lacks("done again")
}

func TestAStaleScoreByHandCountsOnlyOnceItIsConfirmed(t *testing.T) {
	server := start(t)
	asked, student := server.Form("apply"), server.Student()
	honor := server.Honor(asked)
	application := student.Apply(honor, asked, "first")
	server.Admin.Put(path("users", student.ID, "honors", honor), J{"score": 77}).Is(http.StatusOK)
	student.Put(path("users", "me", "forms", application.Int("fill_id")), J{"fill_content": asked.Answers("second")}).Is(http.StatusOK)

	const stale = "the score by hand is out of date"
	office, page := server.Visit(server.Admin), path("honors", honor, "applications", application.ID())
	office.Open(page).Sees("Before first Now second").Form("decision").Send().Is(http.StatusOK).Sees(stale).Lacks("done again")
	office.Open(page).Form("decision").Set("renewed", "true").Send().Sees("77 by hand").Lacks(stale)
}

func TestAReviewerWhoAppliedIsNotOfferedTheirCohort(t *testing.T) {
	server := start(t)
	asked, judge := server.Form("apply"), server.Student()
	honor := server.Honor(asked, J{"reviewer_ids": []int64{judge.ID}, "group_quota": []J{
		{"group": "2016", "type": "undergraduate", "quota": 1}, {"group": "2017", "type": "undergraduate", "quota": 1},
	}})
	judge.Apply(honor, asked, "text").Is(http.StatusCreated)
	rival := server.Student(J{"name": "Rival"}).Apply(honor, asked, "text").ID()
	junior := server.Student(J{"name": "Junior", "group": "2017"}).Apply(honor, asked, "text").ID()

	const why = "others judge the applications of your cohort"
	reviewer := server.Visit(judge)
	reviewer.Open(path("reviews", honor)).Sees("Junior", why).Lacks("Rival")
	assert.Equal(t, path("reviews", honor, junior), reviewer.Open(path("reviews", honor, "next")).Address)
	reviewer.Open(path("reviews", honor, rival)).Sees(why).Lacks("Save and open the next")

	server.Visit(server.Admin).Open(path("honors", honor, "settings")).Form("honor").Set("peer_review", "true").Send().Is(http.StatusOK)
	reviewer.Open(path("reviews", honor)).Sees("Rival").Lacks(why)
}

func TestOnlyTheResultsThatWereShownArePublished(t *testing.T) {
	server := start(t)
	asked, student := server.Form("apply"), server.Student()
	honor := server.Honor(asked, J{"hold_results": true})
	student.Apply(honor, asked, "text").Is(http.StatusCreated)
	old := server.Visit(server.Admin).Open(path("honors", honor)).Form("publish")
	server.Admin.Put(path("users", student.ID, "honors", honor), J{"state": "fail"}).Is(http.StatusOK)
	old.Send().Is(http.StatusConflict).Sees("nothing was published").Form("publish").Send().Sees("The results are published")
}

func TestAStudentWhoHasLeftIsToldWhy(t *testing.T) {
	server := start(t)
	honor, gone := server.Honor(server.Form("apply")), server.Visit(server.Student(J{"exit_time": "2020-06-30"}))
	for _, page := range []string{"/", path("apply", honor)} {
		gone.Open(page).Sees("You left the department on 2020-06-30").Lacks("Hand in")
	}
}

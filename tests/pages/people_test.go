package pages

import (
	"fmt"
	"net/http"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestACohortGraduatesAndLeavesTheEverydayLists(t *testing.T) {
	server := start(t)
	server.User(J{"name": "Ada", "class": "A1"})
	staying := server.User(J{"name": "Bo", "class": "A2"})
	office := server.Visit(server.Admin)

	office.Open("/users/graduation/cohort?group=2016&type=undergraduate").Sees("2 students", "A1", "Ada").
		Form("graduation").Set("except_user_ids", fmt.Sprint(staying)).Send().Sees("1 student has graduated")
	office.Open("/users").Sees("Bo", "1 person who has left is not shown").Lacks("Ada")
	office.Open("/users?left=true").Sees("Ada", "Left on").Lacks("Bo")
	office.Open("/users?left=any").Sees("Ada", "Bo")
	office.Open("/users/suggestions?q=Ada").Lacks("Ada")
	assert.Equal(t, 2, server.Admin.Get("/users?group=2016").Len())

	office.Open("/users/graduation").Form("undo").Send().Sees("1 student is back")
	office.Open("/users/suggestions?q=Ada").Sees("Ada")

	graduation := J{"group": "2016", "type": "undergraduate", "exit_time": "2020-07-01", "except_user_ids": []int64{staying}}
	assert.JSONEq(t, `{"updated": 1}`, string(server.Admin.Post("/cohorts/graduation", graduation).Is(http.StatusOK).Body))
	assert.JSONEq(t, `{"updated": 1}`, string(server.Admin.Delete("/cohorts/graduation?group=2016&type=undergraduate").Is(http.StatusOK).Body))
}

func TestOnlyWhatWasPreviewedIsDoneToTickedPeople(t *testing.T) {
	server := start(t)
	ada, bo := server.User(J{"name": "Ada", "class": "A1"}), server.User(J{"name": "Bo", "class": "A1"})
	list := server.Visit(server.Admin).Open("/users?class=A1")
	inClass := func(class string) []int64 { return server.Admin.Get("/users?class="+class).Ints("", "id") }

	list.Form("class").Send().Is(http.StatusBadRequest).Sees("Tick at least one row")
	preview := list.Form("class").Set("ticked_id", "all").Send().Sees("2 people are ticked").
		Form("ticked").Set("class", "B1").Send().Sees("this applies to 2", "Move to a class: 2 people")
	late := server.User(J{"class": "A1"})
	preview = preview.Form("ticked").Set("class", "B2").Send().Sees("Nothing is saved yet")
	assert.Len(t, inClass("A1"), 3)
	preview.Form("ticked").Send().Sees("Done for 2 people")
	assert.Equal(t, []int64{ada, bo}, inClass("B2"))
	assert.Equal(t, []int64{late}, inClass("A1"))

	list = server.Visit(server.Admin).Open("/users")
	ticked := fmt.Sprint(ada, ",", server.Admin.ID)
	list.Form("disable").Set("ticked_id", ticked).Send().Sees("This is your own account").Form("ticked").Send().Sees("Done for 1 person. 1 was left out", "Disabled")
	list.Form("invite").Set("ticked_id", ticked, fmt.Sprint(bo)).Send().Sees("this applies to 1").
		Form("ticked").Send().Sees("Codes are shown only this once", "Bo").Lacks("Ada")
}

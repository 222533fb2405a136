package pages

import (
	"fmt"
	"net/http"
	"testing"

	"github.com/stretchr/testify/assert"

	"laurel/tests/internal/rig"
)

const changedSince = "this was changed after you opened it"

func TestNoEditFormOverwritesAChange(t *testing.T) {
	server := start(t)
	admin, student := server.Admin, server.Student()
	asked, thanks := server.Form("apply"), server.Form("thanks")
	honor, fund := server.Honor(asked), server.Scholarship(thanks)
	application := student.Apply(honor, asked, "first")
	admin.Post(path("users", student.ID, "scholars"), J{"scholar_id": fund}).Is(http.StatusCreated)
	letter := student.Post(path("users", "me", "scholars", fund, "thankletter"), J{"fill_content": thanks.Answers("first")}).ID()
	role := admin.Post("/roles", J{"name": "office", "permissions": []string{"user"}}).ID()
	template := admin.Post("/templates", J{"name": "Plain", "source": `\documentclass{article}\begin{document}x\end{document}`}).ID()
	project := admin.Post("/projects", J{"topic": "Radio", "leader": student.ID}).ID()
	team := admin.Post("/teams", J{"title": "Radio", "leader": student.ID}).ID()
	club := admin.Post("/organizations", J{"name": "Radio"}).ID()
	task := admin.Post("/tasks", J{"title": "Solder", "participant_number_limit": 1, "status": "pending"}).ID()
	spare := server.Form("apply")
	office, home := server.Visit(admin), server.Visit(student)

	for _, edit := range []struct {
		visitor           *rig.Visitor
		page, form, input string
		client            *rig.Client
		resource          string
	}{
		{office, path("users", student.ID, "edit"), "user", "name", admin, path("users", student.ID)},
		{home, "/profile", "profile", "nickname", student, "/users/me"},
		{office, path("roles", role), "role", "name", admin, path("roles", role)},
		{office, path("honors", honor, "settings"), "honor", "description", admin, path("honors", honor)},
		{office, path("scholarships", fund, "settings"), "scholarship", "donor", admin, path("scholars", fund)},
		{office, path("forms", spare.ID), "builder", "name", admin, path("forms", spare.ID)},
		{office, path("templates", template), "template", "name", admin, path("templates", template)},
		{office, path("projects", project, "settings"), "project", "topic", admin, path("projects", project)},
		{office, path("teams", team, "settings"), "team", "slogan", admin, path("teams", team)},
		{office, path("teams", team, "members", student.ID), "member", "jobs", admin, path("teams", team, "members", student.ID)},
		{office, path("organizations", club, "settings"), "organization", "bio", admin, path("organizations", club)},
		{office, path("tasks", task, "settings"), "task", "title", admin, path("tasks", task)},
	} {
		old := edit.visitor.Open(edit.page).Form(edit.form)
		edit.client.Put(edit.resource, J{edit.input: "theirs"}).Is(http.StatusOK)
		refused := old.Set(edit.input, "mine").Send().Is(http.StatusConflict).Sees(changedSince, "is now: theirs", "Sending the form replaces it: theirs")
		assert.Equal(t, "theirs", edit.client.Get(edit.resource).String(edit.input), edit.page)
		refused.Form(edit.form).Send().Is(http.StatusOK)
		assert.Equal(t, "mine", edit.client.Get(edit.resource).String(edit.input), edit.page)
	}

	for _, edit := range []struct {
		page, form string
		asked      rig.Form
		fill       int64
	}{
		{path("apply", honor), "apply", asked, application.Int("fill_id")},
		{path("results", "scholarships", fund, "write"), "letter", thanks, letter},
	} {
		input, fill := "fill_content."+edit.asked.Fields[0], path("users", "me", "forms", edit.fill)
		old := home.Open(edit.page).Form(edit.form)
		student.Put(fill, J{"fill_content": edit.asked.Answers("from the phone")}).Is(http.StatusOK)
		old.Set(input, "from the laptop").Send().Is(http.StatusConflict).Sees("is now: from the phone")
		home.Open(edit.page).Sees("This is your draft").Form(edit.form).Send().Is(http.StatusOK)
		student.Get(fill).Says("from the laptop")
	}
}

func TestAnOldTabDoesNotEnableAnAccount(t *testing.T) {
	server := start(t)
	user := path("users", server.User(J{"class": "电61", "bio": "two\nlines"}))
	old := server.Visit(server.Admin).Open(user + "/edit").Form("user")
	server.Admin.Put(user, J{"permissions": []string{}, "class": "电62", "bio": "three\nmore\nlines"}).Is(http.StatusOK)

	old.Set("name", "柳禾").Set("permissions", "login", "export")
	// A mistake comes first, and the form that is shown for it is still the old one.
	mended := old.Set("gpa", "high").Send().Sees("must be a number").Form("user").Set("gpa", "90")
	refused := mended.Send().Is(http.StatusConflict).Sees("“Sign in” is no longer ticked", "“Class” is now: 电62").Lacks("replaces it")
	refused.Form("user").Send().Is(http.StatusOK)

	saved := server.Admin.Get(user)
	assert.Equal(t, []string{"export"}, saved.Strings("permissions", ""))
	assert.Equal(t, []string{"柳禾", "电62", "three\nmore\nlines"}, []string{saved.String("name"), saved.String("class"), saved.String("bio")})
}

func TestAnOldTabKeepsRowsThatWereAdded(t *testing.T) {
	server := start(t)
	honor := path("honors", server.Honor(server.Form("apply")))
	old := server.Visit(server.Admin).Open(honor + "/settings").Form("honor")
	server.Admin.Put(honor, J{"group_quota": []J{rig.Seats("2016", 5), rig.Seats("2017", 3)}}).Is(http.StatusOK)
	old.Set("name", "Renamed").Send().Is(http.StatusConflict).Sees("2017").Form("honor").Send().Is(http.StatusOK)
	assert.Equal(t, []int64{5, 3}, server.Admin.Get(honor).Says("Renamed").Ints("group_quota", "quota"))
}

func TestAnOldTabDoesNotUndoADecision(t *testing.T) {
	server := start(t)
	asked, student := server.Form("apply"), server.Student()
	honor := server.Honor(asked)
	page := path("honors", honor, "applications", student.Apply(honor, asked, "text").ID())
	old, application := server.Visit(server.Admin).Open(page).Form("decision"), path("users", student.ID, "honors", honor)
	server.Admin.Put(application, J{"state": "success"}).Is(http.StatusOK)
	old.Set("score", "70").Send().Is(http.StatusConflict).Sees("“Result” is now: Awarded").Form("decision").Send().Is(http.StatusOK)
	server.Admin.Get(path("honors", honor, "ranking")).Says(`"state":"success"`, `"score":70`)
}

func TestOfTabsSavedTogetherOneWins(t *testing.T) {
	server := start(t)
	office, page := server.Visit(server.Admin), path("users", server.User(), "edit")
	tabs := make([]*rig.PageForm, 8)
	for i := range tabs {
		tabs[i] = office.Open(page).Form("user").Set("class", fmt.Sprint("class ", i))
	}
	statuses := rig.Together(len(tabs), func(i int) *rig.Response { return tabs[i].Send().Response })
	assert.Equal(t, map[int]int{http.StatusOK: 1, http.StatusConflict: len(tabs) - 1}, statuses)
}

func TestAnEditThatIsSentTwiceIsNoConflict(t *testing.T) {
	server := start(t)
	form := server.Visit(server.Admin).Open("/profile").Form("profile").Set("bio", "two\r\nlines ")
	form.Send().Is(http.StatusOK)
	form.Send().Is(http.StatusOK)
}

func TestAVerdictIsOnTheLetterThatWasRead(t *testing.T) {
	server := start(t)
	thanks, student := server.Form("thanks"), server.Student()
	fund := server.Scholarship(thanks)
	award := path("users", student.ID, "scholars", fund)
	server.Admin.Post(path("users", student.ID, "scholars"), J{"scholar_id": fund}).Is(http.StatusCreated)
	write := func(text string) {
		student.Post(award+"/thankletter", J{"fill_content": thanks.Answers(text)}).Is(http.StatusCreated)
	}
	write("Thank you.")
	old := server.Visit(server.Admin).Open(path("scholarships", fund, "letters", student.ID)).Form("verdict")
	read := server.Admin.Get(award + "/thankletter").Header.Get("ETag")
	write("Keep your money.")

	server.Admin.With("If-Match", read).Put(award+"/thankletter/review", J{"state": "accepted"}).Is(http.StatusPreconditionFailed)
	again := old.Set("comment", "Lovely.").Send().Is(http.StatusConflict).Sees("The student has changed the letter", "Keep your money.", "Lovely.")
	assert.Equal(t, "submitted", student.Get(award).String("letter_state"))

	read = server.Admin.Get(award + "/thankletter").Header.Get("ETag")
	server.Admin.With("If-Match", read).Put(award+"/thankletter/review", J{"state": "returned"}).Is(http.StatusOK)
	again.Form("verdict").Send().Is(http.StatusConflict).Sees("now stands as: Returned").Form("verdict").Send().Is(http.StatusOK)
	assert.Equal(t, "accepted", student.Get(award).String("letter_state"))
}

func TestAScoreIsForTheAnswersThatWereRead(t *testing.T) {
	server := start(t)
	asked, student, teacher := server.Form("apply"), server.Student(), server.Staff()
	honor := server.Honor(asked, J{"reviewer_ids": []int64{teacher.ID}})
	application := student.Apply(honor, asked, "good")
	old := server.Visit(teacher).Open(path("reviews", honor, application.ID())).Form("review")
	student.Put(path("users", "me", "forms", application.Int("fill_id")), J{"fill_content": asked.Answers("other")}).Is(http.StatusOK)
	again := old.Set("scores.overall", "95").Send().Is(http.StatusConflict).Sees("The student has changed the answers", "other")
	teacher.Get(path("applications", application.ID(), "review")).Is(http.StatusNotFound)
	again.Form("review").Send().Is(http.StatusOK)
	teacher.Get(path("applications", application.ID(), "review")).Says(`"overall":95`)
}

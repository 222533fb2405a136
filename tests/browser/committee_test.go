package browser

import (
	"net/http"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"laurel/tests/internal/rig"
)

func TestATieIsShownAndBrokenByHand(t *testing.T) {
	server := start(t)
	form := server.Form("apply")
	honor := server.Honor(form, J{"group_quota": []J{rig.Seats("2016", 2)}})
	students := map[string]*rig.Client{}
	score := func(name string, score int) {
		server.Admin.Put(path("users", students[name].ID, "honors", honor), J{"score": score}).Is(http.StatusOK)
	}
	for name, given := range map[string]int{"Ada": 95, "Ben": 80, "Cai": 80, "Dev": 60} {
		students[name] = server.Student(J{"name": name})
		students[name].Apply(honor, form, "An answer").Is(http.StatusCreated)
		score(name, given)
	}
	b := signedIn(t, server, server.Admin).open(path("honors", honor))
	assert.Regexp(t, `(?s)Ada.*Within the seats.*Tied for the last seat.*Tied for the last seat.*Cut-off.*Dev.*Below the line`, b.text())

	score("Dev", 99)
	b.confirm("Decide by the ranking").sees("The ranking has changed")
	assert.NotContains(t, b.text(), "Awarded")
	score("Dev", 60)
	b.click("Ranking").confirm("Decide by the ranking").sees("1 awarded, 1 not awarded", "2 are tied")
	b.click("Cai").press("Awarded").click("Save the decision").click("Ben").press("Awarded").click("Save the decision").sees("The quota is full")
	assert.Equal(t, "PK", string(b.open(path("honors", honor)).download("Export the ranking")[:2]))

	fund := server.Scholarship(server.Form("thanks"), J{"amount": 500000, "budget": 800000, "requires_honor_ids": []int64{honor}})
	assert.NotContains(t, b.open(path("scholarships", fund)).text(), "Ben", "only winners of the honor are suggested")
	b.in("Cai").click("Give it").sees("3,000.00").in("Ada").click("Give it").sees("The budget is")
	b.in("Cai").confirm("Take back").sees("Nobody has it yet")
}

func TestAnExtensionReopensAnHonorForOneStudent(t *testing.T) {
	server := start(t)
	honor := server.Honor(server.Form("apply"))
	late, other := server.Student(J{"name": "Ada"}), server.Student()
	b := signedIn(t, server, late).open(path("apply", honor)).fill("正文", "Just too late")
	server.Clock.Advance(25 * time.Hour)
	assert.Equal(t, "Just too late", b.click("Hand in the application").sees("The honor is not open").value("正文"))

	admin := signedIn(t, server, server.Admin).open(path("honors", honor, "extensions")).fill("Student", "Ada")
	admin.until("input('', 'Student').list.options[0]?.value === %s", late.StudentID)
	admin.fill("Student", "Ad", "Their deadline", "2099-01-01T12:00").click("Extend the deadline")
	assert.Contains(t, admin.errorOf("Student"), "Nobody has")
	admin.fill("Student", "Ada").click("Extend the deadline").sees(late.StudentID)

	b.open("/").sees("Closes 2099-01-01 12:00").click("Continue").click("Hand in the application").sees("Under review", "Just too late")
	b.become(other).open("/").sees("Nothing needs you")
}

func TestEmptyPagesSayWhatToDo(t *testing.T) {
	server := start(t)
	b := signedIn(t, server, server.Admin).open("/").sees("Getting started", "Import the roster")
	b.inspectAccessibility("the first home page")
	for address, advice := range map[string]string{
		"/honors": "Build an application form", "/scholarships": "Build a form", "/forms": "Build one", "/dashboard": "Create an honor",
		"/results": "See what is open", "/reviews": "when the office names you", "/nowhere": "Go to the home page",
	} {
		b.open(address).sees(advice)
	}
	b.open("/downloads").click("Prepare the download").sees("It could not be made")
}

func TestATemplateIsMadeFromAStockOne(t *testing.T) {
	server := start(t)
	b := signedIn(t, server, server.Admin).open("/templates").click("Thank-you letter (English)")
	b.inspectAccessibility("a stock template")
	source := b.click("Make a copy").value("LaTeX source")
	assert.Contains(t, source, `\documentclass`)
	b.click("Compile and save")
	assert.Equal(t, []string{"This is required.", source}, []string{b.errorOf("Name"), b.value("LaTeX source")})
	b.fill("Name", "Letterhead").click("Compile and save").sees("The template is saved", "it was not tested").confirm("Delete").sees("The template is deleted")
}

package browser

import (
	"net/http"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"laurel/tests/internal/rig"
)

func TestADraftSurvivesAClosedTab(t *testing.T) {
	server := start(t)
	form := twelveFields(server, "")
	honor, other := server.Honor(form), server.Honor(form, J{"name": "科技创新奖"})
	student := server.Student()

	first := signedIn(t, server, student).open(path("apply", honor))
	first.fill("Statement", "张三\n😀", "Email", "half@", "Graduation", "2028-06-30", "Year", "2024").press("Optics").press("Sport")
	first.press("Add a row").fill("Prize", "Second row").attach("Transcript", "成绩单.txt", []byte("Made up."))
	first.sees("4 / 2000", "Draft saved at")
	// The last words are typed too late for the timer, and leave with the tab.
	first.until("window.setTimeout = () => 0")
	first.fill("Motto", "typed at the last moment").close()

	second := signedIn(t, server, student) // as on another device
	assert.Eventually(t, func() bool { return second.open(path("apply", honor)).value("Motto") == "typed at the last moment" }, patience, 50*time.Millisecond)
	second.sees("This is your draft", "成绩单.txt")
	assert.Equal(t, []string{"张三\n😀", "half@", "2028-06-30", "Second row"},
		[]string{second.value("Statement"), second.value("Email"), second.value("Graduation"), second.value("Prize")})
	assert.Equal(t, []string{"Optics", "Sport"}, eval[[]string](second, "[...document.querySelectorAll('input:checked')].map((e) => e.value)"))
	assert.Empty(t, second.open(path("apply", other)).value("Statement"), "honors that share a form have a draft each")

	second.open("/").sees("Draft, not handed in").click("Continue").click("Hand in the application")
	assert.Contains(t, second.errorOf("Credits"), "needs an answer")
	assert.Contains(t, second.errorOf("Statement"), "has 4 characters")
	assert.NotEmpty(t, second.errorOf("Email"))
	second.fill("Credits", "１２０", "Email", "a@example.edu", "Statement", "Long enough").click("Hand in the application")
	second.sees("Your application is handed in", "120", "Second row", "成绩单.txt")
	assert.NotContains(t, second.click("Change my answers").text(), "This is your draft")
	second.fill("Motto", "changed").click("Hand in the application").sees("changed", "Second row")

	second.confirm("Withdraw the application").click("Continue")
	assert.Equal(t, []string{"changed", "Second row"}, []string{second.value("Motto"), second.value("Prize")})
	second.fill("Motto", "unwanted").sees("Draft saved at").open(path("apply", honor))
	assert.Equal(t, "unwanted", second.value("Motto"))
	assert.Equal(t, "changed", second.confirm("Discard the draft").value("Motto"), "it starts from the latest answers again")
}

func TestWhatWasTypedOutlivesTheSignIn(t *testing.T) {
	server := start(t)
	form, student := server.Form("apply"), server.Student()
	honor := server.Honor(form, J{"end_time": time.Now().AddDate(0, 2, 0).Unix()})
	b := visitor(t, server).signIn(student.StudentID).open(path("apply", honor))

	server.Clock.Advance(15 * 24 * time.Hour)
	b.fill("正文", "Two hours\nof work").sees("Your sign-in has expired")
	b.click("Hand in the application").sees("Sign in again")
	b.fill("Student id, email or phone", student.StudentID, "Password", "not the password").click("Sign in and continue").sees("Sign-in failed")
	b.fill("Password", rig.Password).click("Sign in and continue").sees("Your application is handed in", "Two hours\nof work")
}

func TestTheBuilderReordersAndPreviews(t *testing.T) {
	server := start(t)
	b := signedIn(t, server, server.Admin).open("/forms").click("New form")
	b.fill("Name", "Application", "Question", "Statement", "Max. characters", "500")
	b.press("Add a question").fill("Question", "Subject", "Kind", "One choice", "Options, one on each line", "Optics\nOptics")
	b.press("Add a question").fill("Question", "Mistake").press("Remove this row")
	b.press("Add a question").fill("Question", "Rules", "Kind", "File to download").attach("File", "rules.txt", []byte("Made up."))
	b.in("Optics\nOptics").press("Move up")
	b.until(`/Subject[^]*Optics[^]*Statement[^]*500[^]*rules.txt/.test(document.getElementById("preview").textContent)`)

	b.click("Save the form")
	assert.Contains(t, b.errorOf("Options, one on each line"), "twice", "the error follows its question to the new place")
	b.fill("Options, one on each line", "Optics\n\n Circuits ").click("Save the form").sees("The form is saved")
	saved := server.Admin.Get("/forms/1").Is(http.StatusOK)
	assert.Equal(t, []int64{9, 6, 7}, saved.Ints("fields", "type"))
	assert.Equal(t, []int64{-1, 500, -1}, saved.Ints("fields", "max_len"))

	b.click("Application").click("Save the form")
	assert.JSONEq(t, string(saved.Body), string(server.Admin.Get("/forms/1").Body), "saving it untouched changes nothing")
}

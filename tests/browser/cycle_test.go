package browser

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/internal/testkit"
	"laurel/tests/internal/rig"
)

// TestTheWholeCycle takes an empty database to a printed letter, by clicking alone.
func TestTheWholeCycle(t *testing.T) {
	testkit.Need(t, "pdftotext")
	server := start(t)
	admin := visitor(t, server).signIn("admin")

	codes := enrol(admin)
	offerHonor(admin)

	students := map[string]*tab{}
	for name, statement := range map[string]string{"王芃": "我做了一台收音机。", "李燚": "我带了一支球队。"} {
		students[name] = activate(admin, codes[name]).in("学业优秀奖").click("Apply").fill("Statement", statement).click("Hand in the application").sees("Under review")
	}

	reviewer := activate(admin, codes["周老师"]).sees("0 of 2").click("Start reviewing")
	for range 2 {
		assert.NotRegexp(t, "王芃|李燚|2024000", reviewer.text(), "the review is blind")
		score := "70"
		if strings.Contains(reviewer.text(), "收音机") {
			score = "92"
		}
		reviewer.until("document.activeElement.matches('input')")
		reviewer.leaves(func() {
			reviewer.do(chromedp.KeyEvent(score), chromedp.KeyEvent(kb.Enter, chromedp.KeyModifiers(kb.ModifierCtrl)))
		})
	}
	reviewer.sees("2 of 2")

	admin.click("Honors").click("学业优秀奖").in("王芃").sees("92")
	assert.Regexp(t, `(?s)王芃.*Cut-off.*李燚`, admin.text())
	admin.confirm("Decide by the ranking").in("王芃").sees("Awarded")
	assert.NotContains(t, students["王芃"].click("My results").sees("Under review").text(), "Awarded", "the results are held")
	admin.confirm("Publish the results")
	students["李燚"].click("My results").sees("Not awarded")

	admin.click("Scholarships").click("New scholarship")
	admin.fill("Name", "月桂奖学金", "Donor", "月桂基金会", "Form of the letter", "Thanks", "Amount for each winner", "8,000", "Budget in all", "10000")
	admin.click("Save the scholarship").fill("Student", "20240001").click("Allocate").sees("2,000.00")
	admin.fill("Student", "20240002").click("Allocate").sees("budget")

	wang := students["王芃"].click("Home").click("Write the letter").fill("Your letter", "还没写完").click("Update the preview")
	assert.Contains(t, testkit.TextOf(t, wang.download("Download the PDF")), "还没写完")
	wang.fill("Your letter", "感谢您的资助 & 50% 的鼓励。").click("Hand in the letter")
	assert.Contains(t, testkit.TextOf(t, wang.download("Download the PDF")), "感谢您的资助&50%的鼓励。")

	admin.click("Letters").click("Review the letters").press("Return it to be changed").fill("Comment for the student", "Say what you built.").click("Save and open the next")
	wang.click("Home").sees("Say what you built.").click("Write the letter").fill("Your letter", "我用它做了一台收音机。").click("Hand in the letter")
	admin.click("Letters").click("Review the letters").click("Save and open the next").in("王芃").sees("Accepted")

	admin.click("Dashboard").sees("2024 undergraduate", "8,000.00")
	admin.click("Downloads").click("Prepare the download").sees("Download the file")
	printed := testkit.TextOf(t, admin.download("Download the file"))
	assert.Contains(t, printed, "我用它做了一台收音机。")
	assert.Contains(t, printed, "王芃")
}

// enrol imports two students and a teacher, and returns their one-time codes by name.
func enrol(admin *tab) map[string]string {
	const roster = "学号,姓名,年级,类型,绩点\n20240001,王芃,2024,本科生,93\n20240002,李燚,2024,本科生,88\nt001,周老师,,staff,\n"
	admin.click("People").click("Import a roster")
	admin.attach("Spreadsheet", "wrong.csv", []byte(strings.Replace(roster, "88", "high", 1))).click("Preview the changes").in("李燚").sees("is not a number")
	admin.inspectAccessibility("a roster's errors")
	admin.attach("Spreadsheet", "roster.csv", []byte(roster)).click("Preview the changes").sees("王芃").inspectAccessibility("a roster's preview")
	admin.confirm("Import").sees("周老师")

	codes := map[string]string{}
	for _, cohort := range [][]string{{"Cohort", "2024 undergraduate (2)"}, {"Cohort", "Staff"}} {
		admin.click("People").click("Invitations").fill(cohort...).confirm("Issue the codes")
		for _, slip := range eval[[][]string](admin, "[...document.querySelectorAll('.slip')].map((s) => [...s.querySelectorAll('strong, code')].map(words))") {
			codes[slip[0]] = slip[1]
		}
	}
	admin.inspectAccessibility("the slips")
	return codes
}

func offerHonor(admin *tab) {
	admin.click("Forms").click("New form").fill("Name", "Application", "Question", "Statement").click("Save the form")
	admin.click("New form").fill("Name", "Thanks", "Used for", "Thank-you letter", "Question", "Your letter", "Key in templates", "body").click("Save the form")
	admin.click("Honors").click("New honor").fill("Name", "学业优秀奖", "Closes", time.Now().AddDate(0, 0, 7).Format("2006-01-02T15:04"),
		"Application form", "Application", "Cohort", "2024 undergraduate (2)", "Seats", "1")
	admin.press("Add a reviewer").fill("Reviewer", "t001").press("Blind review")
	admin.click("Save the honor").sees("The honor is created")
}

func activate(admin *tab, code string) *tab {
	return visitor(admin.t, admin.server).open("/").click("Use a one-time code").
		fill("One-time code", code, "New password", rig.Password, "Repeat the password", rig.Password).click("Set the password and sign in")
}

func TestADeadlineTypedInBerlinIsShanghaiTime(t *testing.T) {
	server := start(t)
	honor := server.Honor(server.Form("apply"))
	b := signedIn(t, server, server.Admin)
	call(b, emulation.SetTimezoneOverride, emulation.SetTimezoneOverrideParams{TimezoneID: "Europe/Berlin"})
	b.open(path("honors", honor, "settings")).sees("Asia/Shanghai, UTC+8")
	require.Equal(t, "Europe/Berlin", eval[string](b, "Intl.DateTimeFormat().resolvedOptions().timeZone"))

	b.fill("Closes", "2001-10-31T23:59").click("Save the honor")
	assert.Equal(t, "This is before “Opens”.", b.errorOf("Closes"))
	b.fill("Closes", "2099-10-31T23:59").click("Save the honor")
	assert.Equal(t, "2099-10-31T23:59", b.value("Closes"))
	assert.Equal(t, time.Date(2099, 10, 31, 15, 59, 59, 0, time.UTC).Unix(), server.Admin.Get(path("honors", honor)).Is(http.StatusOK).Int("end_time"))
	b.become(server.Student()).open("/").sees("Closes 2099-10-31 23:59 ·", "Times are the department's (Asia/Shanghai, UTC+8)")
	call(b, emulation.SetTimezoneOverride, emulation.SetTimezoneOverrideParams{TimezoneID: "Asia/Singapore"})
	assert.NotContains(t, b.open("/").sees("Closes 2099-10-31 23:59").text(), "UTC")
}

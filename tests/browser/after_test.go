package browser

import (
	"net/http"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestFromTheNoticeToAPaidRunAndTheDonorsLink(t *testing.T) {
	const card = "6222020200112233446"
	server := start(t)
	thanks := server.Form("thanks")
	fund := server.Scholarship(thanks, J{"year": "2026", "name": "Laurel Fund", "amount": 800000, "donor": "The Example Foundation"})
	winner, accused := server.Student(J{"name": "柳禾"}), server.Student(J{"name": "何满", "bank_account": "12345678"})
	objector, cashier := server.Student(J{"name": "简舒"}), server.Staff("finance")
	server.Admin.Post(path("scholars", fund, "recipients"), J{"student_ids": []string{winner.StudentID, accused.StudentID}}).Is(http.StatusOK)
	winner.Post(path("users/me/scholars", fund, "thankletter"), J{"fill_content": thanks.Answers("I built a radio with it.")}).Is(http.StatusCreated)
	server.Admin.Put(path("users", winner.ID, "scholars", fund, "thankletter/review"), J{"state": "accepted"}).Is(http.StatusOK)

	b := signedIn(t, server, server.Admin).open("/notices").click("Post the scholarships").confirm("Post the notice").sees("柳禾", "何满")
	notice := eval[string](b, "location.pathname")
	b.become(objector).open("/").click("See the winners").click("Raise an objection").fill("What is wrong", "何满 failed a course.").click("Send the objection")
	objection := eval[string](b, "location.pathname")

	b.become(cashier).open("/").click("Payments").click("New run").press("Has accepted the scholarship").click("Preview the run").
		sees("Nobody can be paid yet", "The notice is still up").click("Remind 2 students")
	preview := eval[string](b, "location.pathname + location.search")
	b.become(winner).resize(phoneWidth)
	b.open("/").click("Accept").click("Give a bank account").fill("Bank and branch", "示例银行", "Card or account number", card).click("Save")
	b.open("/").sees("Nothing more is needed", "****3446").resize(desktopWidth)

	b.become(server.Admin).open(notice + "/settings").confirm("End it now")
	b.become(cashier).open(preview).sees("Nobody can be paid yet", "An objection is open")
	assert.NotContains(t, b.text(), "简舒")
	b.become(server.Admin).open(objection).press("Upheld").fill("Reply to the objector", "It is true.").click("Save")
	b.open(path("scholarships", fund)).in("何满").confirm("Take back")
	b.become(objector).open(objection).sees("It is true.")

	b.become(cashier).open(preview).sees("8,000.00 CNY in 1 payment").click("Make the run")
	assert.Equal(t, "PK", string(b.download("Download for Excel")[:2]))
	b.confirm("Mark as paid").sees("The run is marked as paid")
	b.become(winner).open("/").sees("It was paid into ****3446")

	b.become(server.Admin).open(path("scholarships", fund)).click("Donor's report").click("Make a link")
	link := eval[string](b, `((url) => url.pathname + url.search)(new URL(document.querySelector("[data-copy-link]").dataset.copyLink, location))`)
	report := visitor(t, server).open(link).sees("柳禾", "8,000.00", "I built a radio with it.").text()
	for _, private := range []string{"何满", "简舒", winner.StudentID, "3446"} {
		assert.NotContains(t, report, private)
	}
}

package pages

import (
	"net/http"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

func TestAWinnersHomeShowsTheWinAndTheNextStep(t *testing.T) {
	server := start(t)
	asked, thanks, winner := server.Form("apply"), server.Form("thanks"), server.Student()
	honor := server.Honor(asked, J{"name": "Merit", "hold_results": true})
	winner.Apply(honor, asked, "text").Is(http.StatusCreated)
	server.Admin.Put(path("users", winner.ID, "honors", honor), J{"state": "success"}).Is(http.StatusOK)
	home := server.Visit(winner)
	home.Open("/").Lacks("Awarded", "Congratulations")
	server.Visit(server.Admin).Open(path("honors", honor)).Form("publish").Send().Is(http.StatusOK)
	home.Open("/").Sees("Merit Awarded Congratulations").Lacks("Nothing needs you", "Open to you", "My balance")

	fund := server.Scholarship(thanks, J{"name": "Laurel Fund", "amount": 800000})
	award := path("users", winner.ID, "scholars", fund)
	server.Admin.Post(path("users", winner.ID, "scholars"), J{"scholar_id": fund}).Is(http.StatusCreated)
	home.Open("/").Sees("Laurel Fund Awarded 8,000.00 CNY", "Write the letter")
	winner.Post(award+"/thankletter", J{"fill_content": thanks.Answers("Thank you.")}).Is(http.StatusCreated)
	home.Open("/").Sees("8,000.00 CNY", "the office reads your thank-you letter")
	server.Admin.Put(award+"/thankletter/review", J{"state": "accepted"}).Is(http.StatusOK)
	home.Open("/?lang=zh-CN").Sees("8,000.00 元", "奖学金由院系发放")

	server.Clock.Advance(200 * 24 * time.Hour)
	server.Visit(winner).Open("/").Sees("Nothing needs you")
}

func TestTheFreezeOfHeldResultsIsShownBeforeAnythingIsTyped(t *testing.T) {
	server := start(t)
	asked, decided, waiting := server.Form("apply"), server.Student(), server.Student()
	honor := server.Honor(asked, J{"hold_results": true})
	decided.Apply(honor, asked, "text").Is(http.StatusCreated)
	waiting.Apply(honor, asked, "text").Is(http.StatusCreated)
	own := path("results", "honors", honor)
	server.Visit(waiting).Open(own).Sees("Change my answers", "Withdraw")
	server.Admin.Put(path("users", decided.ID, "honors", honor), J{"state": "fail"}).Is(http.StatusOK)
	for _, page := range []string{own, path("apply", honor)} {
		server.Visit(waiting).Open(page).Sees("can no longer be changed").Lacks("Change my answers", "Withdraw the", "Hand in")
		server.Visit(decided).Open(page).Sees("can no longer be changed", "Under review").Lacks("Change my answers", "Not awarded")
	}
}

func TestLetterBarsAndPrintingCountEveryLetter(t *testing.T) {
	server := start(t)
	thanks := server.Form("thanks")
	server.Admin.Put(path("forms", thanks.ID), J{"template_id": server.Admin.Get("/templates?stock=letter-zh").Ints("", "id")[0]}).Is(http.StatusOK)
	fund, writer := server.Scholarship(thanks, J{"name": "Fund"}), server.Student()
	for _, winner := range []int64{server.User(), server.User(), server.User(), writer.ID} {
		server.Admin.Post(path("users", winner, "scholars"), J{"scholar_id": fund}).Is(http.StatusCreated)
	}
	office, missing := server.Visit(server.Admin), path("scholarships", fund, "letters")+"?letter_state=missing"
	office.Open("/dashboard").Sees("0 handed in of 4", "Fund 0 / 4")
	office.Open(missing).Lacks("Print them all")

	writer.Post(path("users", "me", "scholars", fund, "thankletter"), J{"fill_content": thanks.Answers("Thank you.")}).Is(http.StatusCreated)
	assert.Contains(t, string(office.Open("/dashboard").Sees("Fund 1 / 4").Body), `<rect width="25.0%"`)
	office.Open(missing).Sees("Print them all")
}

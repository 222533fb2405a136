package pages

import (
	"net/http"
	"testing"
)

func TestAWinnerDeclinesAndChangesTheirMind(t *testing.T) {
	server := start(t)
	fund := server.Scholarship(server.Form("thanks"), J{"name": "Laurel Fund", "year": "2026", "amount": 100, "budget": 100})
	ada, ben := server.Student(J{"name": "Ada"}), server.Student()
	server.Admin.Post(path("users", ada.ID, "scholars"), J{"scholar_id": fund}).Is(http.StatusCreated)
	winner, office, own := server.Visit(ada), server.Visit(server.Admin), path("results/scholarships", fund)
	winner.Open("/").Sees("Write the letter", "Get the certificate").Lacks("whether you accept", "bank account")
	office.Open("/reminders?kind=acceptance&year=2026").Form("remind").Send()
	winner.Open("/results").Sees("Left to do", "Say whether you accept it")

	winner.Open(own).Form("decline").Send().Sees("You declined this scholarship")
	winner.Open(own + "/write").Sees("You declined this scholarship")
	winner.Open("/").Lacks("Congratulations")
	winner.Open("/results").Sees("Declined").Lacks("Left to do", "Certificate")
	declined := office.Open(path("scholarships", fund)).Sees("Declined", "Ada")
	winner.Open(own).Form("accept").Send().Sees("You have accepted it")
	declined.Form("forget").Send().Is(http.StatusConflict).Sees("after all")

	winner.Open(own).Form("decline").Send()
	server.Admin.Post(path("users", ben.ID, "scholars"), J{"scholar_id": fund}).Is(http.StatusCreated)
	winner.Open(own).Form("accept").Send().Is(http.StatusConflict).Sees("has gone to another")
	office.Open(path("scholarships", fund)).Form("forget").Send().Lacks("Ada")
}

func TestFinanceAlonePaysThroughThePages(t *testing.T) {
	server := start(t)
	fund := server.Scholarship(server.Form("thanks"), J{"name": "Laurel Fund", "year": "2026", "amount": 800000})
	paid, failed, unbanked := server.Student(J{"bank_account": "00975310001"}), server.Student(J{"bank_account": "00975310002"}), server.Student()
	server.Admin.Post(path("scholars", fund, "recipients"), J{"student_ids": []string{paid.StudentID, failed.StudentID, unbanked.StudentID}}).Is(http.StatusOK)
	desk := server.Visit(server.Staff("finance"))
	desk.Open("/payments").Sees("Unpaid 24,000.00 CNY 3 awards")
	desk.Open("/payments/new").Form("run").Set("which", "some").Send().Is(http.StatusBadRequest)
	desk.Open("/payments/new").Form("run").Set("require", "letter").Send().Sees("Nobody can be paid yet", "The letter is owed · 3")

	preview := desk.Open("/payments/preview?year=2026").Sees("16,000.00 CNY in 2 payments", "No bank account", "Who will be paid: 2", paid.StudentID)
	preview.Form("remind").Send().Sees("1 person is reminded")
	server.Visit(unbanked).Open("/").Sees("Give a bank account")
	run := preview.Form("make").Send().Sees("The run is made", "****0001").Lacks("00975310001")
	const owed = "The scholarships of 2026 are not all paid. Unpaid: 1, with 8,000.00 CNY. With the bank: 2, with 16,000.00 CNY."
	office := server.Visit(server.Admin)
	desk.Open("/").Sees(owed)
	office.Open("/years/copy").Sees(owed)
	server.Scholarship(server.Form("thanks"), J{"year": "2027"})
	office.Open("/").Sees("The year 2027", owed)
	office.Open("/dashboard").Lacks("-100.0%")
	desk.Open("/payments").Sees("Payments 2027", owed)
	desk.Open("/").Sees(owed)
	server.Visit(paid).Open("/").Sees("being paid into ****0001")
	run.Form("paid").Set("failed", unbanked.StudentID).Send().Is(http.StatusBadRequest).Sees("not in this run: " + unbanked.StudentID)
	settled := run.Form("paid").Set("failed", failed.StudentID).Send().Sees("Of which failed 8,000.00 CNY")
	run.Form("cancel").Send().Is(http.StatusConflict).Sees("marked as paid")

	server.Visit(paid).Open("/").Sees("It was paid into ****0001")
	server.Visit(failed).Open("/").Sees("could not pay it into ****0002", "Check my bank account")
	server.Visit(server.Admin).Open(path("scholarships", fund)).Sees("Paid")
	settled.Form("fail").Send().Sees("Of which failed 16,000.00 CNY")
}

func TestAWinnerLearnsThatAScholarshipIsTakenBack(t *testing.T) {
	server := start(t)
	asked, ada, office := server.Form("apply"), server.Student(), server.Visit(server.Admin)
	honor, fund := server.Honor(asked), server.Scholarship(server.Form("thanks"), J{"amount": 100})
	ada.Apply(honor, asked, "text")
	server.Admin.Put(path("users", ada.ID, "honors", honor), J{"state": "success"}).Is(http.StatusOK)
	server.Admin.Post(path("users", ada.ID, "scholars"), J{"scholar_id": fund}).Is(http.StatusCreated)
	winner := server.Visit(ada)
	winner.Open("/").Sees("Congratulations on this honor").Lacks("will appear here")
	office.Open("/donors").Sees("public address is not set")
	office.Open(path("scholarships", fund, "donor")).Sees("public address is not set")

	server.Admin.Delete(path("users", ada.ID, "scholars", fund))
	winner.Open("/").Sees("will appear here")
	server.Visit(server.Admin).Open("/audit?lang=zh-CN").Sees("奖学金 1").Lacks("awards 1")
	winner.Open(path("results/scholarships", fund)).Is(http.StatusNotFound).Sees("the office has since taken it back")
	server.Scholarship(server.Form("thanks"), J{"year": "2018"})
	office.Open("/").Lacks("not all paid")
}

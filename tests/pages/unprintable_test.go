package pages

import (
	"fmt"
	"net/http"
	"testing"
)

func TestStudentAndOfficeAreToldOfCharactersThatCannotPrint(t *testing.T) {
	server := start(t)
	thanks := server.Form("thanks")
	server.Admin.Put(path("forms", thanks.ID), J{"template_id": server.Admin.Get("/templates?stock=letter-zh").Ints("", "id")[0]}).Is(http.StatusOK)
	fund, writer := server.Scholarship(thanks), server.Student(J{"name": "柳禾"})
	server.Admin.Post(path("users", writer.ID, "scholars"), J{"scholar_id": fund}).Is(http.StatusCreated)
	student, office := server.Visit(writer), server.Visit(server.Admin)
	write, queue := path("results", "scholarships", fund, "write"), path("scholarships", fund, "letters")
	var body string
	for id := range thanks.Answers("") {
		body = fmt.Sprint("fill_content.", id)
	}

	asked := student.Open(write).Lacks("empty boxes").Form("letter").Set(body, "谢谢\ue0a1").Send().Sees("(U+E0A1). Hand the letter in all the same?")
	office.Open(queue).Lacks("Review the letters")
	student.Open(write).Sees("no font here has them: \ue0a1 (U+E0A1)")
	asked.Form("letter").Set("confirmed", "1").Send().Sees("Your letter is handed in")

	office.Open(queue).Sees("empty boxes (1): 柳禾", "Cannot print: \ue0a1 (U+E0A1)")
	office.Open(path("scholarships", fund, "letters", writer.ID)).Sees("U+E0A1")

	student.Open(write).Form("letter").Set(body, "谢谢 \uf0b7").Send().Sees("Your letter is handed in")
	office.Open(queue).Lacks("empty boxes", "Cannot print")
}

func TestTheBuilderSuggestsNotToPrintABankAccount(t *testing.T) {
	server := start(t)
	thanks := server.Form("thanks", J{"type": 6, "description": "正文"}, J{"type": 5, "description": "银行卡号"}, J{"type": 5, "description": "身份证号", "unprinted": true})
	const advice = "seems to be asked for in “银行卡号”. Tick"
	server.Visit(server.Admin).Open(path("forms", thanks.ID)).Sees(advice, "Suggested, since").Form("builder").Send().Sees("The form is saved", advice)
	server.Visit(server.Admin).Open(path("forms", server.Form("thanks").ID)).Lacks("seems to be asked", "Suggested, since")
}

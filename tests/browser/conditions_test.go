package browser

import (
	"net/http"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestTheOfficeSetsConditionsAndAStudentReadsWhyNot(t *testing.T) {
	server := start(t)
	server.Admin.Post("/user_fields", J{"key": "province", "name": "生源地", "type": "text"}).Is(http.StatusCreated)
	kept := []any{
		J{"attribute": "gender", "values": []any{"female"}}, J{"attribute": "class_rank", "values": []any{1.0, 2.0}}, J{"attribute": "gpa", "min": 80.0},
	}
	honor := server.Honor(server.Form("apply"), J{"eligibility": J{"conditions": kept}})
	office := server.Staff("honor")

	b := signedIn(t, server, office).open(path("honors", honor, "settings")).press("Add a condition")
	b.fill("Condition on", "GPA", "At most", "5", "Condition on", "生源地", "One of", "云南\n贵州")
	b.click("Save the honor").sees("The changes are saved")
	assert.Equal(t, append(kept, J{"attribute": "extra.province", "values": []any{"云南", "贵州"}}), office.Get(path("honors", honor)).Get("eligibility.conditions"))
	b.inspect(visit{office, path("honors", honor, "settings")})

	student := server.Student(J{"gender": "female", "class_rank": 2, "gpa": 80, "extra": J{"province": "北京"}})
	b.become(student).open(path("apply", honor) + "?lang=en").sees("needs 生源地 to be 云南 or 贵州 (yours: 北京)")
	b.open(path("apply", honor) + "?lang=zh-CN").sees("要求生源地为云南或贵州（您：北京）")
}

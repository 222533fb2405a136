package pages

import (
	"net/http"
	"testing"

	"laurel/tests/internal/rig"
)

func TestRefusalsAreInThePagesOwnWords(t *testing.T) {
	server := start(t)
	asked, student := server.Form("apply"), server.Student()
	honor := server.Honor(asked, J{"blind": true})
	student.Apply(honor, asked, "text").Is(http.StatusCreated)

	office := server.Visit(server.Admin)
	twin := func(language string) *rig.Page {
		return office.Open("/users/new?lang="+language).Form("user").Set("name", "Ada").Set("student_id", student.StudentID).Set("cohort", "staff:").Send()
	}
	twin("en").Sees("Another user has this “Student or staff id”")
	twin("zh-CN").Sees("已有其他用户使用此“学号或工号”").Lacks("student_id")
	office.Open("/honors/999").Is(http.StatusNotFound).Sees("找不到相关内容")
	server.Visit(server.Staff("honor")).Open(path("honors", honor, "settings") + "?lang=zh-CN").Form("honor").Set("blind").Send().
		Sees("“用户管理”和“荣誉管理”").Lacks("AND")
	server.Visit(server.Student(J{"group": "2020"})).Open(path("apply", honor) + "?lang=zh-CN").Sees("不面向您所在的年级")
}

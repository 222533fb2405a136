package pages

import (
	"net/http"
	"net/url"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/tests/internal/rig"
)

// onlyRow returns the cells of an export that has one row, by their headers.
func onlyRow(t *testing.T, export *rig.Page) map[string]string {
	t.Helper()
	rows := export.Is(http.StatusOK).Cells()
	require.Len(t, rows, 2)
	cells := map[string]string{}
	for i, cell := range rows[1] {
		cells[rows[0][i]] = cell
	}
	return cells
}

func TestAPageExportsWhatItsFiltersMatch(t *testing.T) {
	server := start(t)
	form, student := server.Form("apply"), server.Student(J{"class": "A1"})
	server.User(J{"class": "A1", "exit_time": "2020-07-01"})
	server.User(J{"class": "A2"})
	student.Apply(server.Honor(form, J{"screening": true}), form, "my answer").Is(http.StatusCreated)

	office := server.Visit(server.Admin)
	for page, cells := range map[string][]string{
		"/users?class=A1&offset=50&export=users": {"Class", "A1"},
		"/screening?export=applications":         {"Screening", "Not screened"},
		"/roles?export=roles":                    {"Name", "admin"},
		"/users/graduation?export=cohorts":       {"Type", "Undergraduate"},
		"/audit?resource=honors&export=audit":    {"Action", "Created"},
	} {
		assert.Equal(t, cells[1], onlyRow(t, office.Open(page))[cells[0]], page)
	}
	office.Open("/users?class=A1").Sees("Export to Excel").Says(`href="/users?class=A1&amp;export=users"`)

	clerk := server.Visit(server.Staff("user"))
	clerk.Open("/users").Lacks("Export to Excel")
	clerk.Open("/users?export=users").Is(http.StatusForbidden)
}

func TestAPagesExportIsWordedAndTheAPIsIsNot(t *testing.T) {
	server := start(t)
	winner := server.Student(J{"name": "王芃"})
	fund := server.Admin.Post("/scholars", J{"name": "月桂奖学金", "year": "2026", "form_id": server.Form("thanks").ID, "amount": 800_000}).Is(http.StatusCreated).ID()
	server.Admin.Post(rig.Path("users", winner.ID, "scholars"), J{"scholar_id": fund}).Is(http.StatusCreated)

	office, page := server.Visit(server.Admin), "/scholarships/"+strconv.FormatInt(fund, 10)+"?export=recipients"
	assert.Subset(t, onlyRow(t, office.Open(page)), map[string]string{"Name": "王芃", "Amount (CNY)": "8,000.00", "Letter": "Not written"})
	assert.Subset(t, onlyRow(t, office.Open(page+"&lang=zh-CN")), map[string]string{"姓名": "王芃", "金额（元）": "8,000.00", "感谢信": "未提交", "类型": "本科生"})
	assert.Contains(t, office.Open(page+"&lang=zh-CN").Header.Get("Content-Disposition"), url.PathEscape("月桂奖学金.xlsx"))

	raw := server.Admin.Get(rig.Path("scholars", fund, "recipients?format=xlsx&fields=amount,letter_state")).Is(http.StatusOK).Cells()
	assert.Equal(t, [][]string{{"amount", "letter_state"}, {"800000", "missing"}}, raw)
}

func TestThePagesExportOfPeopleImportsUnchanged(t *testing.T) {
	server := start(t)
	// The second field takes the usual header of the GPA.
	for key, name := range map[string]string{"conduct": "德育分", "points": "学分绩"} {
		server.Admin.Post("/user_fields", J{"key": key, "name": name, "type": "number"}).Is(http.StatusCreated)
	}
	for i, gender := range []string{"male", "female", "other"} {
		server.User(J{
			"type": []string{"graduate", "staff", "undergraduate"}[i], "gender": gender, "class": "A1", "gpa": 88.5, "class_rank": 2, "year_rank": 9,
			"email": gender + "@example.edu", "phone": "1380000000" + strconv.Itoa(i), "department": "电子系", "school": "示例大学", "nickname": "=1+1",
			"bio": "About", "achievement": "Prize", "birthday": "2005-03-07", "enroll_time": "2023-09-01", "exit_time": "2049-07-01",
			"bank_name": "示例银行", "extra": J{"conduct": 80, "points": 3.5},
		})
	}
	server.User(J{"type": "staff", "counsels": []string{"A1", "A2"}})

	office := server.Visit(server.Admin)
	for language, headers := range map[string][]string{"en": {"Student id", "GPA", "德育分"}, "zh-CN": {"学号", "gpa", "学分绩", "德育分"}} {
		sheet := office.Open("/users?export=users&lang=" + language).Is(http.StatusOK)
		assert.Subset(t, sheet.Cells()[0], headers)
		imported := server.Admin.Post("/users/imports", rig.File{Name: "people.xlsx", Content: sheet.Body}).Is(http.StatusOK)
		assert.EqualValues(t, 5, imported.Int("unchanged"), language)
		assert.NotContains(t, imported.Strings("columns", "attribute"), "", "every column is read")
	}
}

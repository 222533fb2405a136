package browser

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/internal/sheettest"
	"laurel/ports"
)

// registrarsSheet is made up. It has a title, two header rows, an unknown column and a totals row.
func registrarsSheet(students ...[]any) []byte {
	rows := append([][]any{{"电子系 2024 级学生名单"}, {"序号", "学号", "姓名", "学业成绩", nil, "志愿时长"}, {nil, nil, nil, "平均学分绩点", "班级排名"}}, students...)
	merges := []ports.Merge{{Top: 1, Bottom: 1, Right: 5}, {Top: 2, Bottom: 2, Left: 3, Right: 4}}
	for _, column := range []int{0, 1, 2, 5} {
		merges = append(merges, ports.Merge{Top: 2, Bottom: 3, Left: column, Right: column})
	}
	return sheettest.XLSX(sheettest.Sheet{Name: "名单", Rows: append(rows, []any{nil, "合计", fmt.Sprint(len(students), "人")}), Merges: merges})
}

// inspectSent is inspect for the answer to a form, which has no address to visit.
func (b *tab) inspectSent(name string) {
	b.t.Helper()
	b.inspectWidth(visit{address: name}, "en", phoneWidth)
	b.inspectWidth(visit{address: name}, "en", desktopWidth)
	b.inspectAccessibility(name)
}

func TestARegistrarsSheetImportsWithNoEditInExcel(t *testing.T) {
	server := start(t)
	b := signedIn(t, server, server.Admin).open("/users/import")
	assert.NotEmpty(t, b.download("Download an empty template"))
	b.attach("Spreadsheet", "名单.xlsx", registrarsSheet([]any{1, 2031000101, "柳青禾", 91.5, "3/30", 12}, []any{2, 2031000102, "简望舒", 88, "第5名", "无"}))
	b.click("Preview the changes").sees("new people with no year of entry")
	b.fill("Cohort, where a row has none", "Another…", "Year of entry", "2024").click("Preview the changes")
	b.sees("“志愿时长” is not imported", "Row 1: It stands above the header.", "Row 6: It is a total")
	assert.Equal(t, "class_rank", b.value("班级排名"))
	b.fill("志愿时长", "New field: number", "序号", "Ignore").sees("Preview again").click("Preview the changes").in("柳青禾").sees("New", "91.5", "12", "Undergraduate")
	b.inspectSent("roster-preview")
	b.confirm("Import").sees("2 added", "简望舒")

	stored := server.Admin.Get("/users?group=2024&sort=student_id")
	require.Equal(t, []int64{3, 5}, stored.Ints("", "class_rank"))
	require.EqualValues(t, 12, stored.Get("0.extra."+server.Admin.Get("/user_fields").String("0.key")))

	// The next file with that header has its mistake marked, and needs no choices.
	b.open("/users/import").attach("Spreadsheet", "错.xlsx", registrarsSheet([]any{1, 2031000101, "柳青禾", "优", 2, 20})).click("Preview the changes")
	assert.Contains(t, eval[string](b, "document.querySelector('td.wrong').innerText"), "is not a number")
	b.inspectSent("roster-refusal")
	b.attach("Spreadsheet", "改.xlsx", registrarsSheet([]any{1, 2031000101, "柳青禾", 92, 2, 20})).click("Preview the changes").sees("as you chose them", "12 → 20")
	b.confirm("Import").sees("1 updated")
}

func TestSheetsEncodingsAndColumnsCanBeChosen(t *testing.T) {
	server := start(t)
	b := signedIn(t, server, server.Admin).open("/users/import").fill("Cohort, where a row has none", "Staff")
	b.attach("Spreadsheet", "bare.csv", []byte("7,\xb9\xf9\xb3\xc7\n")).click("Preview the changes").sees("Say which column")
	b.fill("Column 1", "Student id", "Column 2", "Name", "Encoding", "Traditional Chinese (Big5)").click("Preview the changes").sees("廖傑")

	many := [][]any{{"工号", "姓名"}}
	for n := range 120 {
		many = append(many, []any{100 + n, fmt.Sprint("老师", n)})
	}
	b.attach("Spreadsheet", "two.ods", sheettest.ODS(sheettest.Sheet{Name: "甲", Rows: [][]any{{"姓名", "工号"}, {"宋老师", 8}}}, sheettest.Sheet{Name: "乙", Rows: many}))
	b.click("Preview the changes").sees("not “乙”").fill("Sheet", "All sheets").click("Preview the changes").click("Next").sees("老师119")
	b.confirm("Import").sees("121 added")
}

package roster

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

const (
	idFirst   = "学号|姓名|班级|绩点\n"
	twoOfThem = "2031001|柳禾|电31|3.8\n2031002|简舒|电31|3.6"
	nameFirst = "姓名|学号|班级\n柳禾|2031001|电31\n简舒|2031002|电31"
)

func assertSkipped(t *testing.T, clean, dressed string) {
	t.Helper()
	if assert.Equal(t, read(Options{}, sheet("", clean)), read(Options{}, sheet("", dressed)), dressed) {
		assert.Contains(t, warnings(t, Options{}, sheet("", dressed)), "Skipped", dressed)
	}
}

func TestALabelWithItsFigureIsNoPerson(t *testing.T) {
	for _, row := range []string{"合计人数|2", "在册总数|2", "女生人数|1", "Total enrolled|2", "Count|2", "辅导员|温一", "审核人：温夏|2031-03-04", "打印日期|2031.3.4", "Date|2031-03-04", "联系电话|55501234"} {
		assertSkipped(t, nameFirst, nameFirst+"\n"+row)
	}
	for _, row := range []string{"2031|平均分||3.7", "E31|Average", "E31|Class median||3.7", "Entries|2", "All|2||3.7", "Summe|2", "총계|2"} {
		assertSkipped(t, idFirst+twoOfThem, idFirst+twoOfThem+"\n"+row)
	}
}

func TestHintsAreToldByTheirShape(t *testing.T) {
	for _, row := range []string{"7-digit|Full name", "[needed]|[needed]", "如2031000|如温夏|如电31|4", "<number>|<who>", "{{id}}|{{name}}", "char(7)|nvarchar(40)", "int|text(40)", "2031000|温夏|电31|4|示例"} {
		assertSkipped(t, idFirst+twoOfThem, idFirst+row+"\n"+twoOfThem)
	}
}

func TestAnUnlikeRowIsNeverImportedSilently(t *testing.T) {
	for _, text := range []string{idFirst + twoOfThem + "\nOrigin|Records Office", idFirst + twoOfThem + "\nvisto|温夏", nameFirst + "\n实到|2", nameFirst + "\n传真|55501234", "学号|姓名\nann|Ann\nbo|Bo\nOrigin|SIS"} {
		assert.Contains(t, warnings(t, Options{}, sheet("", text)), "unlike the others: row 4", text)
	}
	assert.Contains(t, read(Options{}, sheet("", idFirst+twoOfThem+"\nVerified|Dr. Quill")), "add them by hand")
	for _, header := range []string{"학번|성명", "номер|имя"} {
		assert.Contains(t, read(Options{Columns: []string{"student_id", "name"}}, sheet("", header+"\n101|Ann")), "may be a header")
	}
	assert.Empty(t, warnings(t, Options{}, sheet("", "学号|姓名\n8|Ann\n9|Bo\n10|Cy")))
}

func TestPeopleMayBeCalledLikeLabels(t *testing.T) {
	for _, row := range []string{
		"2031003|柳书记", "901|柳书记", "T01|计平均|电31|3.5", "2031统计02|温夏", "统计2031-01|温夏", "数字艺术2班07|温夏", "MIN 004|Ann Lin", "评审2|柳院长", "辅导员2|辅导员二", "特聘三|简主任", "教务02|教务办",
		"na|Wen Na", "nil|Nil Quill", "S001|Sample, Ann", "2031003|温夏|||Sample (field) design", "2031003|温夏|||例：缓考", "2031003|Ann Sample|||Sample",
	} {
		for _, text := range []string{row, row + "\n" + twoOfThem, twoOfThem + "\n" + row, "2031软件01|柳禾\n" + row, "ann|Ann\n" + row + "\nbo|Bo"} {
			got := read(Options{}, sheet("", idFirst+text))
			assert.Equal(t, strings.Count(text, "\n")+1, strings.Count(got, "student_id="), "%s: %s", text, got)
		}
	}
	assert.Equal(t, "student_id=nan name=温楠; student_id=bo name=柳波", read(Options{}, sheet("", "学号|姓名\nnan|温楠\nbo|柳波")))
	assert.Contains(t, read(Options{}, sheet("", idFirst+twoOfThem+"\nnan|温夏")), "is required")
}

func TestASheetThatListsColumnsIsPassedOver(t *testing.T) {
	for _, guide := range []string{"填写说明\n学号|必填\n姓名|必填\n班级|选填", "Field|Meaning\nStudent ID|On the card\nName|In full\nRoom|If any", "列|例\n学号|2031000\n姓名|温夏\n绩点|3.5"} {
		for _, which := range []string{"", AllSheets} {
			assert.Equal(t, asRead, read(Options{Sheet: which}, sheet("Sheet1", guide), sheet("Sheet2", "学号|姓名|绩点\n"+twoPeople)), guide)
		}
	}
}

func TestBracketsCanChangeAHeader(t *testing.T) {
	for header, want := range map[string]string{
		"手机（母亲）": "", "Phone (guardian's)": "", "电话【导师】": "", "年级(总人数)": "", "绩点(排名)": "", "班级(排名)": " class_rank=3", "排名（年级）": " year_rank=3",
		"电话(本人或家长)": " phone=3", "班级(辅导员填写)": " class=3", "班级排名(名次)": " class_rank=3", "绩点(平均)": " gpa=3",
	} {
		assert.Equal(t, "student_id=7"+want, read(Options{}, sheet("", "学号|"+header+"\n7|3")), header)
	}
}

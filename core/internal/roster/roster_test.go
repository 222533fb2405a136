package roster

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/core/fault"
	"laurel/ports"
)

// sheet takes rows on lines of their own, and cells between bars. A cell that starts with @ is a date.
func sheet(name, text string, merges ...ports.Merge) ports.Worksheet {
	s := ports.Worksheet{Name: name, Merges: merges}
	for i, line := range strings.Split(text, "\n") {
		row := ports.WorksheetRow{Row: ports.Row{Number: i + 1, Cells: strings.Split(strings.TrimRight(line, "|"), "|")}}
		for c, cell := range row.Cells {
			row.Kinds = append(row.Kinds, ports.PlainCell)
			if serial, isDate := strings.CutPrefix(cell, "@"); isDate {
				row.Cells[c], row.Kinds[c] = serial, ports.DateCell
			}
		}
		if line != "" {
			s.Rows = append(s.Rows, row)
		}
	}
	return s
}

// outcome lists the people with their values, or else says why the file would be refused.
func outcome(r *Roster, err error) (people []string, refusal string) {
	if err != nil {
		return nil, err.Error()
	}
	for _, table := range r.Tables {
		for _, row := range table.Rows {
			switch {
			case row.Skipped != nil:
			case len(row.Problems) > 0:
				return nil, row.Problems.Err().Error()
			case row.Text(StudentID) == "":
				return nil, "no id"
			default:
				var values []string
				for _, v := range row.Values {
					values = append(values, v.Attribute.Name+"="+v.Text)
				}
				people = append(people, strings.Join(values, " "))
			}
		}
	}
	return people, ""
}

func read(o Options, sheets ...ports.Worksheet) string {
	people, refusal := outcome(Read(ports.Workbook{Sheets: sheets}, o))
	return strings.Join(people, "; ") + refusal
}

func warnings(t *testing.T, o Options, sheets ...ports.Worksheet) string {
	r, err := Read(ports.Workbook{Sheets: sheets}, o)
	require.NoError(t, err)
	return fault.Join(r.Warnings).EN
}

const (
	twoPeople = "101|柳禾|3.8\n102|简舒|3.6"
	asRead    = "student_id=101 name=柳禾 gpa=3.8; student_id=102 name=简舒 gpa=3.6"
)

func TestRowsThatAreNotPeopleAreSkipped(t *testing.T) {
	for _, row := range []string{
		"合计|2人", "合　计||7.4", "總計|兩人", "共2人", "平均||3.7", "|平均分|3.7", "最高分|柳禾|3.8", "电31班|30人", "E31|30 students", "E31|小计",
		"Total|2", "TOTAL:|2 students", "Class average||3.7", "Grand total", "Highest|Ada Quill|3.8", "    Points Possible||10",
		"必填，十位数字|必填|选填", "10位数字|与身份证一致", "文本|文本|数字", "Required|Required", "10 digits|As in the passport|0-4", "10-digit|Required",
		"例：2031000000|张三|3.5", "e.g. 2031000000|Jane Doe", "2031000000|张三（示例）", "2031000000|张三|3.5|示例，请删除",
		"制表人：王芳|审核：李强", "制表人|王芳", "辅导员签字|", "负责人|王芳", "Prepared by|Jane Doe", "Signature: ______", "Approved by:|J. Doe|Date:",
		"院系盖章：      年  月  日", "注：1. 成绩截至九月。", "2026年9月1日", "2026-09-01", "@46266", "电32班", "Second year", "第 1 页，共 2 页", "|||备注",
		"男生1人|女生1人", "第1页|共1页", "Generated 2026-09-01 10:00|SIS", "Do not change|As on the card", "Summary|All present", "---|---", "……|……", "xxxxxx|XXX", "||-", "text|text",
		"学号|姓名|绩点", "Student ID|Name|GPA", "學號|姓名",
	} {
		assert.Equal(t, asRead, read(Options{}, sheet("", "学号|姓名|绩点\n"+row+"\n"+twoPeople)), "first: %s", row)
		assert.Equal(t, asRead, read(Options{}, sheet("", "学号|姓名|绩点\n"+twoPeople+"\n"+row)), "last: %s", row)
	}
	for _, row := range []string{"合计|2", "合计||2人|7.4", "3", "制表人||王芳", "日期：|2026-09-01", "Total|2|"} {
		assert.Equal(t, asRead, read(Options{}, sheet("", "序号|学号|姓名|绩点\n1|101|柳禾|3.8\n2|102|简舒|3.6\n"+row)), row)
	}
	r, err := Read(ports.Workbook{Sheets: []ports.Worksheet{sheet("", "名单\n学号|姓名\n必填|必填\n1|柳禾\n合计|1人")}}, Options{})
	require.NoError(t, err)
	var reasons []*fault.Text
	for _, row := range r.Tables[0].Rows {
		reasons = append(reasons, row.Skipped)
	}
	assert.Equal(t, []*fault.Text{&aboveHeader, &hintRow, nil, &totalRow}, reasons)
	assert.Equal(t, "Skipped, as not a person: rows 3, 5.", fault.Join(r.Warnings).EN)
}

func TestPeopleAreKeptWhateverTheirIDsLookLike(t *testing.T) {
	for _, row := range []string{
		"admin|Administrator", "T-001|宋老师", "li.si|李四", "max|Max Weber", "sid|Sid Vale", "total01|Ann", "max.weber|Ann", "dean|Dean Lo", "ext:12|Ann",
		"交换生01|Ann", "辅导员02|王芳", "访问学者甲|张三", "AB 123 456|Ann Lee", "visiting scholar|Ann Lee", "7|Max", "8|Unique Jones", "9|学生1", "临时甲|Student 1",
		"a@example.edu|Ann", "2,016,011,067|Ann", "２０Ｘ|Ann", "20240901|Ann", "10|Example Student", "11|Min Li",
		"note|Ann Lin", "registrar|Ann Lin", "统计系01|王五", "请假生02|李四", "visitor A|Ann Lin",
	} {
		for _, text := range []string{row, row + "\n101|柳禾\n102|简舒", "101|柳禾\n102|简舒\n" + row, "101|柳禾\n" + row + "\n102|简舒", "ann|Ann\nbo|Bo\n" + row} {
			people, refusal := outcome(Read(ports.Workbook{Sheets: []ports.Worksheet{sheet("", "学号|姓名\n"+text)}}, Options{}))
			assert.Len(t, people, strings.Count(text, "\n")+1, "%s %s", text, refusal)
		}
	}
	assert.Equal(t, "department=教务处 name=Min Li student_id=li.min", read(Options{}, sheet("", "部门|姓名|工号\n教务处|Min Li|li.min")))
	assert.Equal(t, "student_id=ann name=Ann", read(Options{}, sheet("", "学号|姓名\nann|Ann\nTotal|1")))
	stored := Options{Stored: func(id string) bool { return id == "total" || id == "临时 甲" || id == "合计" }}
	assert.Equal(t, "student_id=1 gpa=3; student_id=total gpa=4; student_id=临时 甲", read(stored, sheet("", "学号|绩点\n1|3\ntotal|4\n临时 甲")))
	assert.Equal(t, "student_id=1 name=柳禾", read(stored, sheet("", "学号|姓名\n1|柳禾\n合计|1人")), "a total that was once imported")
	assert.Contains(t, warnings(t, Options{}, sheet("", "学号|姓名\n1|柳禾\n访问学者甲|张三")), "unlike the others: row 3")
}

func TestWhatIsInDoubtIsRefused(t *testing.T) {
	for text, cause := range map[string]string{
		"学号|姓名|绩点\n" + twoPeople + "\n经手|王芳":                 "add them by hand",
		"学号|姓名|绩点\n" + twoPeople + "\n|温夏|3.5":               "no id",
		"学号|姓名|绩点\n" + twoPeople + "\n|Max":                  "no id",
		"学号|姓名\n1|柳禾\n无|简舒":                                  "student_id: is required",
		"学号|姓名\nXH|XM\n1|柳禾":                                 "may be a header",
		"学号|姓名\n1|Ann\nFor the faculty|Prof. Lo":             "may be a header or a note",
		"姓名|学号\n柳禾|1\nMin Li":                                "no id",
		"姓名|学号\n柳禾|1\nMax|#N/A":                              "error #N/A",
		"学号|绩点\n1|3\n|3.5":                                   "no id",
		"学号|姓名\n1|柳禾\n姓名|学号\n简舒|2":                           "second header",
		"学号|姓名\n1|柳禾\n学号|姓名|绩点\n2|简舒|3":                      "second header",
		"学号|姓名|学号|姓名\n1|柳禾|2|简舒":                             "Two columns",
		"学号|班级排名\n1|@46109":                                  "the date 2026-03-28, which a spreadsheet makes of something like 3/28",
		"学号|班级排名\n1|3月28日":                                   "is the date",
		"学号|班级\n1|@46082":                                    "is the date",
		"学号|班级\n1|1-Mar":                                     "is the date",
		"学号|班级排名\n1|120/3":                                   "not a number",
		"学号|年级排名\n1|1.000":                                   "not a number",
		"学号|姓名\n1|#N/A":                                      "error #N/A",
		"学号|姓名\n1|柳禾\n#REF!|简舒":                              "error #REF!",
		"学号|姓名\n1|柳禾\n#N/A|#N/A":                             "error #N/A",
		"学号|绩点\n1|=ROUND(C2,2)":                              "formula",
		"学号\n2.031E+09":                                      "lost digits",
		strings.Repeat("名单\n", MaxTitleRows) + "学号|姓名\n1|柳禾": "No header row",
	} {
		assert.Contains(t, read(Options{}, sheet("", text)), cause, text)
	}
}

func TestCells(t *testing.T) {
	for cell, want := range map[string]string{
		"班级排名|3/120": "class_rank=3", "年级排名|第５名": "year_rank=5", "班级排名|3rd of 30": "class_rank=3", "班级排名|并列第2": "class_rank=2", "班级排名|@3": "class_rank=3",
		"绩点|-": "", "邮箱|无": "", "手机|/": "", "生日|N/A": "", "班级排名|——": "", "班级|无": "class=无", "绩点|93,5": "gpa=93.5",
		"出生日期|20050307": "birthday=2005-03-07", "生日|@38418.5": "birthday=2005-03-07", "生日|@2005-03-07T00:00:00.000": "birthday=2005-03-07",
		"年级|2016级": "group=2016", "年级|2,016": "group=2016", "年级|一年级": "group=一年级", "年级|2016年级": "group=2016", "类型|Faculty": "type=staff", "類別|教師": "type=staff", "性别|F": "gender=female",
		"平均学分绩点|3.8": "gpa=3.8", "*行政班（必填）|电31": "class=电31", "班級|電31": "class=電31", "昵称|#N/A": "nickname=#N/A", "姓名|=SUM(A1)": "name==SUM(A1)", "专业排名|4": "",
	} {
		header, value, _ := strings.Cut(cell, "|")
		assert.Equal(t, strings.TrimSpace("student_id=7 "+want), read(Options{}, sheet("", "学号|"+header+"\n\u202d7\u202c|"+value)), cell)
	}
}

func TestHeaders(t *testing.T) {
	down := func(column int) ports.Merge { return ports.Merge{Top: 1, Bottom: 2, Left: column, Right: column} }
	across := func(left, right int) ports.Merge { return ports.Merge{Top: 1, Bottom: 1, Left: left, Right: right} }
	const ranked = "student_id=1 name=柳禾 class_rank=2 year_rank=9"
	for _, c := range []struct {
		sheet ports.Worksheet
		want  string
	}{
		{sheet("", "学号|姓名|成绩\n||班级排名|年级排名\n1|柳禾|2|9", down(0), down(1), across(2, 3)), ranked},
		{sheet("", "学号|姓名|排名\n||班级|年级\n1|柳禾|2|9"), ranked},
		{sheet("", "基本信息||成绩排名\n学号|姓名|班级|年级\n1|柳禾|2|9", across(0, 1), across(2, 3)), ranked},
		{sheet("", "基本信息||班级排名|年级排名\n学号|姓名\n1|柳禾|2|9", across(0, 1), down(2), down(3)), ranked},
		{sheet("", "基本信息||班级排名|年级排名\n学号|姓名\n1|柳禾|2|9"), ranked},
		{sheet("", "学号|姓名|班排|年排\nStudent ID|Name|Class rank|Year rank\n1|柳禾|2|9"), ranked},
		{sheet("", "年级排名\n学号|姓名|班级\n1|柳禾|2", across(0, 2)), "student_id=1 name=柳禾 class=2"},
		{sheet("", "学院|电子系\n|学号|姓名\n1|1|柳禾"), "student_id=1 name=柳禾"},
		{sheet("", "学号|姓名|家长\n||姓名|电话\n1|柳禾|柳山|13800000000", down(0), down(1), across(2, 3)), "student_id=1 name=柳禾"},
		{sheet("", "学院|电子系||辅导员|王芳\n序号|学号|姓名|绩点|备注\n1|1|柳禾|3|a", across(1, 2)), "student_id=1 name=柳禾 gpa=3"},
		{sheet("", "学号|姓名|绩点\n||满分四分\n1|柳禾|3", down(0), down(1)), "student_id=1 name=柳禾 gpa=3"},
		{sheet("", "学号|姓名||班级\n1|柳禾||电31", across(1, 2)), "student_id=1 name=柳禾 class=电31"},
		{sheet("", "学号|平均学分绩点|绩点|Section|班级\n1|3|4|a|b"), "student_id=1 gpa=4 class=b"},
		{sheet("", "Student|ID|SIS User ID|Section|Quiz\n||||Muted\n Points Possible||||10\nQuill, Ada|5|1|E31|9\nStudent, Test|6||E31"), "name=Ada Quill student_id=1 class=E31"},
		{sheet("", "First name|Surname|ID number\nAda|Quill|1\n禾|柳|2"), "student_id=1 name=Ada Quill; student_id=2 name=柳禾"},
		{sheet("", "OrgDefinedId|Last Name|First Name\n#1|Quill|Ada"), "student_id=1 name=Ada Quill"},
	} {
		assert.Equal(t, c.want, read(Options{}, c.sheet), "%v", c.sheet.Rows)
	}
}

func TestAMergedCellHoldsForAllItsRows(t *testing.T) {
	merged := sheet("", "班级|学号|姓名\n电31|1|柳禾\n|2|简舒\n|小计|2人\n|3|温夏", ports.Merge{Top: 2, Bottom: 4})
	assert.Equal(t, "class=电31 student_id=1 name=柳禾; class=电31 student_id=2 name=简舒; student_id=3 name=温夏", read(Options{}, merged))
}

func TestColumnsCanBeChosen(t *testing.T) {
	choose := func(pairs ...string) (o Options) {
		for _, pair := range pairs {
			column, attribute, _ := strings.Cut(pair, ":")
			o.Choices = append(o.Choices, Choice{column, attribute})
		}
		return o
	}
	assert.Equal(t, asRead, read(choose("编号:student_id", "称 呼:姓名", "#3:gpa"), sheet("", "名单\n编号|称呼|分\n"+twoPeople)))
	assert.Equal(t, asRead, read(choose("#1:student_id", "#2:name", "#3:gpa"), sheet("", twoPeople)))
	assert.Equal(t, asRead, read(choose("#4:-"), sheet("", "学号|姓名|绩点|绩点\n"+twoPeople)))
	assert.Equal(t, asRead, read(choose("GPA(4):gpa"), sheet("", "学号|姓名|GPA(4)|GPA(100)\n"+twoPeople+"|90")))
	assert.Contains(t, read(choose("宿舍:class"), sheet("", "学号\n1")), `no column is headed "宿舍"`)
	assert.Contains(t, read(choose("学号:permissions"), sheet("", "学号\n1")), "not an attribute")

	named := Options{Columns: []string{"student_id", "name", "gpa"}}
	for _, top := range []string{"", "學號|姓名|績點\n", "名单\n编号|称呼|分\n", "Reg. no.|Person|Mark\n", "Matricule|Name|Note\n"} {
		assert.Equal(t, asRead, read(named, sheet("", top+twoPeople)), top)
	}
	assert.Contains(t, read(named, sheet("", "Matricule|Nom\n"+twoPeople)), "may be a header")
}

func TestSheets(t *testing.T) {
	hidden := sheet("旧", "学号|姓名\n9|旧人")
	hidden.Hidden = true
	book := []ports.Worksheet{sheet("首页", "学号|必填\n姓名|必填"), sheet("填写示例", "学号\n8"), hidden, sheet("电31", "学号\n1"), sheet("电32", "姓名|学号\n简舒|2")}
	for name, want := range map[string]string{"": "student_id=1", "电32": "name=简舒 student_id=2", "all": "student_id=1; name=简舒 student_id=2", "旧": "student_id=9 name=旧人"} {
		assert.Equal(t, want, read(Options{Sheet: name}, book...), name)
	}
	assert.Contains(t, warnings(t, Options{}, book...), "not “首页”, “填写示例”, “电32”")
	assert.Contains(t, warnings(t, Options{Sheet: AllSheets}, book...), "not imported: “首页”, “填写示例”, “旧”")
	assert.Contains(t, read(Options{Sheet: "电33"}, book...), "“电31”, “电32”")

	book = append(book, ports.Worksheet{Name: "大", Err: &ports.SheetError{Fault: ports.SheetTooLarge}})
	assert.Equal(t, "student_id=1", read(Options{}, book...))
	assert.Contains(t, read(Options{Sheet: AllSheets}, book...), "Sheet “大”")
}

// Every row of any sheet is a header, a person or skipped with a reason.
func FuzzRead(f *testing.F) {
	f.Add("名单\n学号|姓名|排名\n||班级|年级\n1|柳禾|3/28|@46109\n合计|1人", 2, 3, 0, 0)
	f.Add("Student|SIS User ID\nQuill, Ada|1\n|\nTotal", 1, 1, 0, 1)
	f.Fuzz(func(t *testing.T, text string, top, bottom, left, right int) {
		s := sheet("", strings.ToValidUTF8(text, ""), ports.Merge{Top: top % 9, Bottom: bottom % 9, Left: left & 7, Right: right & 7})
		for _, o := range []Options{{}, {Columns: []string{"-", "student_id", "name"}}, {HeaderRow: 2, Choices: []Choice{{"#1", StudentID}, {"#2", NewNumber}}}} {
			r, _ := Read(ports.Workbook{Sheets: []ports.Worksheet{s}, Delimited: top < 0}, o)
			for _, table := range r.Tables {
				require.LessOrEqual(t, len(s.Rows)-len(table.Rows), 1+2*maxHeaderRows, fmt.Sprint(o))
			}
		}
	})
}

package accounts

import (
	"slices"
	"strings"

	"laurel/core/fault"
	"laurel/core/internal/roster"
	"laurel/core/scalar"
)

// noticed collects what is allowed in a roster but is often a mistake, such as a mistyped id.
type noticed struct {
	// added, renamed and kept name people: new ones, and those whose row has another name.
	added, renamed, kept []string
	// separated is the first new id like 2,016,011,067, and separatedRow its row.
	separated    string
	separatedRow int
	// banked are those whose rows give a bank account.
	banked []user
}

func (n *noticed) row(row *roster.Row, before UserInput, u user) {
	if row.Text(roster.BankAccount) != "" {
		n.banked = append(n.banked, u)
	}
	if u.ID == 0 {
		n.added = append(n.added, u.StudentID+" "+u.Name)
		if n.separated == "" && roster.HasSeparators(u.StudentID) {
			n.separated, n.separatedRow = u.StudentID, row.Number
		}
		return
	}
	switch name := plainLine(row.Text(roster.Name)); {
	case name == "" || strings.EqualFold(scalar.Unspaced(name), scalar.Unspaced(before.Name)):
	case u.Name == before.Name:
		n.kept = append(n.kept, u.StudentID+" "+before.Name+" ≠ "+fault.Excerpt(name))
	default:
		n.renamed = append(n.renamed, u.StudentID+" "+before.Name+" → "+name)
	}
}

func (run *importing) warn() error {
	n, result := run.noticed, &run.result
	if n.separated != "" {
		result.Warnings = append(result.Warnings, fault.Say(
			"The new student id %s in row %d has separators, and is kept as it is. If the spreadsheet added them, format the column as text.",
			"第 %[2]d 行的新学号 %[1]s 含分隔符，将按原样保存。如果是表格软件自动添加的，请把此列设为文本格式。", n.separated, n.separatedRow))
	}
	if len(n.renamed) > 0 {
		result.Warnings = append(result.Warnings, fault.Say("These names differ from the stored ones and replace them; check that the ids are right: %s.",
			"以下姓名与已有记录不同，将被改写，请核对学号是否有误：%s。", fault.EnumerateNames(n.renamed)))
	}
	if len(n.kept) > 0 {
		result.Warnings = append(result.Warnings, fault.Say("These names differ from the stored ones, which are kept; check that the ids are right: %s.",
			"以下姓名与已有记录不同，保留原姓名，请核对学号是否有误：%s。", fault.EnumerateNames(n.kept)))
	}
	if err := run.warnOfAccounts(); err != nil || len(n.added) == 0 {
		return err
	}
	grades, err := run.isGradeSheet()
	if grades {
		result.Warnings = append(result.Warnings, fault.Say("The file has grades for students who are not known, and adds them as new users; check their ids: %s.",
			"文件中有系统里不存在的学生的成绩，将作为新用户添加，请核对学号：%s。", fault.EnumerateNames(n.added)))
	}
	return err
}

// isGradeSheet tells a file of grades from a roster that has grades too: it is
// mostly about known students, or it says nothing of cohorts in a department that has some.
func (run *importing) isGradeSheet() (bool, error) {
	graded, hasCohorts := false, false
	for _, table := range run.roster.Tables {
		hasCohorts = hasCohorts || table.Gives("group") || table.Gives("type")
		graded = graded || slices.ContainsFunc(table.Columns, func(c roster.Column) bool {
			return c.Attribute != nil && (c.Attribute.Kind == roster.Number || c.Attribute.Kind == roster.Rank)
		})
	}
	if mostlyKnown := run.result.Updated+run.result.Unchanged > run.result.Created; !graded || mostlyKnown || hasCohorts {
		return graded && mostlyKnown, nil
	}
	_, found, err := users.First(run.tx, ofStudents)
	return found || run.result.Updated+run.result.Unchanged > 0, err
}

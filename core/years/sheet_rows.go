package years

import (
	"cmp"
	"encoding/json"
	"regexp"
	"slices"
	"strings"

	"laurel/core/eligibility"
	"laurel/core/fault"
	"laurel/core/internal/roster"
	"laurel/core/ledger"
	"laurel/core/scalar"
	"laurel/core/scholarships"
	"laurel/ports"
)

// rowReader lays one row over a scholarship. A column that the sheet has sets its
// attribute, and empties it if the cell is empty.
type rowReader struct {
	*importer
	row ports.WorksheetRow
	// fund is as it is stored, or new.
	fund scholarships.Scholarship
}

func (r rowReader) wrong(at int, why fault.Text) {
	r.blame(r.row.Number, at, why)
}

// typed returns a cell as the kind reads it. "No limit" is an empty one.
func (r rowReader) typed(at int, kind roster.Kind) string {
	if r.saysNoLimit(at) {
		return ""
	}
	text, wrong := r.cells.Read(r.row, at, kind)
	if wrong != nil {
		r.wrong(at, *wrong)
	}
	return text
}

func (r rowReader) saysNoLimit(at int) bool {
	text, _ := r.cells.Read(r.row, at, roster.Prose)
	return slices.Contains([]string{"nolimit", "unlimited", noLimit.ZH}, sameName(text))
}

// changed is typed for a column of names or clauses. Text that an export would write
// is not read at all, so nothing is lost that its notation cannot express.
func (r rowReader) changed(at int) (text string, differs bool) {
	text = r.typed(at, roster.Text)
	return text, r.fund.ID == 0 || text != r.text(r.header.columns[at], r.fund)
}

func (r rowReader) money(at int) *int64 {
	unit := 100.0
	if r.header.isFromAPI() {
		unit = 1
	} else if strings.Contains(r.header.Cells[at], "万") {
		unit = 1e6
	}
	if r.saysNoLimit(at) {
		return nil
	}
	cents, wrong := r.cells.Money(r.row, at, unit)
	if wrong == nil && cents != nil && (*cents < 0 || *cents > ledger.MaxAmount) {
		wrong = new(fault.Say("must be between 0 and %s", "必须在 0 到 %s 之间", ledger.Money(ledger.MaxAmount)))
	}
	if wrong != nil {
		r.wrong(at, *wrong)
		return nil
	}
	return cents
}

var counted = regexp.MustCompile(`^(\d+) ?[人名个]$`)

func (r rowReader) whole(at int) *int64 {
	text, _ := r.cells.Read(r.row, at, roster.Prose)
	if text = scalar.Plain(text); counted.MatchString(text) {
		text = counted.ReplaceAllString(text, "$1")
	} else {
		text = r.typed(at, roster.Number)
	}
	if text == "" {
		return nil
	}
	n, ok := scalar.ParseInteger(text)
	if !ok {
		r.wrong(at, fault.Say("%s is not a whole number", "%s 不是整数", text))
	}
	return &n
}

// read leaves out the scholarships that this one excludes, which later rows may add.
func (r rowReader) read(in *scholarships.ScholarshipInput) {
	for at, col := range r.header.columns {
		switch col.attribute {
		case colName:
			in.Name = r.typed(at, roster.Text)
		case colDonor:
			in.Donor = r.typed(at, roster.Text)
		case colAmount:
			in.Amount = *cmp.Or(r.money(at), new(int64))
		case colBudget:
			in.Budget = r.money(at)
		case colForm:
			r.readForm(at, in)
		case colDeadline:
			r.readDeadline(at, in)
		case colHonors:
			r.readNames(at, r.honors, &in.RequiresHonorIDs)
		case colGPA:
			in.Eligibility.MinGPA = nil
			if gpa, ok := scalar.ParseNumber(r.typed(at, roster.Number)); ok {
				in.Eligibility.MinGPA = &gpa
			}
		case colClassRank:
			in.Eligibility.MaxClassRank = r.whole(at)
		case colYearRank:
			in.Eligibility.MaxYearRank = r.whole(at)
		case colConditions:
			if text, differs := r.changed(at); differs {
				in.Eligibility.Conditions = r.readConditions(at, text)
			}
		case colQuotaJSON:
			readJSON(r, at, &in.GroupQuota)
		case colRulesJSON:
			readJSON(r, at, &in.Eligibility)
		}
	}
	r.readCohorts(in)
	r.readSeats(in)
	if in.FormID = cmp.Or(in.FormID, r.defaultForm); in.FormID == 0 && !r.blamed(r.row.Number) {
		r.wrong(r.header.index(column{attribute: colForm}), fault.Say("has no form for the thank-you letter; name one in the column “%s”, or choose one for the whole file",
			"未指定感谢信表单；请在“%s”一列中填写，或为整个文件选择一个", headers[colForm].label))
	}
}

func readJSON[T any](r rowReader, at int, into *T) {
	var value T
	if text := r.typed(at, roster.Text); text != "" && json.Unmarshal([]byte(text), &value) != nil {
		r.wrong(at, fault.Say("is not as it was exported; empty it, or export the year's sheet, which has plain columns", "与导出时的格式不符；请清空，或改用按年度导出的表格"))
	}
	*into = value
}

func (r rowReader) readForm(at int, in *scholarships.ScholarshipInput) {
	var ids []int64
	if r.readNames(at, r.forms, &ids); len(ids) > 1 {
		r.wrong(at, fault.Say("names more than one form", "只能填写一个表单"))
	} else if len(ids) == 1 {
		in.FormID = ids[0]
	}
}

func (r rowReader) readDeadline(at int, in *scholarships.ScholarshipInput) {
	deadline, wrong := r.cells.Deadline(r.row, at, r.zone)
	if wrong != nil {
		r.wrong(at, *wrong)
	}
	// A sheet shows no seconds, and one at midnight would be read as the whole day.
	if text, _ := r.cells.Read(r.row, at, roster.Prose); r.clock(deadline) != r.clock(in.LetterDeadline) && text != r.clock(in.LetterDeadline) {
		in.LetterDeadline = deadline
	}
}

// maxNames is as many as a scholarship can require or exclude. Each is looked for among all of the year's.
const maxNames = 200

var numbered = regexp.MustCompile(`#(\d+)$|^(\d+)$`)

// readNames finds things of the scholarship's year by name, and any by “#” and its id.
func (r rowReader) readNames(at int, known names, into *[]int64) {
	text, differs := r.changed(at)
	if !differs {
		return
	}
	*into = nil
	parts, room := splitList(text, listSeparators), maxNames
	for _, part := range parts {
		words := []string{part}
		if len(known.called(part, r.fund.Year)) == 0 && !numbered.MatchString(part) {
			words = splitList(part, ",，、")
		}
		if room -= max(1, len(words)); room < 0 || len(parts) > maxNames {
			r.wrong(at, fault.Say("names more than %d", "最多填写 %d 项", maxNames))
			return
		}
		for _, word := range words {
			ids := known.called(word, r.fund.Year)
			if number := numbered.FindStringSubmatch(word); number != nil && (r.header.isFromAPI() || len(ids) == 0 && number[1] != "") {
				id, _ := scalar.ParseInteger(number[1] + number[2])
				if ids = nil; slices.ContainsFunc(known, func(n named) bool { return n.id == id }) {
					ids = []int64{id}
				}
			}
			switch len(ids) {
			case 0:
				r.wrong(at, fault.Say("there is none called “%s” for %s", "%[2]s 年度找不到“%[1]s”", fault.Excerpt(word), r.fund.Year))
			case 1:
				*into = append(*into, ids[0])
			default:
				r.wrong(at, fault.Say("several are called “%s”; write which, as in “%[1]s #%d”", "有多项名为“%s”；请注明编号，例如“%[1]s #%d”", fault.Excerpt(word), ids[0]))
			}
		}
	}
}

var clause = regexp.MustCompile(`^(.+?) *(>=|<=|≥|≤|=) *(.+)$`)

func (r rowReader) readConditions(at int, text string) *[]eligibility.Condition {
	var conditions []eligibility.Condition
	for _, written := range splitList(text, listSeparators) {
		parts := clause.FindStringSubmatch(strings.NewReplacer("＝", "=", "＞", ">", "＜", "<").Replace(written))
		if parts == nil || r.attributeCalled(parts[1]) == "" {
			r.wrong(at, fault.Say("“%s” is not a condition such as “class = A | B” or “GPA >= 85”, on something that students' records have",
				"无法识别条件“%s”；请写成“班级 = 甲 | 乙”或“学分绩 >= 85”的形式，且须是学生记录中已有的项目", fault.Excerpt(written)))
			continue
		}
		condition := eligibility.Condition{Attribute: r.attributeCalled(parts[1])}
		bound, isNumber := scalar.ParseNumber(parts[3])
		switch {
		case parts[2] == "=":
			for _, value := range splitList(parts[3], "|｜、") {
				condition.Values = append(condition.Values, scalar.TextValue(value))
			}
		case !isNumber:
			r.wrong(at, fault.Say("“%s” needs a number", "条件“%s”中应为数字", fault.Excerpt(written)))
		case parts[2] == ">=" || parts[2] == "≥":
			condition.Min = &bound
		default:
			condition.Max = &bound
		}
		conditions = append(conditions, condition)
	}
	return &conditions
}

// readCohorts changes only the cohorts that have a column. One whose cells are all empty cannot win.
func (r rowReader) readCohorts(in *scholarships.ScholarshipInput) {
	for at, col := range r.header.columns {
		if col.cohort.Type == "" {
			continue
		}
		seatsAt, budgetAt := r.header.index(column{colCohortSeats, col.cohort}), r.header.index(column{colCohortBudget, col.cohort})
		if at != max(seatsAt, budgetAt) {
			continue
		}
		limit, i := scholarships.CohortLimit{Cohort: col.cohort}, slices.IndexFunc(in.GroupQuota, func(l scholarships.CohortLimit) bool { return l.Cohort == col.cohort })
		if i >= 0 {
			limit = in.GroupQuota[i]
		}
		listed := seatsAt < 0 && limit.Quota != nil
		if seatsAt >= 0 {
			limit.Quota = r.whole(seatsAt)
			listed = limit.Quota != nil || r.saysNoLimit(seatsAt)
		}
		if budgetAt >= 0 {
			limit.Budget = r.money(budgetAt)
			listed = listed || limit.Budget != nil || r.saysNoLimit(budgetAt)
		}
		switch {
		case listed && i >= 0:
			in.GroupQuota[i] = limit
		case listed:
			in.GroupQuota = append(in.GroupQuota, limit)
		case i >= 0:
			in.GroupQuota = slices.Delete(in.GroupQuota, i, i+1)
		}
	}
}

// readSeats makes a budget of seats in all, which a scholarship has no other way to state.
func (r rowReader) readSeats(in *scholarships.ScholarshipInput) {
	at := r.header.index(column{attribute: colSeats})
	if at < 0 {
		return
	}
	switch seats := r.whole(at); {
	case seats == nil || r.blamed(r.row.Number):
	case in.Amount == 0:
		r.wrong(at, fault.Say("needs an amount for each winner, since the seats become a budget", "须同时填写每人金额，因为名额将折算为总预算"))
	case *seats < 0 || *seats > ledger.MaxAmount/in.Amount:
		r.wrong(at, fault.Say("must be between 0 and %d", "必须在 0 到 %d 之间", ledger.MaxAmount/in.Amount))
	case in.Budget == nil || !r.header.has(colBudget):
		in.Budget = new(*seats * in.Amount)
	case *in.Budget/in.Amount != *seats:
		r.wrong(at, fault.Say("is %d, but the budget has room for %d", "为 %d，而总预算可容纳 %d 人", *seats, *in.Budget/in.Amount))
	}
}

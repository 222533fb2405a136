package years

import (
	"regexp"
	"slices"
	"strings"

	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/internal/roster"
	"laurel/core/scalar"
	"laurel/ports"
)

// What a column can give. Where the API has the attribute, this is its name there.
const (
	colName         = "name"
	colYear         = "year"
	colDonor        = "donor"
	colAmount       = "amount"
	colBudget       = "budget"
	colSeats        = "seats"
	colCohortSeats  = "cohort_seats"
	colCohortBudget = "cohort_budget"
	colForm         = "form_id"
	colDeadline     = "letter_deadline"
	colHonors       = "requires_honor_ids"
	colRivals       = "exclusive_with"
	colGPA          = "eligibility.min_gpa"
	colClassRank    = "eligibility.max_class_rank"
	colYearRank     = "eligibility.max_year_rank"
	colConditions   = "eligibility.conditions"

	// These hold JSON, in the API's export of the list of scholarships.
	colQuotaJSON = "group_quota"
	colRulesJSON = "eligibility"
	colID        = "id"
)

// headers has each column's label, and its other spellings as roster.HeaderKey leaves them.
var headers = map[string]struct {
	label  fault.Text
	others string
}{
	colName:         {fault.Text{EN: "Name", ZH: "名称"}, "scholarship scholarshipname title award 奖学金 奖学金名称 奖项 奖项名称 项目名称 獎学金 獎学金名称"},
	colYear:         {fault.Text{EN: "Year", ZH: "年度"}, "schoolyear academicyear 学年 年份"},
	colDonor:        {fault.Text{EN: "Donor", ZH: "捐赠方"}, "sponsor 捐赠人 捐赠单位 捐赠者 设奖单位 设奖方 资助方 捐贈方 捐贈人"},
	colAmount:       {fault.Text{EN: "Amount for each winner", ZH: "每人金额"}, "amountperwinner foreachwinner 金额 奖励金额 奖金 奖励标准 人均金额 金額 每人金額"},
	colBudget:       {fault.Text{EN: "Budget in all", ZH: "总预算"}, "totalbudget totalamount 预算 总金额 总额 預算 总預算 总金額"},
	colSeats:        {fault.Text{EN: "Seats", ZH: "名额"}, "quota winners places 总名额 人数 获奖人数 名額"},
	colCohortSeats:  {label: fault.Text{EN: "seats", ZH: "名额"}},
	colCohortBudget: {label: fault.Text{EN: "budget", ZH: "预算"}},
	colForm:         {fault.Text{EN: "Form of the letter", ZH: "感谢信表单"}, "form letterform 表单"},
	colDeadline:     {fault.Text{EN: "Letters are due", ZH: "感谢信截止时间"}, "deadline 截止时间 截止日期 感谢信截止日期"},
	colHonors:       {fault.Text{EN: "Required honors", ZH: "须获得的荣誉"}, "requires honors 所需荣誉 荣誉"},
	colRivals:       {fault.Text{EN: "Not together with", ZH: "不可兼得"}, "excludes 不可兼得的奖学金 互斥"},
	colGPA:          {fault.Text{EN: "Lowest GPA", ZH: "最低学分绩"}, "mingpa minimumgpa 学分绩下限"},
	colClassRank:    {fault.Text{EN: "Rank in class at most", ZH: "班级排名不低于"}, "maxclassrank 班级排名"},
	colYearRank:     {fault.Text{EN: "Rank in year at most", ZH: "年级排名不低于"}, "maxyearrank 年级排名"},
	colConditions:   {fault.Text{EN: "Other conditions", ZH: "其他条件"}, "conditions"},
	colQuotaJSON:    {},
	colRulesJSON:    {},
	colID:           {},
}

var attributeByKey = func() map[string]string {
	byKey := map[string]string{}
	for attribute, h := range headers {
		if attribute == colCohortSeats || attribute == colCohortBudget {
			continue
		}
		for _, spelling := range append(strings.Fields(h.others), attribute, h.label.EN, h.label.ZH) {
			byKey[roster.HeaderKey(spelling)] = attribute
		}
	}
	delete(byKey, "")
	return byKey
}()

// column is what one column of a sheet gives.
type column struct {
	attribute string
	cohort    accounts.Cohort
}

func (col column) label() fault.Text {
	if col.cohort.Type == "" {
		return headers[col.attribute].label
	}
	return fault.Say("%s %s", "%s%s", col.cohort.Text(), headers[col.attribute].label)
}

// columnsFor returns those of an export.
func columnsFor(cohorts []accounts.Cohort) []column {
	columns := []column{{attribute: colName}, {attribute: colDonor}, {attribute: colAmount}, {attribute: colBudget}}
	for _, attribute := range []string{colCohortSeats, colCohortBudget} {
		for _, cohort := range cohorts {
			columns = append(columns, column{attribute, cohort})
		}
	}
	for _, attribute := range []string{colForm, colDeadline, colHonors, colRivals, colGPA, colClassRank, colYearRank, colConditions} {
		columns = append(columns, column{attribute: attribute})
	}
	return columns
}

// cohortHeader is a year of entry, a type, and what is limited: "2024 级本科生名额", "2024 undergraduate budget".
var cohortHeader = regexp.MustCompile(`(?i)^(.*?)[\s_-]*(undergraduates?|graduates?|staff|guest|本科生?|研究生|硕士生?|博士生?|教职工|访客)[\s_:-]*(seats|quota|名额|名額|人数|budget|预算|預算)?\s*(?:\(.*\))?$`)

func columnOf(header string) column {
	if attribute := attributeByKey[roster.HeaderKey(header)]; attribute != "" {
		return column{attribute: attribute}
	}
	parts := cohortHeader.FindStringSubmatch(strings.Join(strings.Fields(scalar.Plain(header)), " "))
	if parts == nil {
		return column{}
	}
	userType := roster.UserTypeOf(strings.TrimSuffix(strings.ToLower(parts[2]), "s"))
	col := column{colCohortSeats, accounts.Cohort{Group: accounts.PlainGroup(strings.Replace(parts[1], " 级", "", 1)), Type: accounts.UserType(userType)}}
	if attributeByKey[roster.HeaderKey(parts[3])] == colBudget {
		col.attribute = colCohortBudget
	}
	return col
}

// header is the row that names a sheet's columns.
type header struct {
	ports.WorksheetRow
	// columns runs beside the cells. One that is not imported has no attribute.
	columns []column
}

func (h header) index(col column) int { return slices.Index(h.columns, col) }

func (h header) has(attribute string) bool { return h.index(column{attribute: attribute}) >= 0 }

// isFromAPI tells the API's export of the list, which has ids and cents.
func (h header) isFromAPI() bool {
	return slices.ContainsFunc(h.Cells, func(cell string) bool { return cell == colForm || cell == colQuotaJSON }) && h.has(colID)
}

// findHeader takes, of a sheet's first rows that have a column of names, the one in
// which it knows most. So a title such as “奖学金” is passed over.
func findHeader(sheet ports.Worksheet) (best header, at int) {
	most := 0
	for i, row := range sheet.Rows[:min(len(sheet.Rows), roster.MaxTitleRows)] {
		h, known := header{WorksheetRow: row}, 0
		for _, cell := range row.Cells {
			col := columnOf(cell)
			if h.columns = append(h.columns, col); col.attribute != "" {
				known++
			}
		}
		if h.has(colName) && known > most {
			best, at, most = h, i, known
		}
	}
	return best, at
}

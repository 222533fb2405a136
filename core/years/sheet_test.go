package years_test

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/core/accounts"
	"laurel/core/eligibility"
	"laurel/core/fault"
	"laurel/core/internal/coretest"
	"laurel/core/scalar"
	"laurel/core/scholarships"
	"laurel/core/years"
	"laurel/ports"
)

func (d *department) importSheet(file string, options years.ImportOptions) (years.ScholarshipImport, error) {
	return d.Years.Import(d.Ctx, d.Admin, strings.NewReader(file), options)
}

func TestAnExportImportsAgain(t *testing.T) {
	d := newDepartment(t)
	h := d.honor("Merit; first class")
	plain := d.fund("=1+1")
	rich := d.fund("月桂奖学金", func(in *scholarships.ScholarshipInput) {
		in.Donor, in.Amount, in.Budget, in.LetterDeadline = "Laurel, Inc.", 123456, new(int64(1_000_001)), at("2026-12-01 17:00:59")
		in.RequiresHonorIDs, in.ExclusiveWith = []int64{h.ID}, []int64{plain.ID}
		in.GroupQuota = []scholarships.CohortLimit{
			{Cohort: coretest.Undergraduates("2024"), Quota: new(int64(0))}, {Cohort: coretest.Undergraduates("一年级")},
			{Cohort: accounts.Cohort{Group: "2025", Type: accounts.Graduate}, Quota: new(int64(3)), Budget: new(int64(50))},
		}
		in.Eligibility.MinGPA, in.Eligibility.MaxYearRank = new(85.5), new(int64(30))
		in.Eligibility.Conditions = &[]eligibility.Condition{
			{Attribute: "class", Values: []scalar.Value{scalar.TextValue("无41"), scalar.TextValue("无42")}}, {Attribute: "class_rank", Min: new(2.0)},
		}
	})
	copies := 0
	for _, format := range []ports.SheetFormat{ports.XLSX, ports.CSV} {
		for _, language := range []fault.Language{fault.English, fault.Chinese} {
			var file bytes.Buffer
			coretest.Must(io.Copy(&file, coretest.Must(d.Years.Sheet(d.Ctx, d.Admin, "2026", nil, format, language))(t).Body))(t)
			same := coretest.Must(d.importSheet(file.String(), years.ImportOptions{Year: "2026"}))(t)
			require.Equal(t, 2, same.Unchanged, same.Rows)
			require.Empty(t, same.Warnings)
			require.Equal(t, []scholarships.Scholarship{plain, rich}, d.funds("2026"))

			copies++
			year := fmt.Sprint(2030 + copies)
			coretest.Must(d.importSheet(file.String(), years.ImportOptions{Year: year}))(t)
			made, want := d.funds(year), rich.ScholarshipInput
			want.Year, want.ExclusiveWith = year, []int64{made[0].ID}
			require.Equal(t, plain.Name, made[0].Name)
			require.Equal(t, want, made[1].ScholarshipInput)
		}
	}
}

func TestASheetAsAnOfficeTypesIt(t *testing.T) {
	d := newDepartment(t)
	d.fund("甲奖学金", func(in *scholarships.ScholarshipInput) { in.Donor, in.Eligibility.MinGPA = "旧", new(80.0) })
	const file = `奖学金
序号,奖学金名称,设奖单位,金额（万元）,名额,截止日期,不可兼得
1,甲 奖学金,-,0.8,3人,2026年12月1日,乙奖学金
2,乙奖学金,某基金会,１．２５,2,2026/12/1 9:05,
,合计,,,5,,
-----
制表人：张三,,,,,,
`
	shown := coretest.Must(d.importSheet(file, years.ImportOptions{Year: "2026", DryRun: true}))(t)
	require.Equal(t, []int{1, 1}, []int{shown.Created, shown.Updated})
	require.Contains(t, shown.Rows[0].Changes, years.CellChange{Column: "Donor", From: "旧"})
	require.Len(t, shown.Warnings, 3, "a column and two rows")
	require.Len(t, d.funds("2026"), 1)

	coretest.Must(d.importSheet(file, years.ImportOptions{Year: "2026", Token: shown.Token}))(t)
	funds := d.funds("2026")
	require.Equal(t, []int64{800000, 2400000, 1250000, 2500000}, []int64{funds[0].Amount, *funds[0].Budget, funds[1].Amount, *funds[1].Budget})
	require.Equal(t, []scalar.Time{at("2026-12-01 23:59:59"), at("2026-12-01 09:05:59")}, []scalar.Time{funds[0].LetterDeadline, funds[1].LetterDeadline})
	require.Equal(t, []int64{funds[1].ID}, funds[0].ExclusiveWith)
	require.Equal(t, new(80.0), funds[0].Eligibility.MinGPA, "it has no column")
	coretest.Refused(t, fault.Conflict, coretest.Err(d.importSheet(file, years.ImportOptions{Year: "2026", Token: shown.Token})), "preview")
}

func TestAmountsAsTheyAreWritten(t *testing.T) {
	d := newDepartment(t)
	for typed, cents := range map[string]int64{"8,000": 800000, "¥8,000.50": 800050, "8000元/人": 800000, "8 000,5": 800050, "8.000,50": 800050, "1.5万": 1500000, "0.07": 7} {
		result := coretest.Must(d.importSheet("Name\tAmount\nA\t"+typed, years.ImportOptions{Year: "2026"}))(t)
		require.Equal(t, cents, d.funds("2026")[0].Amount, "%s: %v", typed, result.Rows)
	}
}

func TestEveryWrongCellIsNamedAndNothingIsImported(t *testing.T) {
	d := newDepartment(t)
	full := d.fund("Full")
	coretest.Must(d.Scholarships.Allocate(d.Ctx, d.Admin, d.Student().ID, scholarships.Allocation{ScholarshipID: full.ID}))(t)
	_, err := d.importSheet("Name,Amount\nSound,100\nSplit,8,000\n", years.ImportOptions{Year: "2026"})
	coretest.Refused(t, fault.Invalid, err, "row 3", "split at its comma")
	require.Len(t, d.funds("2026"), 1)

	_, err = d.importSheet(`Name,Amount,2024 undergraduate seats,Letters are due,Required honors,Other conditions,Lowest GPA
Sound,100,1,,,,
Point,8.000,,,,,
Half,,1.5,01/02/2026,,,
Unknown,#REF!,,,Nothing,height > 2,
sound,,,,,,
,100,,,,,
Full,,0,,,,
Grade,,,,,,101
`, years.ImportOptions{Year: "2026"})
	var cells []string
	for _, problem := range fault.From(err).Problems {
		cells = append(cells, fmt.Sprint(problem.Row, " ", problem.Attribute))
	}
	require.ElementsMatch(t, []string{
		"3 Amount", "4 2024 undergraduate seats", "4 Letters are due", "5 Amount", "5 Required honors", "5 Other conditions", "6 Name", "7 Name", "8 Name", "9 Lowest GPA",
	}, cells)
	require.Len(t, d.funds("2026"), 1)
}

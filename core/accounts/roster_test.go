package accounts

import (
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/core/fault"
	"laurel/core/internal/roster"
	"laurel/ports"
)

func TestEveryAttributeOfARosterHasItsColumn(t *testing.T) {
	for _, a := range roster.Attributes() {
		require.Contains(t, columns, a.Whole().Name)
	}
}

// A cell that is accepted reads the same when its stored value is imported again.
func FuzzRosterCell(f *testing.F) {
	f.Add("学号 Student ID", `="２０１６"`)
	f.Add("GPA (百分制)", "93,5")
	f.Add("生日", "36526")
	f.Add("年级", "2016级")
	f.Add("手机", "+86 138-0000-0000")
	f.Add("班级排名", "第5名")
	f.Fuzz(func(t *testing.T, header, cell string) {
		stored := func(cell string) (string, bool) {
			rows := []ports.WorksheetRow{{Row: ports.Row{Number: 1, Cells: []string{header, "sisuserid"}}}, {Row: ports.Row{Number: 3, Cells: []string{cell, "1"}}}}
			read, err := roster.Read(ports.Workbook{Sheets: []ports.Worksheet{{Rows: rows}}}, roster.Options{HeaderRow: 1})
			if err != nil || len(read.Tables[0].Rows[0].Values) == 0 || read.Tables[0].Rows[0].Values[0].Column != 0 {
				return "", false
			}
			row := &read.Tables[0].Rows[0]
			in := UserInput{Record: Record{Name: "王芃", StudentID: "1", Group: "2016", Type: Undergraduate}}
			problems := fault.Problems{}
			new(importing).fill(&problems, &in, row, true)
			in.validate(&problems)
			return valueOf(&in, row.Values[0].Attribute.Name), len(problems)+len(row.Problems) == 0
		}
		if first, accepted := stored(cell); accepted {
			second, accepted := stored(first)
			require.True(t, accepted, first)
			require.Equal(t, first, second)
		}
	})
}

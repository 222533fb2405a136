package roster

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/ports"
)

func TestWhatTheDepartmentsFieldsGetIsBounded(t *testing.T) {
	const columns = 100
	header, options := []string{"student_id", "name"}, Options{}
	for n := range columns {
		name := fmt.Sprint("extra.f", n)
		header, options.Fields = append(header, name), append(options.Fields, Attribute{Name: name, Label: label(name, name), Kind: Note})
	}
	readRows := func(count int, value string) error {
		rows := []ports.WorksheetRow{{Row: ports.Row{Number: 1, Cells: header}}}
		for n := range count {
			cells := append([]string{fmt.Sprint(2024000000 + n), "张三"}, slices.Repeat([]string{value}, columns)...)
			rows = append(rows, ports.WorksheetRow{Row: ports.Row{Number: 2 + n, Cells: cells}})
		}
		_, err := Read(ports.Workbook{Sheets: []ports.Worksheet{{Rows: rows}}}, options)
		return err
	}
	require.NoError(t, readRows(maxFieldValues/columns, "a"))
	require.ErrorContains(t, readRows(maxFieldValues/columns+1, "a"), "500000 values")
	require.ErrorContains(t, readRows(maxFieldBytes/columns/200+1, strings.Repeat("a", 200)), "16 MiB")
}

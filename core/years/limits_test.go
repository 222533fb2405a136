package years_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/core/fault"
	"laurel/core/internal/coretest"
	"laurel/core/years"
)

func TestASheetOfScholarshipsIsBounded(t *testing.T) {
	d := newDepartment(t)
	refusal := func(rows string) error {
		return coretest.Err(d.importSheet("name,exclusive_with"+rows, years.ImportOptions{Year: "2026"}))
	}
	coretest.Refused(t, fault.Invalid, refusal("\nA,"+strings.Repeat("B;", 201)+"\nB,"), "names more than 200")
	coretest.Refused(t, fault.ErrTooLarge.Kind, refusal(strings.Repeat("\nA,"+strings.Repeat("B", 100_000), 84)), "8 MiB")
}

func TestAYearOfTooManyIsCopiedInParts(t *testing.T) {
	d := newDepartment(t)
	sheet := []byte("name")
	for n := range 1000 {
		sheet = fmt.Append(sheet, "\nPrize ", n)
	}
	coretest.Must(d.importSheet(string(sheet), years.ImportOptions{Year: "2026"}))(t)
	last := d.fund("One more")
	copyOf := func(ids ...int64) error {
		return coretest.Err(d.Years.Copy(d.Ctx, d.Admin, "2026", years.YearCopy{To: "2027", ScholarshipIDs: ids}, fault.English))
	}
	coretest.Refused(t, fault.Invalid, copyOf(), "scholar_ids", "at most 1000")
	require.NoError(t, copyOf(last.ID))
}

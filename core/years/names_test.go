package years_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/core/honors"
	"laurel/core/internal/coretest"
)

func TestTheYearsFollowWhatAnotherInstanceChanges(t *testing.T) {
	d := newDepartment(t)
	other := d.Instance()
	names := func() []string { return coretest.Must(other.Years.Names(d.Ctx, d.Admin))(t) }
	require.Empty(t, names())
	h, fund := d.honor("甲"), d.fund("乙")
	require.Equal(t, []string{"2026"}, names())
	coretest.Must(d.Honors.UpdateHonor(d.Ctx, d.Admin, h.ID, func(in *honors.HonorInput) { in.Year = "2027" }))(t)
	require.Equal(t, []string{"2027", "2026"}, names())
	require.NoError(t, d.Scholarships.DeleteScholarship(d.Ctx, d.Admin, fund.ID))
	require.Equal(t, []string{"2027"}, names())
}

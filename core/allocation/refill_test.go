package allocation_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/core/allocation"
	"laurel/core/internal/coretest"
)

func TestAFreedSeatGoesToNobodyWhoseAwardWasTakenBack(t *testing.T) {
	t.Parallel()
	o := newOffice(t)
	ada, ben, cai, dev := o.student("Ada", 95), o.student("Ben", 90), o.student("Cai", 85), o.student("Dev", 80)
	eve, fay := o.student("Eve", 75), o.student("Fay", 70)
	large, middle, small := o.fund("Large", 300, 1), o.fund("Middle", 200, 1), o.fund("Small", 100, 1)
	refill := func(after allocation.Plan) allocation.Plan {
		return o.plan(coretest.Must(o.Allocation.NextInput(o.Ctx, o.Admin, after.ID))(t))
	}
	first := o.plan(input{})
	require.NoError(t, o.apply(first))

	require.NoError(t, o.Scholarships.Revoke(o.Ctx, o.Admin, ada, large))
	require.NoError(t, o.Scholarships.Revoke(o.Ctx, o.Admin, ben, middle))
	second := refill(first)
	assert.Equal(t, map[int64]int64{dev: large, eve: middle}, fundsByUser(second), "the two do not swap seats")
	require.NoError(t, o.apply(second))

	require.NoError(t, o.Scholarships.Revoke(o.Ctx, o.Admin, cai, small))
	assert.Equal(t, map[int64]int64{fay: small}, fundsByUser(refill(second)), "an earlier plan's awards count too")
}

package allocation_test

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func TestCheckFindsAwardsThatNoAppliedPlanMade(t *testing.T) {
	t.Parallel()
	o := newOffice(t)
	ada := o.student("Ada", 95)
	o.student("Ben", 90)
	fund := o.fund("General", 8000, 2)
	require.NoError(t, o.apply(o.plan(input{})))
	o.RequireSound()

	o.AssertDamageFound("allocation_plans", `"state":"applied"`, `"state":"draft"`, "plan 1 is a draft or missing, and 2 of its awards stand")
	o.AssertDamageFound("awards", `"plan_id":1`, `"plan_id":7`, "plan 7 is a draft or missing")
	o.AssertDamageFound("allocation_plans", `"count":2`, `"count":1`, "made 1 awards, and 2 stand")

	require.NoError(t, o.Scholarships.Revoke(o.Ctx, o.Admin, ada, fund))
	o.RequireSound()
}

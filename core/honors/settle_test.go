package honors_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/core/fault"
	"laurel/core/honors"
	"laurel/core/internal/coretest"
)

func (c *committee) states(entrants ...entrant) (states []honors.State) {
	c.t.Helper()
	for _, e := range entrants {
		states = append(states, c.dossier(c.Admin, e).State)
	}
	return states
}

func TestTiesOfSeveralHonorsAreSettledAllOrNone(t *testing.T) {
	c := newCommittee(t)
	tie := func() (a, b entrant) {
		a, b = c.apply(c.Student(), "text"), c.apply(c.Student(), "text")
		require.NoError(t, c.decide(c.Admin, a, byHand(80)))
		require.NoError(t, c.decide(c.Admin, b, byHand(80)))
		return a, b
	}
	ada, ben := tie()
	c.honor = c.Honor(c.form, func(h *honors.HonorInput) { h.GroupQuota = c.honor.GroupQuota })
	cai, dan := tie()
	settle := func(second ...int64) error {
		return c.Honors.SettleTies(c.Ctx, c.Admin, map[int64][]int64{ada.HonorID: {ada.ApplyID}, cai.HonorID: second})
	}

	coretest.Refused(t, fault.Conflict, settle(cai.ApplyID, dan.ApplyID), "not enough seats")
	coretest.Refused(t, fault.Conflict, settle(ben.ApplyID), "no longer tied")
	require.Equal(t, []honors.State{honors.Applied, honors.Applied, honors.Applied, honors.Applied}, c.states(ada, ben, cai, dan))
	require.NoError(t, settle(dan.ApplyID))
	require.Equal(t, []honors.State{honors.Success, honors.Fail, honors.Fail, honors.Success}, c.states(ada, ben, cai, dan))
}

func TestTheUnscoredAreTurnedDownAllOrNone(t *testing.T) {
	c := newCommittee(t)
	ada, scored, member := c.apply(c.Student(of2025), "text"), c.apply(c.Student(of2025), "text"), c.apply(c.Student(decider), "text")
	require.NoError(t, c.decide(c.Admin, scored, byHand(80)))
	shown := coretest.Must(c.Honors.DecideAll(c.Ctx, c.Admin, c.honor.ID, honors.Sitting{DryRun: true}))(t)

	require.ErrorContains(t, coretest.Err(c.Honors.TurnDownUnscored(c.Ctx, member.Actor, c.honor.ID, shown)), "Your own application")
	coretest.Refused(t, fault.Conflict, coretest.Err(c.Honors.TurnDownUnscored(c.Ctx, c.Admin, c.honor.ID, honors.Outcome{})), "Nothing was decided")
	require.Equal(t, []honors.State{honors.Applied, honors.Applied, honors.Applied}, c.states(ada, scored, member))
	coretest.Must(c.Honors.TurnDownUnscored(c.Ctx, c.Admin, c.honor.ID, shown))(t)
	require.Equal(t, []honors.State{honors.Fail, honors.Applied, honors.Fail}, c.states(ada, scored, member))
}

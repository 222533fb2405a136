package payments_test

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/coretest"
	"laurel/core/payments"
	"laurel/core/scholarships"
)

// seat is a student and a scholarship.
type seat struct{ userID, fundID int64 }

// modelAward is what an award should be. Its state is a payment state, or "declined".
type modelAward struct {
	id, amount int64
	state      scholarships.PaymentState
	runID      int64
}

// model does at random what a year's people would, and keeps its own books.
type model struct {
	*desk
	random   *rand.Rand
	students []access.Actor // the first has no account
	funds    []scholarships.Scholarship
	awards   map[seat]*modelAward
	runs     []payments.RunSummary
	// sent is what the bank has paid out and not sent back, by its own count.
	sent int64
}

func pick[T any](m *model, from []T) T { return from[m.random.IntN(len(from))] }

// expect requires success or a refusal, and reports which.
func (m *model) expect(succeeds bool, err error) bool {
	if succeeds {
		require.NoError(m.t, err)
	} else {
		require.Error(m.t, err)
		require.Contains(m.t, []fault.Kind{fault.Conflict, fault.NotFound}, fault.From(err).Code.Kind, err)
	}
	return succeeds
}

func (m *model) changeAnAward() {
	student, fund := pick(m, m.students), pick(m, m.funds)
	at := seat{student.ID, fund.ID}
	a := cmp.Or(m.awards[at], &modelAward{})
	free := a.state == scholarships.Unpaid || a.state == "declined"
	switch m.random.IntN(5) {
	case 0:
		if m.expect(free, m.Scholarships.Revoke(m.Ctx, m.Admin, student.ID, fund.ID)) {
			delete(m.awards, at)
		}
	case 1:
		if m.expect(free, m.answer(student, fund.ID, false)) {
			a.state = "declined"
		}
	case 2:
		answered, err := m.Scholarships.Answer(m.Ctx, student, student.ID, fund.ID, scholarships.AcceptanceInput{Accepted: new(true)})
		if m.expect(a.state != "", err) && a.state == "declined" {
			a.id, a.state = answered.ID, scholarships.Unpaid
		}
	default:
		amount := 1 + m.random.Int64N(1000000)
		made, err := m.Scholarships.Allocate(m.Ctx, m.Admin, student.ID, scholarships.Allocation{ScholarshipID: fund.ID, Amount: &amount})
		if m.expect(a.state == "" || a.state == "declined", err) {
			m.awards[at] = &modelAward{id: made.ID, amount: amount, state: scholarships.Unpaid}
		}
	}
}

func (m *model) makeARun() {
	in := thisYear()
	in.ScholarshipIDs = []int64{pick(m, m.funds).ID}
	made, err := m.tryRun(in)
	var want payments.Sum
	for at, a := range m.awards {
		if a.state == scholarships.Unpaid && at.fundID == in.ScholarshipIDs[0] && at.userID != m.students[0].ID {
			a.state, a.runID, want = scholarships.Pending, made.ID, payments.Sum{Count: want.Count + 1, Total: want.Total + a.amount}
		}
	}
	if m.expect(want.Count > 0, err) {
		require.Equal(m.t, want, payments.Sum{Count: made.Count, Total: made.Total})
		m.runs = append(m.runs, made.RunSummary)
	}
}

func (m *model) settleARun() {
	if len(m.runs) == 0 {
		return
	}
	r := &m.runs[len(m.runs)-1-m.random.IntN(min(3, len(m.runs)))]
	if m.random.IntN(4) == 0 {
		if m.expect(r.State != payments.RunPaid, m.settle(r.ID, payments.RunCancelled)) {
			r.State = payments.RunCancelled
			m.release(r.ID, func(*modelAward) bool { return true })
		}
		return
	}
	lines := m.lines(r.ID)
	failed := pick(m, lines)
	switch r.State {
	case payments.RunCancelled:
		m.expect(false, m.settle(r.ID, payments.RunPaid))
		return
	case payments.RunPending:
		m.expect(true, m.settle(r.ID, payments.RunPaid, failed.AwardID))
		r.State, m.sent = payments.RunPaid, m.sent+r.Total
	default:
		m.expect(true, coretest.Err(m.Payments.RecordFailures(m.Ctx, m.cashier, r.ID, payments.LateFailures{AwardIDs: []int64{failed.AwardID}})))
	}
	if failed.State != payments.Failed {
		m.sent -= failed.Amount
	}
	m.release(r.ID, func(a *modelAward) bool { return a.id == failed.AwardID })
}

// release makes some of a run's awards unpaid, and the others paid.
func (m *model) release(runID int64, unpaid func(*modelAward) bool) {
	for _, a := range m.awards {
		if a.runID == runID && unpaid(a) {
			a.state, a.runID = scholarships.Unpaid, 0
		} else if a.runID == runID {
			a.state = scholarships.Paid
		}
	}
}

func (m *model) sum(state scholarships.PaymentState) (sum payments.Sum) {
	for _, a := range m.awards {
		if a.state == state {
			sum.Count, sum.Total = sum.Count+1, sum.Total+a.amount
		}
	}
	return sum
}

func TestNoCentIsPaidTwiceOrLost(t *testing.T) {
	t.Parallel()
	for seed := range uint64(3) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			t.Parallel()
			d := newDesk(t)
			m := &model{desk: d, random: rand.New(rand.NewPCG(seed, 22)), awards: map[seat]*modelAward{}}
			m.students = []access.Actor{d.Student(), d.banked(), d.banked(), d.banked(), d.banked(), d.banked(), d.banked()}
			m.funds = []scholarships.Scholarship{d.fund, d.newFund("校友奖学金", 100)}
			for step := range 150 {
				pick(m, []func(){m.changeAnAward, m.changeAnAward, m.changeAnAward, m.makeARun, m.settleARun})()
				require.Equal(t, payments.PaymentSummary{
					Unpaid: m.sum(scholarships.Unpaid), Pending: m.sum(scholarships.Pending), Paid: m.sum(scholarships.Paid), InUse: len(m.runs) > 0,
				}, d.summary(), "step %d", step)
				require.Equal(t, m.sent, m.sum(scholarships.Paid).Total, "step %d", step)
			}
			assert.Greater(t, len(m.runs), 5)
			d.RequireSound()
		})
	}
}

package matching

import (
	"cmp"
	"math"
	"slices"
)

// graph is the residual network of the seats that are given so far. A student's
// unit of flow runs through a slot (one cohort's part of a fund), its fund, and
// the fund's amount. Students are not nodes, so a search costs the same however
// many there are. The edges are:
//
//	slot → slot      a holder of the first may have the second
//	slot → fund      the slot has a free seat; fund → slot: the slot has a holder
//	fund → amount    the fund has a free seat; amount → fund: the fund has a holder
//
// Getting nothing is one more fund, of amount 0, which has room for everyone.
type graph struct {
	// funds has the largest amount first, and nothing last.
	funds    []fund
	nothing  int
	cohorts  int
	slots    []slot
	students []student

	// part numbers the nodes so that no path that is still of use leaves a part.
	part  []int
	parts int
	lastSearch
}

type fund struct {
	// given is the fund's index in the Problem.
	given  int
	amount int64
	// The funds from first up to end have the same amount.
	first, end  int
	free, taken int
}

type slot struct {
	fund, cohort int
	free         int
	holders      []int
	// wanted is the funds to which a holder may move.
	wanted tally
}

type student struct {
	cohort int
	funds  Set
	tied   bool
	// The student is slots[slot].holders[at], unless slot is outside.
	slot, at int
}

const outside = -1

func newGraph(p Problem) *graph {
	g := &graph{nothing: len(p.Funds), cohorts: 1, students: make([]student, len(p.Students))}
	for i, f := range p.Funds {
		g.funds = append(g.funds, fund{given: i, amount: f.Amount, free: f.Seats})
	}
	slices.SortStableFunc(g.funds, func(a, b fund) int { return cmp.Compare(b.amount, a.amount) })
	sorted := make([]int, len(p.Funds))
	for f := range g.funds {
		sorted[g.funds[f].given] = f
	}
	g.funds = append(g.funds, fund{given: None, free: math.MaxInt})
	g.groupByAmount()

	for s, given := range p.Students {
		funds := NewSet(len(g.funds))
		funds.Add(g.nothing)
		for f := range given.Funds.All() {
			funds.Add(sorted[f])
		}
		g.students[s] = student{cohort: given.Cohort, funds: funds, tied: given.Tied, slot: outside}
		g.cohorts = max(g.cohorts, given.Cohort+1)
	}
	for f, fund := range g.funds {
		for cohort := range g.cohorts {
			free := fund.free
			if f != g.nothing && p.Funds[fund.given].CohortSeats != nil {
				free = p.Funds[fund.given].CohortSeats[cohort]
			}
			g.slots = append(g.slots, slot{fund: f, cohort: cohort, free: free})
		}
	}
	nodes := len(g.slots) + 2*len(g.funds)
	g.part = make([]int, nodes)
	g.lastSearch = newSearch(nodes, g.cohorts, len(g.funds))
	return g
}

func (g *graph) groupByAmount() {
	for first, end := 0, 0; first < len(g.funds); first = end {
		for end < len(g.funds) && g.funds[end].amount == g.funds[first].amount {
			end++
		}
		for f := first; f < end; f++ {
			g.funds[f].first, g.funds[f].end = first, end
		}
	}
}

// The nodes are the slots, then the funds, then the amounts.
func (g *graph) slotNode(fund, cohort int) int { return fund*g.cohorts + cohort }
func (g *graph) fundNode(fund int) int         { return len(g.slots) + fund }
func (g *graph) amountNode(fund int) int       { return len(g.slots) + len(g.funds) + g.funds[fund].first }

func (g *graph) fundOf(s int) int {
	if g.students[s].slot == outside {
		return g.nothing
	}
	return g.slots[g.students[s].slot].fund
}

func (g *graph) enter(s, node int) {
	student, slot := &g.students[s], &g.slots[node]
	student.slot, student.at = node, len(slot.holders)
	slot.holders = append(slot.holders, s)
	slot.wanted.add(student.funds)
	slot.free--
	g.funds[slot.fund].free--
	g.funds[slot.fund].taken++
}

func (g *graph) leave(s int) {
	student := &g.students[s]
	slot := &g.slots[student.slot]
	last := slot.holders[len(slot.holders)-1]
	slot.holders[student.at], g.students[last].at = last, student.at
	slot.holders = slot.holders[:len(slot.holders)-1]
	slot.wanted.remove(student.funds)
	slot.free++
	g.funds[slot.fund].free++
	g.funds[slot.fund].taken--
	student.slot = outside
}

// settle seats a student in a fund, and from then on lets them move only to others
// of its amount. Whoever gets nothing leaves the graph.
func (g *graph) settle(s, f int) {
	student := &g.students[s]
	if student.slot != outside {
		g.leave(s)
	}
	if f != g.nothing {
		student.funds.keep(g.funds[f].first, g.funds[f].end)
		g.enter(s, g.slotNode(f, student.cohort))
	}
}

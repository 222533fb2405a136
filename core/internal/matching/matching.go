// Package matching gives ranked students at most one seat each in funds that pay
// a fixed amount. It is exact, and the same problem always has the same answer.
//
// Both goals are network flows; graph.go describes the network.
package matching

import "context"

// None stands for the fund of a student who gets nothing.
const None = -1

// Problem is the funds, and the students with the best first.
type Problem struct {
	Funds    []Fund
	Students []Student
}

// Fund has seats that all pay the same positive amount.
type Fund struct {
	Amount int64
	Seats  int
	// CohortSeats bounds each cohort within Seats. If it is nil, nothing does.
	CohortSeats []int
}

// Student may get one of some funds.
type Student struct {
	// Cohort is an index into CohortSeats.
	Cohort int
	Funds  Set
	// Tied says that only a tie-breaker puts the student after the one before.
	Tied bool
}

// Place is what one student gets.
type Place struct {
	Fund int
	// LostTie says that the student would get more as the first of those with whom they are tied.
	LostTie bool
}

// Merit goes down the order, and gives each student the largest amount that is
// possible without lowering that of anyone above. Its only error is the context's.
func Merit(ctx context.Context, p Problem) ([]Place, error) {
	g := newGraph(p)
	// A newcomer takes one more of an amount's seats, so the path ends at the amount.
	return g.settleAll(ctx, func(_, fund int) int { return g.amountNode(fund) })
}

// MostMoney gives out the largest possible total, and within that follows Merit.
//
// The sets of seats that can be filled together form a matroid, so filling the
// larger amounts first is optimal, and every optimum fills the same number of seats
// of each amount. It is left to choose who sits in them, by exchanges that keep
// those numbers.
func MostMoney(ctx context.Context, p Problem) ([]Place, error) {
	g := newGraph(p)
	if err := g.fillLargestFirst(ctx); err != nil {
		return nil, err
	}
	// An exchange ends by refilling the seat that the student leaves.
	return g.settleAll(ctx, func(student, _ int) int { return g.students[student].slot })
}

// pathEnd returns the node at which a path must end that lets a student into a fund.
type pathEnd func(student, fund int) int

func (g *graph) settleAll(ctx context.Context, end pathEnd) ([]Place, error) {
	asFirst := make([]int64, len(g.students))
	for s := range g.students {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if !g.students[s].tied {
			for rival := s + 1; rival < len(g.students) && g.students[rival].tied; rival++ {
				fund, _ := g.bestFund(rival, end)
				asFirst[rival] = g.funds[fund].amount
			}
		}
		fund, better := g.bestFund(s, end)
		if better {
			g.shiftAlong(end(s, fund))
		}
		g.settle(s, fund)
	}
	places := make([]Place, len(g.students))
	for s := range places {
		fund := &g.funds[g.fundOf(s)]
		places[s] = Place{Fund: fund.given, LostTie: asFirst[s] > fund.amount}
	}
	return places, nil
}

// bestFund returns a fund of the largest amount that a student can have. If that is
// better than the present one, the last search holds the path that makes room.
func (g *graph) bestFund(s int, end pathEnd) (fund int, better bool) {
	student, present := &g.students[s], g.fundOf(s)
	for f := range student.funds.between(0, g.funds[present].first) {
		from, to := g.slotNode(f, student.cohort), end(s, f)
		if g.part[from] != g.part[to] {
			continue
		}
		if g.search(from, to) {
			return f, true
		}
		g.splitOffSearched()
	}
	return present, false
}

// fillLargestFirst fills as many seats of each amount as it can without emptying
// one of a larger amount.
func (g *graph) fillLargestFirst(ctx context.Context) error {
	for s := range g.students {
		g.enter(s, g.slotNode(g.nothing, g.students[s].cohort))
	}
	for first := 0; first < g.nothing; first = g.funds[first].end {
		g.fillDirectly(first, g.funds[first].end)
		for ctx.Err() == nil && g.search(g.fundNode(g.nothing), g.amountNode(first)) {
			g.shiftAlong(g.amountNode(first))
		}
	}
	return ctx.Err()
}

// fillDirectly saves most searches, by seating those for whom nobody has to move.
func (g *graph) fillDirectly(first, end int) {
	for s := range g.students {
		if g.fundOf(s) != g.nothing {
			continue
		}
		for f := range g.students[s].funds.between(first, end) {
			if slot := g.slotNode(f, g.students[s].cohort); g.funds[f].free > 0 && g.slots[slot].free > 0 {
				g.leave(s)
				g.enter(s, slot)
				break
			}
		}
	}
}

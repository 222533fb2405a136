package matching

import (
	"math/bits"
	"slices"
)

// lastSearch is what a breadth-first search leaves behind. Its memory serves the next.
type lastSearch struct {
	// reached lists the nodes in the order in which they were found.
	reached []int
	// before is each reached node's predecessor, or else unreached.
	before []int
	// offered has, for each cohort, the funds to which a move has been tried.
	offered []Set
}

const (
	unreached = -1
	start     = -2
)

func newSearch(nodes, cohorts, funds int) lastSearch {
	s := lastSearch{before: slices.Repeat([]int{unreached}, nodes), offered: make([]Set, cohorts)}
	for cohort := range s.offered {
		s.offered[cohort] = NewSet(funds)
	}
	return s
}

// search looks for a path between two nodes of one part.
func (g *graph) search(from, to int) bool {
	for _, node := range g.reached {
		g.before[node] = unreached
	}
	for _, offered := range g.offered {
		clear(offered)
	}
	g.reached, g.before[from] = append(g.reached[:0], from), start
	for i := 0; i < len(g.reached) && g.before[to] == unreached; i++ {
		switch node := g.reached[i]; {
		case node < g.fundNode(0):
			g.followSlot(node)
		case node < g.amountNode(0):
			g.followFund(node - g.fundNode(0))
		default:
			g.followAmount(node - g.amountNode(0))
		}
	}
	return g.before[to] != unreached
}

func (g *graph) follow(from, to int) {
	if g.before[to] == unreached && g.part[to] == g.part[from] {
		g.reached, g.before[to] = append(g.reached, to), from
	}
}

func (g *graph) followSlot(node int) {
	slot := &g.slots[node]
	if slot.free > 0 {
		g.follow(node, g.fundNode(slot.fund))
	}
	offered := g.offered[slot.cohort]
	for w, wanted := range slot.wanted.union {
		for fresh := wanted &^ offered[w]; fresh != 0; fresh &= fresh - 1 {
			g.follow(node, g.slotNode(w*wordBits+bits.TrailingZeros64(fresh), slot.cohort))
		}
		offered[w] |= wanted
	}
}

func (g *graph) followFund(f int) {
	if g.funds[f].free > 0 {
		g.follow(g.fundNode(f), g.amountNode(f))
	}
	for cohort := range g.cohorts {
		if node := g.slotNode(f, cohort); len(g.slots[node].holders) > 0 {
			g.follow(g.fundNode(f), node)
		}
	}
}

func (g *graph) followAmount(first int) {
	for f := first; f < g.funds[first].end; f++ {
		if g.funds[f].taken > 0 {
			g.follow(g.amountNode(first), g.fundNode(f))
		}
	}
}

// shiftAlong moves a student over each edge between two slots on the path that was
// found. It goes backwards, so nobody is moved twice.
func (g *graph) shiftAlong(end int) {
	for to, from := end, g.before[end]; from != start; to, from = from, g.before[from] {
		if from >= len(g.slots) || to >= len(g.slots) {
			continue
		}
		holders := g.slots[from].holders
		mover := holders[slices.IndexFunc(holders, func(s int) bool { return g.students[s].funds.Has(g.slots[to].fund) })]
		g.leave(mover)
		g.enter(mover, to)
	}
}

// splitOffSearched makes a part of what a failed search has reached. No edge leads
// from there to the rest of its part, and neither shifting nor settling adds one,
// so there are at most as many failed searches as nodes.
func (g *graph) splitOffSearched() {
	g.parts++
	for _, node := range g.reached {
		g.part[node] = g.parts
	}
}

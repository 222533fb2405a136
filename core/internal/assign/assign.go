// Package assign shares applications out among reviewers.
//
// It is a flow with capacities. A greedy pass gives nearly all reviews out, and
// paths along which reviewers hand applications on then close the gaps and even
// out the loads. When no such path is left, no better sharing exists.
package assign

import (
	"cmp"
	"math"
	"slices"
)

// Unlimited is the Max of a reviewer who takes any number.
const Unlimited = math.MaxInt

// Problem names applications and reviewers by their places in its slices.
type Problem struct {
	Applications []Application
	// Max is the most applications that each reviewer takes.
	Max []int
	// Allowed reports whether a reviewer may get an application.
	Allowed func(application, reviewer int) bool
}

// Application is what one application needs and has.
type Application struct {
	// Need is how many reviewers it is to have.
	Need int
	// Fixed reviewers keep it, whatever Need, Max and Allowed say.
	Fixed []int
	// Earlier reviewers keep it unless a rule, a gap or even loads call for a change.
	Earlier []int
}

// Result is a sharing that gives out as many reviews as any can. Among those, its
// highest load is the least possible, then its second highest, and so on.
type Result struct {
	// Reviewers lists each application's, in ascending order.
	Reviewers [][]int
	// Missing is how many reviews nobody can take.
	Missing int
	// Starved applications have fewer allowed reviewers than they need.
	Starved []int
	// Full reviewers are at their Max, and so keep some application short.
	Full []int
}

// Solve gives the same result for the same problem, and changes nothing in a
// result that it is handed back as Earlier.
func Solve(p Problem) Result {
	s := newSharing(p)
	s.assignGreedily()
	// Earlier reviewers lose an application only for what the new ones cannot mend.
	s.mend(fresh)
	full := s.mend(earlier)
	s.linkGroups()

	result := Result{Reviewers: make([][]int, len(s.seats))}
	for a, seats := range s.seats {
		for _, seat := range seats {
			result.Reviewers[a] = append(result.Reviewers[a], seat.reviewer)
		}
		slices.Sort(result.Reviewers[a])
		result.Missing += max(0, s.short(a))
		if s.short(a) > len(s.candidates(a)) {
			result.Starved = append(result.Starved, a)
		}
	}
	for r, is := range full {
		if is {
			result.Full = append(result.Full, r)
		}
	}
	return result
}

// assignGreedily gives each application the least loaded of its candidates, and among those
// the ones who share the fewest applications with its other reviewers.
func (s *sharing) assignGreedily() {
	n := len(s.Max)
	shared := make([]int, n*n)
	share := func(r int, others []seat) {
		for _, other := range others {
			shared[r*n+other.reviewer]++
			shared[other.reviewer*n+r]++
		}
	}
	for _, seats := range s.seats {
		for i, seat := range seats {
			share(seat.reviewer, seats[:i])
		}
	}
	for _, a := range s.greedyOrder() {
		for s.short(a) > 0 {
			best, bestShared := -1, 0
			for _, r := range s.candidates(a) {
				if !s.hasRoom(r) || (best >= 0 && s.load(r) > s.load(best)) {
					continue
				}
				together := 0
				for _, seat := range s.seats[a] {
					together += shared[seat.reviewer*n+r]
				}
				if best < 0 || cmp.Or(s.load(r)-s.load(best), together-bestShared, cmp.Compare(scatter(a, r), scatter(a, best))) < 0 {
					best, bestShared = r, together
				}
			}
			if best < 0 {
				break
			}
			share(best, s.seats[a])
			s.give(a, seat{best, fresh})
		}
	}
}

// greedyOrder puts the applications with the least choice first. The rest are
// scattered, so that no share is a run of early applicants or of one class.
func (s *sharing) greedyOrder() []int {
	order, choice := make([]int, len(s.seats)), make([]int, len(s.seats))
	for a := range order {
		order[a], choice[a] = a, len(s.candidates(a))
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(choice[a]-choice[b], cmp.Compare(scatter(a, -1), scatter(b, -1))) })
	return order
}

// scatter stands in for a lot that falls the same way each time. It is SplitMix64's mixer.
func scatter(a, r int) uint64 {
	x := uint64(a+1)<<32 + uint64(r+1)
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

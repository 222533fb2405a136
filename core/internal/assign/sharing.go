package assign

import "slices"

// tie is how firmly a reviewer is bound to an application.
type tie int

const (
	fresh tie = iota
	earlier
	fixed
)

// seat is one reviewer's place on an application.
type seat struct {
	reviewer int
	tie      tie
}

// sharing is a Problem on its way to a Result.
type sharing struct {
	Problem
	// seats is by application, and shares by reviewer.
	seats  [][]seat
	shares [][]int
	// open says, at application × reviewers + reviewer, that the pair is allowed and not made.
	open    []bool
	scratch []int
}

func newSharing(p Problem) *sharing {
	s := &sharing{
		Problem: p, seats: make([][]seat, len(p.Applications)), shares: make([][]int, len(p.Max)),
		open: make([]bool, len(p.Applications)*len(p.Max)),
	}
	for a, application := range p.Applications {
		for r := range p.Max {
			s.openTo(a)[r] = p.Allowed(a, r)
		}
		for _, r := range application.Fixed {
			s.give(a, seat{r, fixed})
		}
	}
	for a, application := range p.Applications {
		for _, r := range application.Earlier {
			if s.openTo(a)[r] && s.short(a) > 0 && s.hasRoom(r) {
				s.give(a, seat{r, earlier})
			}
		}
	}
	return s
}

func (s *sharing) load(r int) int      { return len(s.shares[r]) }
func (s *sharing) hasRoom(r int) bool  { return s.load(r) < s.Max[r] }
func (s *sharing) short(a int) int     { return s.Applications[a].Need - len(s.seats[a]) }
func (s *sharing) openTo(a int) []bool { return s.open[a*len(s.Max):][:len(s.Max)] }

// candidates lists who may still get an application. The next call overwrites the list.
func (s *sharing) candidates(a int) []int {
	s.scratch = s.scratch[:0]
	for r, open := range s.openTo(a) {
		if open {
			s.scratch = append(s.scratch, r)
		}
	}
	return s.scratch
}

func (s *sharing) seatOf(a, r int) int {
	return slices.IndexFunc(s.seats[a], func(taken seat) bool { return taken.reviewer == r })
}

func (s *sharing) give(a int, to seat) {
	s.seats[a], s.shares[to.reviewer] = append(s.seats[a], to), append(s.shares[to.reviewer], a)
	s.openTo(a)[to.reviewer] = false
}

// takeBack is for a seat that is not fixed, and therefore allowed.
func (s *sharing) takeBack(a, r int) {
	i, j := s.seatOf(a, r), slices.Index(s.shares[r], a)
	s.seats[a], s.shares[r] = slices.Delete(s.seats[a], i, i+1), slices.Delete(s.shares[r], j, j+1)
	s.openTo(a)[r] = true
}

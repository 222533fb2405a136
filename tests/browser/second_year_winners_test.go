package browser

import (
	"cmp"
	"slices"
)

// This file works out who should win in TestASecondYear, from what was sent to Laurel and with none of its code.

func (e *entry) mean() float64 {
	var sum int
	for _, score := range e.scores {
		sum += score
	}
	return float64(sum) / float64(len(e.scores))
}

// deservedHonors returns the student ids of each honor's winners, and those among them
// who are tied for the last seat, which the office gives to the higher grade.
func (f *faculty) deservedHonors() (winners [][]string, tied []*student) {
	winners = make([][]string, f.honors)
	for rivals := range slices.Chunk(slices.Clone(f.entries), f.applicants) { // one honor's, of one cohort
		slices.SortFunc(rivals, func(a, b *entry) int { return cmp.Or(cmp.Compare(b.mean(), a.mean()), cmp.Compare(b.gpa, a.gpa)) })
		for _, e := range rivals[:f.seats] {
			winners[e.honor] = append(winners[e.honor], e.id)
		}
		if last := rivals[f.seats-1]; last.mean() == rivals[f.seats].mean() {
			tied = append(tied, last.student)
		}
	}
	return winners, tied
}

// fillSeats adds to awards. Going down the grades, each student who has none takes the largest
// scholarship that still has a seat for them. No two pay the same, so nobody could move to make room.
func (f *faculty) fillSeats(awards map[string]int, students []*student, honored [][]string) {
	type seat struct{ fund, cohort int }
	funds, taken := f.funds(), map[seat]int{}
	seatOf := func(n int, s *student) (_ seat, seats int) {
		switch {
		case !funds[n].byCohort:
			return seat{fund: n}, f.winners
		case slices.Contains(f.seated(), s.cohort):
			return seat{n, s.cohort}, f.winners / cohortCount
		}
		return seat{}, 0
	}
	for _, s := range students {
		if n, has := awards[s.id]; has {
			theirs, _ := seatOf(n, s)
			taken[theirs]++
		}
	}
	for _, s := range slices.SortedFunc(slices.Values(students), func(a, b *student) int { return cmp.Or(cmp.Compare(b.gpa, a.gpa), cmp.Compare(a.id, b.id)) }) {
		for n, one := range funds {
			_, has := awards[s.id]
			if wanted, seats := seatOf(n, s); !has && taken[wanted] < seats && (one.honor < 0 || slices.Contains(honored[one.honor], s.id)) {
				awards[s.id] = n
				taken[wanted]++
			}
		}
	}
}

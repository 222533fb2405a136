package assign

import "slices"

// mender hands applications on from reviewer to reviewer. It searches among the
// reviewers alone, so a search costs the same however many applications there are.
type mender struct {
	*sharing
	// loosest is the firmest tie that may be undone.
	loosest tie
	// handable counts, at from × reviewers + to, the applications that one could hand the other.
	handable []int
}

// mend closes the gaps and evens out the loads, undoing no tie firmer than the
// given one. It marks the reviewers whose Max keeps a gap open.
func (s *sharing) mend(loosest tie) (full []bool) {
	m := mender{sharing: s, loosest: loosest, handable: make([]int, len(s.Max)*len(s.Max))}
	for a := range s.seats {
		m.count(a, 1)
	}
	full = m.closeGaps()
	m.evenOut()
	return full
}

// count adds what an application contributes to handable, or takes it off.
func (m mender) count(a, sign int) {
	for _, seat := range m.seats[a] {
		if seat.tie > m.loosest {
			continue
		}
		row := m.handable[seat.reviewer*len(m.Max):]
		for to, open := range m.openTo(a) {
			if open {
				row[to] += sign
			}
		}
	}
}

func (m mender) closeGaps() (full []bool) {
	full = make([]bool, len(m.Max))
	for a := range m.seats {
		for m.short(a) > 0 {
			path, reached := m.search(m.candidates(a), full, Unlimited)
			if path == nil {
				for _, r := range reached {
					full[r] = true
				}
				break
			}
			m.handAlong(path)
			m.count(a, -1)
			m.give(a, seat{path[0], fresh})
			m.count(a, 1)
		}
	}
	return full
}

// evenOut relieves the busiest reviewer while a path leads to one with two fewer.
// Once none does, all whom the busiest can reach are as even as they can be.
func (m mender) evenOut() {
	settled := make([]bool, len(m.Max))
	for {
		busiest := -1
		for r := range m.Max {
			if !settled[r] && (busiest < 0 || m.load(r) > m.load(busiest)) {
				busiest = r
			}
		}
		if busiest < 0 {
			return
		}
		path, reached := m.search([]int{busiest}, settled, m.load(busiest)-1)
		if path != nil {
			m.handAlong(path)
			continue
		}
		for _, r := range reached {
			settled[r] = true
		}
	}
}

// search returns a shortest path from one of the starts to the least loaded reviewer
// who has room and a load under the bound. If there is none, it returns all whom it reached.
func (m mender) search(starts []int, skip []bool, bound int) (path, reached []int) {
	const start = -1
	seen, from, least := slices.Clone(skip), make([]int, len(m.Max)), Unlimited
	for r := range m.Max {
		if !skip[r] && m.hasRoom(r) {
			least = min(least, m.load(r))
		}
	}
	end := start
	reach := func(r, via int) {
		seen[r], from[r], reached = true, via, append(reached, r)
		if m.hasRoom(r) && m.load(r) < bound {
			end, bound = r, m.load(r)
		}
	}
	for _, r := range starts {
		if !seen[r] {
			reach(r, start)
		}
	}
	for i := 0; i < len(reached) && (end == start || bound > least); i++ {
		for to, count := range m.handable[reached[i]*len(m.Max):][:len(m.Max)] {
			if count > 0 && !seen[to] {
				reach(to, reached[i])
			}
		}
	}
	for r := end; r != start; r = from[r] {
		path = append(path, r)
	}
	slices.Reverse(path)
	return path, reached
}

// handAlong has each reviewer of a path hand one application to the next, so that
// only the loads at its two ends change.
func (m mender) handAlong(path []int) {
	for i := len(path) - 1; i > 0; i-- {
		from, to := path[i-1], path[i]
		chosen, loosest := -1, m.loosest+1
		for _, a := range m.shares[from] {
			if tie := m.seats[a][m.seatOf(a, from)].tie; m.openTo(a)[to] && tie < loosest {
				if chosen, loosest = a, tie; tie == fresh {
					break
				}
			}
		}
		m.count(chosen, -1)
		m.takeBack(chosen, from)
		m.give(chosen, seat{to, fresh})
		m.count(chosen, 1)
	}
}

package assign

import "laurel/core/internal/unionfind"

// linkGroups swaps fresh seats between groups of reviewers who share no
// application, since nothing else shows how one group's marks compare with
// another's. A swap changes no load.
func (s *sharing) linkGroups() {
	for swapped := true; swapped; {
		swapped = s.linkTwoGroups()
	}
}

// offer is an application that one reviewer could hand to another.
type offer struct {
	application int
	made        bool
	// spare says that the giver's group holds together without this seat.
	spare bool
}

// linkTwoGroups makes a swap in which one seat is spare, which joins the two
// groups and splits neither.
func (s *sharing) linkTwoGroups() bool {
	n := len(s.Max)
	groups, spare := s.groups()
	group := make([]int, n)
	for r := range group {
		group[r] = groups.Find(r)
	}
	offers := make([]offer, n*n)
	for from, share := range s.shares {
		for _, a := range share {
			if s.seats[a][s.seatOf(a, from)].tie != fresh {
				continue
			}
			for to, open := range s.openTo(a) {
				if open && group[to] != group[from] && !offers[from*n+to].spare {
					offers[from*n+to] = offer{application: a, made: true, spare: spare[[2]int{a, from}]}
				}
			}
		}
	}
	for i, there := range offers {
		one, other := i/n, i%n
		if back := offers[other*n+one]; there.spare && back.made {
			s.takeBack(there.application, one)
			s.takeBack(back.application, other)
			s.give(there.application, seat{other, fresh})
			s.give(back.application, seat{one, fresh})
			return true
		}
	}
	return false
}

// groups links reviewers through their applications, and names the fresh seats, by
// application and reviewer, that add no link.
func (s *sharing) groups() (_ unionfind.Sets, spare map[[2]int]bool) {
	groups, spare := unionfind.New(len(s.Max)+len(s.seats)), map[[2]int]bool{}
	for _, freshOnes := range []bool{false, true} {
		for a, seats := range s.seats {
			for _, seat := range seats {
				if (seat.tie == fresh) == freshOnes && !groups.Link(seat.reviewer, len(s.Max)+a) && freshOnes {
					spare[[2]int{a, seat.reviewer}] = true
				}
			}
		}
	}
	return groups, spare
}

package allocation

import (
	"context"
	"fmt"
	"slices"

	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/internal/matching"
	"laurel/core/internal/records"
	"laurel/core/scholarships"
)

// place is what one student gets. Funds are indexes, or matching.None.
type place struct {
	Fund int `json:"fund"`
	// OtherFund is what the other goal would give.
	OtherFund int `json:"other_fund"`
	// Largest is the largest amount that is open to the student.
	Largest int64 `json:"largest,omitempty"`
	Pinned  bool  `json:"pinned,omitempty"`
	LostTie bool  `json:"lost_tie,omitempty"`
}

// hindrance says why a fund has seats left: of the students whom it would pay more,
// the Obstacle keeps out the most.
type hindrance struct {
	scholarships.Obstacle
	KeptOut int `json:"kept_out,omitempty"`
	Of      int `json:"of,omitempty"`
}

var solvers = map[Goal]func(context.Context, matching.Problem) ([]matching.Place, error){Merit: matching.Merit, MostMoney: matching.MostMoney}

// solve fills in the places, for both goals, and the hindrances.
func (b *board) solve(tx *records.Tx) error {
	if len(b.cohorts)-1 > maxCohorts {
		return errTooLarge.Because("The scholarships of a plan list at most %d cohorts that have students.", "一个方案中的奖学金最多列出 %d 个有学生的年级。", maxCohorts)
	}
	b.Places = make([]place, len(b.Students))
	free := b.allSeats()
	for i, pin := range b.in.Pins {
		if why, refused := b.seatPin(pin, free); refused {
			return b.pinRefusal(tx, i, why)
		}
	}
	problem, ranks := b.problem(free)
	chosen, err := solvers[b.in.Goal](tx.Context(), problem)
	if err != nil {
		return err
	}
	other, err := solvers[b.in.Goal.Other()](tx.Context(), problem)
	if err != nil {
		return err
	}
	for i, s := range ranks {
		p := &b.Places[s]
		p.Fund, p.LostTie, p.OtherFund = chosen[i].Fund, chosen[i].LostTie, other[i].Fund
	}
	if count := len(b.awards()); count > maxNewAwards {
		return errTooLarge.Because("It would make %d awards, and a plan makes at most %d. Plan fewer scholarships at a time.",
			"此方案将授予 %d 项，而一个方案最多授予 %d 项，请分批分配奖学金。", count, maxNewAwards)
	}
	b.findHindrances()
	return nil
}

// problem has the students who are not pinned, and ranks their indexes on the board.
func (b *board) problem(free seats) (p matching.Problem, ranks []int) {
	p.Funds = free
	for s := range b.Students {
		if b.Places[s].Pinned {
			continue
		}
		e, funds := b.entrant(s), matching.NewSet(len(b.Funds))
		for f := range b.Funds {
			if b.qualifies(e, f) {
				funds.Add(f)
				b.Places[s].Largest = max(b.Places[s].Largest, b.amount(f))
			}
		}
		tied := len(ranks) > 0 && b.tied(ranks[len(ranks)-1], s)
		p.Students, ranks = append(p.Students, matching.Student{Cohort: e.cohort, Funds: funds, Tied: tied}), append(ranks, s)
	}
	return p, ranks
}

func (b *board) tied(s, other int) bool {
	return *b.Students[s].Facts.Value == *b.Students[other].Facts.Value
}

func (b *board) seatPin(pin Pair, free seats) (why fault.Text, refused bool) {
	s, ranked := b.rankOf[pin.UserID]
	f := b.fundIndex(pin.ScholarshipID)
	switch {
	case slices.Contains(b.UnlimitedIDs, pin.ScholarshipID):
		return unlimited, true
	case f < 0:
		return fault.Say("The scholarship is not in the plan.", "该奖学金不在方案之内。"), true
	case !ranked:
		return b.whyExcluded(pin.UserID), true
	case b.Places[s].Pinned:
		return fault.Say("They are also pinned to %s, and a plan gives one award.", "该学生已被指定获得%s，而一个方案只给每人一项。", b.Funds[b.Places[s].Fund].Name), true
	case !b.qualifies(b.entrant(s), f):
		return b.whyUnqualified(s, f), true
	case free.cohortFull(f, b.cohortOf[s]):
		return fault.Say("Other pins and awards take all its seats or money for %s.", "其面向%s的名额或预算已被其他指定和已有获奖占满。", b.Students[s].Facts.Cohort.Text()), true
	case free[f].Seats == 0:
		return fault.Say("Other pins and awards take all its seats or money.", "其名额或预算已被其他指定和已有获奖占满。"), true
	}
	free.take(f, b.cohortOf[s])
	b.Places[s] = place{Fund: f, OtherFund: f, Pinned: true}
	return fault.Text{}, false
}

func (b *board) pinRefusal(tx *records.Tx, i int, why fault.Text) error {
	pin := b.in.Pins[i]
	people, err := accounts.Names(tx, []int64{pin.UserID})
	if err != nil {
		return err
	}
	funds, err := scholarships.LoadMany(tx, []int64{pin.ScholarshipID})
	if err != nil {
		return err
	}
	return errPin.Because("%s, user %d, cannot be pinned to %s (%d). %s", "无法指定 %s（用户 %d）获得%s（%d）。%s",
		people[pin.UserID], pin.UserID, funds[pin.ScholarshipID].Name, pin.ScholarshipID, why).On(fmt.Sprint("pins.", i), fault.Custom)
}

func (b *board) findHindrances() {
	free, tallies := b.seatsLeft(), make([]obstacleTally, len(b.Funds))
	b.Hindrances = make([]hindrance, len(b.Funds))
	for s, p := range b.Places {
		if p.Pinned {
			continue
		}
		e := b.entrant(s)
		for f := range b.Funds {
			if free[f].Seats == 0 || b.amount(f) <= b.amount(p.Fund) {
				continue
			}
			b.Hindrances[f].Of++
			for obstacle := range b.obstacles(e, f) {
				tallies[f].count(obstacle)
			}
			if b.admits[f][e.cohort] && free.cohortFull(f, e.cohort) {
				tallies[f].count(scholarships.Obstacle{Rule: cohortFull})
			}
		}
	}
	for f, tally := range tallies {
		for _, h := range tally {
			if most := &b.Hindrances[f]; h.KeptOut > most.KeptOut {
				most.Obstacle, most.KeptOut = h.Obstacle, h.KeptOut
			}
		}
	}
}

// obstacleTally is a list, since a fund has few obstacles and their order must not vary.
type obstacleTally []hindrance

func (t *obstacleTally) count(obstacle scholarships.Obstacle) {
	for i := range *t {
		if (*t)[i].Obstacle == obstacle {
			(*t)[i].KeptOut++
			return
		}
	}
	*t = append(*t, hindrance{Obstacle: obstacle, KeptOut: 1})
}

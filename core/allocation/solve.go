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

// mainObstacle says why a fund has seats left: of the students whom it would pay more,
// the Obstacle keeps out the most.
type mainObstacle struct {
	scholarships.Obstacle
	KeptOut int `json:"kept_out,omitempty"`
	Of      int `json:"of,omitempty"`
}

var solvers = map[Goal]func(context.Context, matching.Problem) ([]matching.Place, error){Merit: matching.Merit, MostMoney: matching.MostMoney}

// solve fills in the places, for both goals, and the main obstacles.
func (d *planData) solve(tx *records.Tx) error {
	if len(d.cohorts)-1 > maxCohorts {
		return errTooLarge.Because("The scholarships of a plan list at most %d cohorts that have students.", "一个方案中的奖学金最多列出 %d 个有学生的年级。", maxCohorts)
	}
	d.Places = make([]place, len(d.Students))
	free := d.allSeats()
	for i, pin := range d.in.Pins {
		if why, refused := d.seatPin(pin, free); refused {
			return d.pinRefusal(tx, i, why)
		}
	}
	problem, ranks := d.problem(free)
	chosen, err := solvers[d.in.Goal](tx.Context(), problem)
	if err != nil {
		return err
	}
	other, err := solvers[d.in.Goal.Other()](tx.Context(), problem)
	if err != nil {
		return err
	}
	for i, s := range ranks {
		p := &d.Places[s]
		p.Fund, p.LostTie, p.OtherFund = chosen[i].Fund, chosen[i].LostTie, other[i].Fund
	}
	if count := len(d.awards()); count > maxNewAwards {
		return errTooLarge.Because("It would make %d awards, and a plan makes at most %d. Plan fewer scholarships at a time.",
			"此方案将授予 %d 项，而一个方案最多授予 %d 项，请分批分配奖学金。", count, maxNewAwards)
	}
	d.findMainObstacles()
	return nil
}

// problem has the students who are not pinned, and ranks their indexes among all.
func (d *planData) problem(free seats) (p matching.Problem, ranks []int) {
	p.Funds = free
	for s := range d.Students {
		if d.Places[s].Pinned {
			continue
		}
		e, funds := d.entrant(s), matching.NewSet(len(d.Funds))
		for f := range d.Funds {
			if d.qualifies(e, f) {
				funds.Add(f)
				d.Places[s].Largest = max(d.Places[s].Largest, d.amount(f))
			}
		}
		tied := len(ranks) > 0 && d.tied(ranks[len(ranks)-1], s)
		p.Students, ranks = append(p.Students, matching.Student{Cohort: e.cohort, Funds: funds, Tied: tied}), append(ranks, s)
	}
	return p, ranks
}

func (d *planData) tied(s, other int) bool {
	return *d.Students[s].Facts.Value == *d.Students[other].Facts.Value
}

func (d *planData) seatPin(pin Pair, free seats) (why fault.Text, refused bool) {
	s, ranked := d.rankOf[pin.UserID]
	f := d.fundIndex(pin.ScholarshipID)
	switch {
	case slices.Contains(d.UnlimitedIDs, pin.ScholarshipID):
		return unlimited, true
	case f < 0:
		return fault.Say("The scholarship is not in the plan.", "该奖学金不在方案之内。"), true
	case !ranked:
		return d.whyExcluded(pin.UserID), true
	case d.Places[s].Pinned:
		return fault.Say("They are also pinned to %s, and a plan gives one award.", "该学生已被指定获得%s，而一个方案只给每人一项。", d.Funds[d.Places[s].Fund].Name), true
	case !d.qualifies(d.entrant(s), f):
		return d.whyUnqualified(s, f), true
	case free.cohortFull(f, d.cohortOf[s]):
		return fault.Say("Other pins and awards take all its seats or money for %s.", "其面向%s的名额或预算已被其他指定和已有获奖占满。", d.Students[s].Facts.Cohort.Text()), true
	case free[f].Seats == 0:
		return fault.Say("Other pins and awards take all its seats or money.", "其名额或预算已被其他指定和已有获奖占满。"), true
	}
	free.take(f, d.cohortOf[s])
	d.Places[s] = place{Fund: f, OtherFund: f, Pinned: true}
	return fault.Text{}, false
}

func (d *planData) pinRefusal(tx *records.Tx, i int, why fault.Text) error {
	pin := d.in.Pins[i]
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

func (d *planData) findMainObstacles() {
	free, tallies := d.seatsLeft(), make([]obstacleTally, len(d.Funds))
	d.MainObstacles = make([]mainObstacle, len(d.Funds))
	for s, p := range d.Places {
		if p.Pinned {
			continue
		}
		e := d.entrant(s)
		for f := range d.Funds {
			if free[f].Seats == 0 || d.amount(f) <= d.amount(p.Fund) {
				continue
			}
			d.MainObstacles[f].Of++
			for obstacle := range d.obstacles(e, f) {
				tallies[f].count(obstacle)
			}
			if d.admits[f][e.cohort] && free.cohortFull(f, e.cohort) {
				tallies[f].count(scholarships.Obstacle{Rule: cohortFull})
			}
		}
	}
	for f, tally := range tallies {
		for _, h := range tally {
			if most := &d.MainObstacles[f]; h.KeptOut > most.KeptOut {
				most.Obstacle, most.KeptOut = h.Obstacle, h.KeptOut
			}
		}
	}
}

// obstacleTally is a list, since a fund has few obstacles and their order must not vary.
type obstacleTally []mainObstacle

func (t *obstacleTally) count(obstacle scholarships.Obstacle) {
	for i := range *t {
		if (*t)[i].Obstacle == obstacle {
			(*t)[i].KeptOut++
			return
		}
	}
	*t = append(*t, mainObstacle{Obstacle: obstacle, KeptOut: 1})
}

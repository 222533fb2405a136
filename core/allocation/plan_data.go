package allocation

import (
	"iter"
	"slices"

	"laurel/core/accounts"
	"laurel/core/eligibility"
	"laurel/core/internal/matching"
	"laurel/core/scholarships"
)

// What keeps a student from a fund in a plan, beside the rules of its Gate.
const (
	otherCohort scholarships.Rule = "cohort"
	cohortFull  scholarships.Rule = "cohort_full"
	banned      scholarships.Rule = "banned"
	declined    scholarships.Rule = "declined"
)

// planData is a plan's snapshot, made ready for questions. Students, funds and cohorts
// go by their indexes.
type planData struct {
	snapshot
	in    PlanInput
	gates []scholarships.Gate
	// rankOf is each user's index among the Students.
	rankOf map[int64]int
	// cohortOf is each student's index into cohorts. The first stands for all that no fund lists.
	cohorts  []accounts.Cohort
	cohortOf []int
	admits   [][]bool // by fund, then cohort
	// offered is each fund's seats before the plan.
	offered []matching.Fund
	barred  map[int][]bar // by student
}

type bar struct {
	scholarshipID int64
	rule          scholarships.Rule
}

func newPlanData(in PlanInput, snap snapshot) *planData {
	d := &planData{snapshot: snap, in: in, rankOf: make(map[int64]int, len(snap.Students)), barred: map[int][]bar{}}
	for s := range d.Students {
		d.rankOf[d.Students[s].UserID] = s
	}
	d.indexCohorts()
	attributes := eligibility.AttributesWith(d.Fields)
	for _, f := range d.Funds {
		admits := make([]bool, len(d.cohorts))
		for c, cohort := range d.cohorts {
			admits[c] = f.Admits(cohort)
		}
		d.admits = append(d.admits, admits)
		d.gates = append(d.gates, scholarships.NewGate(f.Scholarship, f.RivalIDs, attributes))
		d.offered = append(d.offered, d.seatsOf(f))
	}
	d.bar(d.Declined, declined)
	d.bar(in.Bans, banned)
	return d
}

func (d *planData) indexCohorts() {
	listed, index := map[accounts.Cohort]bool{}, map[accounts.Cohort]int{}
	for _, f := range d.Funds {
		for _, limit := range f.GroupQuota {
			listed[limit.Cohort] = true
		}
	}
	d.cohorts, d.cohortOf = []accounts.Cohort{{}}, make([]int, len(d.Students))
	for s := range d.Students {
		cohort := d.Students[s].Facts.Cohort
		if listed[cohort] && index[cohort] == 0 {
			index[cohort], d.cohorts = len(d.cohorts), append(d.cohorts, cohort)
		}
		d.cohortOf[s] = index[cohort]
	}
}

// seatsOf turns budgets into seats, as every award is of the fund's amount.
func (d *planData) seatsOf(f fund) matching.Fund {
	seats := matching.Fund{Amount: f.Amount, Seats: int(f.Used.Room(f.Amount))}
	if len(f.GroupQuota) == 0 {
		return seats
	}
	inCohorts := 0
	seats.CohortSeats = make([]int, len(d.cohorts))
	for _, used := range f.Used.Cohorts {
		room := int(used.Room(f.Amount))
		inCohorts += room
		if c := slices.Index(d.cohorts, used.Cohort); c >= 0 {
			seats.CohortSeats[c] = room
		}
	}
	seats.Seats = min(seats.Seats, inCohorts)
	return seats
}

func (d *planData) bar(pairs []Pair, rule scholarships.Rule) {
	for _, pair := range pairs {
		if s, ranked := d.rankOf[pair.UserID]; ranked {
			d.barred[s] = append(d.barred[s], bar{pair.ScholarshipID, rule})
		}
	}
}

// entrant is a student who is about to be judged for many funds.
type entrant struct {
	*scholarships.Candidate
	cohort int
	bars   []bar
}

func (d *planData) entrant(s int) entrant {
	return entrant{Candidate: d.Students[s].candidate(), cohort: d.cohortOf[s], bars: d.barred[s]}
}

// obstacles visits all that keeps a student from a fund, however many seats it has.
func (d *planData) obstacles(e entrant, f int) iter.Seq[scholarships.Obstacle] {
	return func(yield func(scholarships.Obstacle) bool) {
		if !d.admits[f][e.cohort] && !yield(scholarships.Obstacle{Rule: otherCohort}) {
			return
		}
		for _, bar := range e.bars {
			if bar.scholarshipID == d.Funds[f].ID && !yield(scholarships.Obstacle{Rule: bar.rule}) {
				return
			}
		}
		d.gates[f].Obstacles(e.Candidate)(yield)
	}
}

func (d *planData) qualifies(e entrant, f int) bool {
	for range d.obstacles(e, f) {
		return false
	}
	return true
}

func (d *planData) amount(f int) int64 {
	if f == matching.None {
		return 0
	}
	return d.Funds[f].Amount
}

// seats counts what is free of each fund.
type seats []matching.Fund

func (d *planData) allSeats() seats {
	free := slices.Clone(d.offered)
	for f := range free {
		free[f].CohortSeats = slices.Clone(free[f].CohortSeats)
	}
	return free
}

// seatsLeft is what the plan's places leave free.
func (d *planData) seatsLeft() seats {
	free := d.allSeats()
	for s, p := range d.Places {
		if p.Fund != matching.None {
			free.take(p.Fund, d.cohortOf[s])
		}
	}
	return free
}

func (free seats) cohortFull(f, cohort int) bool {
	return free[f].CohortSeats != nil && free[f].CohortSeats[cohort] == 0
}

func (free seats) take(f, cohort int) {
	if free[f].Seats--; free[f].CohortSeats != nil {
		free[f].CohortSeats[cohort]--
	}
}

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

// board is a plan's snapshot, made ready for questions. Students, funds and cohorts
// go by their indexes.
type board struct {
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

func newBoard(in PlanInput, snap snapshot) *board {
	b := &board{snapshot: snap, in: in, rankOf: make(map[int64]int, len(snap.Students)), barred: map[int][]bar{}}
	for s := range b.Students {
		b.rankOf[b.Students[s].UserID] = s
	}
	b.indexCohorts()
	attributes := eligibility.AttributesWith(b.Fields)
	for _, f := range b.Funds {
		admits := make([]bool, len(b.cohorts))
		for c, cohort := range b.cohorts {
			admits[c] = f.Admits(cohort)
		}
		b.admits = append(b.admits, admits)
		b.gates = append(b.gates, scholarships.NewGate(f.Scholarship, f.RivalIDs, attributes))
		b.offered = append(b.offered, b.seatsOf(f))
	}
	b.bar(b.Declined, declined)
	b.bar(in.Bans, banned)
	return b
}

func (b *board) indexCohorts() {
	listed, index := map[accounts.Cohort]bool{}, map[accounts.Cohort]int{}
	for _, f := range b.Funds {
		for _, limit := range f.GroupQuota {
			listed[limit.Cohort] = true
		}
	}
	b.cohorts, b.cohortOf = []accounts.Cohort{{}}, make([]int, len(b.Students))
	for s := range b.Students {
		cohort := b.Students[s].Facts.Cohort
		if listed[cohort] && index[cohort] == 0 {
			index[cohort], b.cohorts = len(b.cohorts), append(b.cohorts, cohort)
		}
		b.cohortOf[s] = index[cohort]
	}
}

// seatsOf turns budgets into seats, as every award is of the fund's amount.
func (b *board) seatsOf(f fund) matching.Fund {
	seats := matching.Fund{Amount: f.Amount, Seats: int(f.Used.Room(f.Amount))}
	if len(f.GroupQuota) == 0 {
		return seats
	}
	inCohorts := 0
	seats.CohortSeats = make([]int, len(b.cohorts))
	for _, used := range f.Used.Cohorts {
		room := int(used.Room(f.Amount))
		inCohorts += room
		if c := slices.Index(b.cohorts, used.Cohort); c >= 0 {
			seats.CohortSeats[c] = room
		}
	}
	seats.Seats = min(seats.Seats, inCohorts)
	return seats
}

func (b *board) bar(pairs []Pair, rule scholarships.Rule) {
	for _, pair := range pairs {
		if s, ranked := b.rankOf[pair.UserID]; ranked {
			b.barred[s] = append(b.barred[s], bar{pair.ScholarshipID, rule})
		}
	}
}

// entrant is a student who is about to be judged for many funds.
type entrant struct {
	*scholarships.Candidate
	cohort int
	bars   []bar
}

func (b *board) entrant(s int) entrant {
	return entrant{Candidate: b.Students[s].candidate(), cohort: b.cohortOf[s], bars: b.barred[s]}
}

// obstacles visits all that keeps a student from a fund, however many seats it has.
func (b *board) obstacles(e entrant, f int) iter.Seq[scholarships.Obstacle] {
	return func(yield func(scholarships.Obstacle) bool) {
		if !b.admits[f][e.cohort] && !yield(scholarships.Obstacle{Rule: otherCohort}) {
			return
		}
		for _, bar := range e.bars {
			if bar.scholarshipID == b.Funds[f].ID && !yield(scholarships.Obstacle{Rule: bar.rule}) {
				return
			}
		}
		b.gates[f].Obstacles(e.Candidate)(yield)
	}
}

func (b *board) qualifies(e entrant, f int) bool {
	for range b.obstacles(e, f) {
		return false
	}
	return true
}

func (b *board) amount(f int) int64 {
	if f == matching.None {
		return 0
	}
	return b.Funds[f].Amount
}

// seats counts what is free of each fund.
type seats []matching.Fund

func (b *board) allSeats() seats {
	free := slices.Clone(b.offered)
	for f := range free {
		free[f].CohortSeats = slices.Clone(free[f].CohortSeats)
	}
	return free
}

// seatsLeft is what the plan's places leave free.
func (b *board) seatsLeft() seats {
	free := b.allSeats()
	for s, p := range b.Places {
		if p.Fund != matching.None {
			free.take(p.Fund, b.cohortOf[s])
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

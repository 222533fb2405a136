package allocation

import (
	"slices"

	"laurel/core/fault"
	"laurel/core/internal/matching"
)

// Plan is who gets what, and what is left.
type Plan struct {
	PlanSummary
	Awards       []PlannedAward `json:"awards" doc:"In the students' order."`
	Left         []Leftover     `json:"left" doc:"The scholarships that have seats left, and those that are left out for want of a limit."`
	Funds        []PlannedFund  `json:"funds"`
	RankedBy     string         `json:"ranked_by" example:"GPA" doc:"rank_by in words."`
	Ranked       int            `json:"ranked" example:"2000" doc:"How many students are in the order."`
	WithoutValue int            `json:"without_value" example:"3" doc:"How many students are left out for want of a value to rank by."`
	AtMaxAwards  int            `json:"at_max_awards" example:"0" doc:"How many are left out because they hold max_awards."`
	HeldHonors   []string       `json:"held_honors,omitempty" example:"-" doc:"Honors whose scores do not count, since their results are held."`
	Ties         []Tie          `json:"ties" doc:"Those in which the student id decided something."`
	OtherGoal    Alternative    `json:"other_goal"`
	Changes      []Change       `json:"changes,omitempty" example:"-" doc:"Since the plan based_on."`
}

// PlannedAward is an award that a plan would make.
type PlannedAward struct {
	Pair
	Amount int64 `json:"amount" example:"800000"`
}

// Leftover is a scholarship that a plan does not use up.
type Leftover struct {
	ScholarshipID int64  `json:"scholar_id"`
	Name          string `json:"name" example:"国家奖学金"`
	Seats         int    `json:"seats" example:"2"`
	Unlimited     bool   `json:"unlimited,omitempty" example:"-" doc:"It is left out, since it has no limit on seats or money."`
	Reason        string `json:"reason" example:"No student is left who gets less than this and is not pinned."`
}

// PlannedFund is how much of a scholarship a plan uses.
type PlannedFund struct {
	ScholarshipID int64  `json:"scholar_id"`
	Name          string `json:"name" example:"国家奖学金"`
	Amount        int64  `json:"amount" example:"800000"`
	Seats         int    `json:"seats" example:"3" doc:"How many awards its limits had room for."`
	SeatsFilled   int    `json:"seats_filled" example:"1"`
	MoneyGiven    int64  `json:"money_given" example:"800000"`
	MoneyLeft     int64  `json:"money_left" example:"1600000" doc:"Of its budgets or, without any, of its seats."`
	Reason        string `json:"reason,omitempty" example:"-" doc:"Why money is left."`
}

// Tie is students of equal value, of whom some got less for their student id.
type Tie struct {
	Value       float64 `json:"value" example:"91.5"`
	UserIDs     []int64 `json:"user_ids" doc:"Those of the tie who got an award or lost by it, in order."`
	LostUserIDs []int64 `json:"lost_user_ids" doc:"Each would get more as the first of the tie."`
	Reason      string  `json:"reason" example:"2 students have the same GPA, 91.5, so their student ids decided."`
}

// Alternative is what the other goal makes of the same input.
type Alternative struct {
	Goal    Goal     `json:"goal"`
	Count   int      `json:"count" example:"1"`
	Total   int64    `json:"total" example:"800000"`
	Changes []Change `json:"changes" doc:"Who would gain or lose."`
}

// Change is a student who gets something else in one plan than in another.
type Change struct {
	Person
	From Prize `json:"from,omitzero"`
	To   Prize `json:"to,omitzero"`
}

// Gain is negative for a loss.
func (c Change) Gain() int64 { return c.To.Amount - c.From.Amount }

// Prize is a scholarship as a student gets it. Its zero value is nothing.
type Prize struct {
	ScholarshipID int64  `json:"scholar_id,omitempty"`
	Name          string `json:"name,omitempty" example:"国家奖学金" doc:"The scholarship's."`
	Amount        int64  `json:"amount,omitempty" example:"800000" doc:"In cents."`
}

func (d *planData) prize(f int) Prize {
	if f == matching.None {
		return Prize{}
	}
	return Prize{ScholarshipID: d.Funds[f].ID, Name: d.Funds[f].Name, Amount: d.Funds[f].Amount}
}

func (d *planData) awards() []PlannedAward {
	awards := []PlannedAward{}
	for s, p := range d.Places {
		if p.Fund != matching.None {
			awards = append(awards, PlannedAward{Pair{d.Students[s].UserID, d.Funds[p.Fund].ID}, d.amount(p.Fund)})
		}
	}
	return awards
}

func (d *planData) shown(p plan, language fault.Language) Plan {
	shown := Plan{
		PlanSummary: p.PlanSummary, Awards: d.awards(), RankedBy: d.rankLabel().In(language), Ranked: len(d.Students),
		HeldHonors: namesOf(d.HonorNames, d.HeldHonorIDs), Ties: d.ties(language), OtherGoal: d.alternative(), Changes: d.Changes,
	}
	shown.Funds, shown.Left = d.fundUse(language)
	for _, s := range d.Excluded {
		if s.Exclusion == withoutValue {
			shown.WithoutValue++
		}
	}
	shown.AtMaxAwards = len(d.Excluded) - shown.WithoutValue
	return shown
}

func (d *planData) fundUse(language fault.Language) (used []PlannedFund, left []Leftover) {
	used, left = []PlannedFund{}, []Leftover{}
	for f, free := range d.seatsLeft() {
		fund, seats := d.Funds[f], d.offered[f].Seats
		use := PlannedFund{ScholarshipID: fund.ID, Name: fund.Name, Amount: fund.Amount, Seats: seats, SeatsFilled: seats - free.Seats}
		use.MoneyGiven = int64(use.SeatsFilled) * fund.Amount
		use.MoneyLeft = fund.money(seats) - use.MoneyGiven
		switch {
		case free.Seats > 0:
			use.Reason = d.whySeatsLeft(f).In(language)
			left = append(left, Leftover{ScholarshipID: fund.ID, Name: fund.Name, Seats: free.Seats, Reason: use.Reason})
		case use.MoneyLeft > 0:
			use.Reason = whyMoneyLeft(use).In(language)
		}
		used = append(used, use)
	}
	for _, id := range d.UnlimitedIDs {
		left = append(left, Leftover{ScholarshipID: id, Name: d.ScholarshipNames[id], Unlimited: true, Reason: unlimited.In(language)})
	}
	return used, left
}

// money is what a fund with so many free seats has to give.
func (f fund) money(seats int) (money int64) {
	if f.Used.MoneyLeft != nil {
		return *f.Used.MoneyLeft
	}
	for _, cohort := range f.Used.Cohorts {
		if cohort.MoneyLeft != nil {
			money += *cohort.MoneyLeft
		} else {
			money += min(cohort.Room(f.Amount), int64(seats)) * f.Amount
		}
	}
	return money
}

func (d *planData) ties(language fault.Language) []Tie {
	ties := []Tie{}
	for first, end := 0, 0; first < len(d.Places); first = end {
		tie := Tie{Value: *d.Students[first].Facts.Value}
		var winners, losers []string
		for ; end < len(d.Places) && d.tied(first, end); end++ {
			switch p, s := d.Places[end], &d.Students[end]; {
			case p.LostTie:
				tie.UserIDs, tie.LostUserIDs, losers = append(tie.UserIDs, s.UserID), append(tie.LostUserIDs, s.UserID), append(losers, s.text().EN)
			case p.Fund != matching.None && !p.Pinned:
				tie.UserIDs, winners = append(tie.UserIDs, s.UserID), append(winners, s.text().EN)
			}
		}
		if len(losers) > 0 {
			tie.Reason = d.whatTieDecided(tie.Value, end-first, winners, losers).In(language)
			ties = append(ties, tie)
		}
	}
	return ties
}

func (d *planData) alternative() Alternative {
	other := Alternative{Goal: d.in.Goal.Other(), Changes: []Change{}}
	for s, p := range d.Places {
		if p.OtherFund != matching.None {
			other.Count, other.Total = other.Count+1, other.Total+d.amount(p.OtherFund)
		}
		if d.amount(p.OtherFund) != d.amount(p.Fund) {
			other.Changes = append(other.Changes, Change{Person: d.Students[s].Person, From: d.prize(p.Fund), To: d.prize(p.OtherFund)})
		}
	}
	return other
}

// changesSince lists first those whose amount differs, and then those who only move.
func (d *planData) changesSince(earlier *planData) []Change {
	var amounts, moves []Change
	note := func(c Change) {
		if c.Gain() != 0 {
			amounts = append(amounts, c)
		} else if c.From.ScholarshipID != c.To.ScholarshipID {
			moves = append(moves, c)
		}
	}
	for s, p := range earlier.Places {
		if _, ranked := d.rankOf[earlier.Students[s].UserID]; !ranked {
			note(Change{Person: earlier.Students[s].Person, From: earlier.prize(p.Fund)})
		}
	}
	for s, p := range d.Places {
		change := Change{Person: d.Students[s].Person, To: d.prize(p.Fund)}
		if was, ranked := earlier.rankOf[change.UserID]; ranked {
			change.From = earlier.prize(earlier.Places[was].Fund)
		}
		note(change)
	}
	return slices.Concat(amounts, moves)
}

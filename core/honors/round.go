package honors

import (
	"slices"

	"laurel/core/fault"
	"laurel/core/internal/check"
	"laurel/core/internal/records"
	"laurel/core/scalar"
)

const (
	maxRounds  = 5
	maxPerSeat = 100

	// roundReviewersField is stored beside an honor's attributes, so that a store
	// can find a reviewer's honors without looking into their rounds.
	roundReviewersField = "round_reviewer_ids"
)

// Round is a further round of an honor, such as a defence.
type Round struct {
	ID int64 `json:"id"`
	RoundRules
	PerSeat   float64     `json:"per_seat,omitempty" example:"1.5" doc:"If that is how its applications were chosen."`
	CreatedAt scalar.Time `json:"created_at"`
}

// RoundRules is how a further round is judged.
type RoundRules struct {
	Name        string      `json:"name" example:"答辩"`
	ReviewerIDs []int64     `json:"reviewer_ids" doc:"Each reviews every application of the round. Shown only to holders of honor; a reviewer sees just their own."`
	Criteria    []Criterion `json:"criteria,omitempty" doc:"One, overall, out of 100, unless given."`
	Weight      float64     `json:"weight" example:"40" doc:"The percentage of the score that is this round's result. The rest is the score before it."`
	Blind       bool        `json:"blind" input:"optional" example:"false" doc:"As the honor is, unless given."`
}

// RoundInput is what can be written of a further round.
type RoundInput struct {
	RoundRules
	PerSeat  float64 `json:"per_seat,omitempty" example:"1.5" doc:"So many times each cohort's free seats go on, rounded up, with all who are tied with the last."`
	ApplyIDs []int64 `json:"apply_ids,omitempty" example:"-" doc:"Instead of per_seat: undecided applications of the round before."`
}

// RoundProgress is a further round with its applications, and how far its reviewers are.
type RoundProgress struct {
	Round
	HonorID   int64      `json:"honor_id"`
	Number    int        `json:"number" example:"2" doc:"The honor's own committee is round 1."`
	ApplyIDs  []int64    `json:"apply_ids"`
	Reviewers []Workload `json:"reviewers"`
}

func (r *RoundRules) validate(p *fault.Problems) {
	check.RequiredLine(p, "name", &r.Name, check.MaxName)
	if check.Required(p, "weight", r.Weight); r.Weight != 0 {
		check.Between(p, "weight", &r.Weight, 0.01, 100)
	}
	judges := Committee{ReviewerIDs: r.ReviewerIDs, Criteria: r.Criteria}
	judges.validate(p)
	r.ReviewerIDs, r.Criteria = judges.ReviewerIDs, judges.Criteria
	check.Required(p, "reviewer_ids", len(r.ReviewerIDs))
}

func (h *Honor) roundReviewerIDs() []int64 {
	var ids []int64
	for _, round := range h.Rounds {
		ids = append(ids, round.ReviewerIDs...)
	}
	slices.Sort(ids)
	return slices.Compact(ids)
}

var roundReviewers = &records.Spread[Honor]{
	Write: func(h *Honor) any {
		if len(h.Rounds) == 0 {
			return nil
		}
		return map[string][]int64{roundReviewersField: h.roundReviewerIDs()}
	},
	Read: func(*Honor, []byte) error { return nil },
}

// panelOf returns the panel of a further round.
func (h Honor) panelOf(roundID int64) (panel, error) {
	for _, p := range h.panels()[1:] {
		if p.round.ID == roundID {
			return p, nil
		}
	}
	return panel{}, fault.ErrNotFound.Because("%s has no further round %d.", "%s没有编号为 %d 的后续轮次。", h.Name, roundID)
}

// Rubric returns the criteria of a round, by its number. Any other number gives the first round's.
func (h Honor) Rubric(number int) []Criterion {
	if number < 2 || number-2 >= len(h.Rounds) {
		return h.Criteria
	}
	return h.Rounds[number-2].Criteria
}

package honors

import (
	"laurel/core/formula"
)

// Breakdown is how an application comes by its score and its place. Its lists are
// pointers, so that a Standing can be compared with ==.
type Breakdown struct {
	Parts   *[]formula.PartScore `json:"parts,omitempty" example:"-" doc:"Those of the honor's score_parts, which make the first round's score."`
	Missing *[]string            `json:"missing,omitempty" example:"-" doc:"The sources without which it has no score. The reviews of a further round are round.2, and so on."`
	Ties    *[]formula.TieValue  `json:"tie_breakers,omitempty" example:"-"`
	Frozen  bool                 `json:"frozen,omitempty" example:"-" doc:"Its values are those that it was decided by, whatever the records say now."`
	Round   int                  `json:"round,omitempty" example:"-" doc:"The last further round that it reached, counted from 2. It ranks above all who stopped earlier."`
	Rounds  *[]RoundScore        `json:"rounds,omitempty" example:"-"`
}

// RoundScore is what a further round makes of an application's score.
type RoundScore struct {
	Number  int      `json:"number" example:"2"`
	Name    string   `json:"name" example:"答辩"`
	Weight  float64  `json:"weight" example:"40"`
	Before  *float64 `json:"score_before,omitempty" example:"86.5"`
	Result  *float64 `json:"result,omitempty" example:"90" doc:"The aggregate of this round's reviews."`
	Reviews int      `json:"reviews" example:"3"`
}

func (b Breakdown) lastRound() int { return max(1, b.Round) }

// result is what all that counts of an application comes to.
type result struct {
	// score is nil if something is missing.
	score  *float64
	byHand bool
	// reviews is how many count, and stale how many would but for changed answers.
	reviews, stale int
	// byRound has the totals of each round, and values all that the score is worked from.
	byRound []roundTotals
	values  formula.Values
	Breakdown
}

// results scores each application. Nothing counts of one that is not ranked.
func (c contest) results() []result {
	results, panels, competing := make([]result, len(c.all)), c.panels(), c.rivalsAmong(c.all)
	for _, p := range panels {
		for i, given := range p.totalsOf(c.all, competing) {
			results[i].byRound = append(results[i].byRound, given)
		}
	}
	for i, a := range c.all {
		r := &results[i]
		if !c.ranks(a) {
			r.values = a.Frozen.over(c.values[a.ID])
			continue
		}
		aggregates := formula.Values{}
		for n, given := range r.byRound {
			if r.reviews, r.stale = r.reviews+len(given.totals), r.stale+given.stale; len(given.totals) > 0 {
				aggregates[panels[n].source()] = c.combine(given.totals)
			}
		}
		switch {
		case a.Score == nil || competing.recuses(a.ScoreBy, a):
		case a.hasStaleScore():
			r.stale++
		default:
			r.byHand = true
		}
		r.values = a.Frozen.over(c.values[a.ID], aggregates)
		c.work(panels, a, r)
	}
	return results
}

// work fills in a result from its values. A score set by hand stands for the whole
// first round, and each further round then takes its weight of the score.
func (c contest) work(panels []panel, a application, r *result) {
	first := c.Work(r.values)
	score, missing, ties := first.Score, first.Missing, c.Ties(r.values)
	if r.byHand {
		score, missing = a.Score, nil
	}
	r.Breakdown = Breakdown{Frozen: len(a.Frozen) > 0}
	var rounds []RoundScore
	for _, p := range panels[1:] {
		if !p.counts(a) {
			break
		}
		own, share := r.values.Lookup(p.source()), p.round.Weight/100
		r.Round, rounds = p.number, append(rounds, RoundScore{
			Number: p.number, Name: p.round.Name, Weight: p.round.Weight, Before: score, Result: own, Reviews: len(r.byRound[p.number-1].totals),
		})
		switch {
		case own == nil:
			score, missing = nil, append(missing, p.source())
		case share == 1:
			score, missing = own, nil
		case score != nil:
			score = new(formula.Round((1-share)**score + share**own))
		}
	}
	for i, part := range first.Parts {
		first.Parts[i].Name = c.ownName(part.Source)
	}
	for i, tie := range ties {
		ties[i].Name = c.ownName(tie.Source)
	}
	r.score, r.Parts, r.Missing, r.Ties, r.Rounds = score, unlessEmpty(first.Parts), unlessEmpty(missing), unlessEmpty(ties), unlessEmpty(rounds)
}

func (c contest) ownName(name string) string {
	source, _ := c.sources.Named(name)
	return source.OwnName()
}

func unlessEmpty[T any](list []T) *[]T {
	if len(list) == 0 {
		return nil
	}
	return &list
}

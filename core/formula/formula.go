// Package formula works out a score from weighted parts, and orders equal scores.
package formula

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"laurel/core/fault"
	"laurel/core/internal/check"
)

const (
	maxParts       = 20
	maxTieBreakers = 10
	maxFactor      = 1_000_000
)

// Formula is how an honor's applications are scored and ordered.
type Formula struct {
	ScoreParts  []ScorePart `json:"score_parts,omitempty" example:"-" doc:"The score is 100 × Σ (weight × value ÷ max) ÷ Σ weight. Without any, it is the aggregate of the reviews."`
	TieBreakers []string    `json:"tie_breakers,omitempty" example:"-" doc:"What orders equal scores, such as -gpa and then year_rank: the lowest first, or after a minus the highest. A missing value comes last."`
}

// ScorePart is one term of a formula.
type ScorePart struct {
	Source string  `json:"source" example:"gpa" doc:"reviews, gpa, extra.KEY, or answer.KEY for a number field of the form."`
	Weight float64 `json:"weight" example:"70" input:"required"`
	Max    float64 `json:"max" default:"100" example:"100" doc:"The value that earns the part's whole weight."`
}

// Values are an application's numbers, by source. One that is missing has no entry.
type Values map[string]float64

// Lookup returns nil for a value that is missing.
func (v Values) Lookup(source string) *float64 {
	if value, has := v[source]; has {
		return &value
	}
	return nil
}

// PartScore is what one part of the formula comes to for an application.
type PartScore struct {
	ScorePart
	Name   string   `json:"name,omitempty" example:"-" doc:"The department's own words for a field or a question."`
	Value  *float64 `json:"value,omitempty" example:"92" doc:"Left out, with the points, if it is missing."`
	Points *float64 `json:"points,omitempty" example:"64.4" doc:"What it adds to the score."`
}

// Working is a score with its arithmetic.
type Working struct {
	// Score is nil while any source is Missing.
	Score   *float64
	Parts   []PartScore
	Missing []string
}

// Round keeps four decimals, so that the order of a sum cannot break a tie.
func Round(score float64) float64 { return math.Round(1e4*score) / 1e4 }

// Work scores one application. A formula with no parts takes the reviews as they are.
func (f Formula) Work(values Values) Working {
	if len(f.ScoreParts) == 0 {
		return Working{Score: values.Lookup(Reviews)}
	}
	var w Working
	var sum, weights float64
	for _, part := range f.ScoreParts {
		weights += part.Weight
	}
	for _, part := range f.ScoreParts {
		scored := PartScore{ScorePart: part, Value: values.Lookup(part.Source)}
		if scored.Value == nil {
			w.Missing = append(w.Missing, part.Source)
		} else {
			points := 100 * part.Weight * *scored.Value / part.Max / weights
			sum, scored.Points = sum+points, new(Round(points))
		}
		w.Parts = append(w.Parts, scored)
	}
	if w.Missing == nil {
		w.Score = new(Round(sum))
	}
	return w
}

// TieValue is an application's value for one tie-breaker.
type TieValue struct {
	Source       string   `json:"source" example:"gpa"`
	Name         string   `json:"name,omitempty" example:"-" doc:"The department's own words for a field or a question."`
	HighestFirst bool     `json:"highest_first,omitempty"`
	Value        *float64 `json:"value,omitempty" example:"92"`
}

// Ties returns an application's values for the tie-breakers.
func (f Formula) Ties(values Values) []TieValue {
	ties := make([]TieValue, len(f.TieBreakers))
	for i, breaker := range f.TieBreakers {
		ties[i].Source, ties[i].HighestFirst = strings.CutPrefix(breaker, "-")
		ties[i].Value = values.Lookup(ties[i].Source)
	}
	return ties
}

// CompareTies is negative if the first of two applications' Ties puts it ahead.
func CompareTies(a, b []TieValue) int {
	return slices.CompareFunc(a, b, func(x, y TieValue) int { return cmp.Compare(x.place(), y.place()) })
}

func (t TieValue) place() float64 {
	switch {
	case t.Value == nil:
		return math.Inf(1)
	case t.HighestFirst:
		return -*t.Value
	}
	return *t.Value
}

// Reads names the sources of the parts and the tie-breakers.
func (f Formula) Reads() []string {
	var names []string
	for _, part := range f.ScoreParts {
		names = append(names, part.Source)
	}
	for _, breaker := range f.TieBreakers {
		if name := strings.TrimPrefix(breaker, "-"); !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

// CountsReviews reports whether the reviews have a part in the score.
func (f Formula) CountsReviews() bool {
	return len(f.ScoreParts) == 0 || slices.ContainsFunc(f.ScoreParts, func(part ScorePart) bool { return part.Source == Reviews })
}

// SameFormula reports whether two formulas are written alike.
func (f Formula) SameFormula(other Formula) bool {
	return slices.Equal(f.ScoreParts, other.ScoreParts) && slices.Equal(f.TieBreakers, other.TieBreakers)
}

// ValidateFormula records a formula's problems, given the sources that there are.
func (f Formula) ValidateFormula(p *fault.Problems, sources Sources) {
	if check.Count(p, "score_parts", len(f.ScoreParts), maxParts) {
		for i, part := range f.ScoreParts {
			at := fmt.Sprintf("score_parts.%d.", i)
			switch source, known := sources.Named(part.Source); {
			case part.Source == "":
				p.Missing(at + "source")
			case !known || source.IsRank:
				p.Invalid(at+"source", "must be one of %s, not %q", "必须是 %s 之一，而不是 %q", sources.ForParts().names(), fault.Excerpt(part.Source))
			case slices.ContainsFunc(f.ScoreParts[:i], func(earlier ScorePart) bool { return earlier.Source == part.Source }):
				p.Add(fault.AlreadyExists, at+"source", "has %s twice", "%s重复出现", source.Label)
			}
			check.Between(p, at+"weight", &part.Weight, 0.001, maxFactor)
			check.Between(p, at+"max", &part.Max, 0.01, maxFactor)
		}
	}
	if check.Count(p, "tie_breakers", len(f.TieBreakers), maxTieBreakers) {
		ties := f.Ties(nil)
		for i, tie := range ties {
			at := fmt.Sprint("tie_breakers.", i)
			switch source, known := sources.Named(tie.Source); {
			case !known:
				p.Invalid(at, "must be one of %s, with or without a minus before it, not %q", "必须是 %s 之一（前面可加减号），而不是 %q",
					sources.names(), fault.Excerpt(f.TieBreakers[i]))
			case slices.ContainsFunc(ties[:i], func(earlier TieValue) bool { return earlier.Source == tie.Source }):
				p.Add(fault.AlreadyExists, at, "has %s twice", "%s重复出现", source.Label)
			}
		}
	}
}

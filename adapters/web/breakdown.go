package web

import (
	"cmp"
	"slices"

	"laurel/core/formula"
	"laurel/core/honors"
)

// stockSources names the sources of a formula that every department has.
var stockSources = terms{
	{value: formula.Reviews, label: say("Committee", "评审得分")},
	{value: "gpa", label: say("GPA", "学分绩")},
	{value: "class_rank", label: say("Rank in class", "班级排名")},
	{value: "year_rank", label: say("Rank in year", "年级排名")},
}

func (l locale) source(name, ownName string) string {
	return cmp.Or(ownName, l.label(stockSources, name))
}

// figure is one number that went into a score or a rank.
type figure struct {
	// Label and Note are the same for all of an honor's applications.
	Label, Note string
	Value       *float64
	// Max is set for a part of the formula, and Points is then what it adds.
	Max    float64
	Points *float64
	// Missing says that the score waits for it.
	Missing bool
}

// Over reports a value that earns more than its part's whole weight.
func (f figure) Over() bool { return f.Max > 0 && f.Value != nil && *f.Value > f.Max }

func (l locale) partFigures(parts []formula.PartScore) []figure {
	var weights float64
	for _, part := range parts {
		weights += part.Weight
	}
	return collect(parts, func(part formula.PartScore) figure {
		return figure{
			Label: l.source(part.Source, part.Name), Note: decimal(100*part.Weight/weights) + "%",
			Value: part.Value, Max: part.Max, Points: part.Points, Missing: part.Value == nil,
		}
	})
}

// figuresOf lays out the parts, the rounds and the tie-breakers behind a score.
// Each application of an honor gets as many, so that they can be columns.
func (l locale) figuresOf(h honors.Honor, score *float64, b honors.Breakdown) []figure {
	parts, reached := listOf(b.Parts), listOf(b.Rounds)
	figures := l.partFigures(parts)
	if len(reached) > 0 {
		score = reached[0].Before
	}
	if len(h.Rounds) > 0 {
		figures = append(figures, figure{Label: l.t("First round", "第一轮"), Value: score})
	}
	for i, round := range h.Rounds {
		result := figure{Label: round.Name, Note: decimal(round.Weight) + "%"}
		if i < len(reached) {
			result.Value, result.Missing = reached[i].Result, reached[i].Result == nil
		}
		figures = append(figures, result)
	}
	for _, tie := range listOf(b.Ties) {
		if !slices.ContainsFunc(parts, func(part formula.PartScore) bool { return part.Source == tie.Source }) {
			figures = append(figures, figure{Label: l.source(tie.Source, tie.Name), Note: l.t("breaks ties", "同分时比较"), Value: tie.Value})
		}
	}
	for i := range figures {
		figures[i].Missing = figures[i].Missing && b.Missing != nil // a score by hand needs no parts
	}
	return figures
}

func listOf[T any](list *[]T) []T {
	if list == nil {
		return nil
	}
	return *list
}

// standingView is one application's score with its arithmetic, for the template "own-score".
type standingView struct {
	Score   *float64
	Rank    int
	Ranked  int
	ByHand  bool
	Frozen  bool
	Figures []figure
}

// ownStandingOf returns nil while the actor is not shown their score.
func ownStandingOf(c *call, h honors.Honor, state honors.State) (*standingView, error) {
	if !h.ShowScores || h.Held() || state == honors.Applied {
		return nil, nil
	}
	own, err := c.Honors.OwnStanding(c.ctx, c.actor, c.actor.ID, h.ID)
	return &standingView{Score: own.Score, Rank: own.Rank, Ranked: own.Ranked, ByHand: own.ByHand, Frozen: own.Frozen, Figures: c.figuresOf(h, own.Score, own.Breakdown)}, err
}

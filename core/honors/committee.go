package honors

import (
	"cmp"
	"fmt"
	"slices"

	"laurel/core/fault"
	"laurel/core/formula"
	"laurel/core/internal/check"
)

const (
	maxReviewers = 200
	maxCriteria  = 30
)

// Committee is how an honor's applications are judged.
type Committee struct {
	ReviewerIDs []int64     `json:"reviewer_ids,omitempty" doc:"Shown only to holders of honor; a reviewer sees just their own."`
	Criteria    []Criterion `json:"criteria,omitempty" doc:"One, overall, out of 100, unless given."`
	Aggregate   Aggregate   `json:"aggregate,omitempty" doc:"mean unless given."`
	Blind       bool        `json:"blind,omitempty" doc:"Reviewers learn nothing of who applied."`
	HoldResults bool        `json:"hold_results,omitempty" doc:"Students see applied until the results are published."`
	PeerReview  bool        `json:"peer_review,omitempty" example:"-" doc:"Those who have applied may score and decide the others of their own cohort."`
	Screening   bool        `json:"screening,omitempty" example:"-" doc:"Only applications that have passed screening are reviewed and ranked."`
	ShowScores  bool        `json:"show_scores,omitempty" example:"-" doc:"Once their result is out, applicants see their own score, its parts and their rank."`
	formula.Formula
	ReviewerRules []ReviewerRule `json:"reviewer_rules,omitempty" example:"-" doc:"They hold when reviews are shared out. Shown only to holders of honor."`
}

// Criterion is one thing that reviewers score.
type Criterion struct {
	Key    string  `json:"key" example:"research"`
	Name   string  `json:"name" input:"optional" example:"科研"`
	Max    float64 `json:"max" default:"100" example:"100"`
	Weight float64 `json:"weight" default:"1" example:"1"`
}

// Aggregate is how the reviews of an application become one score.
type Aggregate string

// The aggregates.
const (
	Mean       Aggregate = "mean"
	Median     Aggregate = "median"
	Normalized Aggregate = "normalized"
	Calibrated Aggregate = "calibrated"
)

// Values lists the valid values.
func (Aggregate) Values() []Aggregate { return []Aggregate{Mean, Median, Normalized, Calibrated} }

func (c *Committee) validate(p *fault.Problems) {
	c.ReviewerIDs = check.IDs(p, "reviewer_ids", c.ReviewerIDs, maxReviewers)
	c.Aggregate = cmp.Or(c.Aggregate, Mean)
	check.OneOf(p, "aggregate", c.Aggregate)
	if c.Criteria = slices.Clone(c.Criteria); len(c.Criteria) == 0 {
		c.Criteria = []Criterion{{Key: "overall", Name: "总评 Overall", Max: 100, Weight: 1}}
	}
	if !check.Count(p, "criteria", len(c.Criteria), maxCriteria) {
		return
	}
	for i := range c.Criteria {
		criterion, at := &c.Criteria[i], fmt.Sprintf("criteria.%d.", i)
		check.RequiredLine(p, at+"key", &criterion.Key, check.MaxCode)
		check.Line(p, at+"name", &criterion.Name, check.MaxName)
		criterion.Name = cmp.Or(criterion.Name, criterion.Key)
		check.Between(p, at+"max", &criterion.Max, 0.01, maxScore)
		check.Between(p, at+"weight", &criterion.Weight, 0.001, maxScore)
		if slices.ContainsFunc(c.Criteria[:i], func(earlier Criterion) bool { return earlier.Key == criterion.Key }) {
			check.UsedTwice(p, at+"key", criterion.Key)
		}
	}
}

// total weighs a review's scores into one, out of 100.
func (c Committee) total(r review) float64 {
	var sum, weights float64
	for _, criterion := range c.Criteria {
		sum, weights = sum+criterion.Weight*r.Scores[criterion.Key]/criterion.Max, weights+criterion.Weight
	}
	return 100 * sum / weights
}

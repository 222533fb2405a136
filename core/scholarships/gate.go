package scholarships

import (
	"iter"
	"slices"

	"laurel/core/accounts"
	"laurel/core/eligibility"
	"laurel/core/internal/records"
	"laurel/ports"
)

// Candidate is what the rules of scholarships ask about a student.
type Candidate struct {
	accounts.User
	// HonorIDs are won and published.
	HonorIDs []int64
	// ScholarshipIDs are those that the student has, of any year.
	ScholarshipIDs []int64
}

// Gate holds a scholarship's rules about who may win it, apart from its seats and
// money. Single allocations and plans both go by it.
type Gate struct {
	fund         Scholarship
	rivalIDs     []int64
	Requirements eligibility.Requirements
}

// Rule is one kind of a Gate's rules.
type Rule string

// The rules.
const (
	OnlyOnce    Rule = "awarded"
	Exclusion   Rule = "exclusive"
	NeedsHonor  Rule = "honor"
	NeedsRecord Rule = "condition"
)

// Obstacle is a rule that a candidate breaks.
type Obstacle struct {
	Rule Rule `json:"rule"`
	// RivalID is the scholarship of an Exclusion.
	RivalID int64 `json:"rival_id,omitempty"`
	// Requirement is an index into the Gate's, for NeedsRecord.
	Requirement int `json:"requirement,omitempty"`
}

// NewGate takes the scholarship's rivals as Rivals gives them.
func NewGate(fund Scholarship, rivalIDs []int64, attributes eligibility.Attributes) Gate {
	return Gate{fund: fund, rivalIDs: rivalIDs, Requirements: attributes.Compile(fund.Rules())}
}

// Obstacles visits all that keeps a candidate from the scholarship.
func (g *Gate) Obstacles(c *Candidate) iter.Seq[Obstacle] {
	return func(yield func(Obstacle) bool) {
		for _, id := range c.ScholarshipIDs {
			if id == g.fund.ID && !yield(Obstacle{Rule: OnlyOnce}) {
				return
			}
		}
		for _, id := range c.ScholarshipIDs {
			if slices.Contains(g.rivalIDs, id) && !yield(Obstacle{Rule: Exclusion, RivalID: id}) {
				return
			}
		}
		if !g.hasHonor(c) && !yield(Obstacle{Rule: NeedsHonor}) {
			return
		}
		for i := range g.Requirements {
			if g.Requirements[i:i+1].FirstMissed(&c.User) != nil && !yield(Obstacle{Rule: NeedsRecord, Requirement: i}) {
				return
			}
		}
	}
}

func (g *Gate) hasHonor(c *Candidate) bool {
	required := g.fund.RequiresHonorIDs
	return len(required) == 0 || slices.ContainsFunc(c.HonorIDs, func(id int64) bool { return slices.Contains(required, id) })
}

// Rivals returns, for each of the funds, the scholarships that exclude it or that it excludes.
// It looks for the former among those that meet the conditions.
func Rivals(tx *records.Tx, funds []Scholarship, where ...ports.Condition) (map[int64][]int64, error) {
	if len(funds) == 1 { // for more, one pass over all is cheaper than a query for each
		where = append(where, ports.Has("exclusive_with", funds[0].ID))
	}
	excluding := map[int64][]int64{}
	err := scholarships.Each(tx, func(other Scholarship) error {
		for _, id := range other.ExclusiveWith {
			excluding[id] = append(excluding[id], other.ID)
		}
		return nil
	}, where...)
	rivals := map[int64][]int64{}
	for _, fund := range funds {
		rivals[fund.ID] = slices.Compact(slices.Sorted(slices.Values(slices.Concat(excluding[fund.ID], fund.ExclusiveWith))))
	}
	return rivals, err
}

package allocation

import (
	"cmp"
	"fmt"
	"slices"

	"laurel/core/accounts"
	"laurel/core/eligibility"
	"laurel/core/fault"
	"laurel/core/internal/check"
	"laurel/core/internal/records"
	"laurel/core/scholarships"
)

const (
	maxFunds     = 1000
	maxStudents  = 100_000
	maxCohorts   = 200
	maxPairs     = 5000
	maxPerPerson = 100
	// maxNewAwards bounds the commit that applies a plan.
	maxNewAwards = 20_000
)

// ByScore ranks students by their best score among the honors that they have won.
const ByScore = "score"

// Goal says which of all possible plans is the best.
type Goal string

// The goals.
const (
	Merit     Goal = "merit"
	MostMoney Goal = "most_money"
)

// Values lists the valid values.
func (Goal) Values() []Goal { return []Goal{Merit, MostMoney} }

// Other returns the goal that this one is not.
func (g Goal) Other() Goal {
	if g == Merit {
		return MostMoney
	}
	return Merit
}

// Pair is a student and a scholarship.
type Pair struct {
	UserID        int64 `json:"user_id"`
	ScholarshipID int64 `json:"scholar_id"`
}

// PlanInput says what to plan.
type PlanInput struct {
	Year           string  `json:"year" example:"2026"`
	ScholarshipIDs []int64 `json:"scholar_ids,omitempty" example:"-" doc:"All of the year's unless given."`
	RankBy         string  `json:"rank_by" example:"gpa" doc:"gpa, extra.KEY of a number field, or score. The highest comes first."`
	Goal           Goal    `json:"goal,omitempty" doc:"merit unless given."`
	MaxAwards      *int64  `json:"max_awards,omitempty" example:"1" doc:"Whoever holds this many of the year gets no more; 1 unless given."`
	Pins           []Pair  `json:"pins,omitempty" example:"-" doc:"These must be among the awards."`
	Bans           []Pair  `json:"bans,omitempty" example:"-" doc:"These must not."`
	BasedOn        int64   `json:"based_on,omitempty" example:"-" doc:"An earlier plan, against which this one lists its changes."`
}

// Pin gives a student a scholarship, in place of any other pin of theirs.
func (in *PlanInput) Pin(pair Pair) {
	in.Release(pair)
	in.Pins = append(slices.DeleteFunc(in.Pins, func(p Pair) bool { return p.UserID == pair.UserID }), pair)
}

// Ban keeps a student from a scholarship.
func (in *PlanInput) Ban(pair Pair) {
	in.Release(pair)
	in.Bans = append(in.Bans, pair)
}

// Release drops a pin or a ban.
func (in *PlanInput) Release(pair Pair) {
	same := func(p Pair) bool { return p == pair }
	in.Pins, in.Bans = slices.DeleteFunc(slices.Clone(in.Pins), same), slices.DeleteFunc(slices.Clone(in.Bans), same)
}

func (in *PlanInput) validate(tx *records.Tx) error {
	var p fault.Problems
	in.Goal, in.MaxAwards = cmp.Or(in.Goal, Merit), cmp.Or(in.MaxAwards, new(int64(1)))
	check.Year(&p, "year", &in.Year)
	check.OneOf(&p, "goal", in.Goal)
	check.Between(&p, "max_awards", in.MaxAwards, 1, maxPerPerson)
	in.ScholarshipIDs = check.IDs(&p, "scholar_ids", in.ScholarshipIDs, maxFunds)
	return cmp.Or(checkRankBy(tx, &p, in.RankBy), checkPairs(tx, &p, "pins", &in.Pins), checkPairs(tx, &p, "bans", &in.Bans), p.Err())
}

// rankable leaves out text, and the ranks, of which the lowest is the best.
func rankable(a eligibility.Attribute) bool {
	return a.Numeric && !a.IsRank()
}

func checkRankBy(tx *records.Tx, p *fault.Problems, name string) error {
	attributes, err := eligibility.LoadAttributes(tx)
	switch a, _ := attributes.Named(name); {
	case name == "":
		p.Missing("rank_by")
	case name != ByScore && !rankable(a):
		p.Invalid("rank_by", "must be gpa, score or extra.KEY with the key of a number field, not %q",
			"必须是 gpa、score 或 extra.KEY（KEY 为数字类自定义字段的标识），而不是 %q", fault.Excerpt(name))
	}
	return err
}

// checkPairs also drops repeats.
func checkPairs(tx *records.Tx, p *fault.Problems, attribute string, pairs *[]Pair) error {
	if !check.Count(p, attribute, len(*pairs), maxPairs) {
		return nil
	}
	people, err := accounts.Names(tx, records.IDs(*pairs, func(p Pair) int64 { return p.UserID }))
	if err != nil {
		return err
	}
	funds, err := scholarships.LoadMany(tx, records.IDs(*pairs, func(p Pair) int64 { return p.ScholarshipID }))
	if err != nil {
		return err
	}
	var kept []Pair
	seen := map[Pair]bool{}
	for i, pair := range *pairs {
		at := fmt.Sprintf("%s.%d.", attribute, i)
		check.Required(p, at+"user_id", pair.UserID)
		check.Required(p, at+"scholar_id", pair.ScholarshipID)
		if _, found := people[pair.UserID]; !found && pair.UserID != 0 {
			p.Add(fault.MissingResource, at+"user_id", "there is no user %d", "用户 %d 不存在", pair.UserID)
		}
		if _, found := funds[pair.ScholarshipID]; !found && pair.ScholarshipID != 0 {
			p.Add(fault.MissingResource, at+"scholar_id", "there is no scholarship %d", "奖学金 %d 不存在", pair.ScholarshipID)
		}
		if !seen[pair] {
			seen[pair], kept = true, append(kept, pair)
		}
	}
	*pairs = kept
	return nil
}

// dropDeleted forgets the users and scholarships that no longer exist.
func (in *PlanInput) dropDeleted(tx *records.Tx) error {
	pairs := slices.Concat(in.Pins, in.Bans)
	people, err := accounts.Names(tx, records.IDs(pairs, func(p Pair) int64 { return p.UserID }))
	if err != nil {
		return err
	}
	funds, err := scholarships.LoadMany(tx, append(records.IDs(pairs, func(p Pair) int64 { return p.ScholarshipID }), in.ScholarshipIDs...))
	deleted := func(id int64) bool { return funds[id].ID == 0 }
	dangling := func(p Pair) bool { return people[p.UserID] == "" || deleted(p.ScholarshipID) }
	in.Pins, in.Bans = slices.DeleteFunc(in.Pins, dangling), slices.DeleteFunc(in.Bans, dangling)
	// An empty list would mean all of the year's.
	if kept := slices.DeleteFunc(slices.Clone(in.ScholarshipIDs), deleted); len(kept) > 0 {
		in.ScholarshipIDs = kept
	}
	return err
}

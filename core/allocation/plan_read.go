package allocation

import (
	"context"
	"slices"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/internal/check"
	"laurel/core/internal/keyed"
	"laurel/core/internal/matching"
	"laurel/core/internal/records"
	"laurel/core/listing"
)

// PlanList says how plans can be filtered and sorted.
var PlanList = listing.Schema{
	Attributes: slices.Concat(
		listing.Attributes(listing.Integer, "id", "total"),
		listing.Attributes(listing.Text, "year", "rank_by"),
		listing.Attributes(listing.Time, "created_at", "applied_at"),
		[]listing.Attribute{{Name: "goal", OneOf: check.Names[Goal]()}, {Name: "state", OneOf: check.Names[PlanState]()}},
	),
	Search: []string{"year"},
}

// Placement is one student's line in a plan.
type Placement struct {
	Rank int `json:"rank,omitempty" example:"1" doc:"Left out for a student who is not in the order."`
	Person
	accounts.Cohort
	Value  *float64 `json:"value,omitempty" example:"93.3" doc:"What the plan ranks by."`
	Honors []string `json:"honors,omitempty" example:"-" doc:"The year's published honors that the student has won."`
	Prize
	Pinned bool   `json:"pinned,omitempty" example:"-"`
	Reason string `json:"reason" example:"No scholarship that is open to them pays more."`
}

// PlacementList says how a plan's students and awards can be filtered and sorted.
var PlacementList = listing.Schema{
	Attributes: slices.Concat(
		listing.Attributes(listing.Integer, "rank", "user_id", "scholar_id", "amount"),
		listing.Attributes(listing.Text, "student_id", "student_name", "class", "type", "name"),
		listing.Attributes(listing.Number, "value"),
		[]listing.Attribute{accounts.GroupFilter},
	),
	Search: []string{"student_name", "student_id"},
}

// Plans lists plans.
func (s *Service) Plans(ctx context.Context, actor access.Actor, q listing.Query) (listing.Page[PlanSummary], error) {
	if err := s.env.Guard.Require(actor, ReadPlans); err != nil {
		return listing.Page[PlanSummary]{}, err
	}
	found, err := plans.List(s.env.DB.View(ctx), PlanList, q)
	return listing.Map(found, func(p plan) PlanSummary { return p.PlanSummary }), err
}

// Reading is a plan that has been read once, to answer any number of questions in one language.
type Reading struct {
	plan     plan
	data     *planData
	language fault.Language
	tx       *records.Tx
	people   *accounts.Service
	turn     *keyed.Turn
}

// Read opens a plan.
func (s *Service) Read(ctx context.Context, actor access.Actor, id int64, language fault.Language) (Reading, error) {
	tx := s.env.DB.View(ctx)
	p, d, err := s.loadPlanData(tx, actor, ReadPlans, id)
	return Reading{plan: p, data: d, language: language, tx: tx, people: s.accounts, turn: &s.opening}, err
}

// Plan returns the whole plan.
func (r Reading) Plan() Plan { return r.data.shown(r.plan, r.language) }

// Students lists all students in their order, and then those who are left out.
func (r Reading) Students(q listing.Query) (listing.Page[Placement], error) {
	return r.list(q, func() []Placement {
		rows := make([]Placement, 0, len(r.data.Students)+len(r.data.Excluded))
		for s := range r.data.Students {
			rows = append(rows, r.data.placement(s, r.language))
		}
		for i := range r.data.Excluded {
			rows = append(rows, r.data.excludedPlacement(&r.data.Excluded[i], r.language))
		}
		return rows
	})
}

// Awards lists the students who get something.
func (r Reading) Awards(q listing.Query) (listing.Page[Placement], error) {
	return r.list(q, func() (rows []Placement) {
		for s, p := range r.data.Places {
			if p.Fund != matching.None {
				rows = append(rows, r.data.placement(s, r.language))
			}
		}
		return rows
	})
}

// list waits for its turn, since a page is cut from all the rows.
func (r Reading) list(q listing.Query, all func() []Placement) (listing.Page[Placement], error) {
	endTurn, err := r.turn.Take(r.tx.Context())
	if err != nil {
		return listing.Page[Placement]{}, err
	}
	defer endTurn()
	return listing.Of(PlacementList, q, all())
}

// NamedPair is a pin or a ban in words.
type NamedPair struct {
	Pair
	Student, Scholarship string
}

// Name words the plan's pins or bans.
func (r Reading) Name(pairs []Pair) ([]NamedPair, error) {
	people, err := accounts.Names(r.tx, records.IDs(pairs, func(p Pair) int64 { return p.UserID }))
	named := make([]NamedPair, len(pairs))
	for i, pair := range pairs {
		named[i] = NamedPair{Pair: pair, Student: people[pair.UserID], Scholarship: r.data.ScholarshipNames[pair.ScholarshipID]}
	}
	return named, err
}

func (d *planData) line(s *student) Placement {
	return Placement{Person: s.Person, Cohort: s.Facts.Cohort, Value: s.Facts.Value, Honors: namesOf(d.HonorNames, s.YearHonorIDs)}
}

func (d *planData) placement(s int, language fault.Language) Placement {
	row, p := d.line(&d.Students[s]), d.Places[s]
	row.Rank, row.Prize, row.Pinned, row.Reason = s+1, d.prize(p.Fund), p.Pinned, d.whyPlaced(s).In(language)
	return row
}

func (d *planData) excludedPlacement(s *student, language fault.Language) Placement {
	row := d.line(s)
	row.Reason = d.exclusionText(s).In(language)
	return row
}

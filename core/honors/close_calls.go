package honors

import (
	"context"
	"maps"
	"slices"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/internal/closecall"
	"laurel/core/listing"
)

// CloseCall is an undecided application's score, with how far its reviews settle its outcome.
type CloseCall struct {
	ApplyID     int64  `json:"apply_id"`
	UserID      int64  `json:"user_id"`
	StudentName string `json:"student_name" example:"张三"`
	accounts.Cohort
	Rank    int      `json:"rank"`
	Round   int      `json:"round" example:"1" doc:"The last that it reached, whose reviews these are."`
	Score   float64  `json:"score" example:"86.5"`
	Low     float64  `json:"low" example:"80" doc:"The score if its harshest review were the only one."`
	High    float64  `json:"high" example:"91" doc:"The score if its kindest review were the only one."`
	Reviews int      `json:"reviews" example:"3"`
	Bar     *float64 `json:"bar,omitempty" example:"86" doc:"The score of the rival with whom it would change places."`
	Wins    bool     `json:"wins" doc:"Deciding now would give it a seat."`

	Close            bool `json:"close" doc:"Any of the next three holds."`
	Tied             bool `json:"tied,omitempty" example:"-" doc:"It is tied across the last seat."`
	Disputed         bool `json:"disputed,omitempty" doc:"Its reviewers fall on both sides of the bar, which is within two standard errors of its score."`
	TurnsOnOneReview bool `json:"turns_on_one_review,omitempty" doc:"Without one of its reviews the outcome would differ; or it has only one, and is near the bar."`
	Awaited          int  `json:"awaited" example:"0" doc:"How many reviewers have yet to review it."`
}

// CloseCallList says how close calls can be filtered and sorted.
var CloseCallList = listing.Schema{
	Attributes: slices.Concat(
		listing.Attributes(listing.Integer, "apply_id", "user_id", "rank"),
		[]listing.Attribute{accounts.GroupFilter, {Name: "type"}, {Name: "score", Kind: listing.Number}, {Name: "all", Kind: listing.Boolean, Use: listing.Switch}},
	),
	Search: []string{"student_name"},
}

// CloseCalls lists the undecided applications whose outcome the reviews do not
// settle, in the order of the ranking; with all=true, every one that has a score.
func (s *Service) CloseCalls(ctx context.Context, actor access.Actor, honorID int64, q listing.Query) (listing.Page[CloseCall], error) {
	if err := s.env.Guard.Require(actor, ExamineApplications); err != nil {
		return listing.Page[CloseCall]{}, err
	}
	tx := s.env.DB.View(ctx)
	c, err := s.loadContest(tx, honorID)
	if err != nil {
		return listing.Page[CloseCall]{}, err
	}
	calls := c.calls()
	if all, _ := listing.Value[bool](CloseCallList, q, "all"); !all {
		calls = slices.DeleteFunc(calls, func(call CloseCall) bool { return !call.Close })
	}
	people, err := s.applicants(tx, c)
	if err != nil {
		return listing.Page[CloseCall]{}, err
	}
	for i := range calls {
		calls[i].StudentName = people[calls[i].UserID].Name
	}
	return listing.Of(CloseCallList, q, calls)
}

// calls has a row for each undecided application that has a score.
func (c contest) calls() []CloseCall {
	results, panels, competing := c.results(), c.panels(), c.rivalsAmong(c.all)
	rows, place := c.rankBy(results), placesOf(c.all)
	outcome, free := fillSeats(c.Honor, rows), freeSeatsOf(c.Honor, rows)
	wins, tied := setOf(outcome.Success), setOf(outcome.Tied)

	var calls []CloseCall
	var entries []closecall.Entry
	var seats []int64
	for i, row := range rows {
		if i == 0 || row.Cohort != rows[i-1].Cohort {
			seats = append(seats, free.byCohort[row.Cohort])
		}
		if row.State != Applied || row.Score == nil {
			continue
		}
		a, r := c.all[place[row.ApplyID]], results[place[row.ApplyID]]
		p := lastReached(panels, a)
		entry := closecall.Entry{Cohort: len(seats) - 1, Round: p.number, Score: *row.Score, Wins: wins[a.ID], Tied: tied[a.ID]}
		entry.Alone, entry.Without = c.whatIf(panels, a, r)
		spread := append([]float64{entry.Score}, entry.Alone...)
		entries, calls = append(entries, entry), append(calls, CloseCall{
			ApplyID: a.ID, UserID: a.UserID, Cohort: a.Cohort, Rank: row.Rank, Round: p.number, Score: entry.Score, Wins: entry.Wins, Tied: entry.Tied,
			Low: slices.Min(spread), High: slices.Max(spread), Reviews: len(entry.Alone), Awaited: len(p.awaited(a, competing)),
		})
	}
	for i, found := range closecall.Find(entries, seats) {
		call := &calls[i]
		call.Bar, call.Disputed, call.TurnsOnOneReview = found.Bar, found.Disputed, found.TurnsOnOne
		call.Close = call.Tied || call.Disputed || call.TurnsOnOneReview
	}
	return calls
}

// whatIf scores an application with each review of its last round alone, and without
// it. It gives nothing if those reviews have no part in the score.
func (c contest) whatIf(panels []panel, a application, r result) (alone, without []float64) {
	p := lastReached(panels, a)
	if p.number == 1 && (r.byHand || !c.CountsReviews()) {
		return nil, nil
	}
	totals, supposed := r.byRound[p.number-1].totals, result{byHand: r.byHand, byRound: r.byRound, values: maps.Clone(r.values)}
	scoreWith := func(totals []float64) float64 {
		supposed.values[p.source()] = p.combine(totals)
		c.work(panels, a, &supposed)
		return *supposed.score
	}
	for i := range totals {
		if alone = append(alone, scoreWith(totals[i:i+1])); len(totals) > 1 {
			without = append(without, scoreWith(slices.Concat(totals[:i], totals[i+1:])))
		}
	}
	return alone, without
}

func placesOf(all []application) map[int64]int {
	places := make(map[int64]int, len(all))
	for i, a := range all {
		places[a.ID] = i
	}
	return places
}

func setOf(ids []int64) map[int64]bool {
	set := make(map[int64]bool, len(ids))
	for _, id := range ids {
		set[id] = true
	}
	return set
}

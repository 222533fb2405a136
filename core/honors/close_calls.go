package honors

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/internal/assign"
	"laurel/core/internal/closecall"
	"laurel/core/internal/records"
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
	f, err := s.loadField(tx, honorID)
	if err != nil {
		return listing.Page[CloseCall]{}, err
	}
	calls := f.calls()
	if all, _ := listing.Value[bool](CloseCallList, q, "all"); !all {
		calls = slices.DeleteFunc(calls, func(call CloseCall) bool { return !call.Close })
	}
	people, err := s.applicants(tx, f)
	if err != nil {
		return listing.Page[CloseCall]{}, err
	}
	for i := range calls {
		calls[i].StudentName = people[calls[i].UserID].Name
	}
	return listing.Of(CloseCallList, q, calls)
}

// calls has a row for each undecided application that has a score.
func (f field) calls() []CloseCall {
	results, panels, competing := f.results(), f.panels(), f.rivalsAmong(f.all)
	rows, place := f.rankBy(results), placesOf(f.all)
	outcome, free := fillSeats(f.Honor, rows), freeSeatsOf(f.Honor, rows)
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
		a, r := f.all[place[row.ApplyID]], results[place[row.ApplyID]]
		p := lastReached(panels, a)
		entry := closecall.Entry{Cohort: len(seats) - 1, Round: p.number, Score: *row.Score, Wins: wins[a.ID], Tied: tied[a.ID]}
		entry.Alone, entry.Without = f.whatIf(panels, a, r)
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
func (f field) whatIf(panels []panel, a application, r result) (alone, without []float64) {
	p := lastReached(panels, a)
	if p.number == 1 && (r.byHand || !f.CountsReviews()) {
		return nil, nil
	}
	totals, supposed := r.byRound[p.number-1].totals, result{byHand: r.byHand, byRound: r.byRound, values: maps.Clone(r.values)}
	scoreWith := func(totals []float64) float64 {
		supposed.values[p.source()] = p.combine(totals)
		f.work(panels, a, &supposed)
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

// ReviewRequest asks for another review of some applications.
type ReviewRequest struct {
	ApplyIDs []int64 `json:"apply_ids,omitempty" example:"-" doc:"The close calls, unless given."`
}

// RequestedReviews sorts the applications of a ReviewRequest.
type RequestedReviews struct {
	Assigned  []ReviewAssignment `json:"assigned" doc:"These have a further reviewer."`
	Reminded  []int64            `json:"reminded" doc:"These were waiting for a review already, and its reviewer is asked for it."`
	Exhausted []int64            `json:"exhausted" doc:"Nobody is left who could review these."`
}

// RequestReviews asks for one more review of each close call. An application that
// waits for a review gets no further reviewer, so asking twice adds nothing.
func (s *Service) RequestReviews(ctx context.Context, actor access.Actor, honorID int64, in ReviewRequest) (RequestedReviews, error) {
	return organise(ctx, s, actor, honorID, func(tx *records.Tx, h Honor, all []application) (RequestedReviews, error) {
		wanted, err := s.wantedFor(tx, actor, h, all, in)
		if err != nil {
			return RequestedReviews{}, err
		}
		d, err := s.newDealing(tx, h, all)
		if err != nil {
			return RequestedReviews{}, err
		}
		out := RequestedReviews{Assigned: []ReviewAssignment{}, Reminded: []int64{}, Exhausted: []int64{}}
		panels, competing, asked := h.panels(), h.rivalsAmong(all), map[int64]int64{}
		for i, a := range all {
			// Nobody loses an application to this.
			has := &d.problem.Applications[i]
			*has = assign.Application{Fixed: append(has.Fixed, has.Earlier...)}
			if !wanted[a.ID] {
				continue
			}
			p := lastReached(panels, a)
			awaited := p.awaited(a, competing)
			for _, id := range awaited {
				asked[id]++
			}
			if len(awaited) > 0 {
				out.Reminded, wanted[a.ID] = append(out.Reminded, a.ID), false
			} else if p.shared && p.takesReviews(a) {
				has.Need = len(has.Fixed) + 1
			}
		}
		for i, reviewers := range assign.Solve(d.problem).Reviewers {
			a, had := &all[i], d.problem.Applications[i].Fixed
			further := slices.IndexFunc(reviewers, func(r int) bool { return !slices.Contains(had, r) })
			if further >= 0 {
				id := d.rules[reviewers[further]].ReviewerID
				a.Assigned, a.MoreReviews = append(a.Assigned, assignee{ReviewerID: id}), max(a.MoreReviews, len(reviewers)-h.PerApplication)
				out.Assigned, err = append(out.Assigned, ReviewAssignment{ApplyID: a.ID, ReviewerID: id, State: AssignmentWaiting}), cmp.Or(err, applications.Update(tx, a))
				asked[id]++
			} else if wanted[a.ID] {
				out.Exhausted = append(out.Exhausted, a.ID)
			}
		}
		tellReviewers(tx, h, reviewsWanted, slices.Sorted(maps.Keys(asked)), asked)
		return out, cmp.Or(err, lock(tx, h))
	})
}

// wantedFor returns the applications that a request means.
func (s *Service) wantedFor(tx *records.Tx, actor access.Actor, h Honor, all []application, in ReviewRequest) (map[int64]bool, error) {
	if in.ApplyIDs == nil {
		f, err := s.fieldOf(tx, h, all)
		if err != nil {
			return nil, err
		}
		for _, call := range f.calls() {
			if call.Close {
				in.ApplyIDs = append(in.ApplyIDs, call.ApplyID)
			}
		}
	}
	var problems fault.Problems
	place := placesOf(all)
	for _, id := range in.ApplyIDs {
		switch i, found := place[id]; {
		case !found || all[i].State != Applied || !h.admits(all[i]):
			problems.Invalid("apply_ids", "application %d is not among the undecided of this honor's ranking", "申请 %d 不是此荣誉排名中的待定申请", id)
		case all[i].UserID == actor.ID:
			return nil, ownApplicationAmong()
		}
	}
	return setOf(in.ApplyIDs), problems.Err()
}

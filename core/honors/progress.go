package honors

import (
	"cmp"
	"context"
	"slices"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/internal/records"
	"laurel/core/listing"
	"laurel/ports"
)

// Progress is how far the work on an honor has come.
type Progress struct {
	HonorID    int64            `json:"honor_id"`
	Cohorts    []CohortProgress `json:"cohorts"`
	Reviewers  []Workload       `json:"reviewers" doc:"Of every round, in order."`
	Unassigned int              `json:"unassigned,omitempty" example:"-" doc:"Once reviews are shared out: the applications that are short of reviewers. Share out again to mend that."`
}

// CohortProgress counts one cohort's seats and applications.
type CohortProgress struct {
	accounts.Cohort
	Quota        int64 `json:"quota"`
	Applications int64 `json:"applications"`
	Success      int64 `json:"success"`
	Undecided    int64 `json:"undecided" doc:"Not counting those rejected at screening."`
}

// Workload is one reviewer's share of one round of an honor.
type Workload struct {
	HonorID      int64  `json:"honor_id"`
	Name         string `json:"name" example:"学业优秀奖" doc:"The honor's name."`
	Year         string `json:"year" example:"2026"`
	ReviewerID   int64  `json:"reviewer_id"`
	ReviewerName string `json:"reviewer_name,omitempty" example:"李四"`
	Total        int    `json:"total" doc:"The applications that they are given, but for their own and, if they have applied, those of their cohort."`
	Reviewed     int    `json:"reviewed" doc:"Conflicts included, and stale reviews not."`
	Conflicts    int    `json:"conflicts"`
	Stale        int    `json:"stale" example:"0" doc:"Reviews to send again, since the answers have changed."`
	Round        int    `json:"round" example:"1" doc:"Counted from 1."`
	RoundName    string `json:"round_name,omitempty" example:"-" doc:"That of a further round."`
}

// workload takes at least the applications that the reviewer is given.
func (p panel) workload(h Honor, all []application, competing rivals, reviewerID int64) Workload {
	w := Workload{HonorID: h.ID, Name: h.Name, Year: h.Year, ReviewerID: reviewerID, Round: p.number, RoundName: p.round.Name}
	for _, a := range all {
		r := p.reviewOf(reviewerID, a)
		if declared := r != nil && r.Conflict; !p.gives(reviewerID, a) || (competing.recuses(reviewerID, a) && !declared) {
			continue
		}
		w.Total++
		switch {
		case r == nil:
		case a.isStale(*r):
			w.Stale++
		case r.Conflict:
			w.Reviewed, w.Conflicts = w.Reviewed+1, w.Conflicts+1
		default:
			w.Reviewed++
		}
	}
	return w
}

// workloadOf adds up what a reviewer has and has done in all of an honor's rounds.
func workloadOf(h Honor, all []application, competing rivals, reviewerID int64) (sum Workload) {
	for _, p := range h.panelsWith(reviewerID) {
		w := p.workload(h, all, competing, reviewerID)
		sum.Total, sum.Reviewed = sum.Total+w.Total, sum.Reviewed+w.Reviewed
	}
	return sum
}

// workloadsOn has the workload of each reviewer of a round.
func (s *Service) workloadsOn(tx *records.Tx, h Honor, p panel, all []application) ([]Workload, error) {
	people, err := s.accounts.LoadMany(tx, p.ReviewerIDs)
	competing, loads := h.rivalsAmong(all), make([]Workload, len(p.ReviewerIDs))
	for i, id := range p.ReviewerIDs {
		loads[i] = p.workload(h, all, competing, id)
		loads[i].ReviewerName = people[id].Name
	}
	return loads, err
}

// Progress counts an honor's applications by cohort and by reviewer.
func (s *Service) Progress(ctx context.Context, actor access.Actor, honorID int64) (Progress, error) {
	if err := s.env.Guard.Require(actor, ExamineApplications); err != nil {
		return Progress{}, err
	}
	tx := s.env.DB.View(ctx)
	h, all, err := loadApplications(tx, honorID)
	if err != nil {
		return Progress{}, err
	}
	progress := Progress{HonorID: honorID, Cohorts: cohortProgress(h, all), Reviewers: []Workload{}}
	for _, p := range h.panels() {
		loads, err := s.workloadsOn(tx, h, p, all)
		if err != nil {
			return Progress{}, err
		}
		progress.Reviewers = append(progress.Reviewers, loads...)
	}
	first, competing := h.panels()[0], h.rivalsAmong(all)
	for _, a := range all {
		if h.lacksReviewers(first, a, competing) {
			progress.Unassigned++
		}
	}
	return progress, nil
}

func cohortProgress(h Honor, all []application) []CohortProgress {
	cohorts := []CohortProgress{}
	for _, quota := range h.GroupQuota {
		cohorts = append(cohorts, CohortProgress{Cohort: quota.Cohort, Quota: quota.Quota})
	}
	for _, a := range all {
		i := slices.IndexFunc(cohorts, func(c CohortProgress) bool { return c.Cohort == a.Cohort })
		if i < 0 { // taken off the honor after they applied
			i, cohorts = len(cohorts), append(cohorts, CohortProgress{Cohort: a.Cohort})
		}
		switch cohorts[i].Applications++; {
		case a.State == Success:
			cohorts[i].Success++
		case a.State == Applied && a.Screened != Rejected:
			cohorts[i].Undecided++
		}
	}
	return cohorts
}

// WorkloadList says how a reviewer's honors can be filtered and sorted.
var WorkloadList = listing.Schema{
	Attributes: append(listing.Attributes(listing.Text, "name", "year"), listing.Attribute{Name: "honor_id", Kind: listing.Integer}, currentFilter),
	Search:     []string{"name"},
}

// Workloads lists the honors that the actor reviews, each with their last round in
// it. An earlier round follows only while it waits for them.
func (s *Service) Workloads(ctx context.Context, actor access.Actor, q listing.Query) (listing.Page[Workload], error) {
	var none listing.Page[Workload]
	if err := s.env.Guard.Require(actor, ReadHonors); err != nil {
		return none, err
	}
	tx := s.env.DB.View(ctx)
	which, err := askedCurrent(tx, WorkloadList, q)
	query, refusal := WorkloadList.Compile(q)
	if err = cmp.Or(refusal, err); err != nil {
		return none, err
	}
	if len(q.Filters) == 0 && q.Search == "" {
		inRounds, err := honors.Count(tx, ports.Has(roundReviewersField, actor.ID))
		if err != nil {
			return none, err
		}
		if inRounds == 0 {
			return firstRoundWorkloads(tx, actor.ID, query)
		}
	}
	for _, c := range query.Where {
		if c.Field = honorField(c.Field); c.Field != "" {
			which = append(which, c)
		}
	}
	mine, err := reviewedHonors(tx, actor.ID, which...)
	if err != nil {
		return none, err
	}
	loads, err := workloadsIn(tx, actor.ID, mine)
	if err != nil {
		return none, err
	}
	return listing.Of(WorkloadList, q, loads)
}

// honorField is how an honor stores an attribute of WorkloadList.
func honorField(attribute string) string {
	if attribute == "honor_id" {
		return "id"
	}
	return attribute
}

// firstRoundWorkloads is a page of all years' workloads for a reviewer of no further
// round. Each honor is then one row, so the store can pick the page.
func firstRoundWorkloads(tx *records.Tx, reviewerID int64, query ports.Query) (page listing.Page[Workload], err error) {
	query.Where = []ports.Condition{hasReviewer(reviewerID)}
	for i, key := range query.Sort {
		query.Sort[i].Field = honorField(key.Field)
	}
	if page.Total, err = honors.Count(tx, query.Where...); err != nil || page.Total == 0 {
		return page, err
	}
	shown, err := honors.Find(tx, query)
	if err == nil {
		page.Items, err = workloadsIn(tx, reviewerID, shown)
	}
	return page, err
}

func workloadsIn(tx *records.Tx, reviewerID int64, reviewed []Honor) (loads []Workload, _ error) {
	own, err := applications.All(tx, ports.Equal("user_id", reviewerID), ports.In("honor_id", idsOf(reviewed)))
	if err != nil {
		return nil, err
	}
	for _, h := range reviewed {
		share, err := applications.All(tx, h.shareOf(reviewerID)...)
		if err != nil {
			return nil, err
		}
		theirs, competing := h.panelsWith(reviewerID), h.rivalsAmong(slices.DeleteFunc(slices.Clone(own), func(a application) bool { return a.HonorID != h.ID }))
		for i, p := range slices.Backward(theirs) {
			if w := p.workload(h, share, competing, reviewerID); i == len(theirs)-1 || w.Reviewed < w.Total {
				loads = append(loads, w)
			}
		}
	}
	return loads, nil
}

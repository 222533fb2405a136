package honors

import (
	"cmp"
	"context"
	"slices"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/records"
	"laurel/core/listing"
)

// OrganiseReviews is the action of choosing who reviews what: sharing out, and further rounds.
const OrganiseReviews access.Action = "applications.organise"

var (
	errNotShared    = fault.Define(1441, fault.Conflict, "The reviews are not shared out", "尚未分配评审任务")
	errCannotAssign = fault.Define(1442, fault.Conflict, "The assignment cannot be changed so", "不能这样调整评审任务")
)

// sharing is who reviews an application in the first round, once reviews are shared out.
type sharing struct {
	Assigned []assignee `json:"assigned,omitempty"`
	// TakenOff are the reviewers who were removed by hand, and are not given it again.
	TakenOff []int64 `json:"taken_off,omitempty"`
	// MoreReviews is how many it is to have beyond the honor's number.
	MoreReviews int `json:"more_reviews,omitempty"`
}

type assignee struct {
	ReviewerID int64 `json:"reviewer_id"`
	ByHand     bool  `json:"by_hand,omitempty"`
}

func (s sharing) assignedTo(reviewerID int64) int {
	return slices.IndexFunc(s.Assigned, func(to assignee) bool { return to.ReviewerID == reviewerID })
}

// ReviewAssignment is one application in one reviewer's share.
type ReviewAssignment struct {
	ApplyID    int64           `json:"apply_id"`
	ReviewerID int64           `json:"reviewer_id"`
	State      AssignmentState `json:"state"`
	ByHand     bool            `json:"by_hand,omitempty" example:"-" doc:"Sharing out again leaves it where it is."`
}

// AssignmentState is how far a reviewer is with an application.
type AssignmentState string

// The states of an assignment.
const (
	AssignmentWaiting  AssignmentState = "waiting"
	AssignmentScored   AssignmentState = "scored"
	AssignmentStale    AssignmentState = "stale"
	AssignmentConflict AssignmentState = "conflict"
)

// Values lists the valid values.
func (AssignmentState) Values() []AssignmentState {
	return []AssignmentState{AssignmentWaiting, AssignmentScored, AssignmentStale, AssignmentConflict}
}

// assignmentsOf lists an application's assignments in the first round, by reviewer.
func (p panel) assignmentsOf(a application, competing rivals) []ReviewAssignment {
	if !p.shared {
		return nil
	}
	var found []ReviewAssignment
	for _, id := range a.readerIDs() {
		if !p.gives(id, a) || competing.recuses(id, a) || !slices.Contains(p.ReviewerIDs, id) {
			continue
		}
		one := ReviewAssignment{ApplyID: a.ID, ReviewerID: id, State: AssignmentScored, ByHand: slices.Contains(a.Assigned, assignee{id, true})}
		switch r := p.reviewOf(id, a); {
		case r == nil:
			one.State = AssignmentWaiting
		case r.Conflict:
			one.State = AssignmentConflict
		case a.isStale(*r):
			one.State = AssignmentStale
		}
		found = append(found, one)
	}
	return found
}

func (h Honor) assignments(all []application) []ReviewAssignment {
	found, first, competing := []ReviewAssignment{}, h.panels()[0], h.rivalsAmong(all)
	for _, a := range all {
		found = append(found, first.assignmentsOf(a, competing)...)
	}
	return found
}

// takesReviews reports whether the first round still gives an application to anyone.
func (p panel) takesReviews(a application) bool {
	return a.State == Applied && p.includes(a) && !p.isOver(a)
}

// shortfall is how many more reviewers an application needs; below 0, how many it has to spare.
func (h Honor) shortfall(a application, has []ReviewAssignment) int {
	short := h.PerApplication + a.MoreReviews
	for _, one := range has {
		if one.State != AssignmentConflict {
			short--
		}
	}
	return short
}

// lacksReviewers reports whether sharing out has left an application short in the first round.
func (h Honor) lacksReviewers(first panel, a application, competing rivals) bool {
	return first.shared && first.takesReviews(a) && h.shortfall(a, first.assignmentsOf(a, competing)) > 0
}

// AssignmentList says how assignments can be filtered and sorted.
var AssignmentList = listing.Schema{
	Attributes: slices.Concat(listing.Attributes(listing.Integer, "apply_id", "reviewer_id"), listing.Attributes(listing.Text, "state")),
}

// Assignments lists who reviews what. It is empty until the reviews are shared out.
func (s *Service) Assignments(ctx context.Context, actor access.Actor, honorID int64, q listing.Query) (listing.Page[ReviewAssignment], error) {
	if err := s.env.Guard.Require(actor, ExamineApplications); err != nil {
		return listing.Page[ReviewAssignment]{}, err
	}
	h, all, err := loadApplications(s.env.DB.View(ctx), honorID)
	if err != nil {
		return listing.Page[ReviewAssignment]{}, err
	}
	return listing.Of(AssignmentList, q, h.assignments(all))
}

// Assignment returns one assignment.
func (s *Service) Assignment(ctx context.Context, actor access.Actor, honorID, applyID, reviewerID int64) (ReviewAssignment, error) {
	found, err := s.Assignments(ctx, actor, honorID, listing.Query{})
	if err != nil {
		return ReviewAssignment{}, err
	}
	return findAssignment(found.Items, applyID, reviewerID)
}

func findAssignment(among []ReviewAssignment, applyID, reviewerID int64) (ReviewAssignment, error) {
	i := slices.IndexFunc(among, func(one ReviewAssignment) bool { return one.ApplyID == applyID && one.ReviewerID == reviewerID })
	if i < 0 {
		return ReviewAssignment{}, fault.ErrNotFound.Because("Application %d is not assigned to user %d.", "申请 %d 没有分配给用户 %d。", applyID, reviewerID)
	}
	return among[i], nil
}

// Assign gives an application to a reviewer by hand. If it had its number of
// reviewers already, it keeps this one beyond them.
func (s *Service) Assign(ctx context.Context, actor access.Actor, honorID, applyID, reviewerID int64) (ReviewAssignment, error) {
	return organise(ctx, s, actor, honorID, func(tx *records.Tx, h Honor, all []application) (ReviewAssignment, error) {
		a, err := sharedApplication(actor, h, all, applyID)
		if err != nil {
			return ReviewAssignment{}, err
		}
		first, competing := h.panels()[0], h.rivalsAmong(all)
		has := first.assignmentsOf(a, competing)
		if one, err := findAssignment(has, applyID, reviewerID); err == nil {
			return one, nil
		}
		if err := s.requireAssignable(tx, h, all, a, reviewerID); err != nil {
			return ReviewAssignment{}, err
		}
		if h.shortfall(a, has) <= 0 {
			a.MoreReviews++
		}
		a.Assigned = append(a.Assigned, assignee{reviewerID, true})
		a.TakenOff = slices.DeleteFunc(a.TakenOff, func(id int64) bool { return id == reviewerID })
		tellReviewers(tx, h, reviewsAssigned, []int64{reviewerID}, map[int64]int64{reviewerID: 1})
		one, err := findAssignment(first.assignmentsOf(a, competing), applyID, reviewerID)
		return one, cmp.Or(err, applications.Update(tx, &a), lock(tx, h))
	})
}

func (s *Service) requireAssignable(tx *records.Tx, h Honor, all []application, a application, reviewerID int64) error {
	people, err := s.accounts.LoadMany(tx, []int64{a.UserID, reviewerID})
	if err != nil {
		return err
	}
	first, rule, name := h.panels()[0], h.ruleFor(reviewerID), people[reviewerID].Name
	others := slices.DeleteFunc(h.assignments(all), func(one ReviewAssignment) bool {
		return one.ReviewerID != reviewerID || one.State == AssignmentConflict
	})
	switch {
	case !slices.Contains(h.ReviewerIDs, reviewerID):
		return errCannotAssign.Because("User %d is not a reviewer of %s. Add them to the committee first.", "用户 %d 不是%s的评审人，请先将其加入评审人名单。", reviewerID, h.Name)
	case !first.takesReviews(a):
		return errCannotAssign.Because("Application %d takes no more reviews in the first round.", "申请 %d 在第一轮中已不再接受评审。", a.ID)
	case h.rivalsAmong(all).recuses(reviewerID, a):
		return errCannotAssign.Because("%s has applied in the same cohort, and cannot review it.", "%s本人也在同一年级申请，不能评审此申请。", name)
	case first.reviewOf(reviewerID, a) != nil:
		return errCannotAssign.Because("%s has declared a conflict of interest with it.", "%s已声明回避此申请。", name)
	case !rule.allows(&a, people[a.UserID].Class):
		return errCannotAssign.Because("The rule for %s keeps this applicant from them. Change the rule first.", "按%s的分配规则，不能评审此申请人，请先修改规则。", name)
	case rule.Max != nil && int64(len(others)) >= *rule.Max:
		return errCannotAssign.Because("%s takes at most %d. Change the rule first.", "%s最多评审 %d 份，请先修改规则。", name, *rule.Max)
	}
	return nil
}

// Unassign takes an application from a reviewer who has not scored it. Sharing out
// again fills the gap with someone else.
func (s *Service) Unassign(ctx context.Context, actor access.Actor, honorID, applyID, reviewerID int64) error {
	_, err := organise(ctx, s, actor, honorID, func(tx *records.Tx, h Honor, all []application) (ReviewAssignment, error) {
		a, err := sharedApplication(actor, h, all, applyID)
		if err != nil {
			return ReviewAssignment{}, err
		}
		one, err := findAssignment(h.panels()[0].assignmentsOf(a, h.rivalsAmong(all)), applyID, reviewerID)
		if err != nil {
			return one, err
		}
		if one.State == AssignmentScored || one.State == AssignmentStale {
			return one, errCannotAssign.Because("User %d has scored application %d, so it stays theirs.", "用户 %d 已为申请 %d 评分，不能取消。", reviewerID, applyID)
		}
		a.Assigned = slices.DeleteFunc(a.Assigned, func(to assignee) bool { return to.ReviewerID == reviewerID })
		if one.State == AssignmentWaiting {
			a.TakenOff, a.MoreReviews = append(a.TakenOff, reviewerID), max(0, a.MoreReviews-1)
		}
		return one, applications.Update(tx, &a)
	})
	return err
}

func sharedApplication(actor access.Actor, h Honor, all []application, applyID int64) (application, error) {
	i := slices.IndexFunc(all, func(a application) bool { return a.ID == applyID })
	switch {
	case i < 0:
		return application{}, applications.NotFound(applyID)
	case all[i].UserID == actor.ID:
		return application{}, ownApplicationAmong()
	case h.PerApplication == 0:
		return application{}, errNotShared.Because("Every reviewer of %s has every application. Share them out first.", "目前%s的每位评审人都评审全部申请，请先分配评审任务。", h.Name)
	}
	return all[i], nil
}

// StopSharing gives every reviewer every application again. No review is lost.
func (s *Service) StopSharing(ctx context.Context, actor access.Actor, honorID int64) error {
	_, err := organise(ctx, s, actor, honorID, func(tx *records.Tx, h Honor, all []application) (int64, error) {
		for _, a := range all {
			a.sharing = sharing{}
			if err := applications.Update(tx, &a); err != nil {
				return 0, err
			}
		}
		h.PerApplication = 0
		return h.ID, honors.Update(tx, &h)
	})
	return err
}

// organise runs a step that changes who reviews what. That moves results, so it is
// not for someone who competes.
func organise[T any](ctx context.Context, s *Service, actor access.Actor, honorID int64, step func(*records.Tx, Honor, []application) (T, error)) (none T, _ error) {
	if err := s.env.Guard.Require(actor, OrganiseReviews); err != nil {
		return none, err
	}
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (T, error) {
		h, all, err := loadApplications(tx, honorID)
		if err != nil {
			return none, err
		}
		if _, competes := h.rivalsAmong(all)[actor.ID]; competes {
			return none, errRival.Because("You have applied for %s yourself, so you cannot choose who reviews it.", "您本人也申请了%s，因此不能安排其评审工作。", h.Name)
		}
		return step(tx, h, all)
	})
}

// lock keeps reviews and other changes of the shares from crossing the step.
func lock(tx *records.Tx, h Honor) error {
	_, err := honors.Lock(tx, h.ID)
	return err
}

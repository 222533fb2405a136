package honors

import (
	"slices"

	"laurel/core/access"
	"laurel/ports"
)

// panel is who reviews in one round of an honor, and how. The first round's is the
// honor's own committee.
type panel struct {
	Committee
	// round is zero in the first round, and next is the id of the round after this one, or 0.
	round  Round
	next   int64
	number int
	// shared says that each reviewer has only the applications assigned to them.
	shared bool
}

// panels has the first round's and then each further round's.
func (h Honor) panels() []panel {
	panels := []panel{{Committee: h.Committee, number: 1, shared: h.PerApplication > 0}}
	for i, round := range h.Rounds {
		p := panel{Committee: h.Committee, round: round, number: i + 2}
		p.ReviewerIDs, p.Criteria, p.Blind = round.ReviewerIDs, round.Criteria, round.Blind
		panels[i].next = round.ID
		panels = append(panels, p)
	}
	return panels
}

// panelsWith returns the panels on which a user sits, in order.
func (h Honor) panelsWith(userID int64) []panel {
	return slices.DeleteFunc(h.panels(), func(p panel) bool { return !slices.Contains(p.ReviewerIDs, userID) })
}

// isReviewer reports whether a user reviews in any of the honor's rounds.
func (h Honor) isReviewer(userID int64) bool { return len(h.panelsWith(userID)) > 0 }

// isBlindReviewer reports whether a user reviews in a round that is blind.
func (h Honor) isBlindReviewer(userID int64) bool {
	return slices.ContainsFunc(h.panelsWith(userID), func(p panel) bool { return p.Blind })
}

// allReviewerIDs names each reviewer of any round once, the first round's in their order.
func (h Honor) allReviewerIDs() []int64 {
	var ids []int64
	for _, id := range slices.Concat(h.ReviewerIDs, h.roundReviewerIDs()) {
		if !slices.Contains(ids, id) {
			ids = append(ids, id)
		}
	}
	return ids
}

func (h Honor) reviewedBy(actor access.Actor) access.Relation {
	return reviewer.If(h.isReviewer(actor.ID))
}

// hasReviewer is isReviewer as a condition on stored honors.
func hasReviewer(userID int64) ports.Condition {
	return ports.AnyOf(ports.Has("reviewer_ids", userID), ports.Has(roundReviewersField, userID))
}

// includes reports whether an application is reviewed in the round.
func (p panel) includes(a application) bool { return p.admits(a) && p.isReachedBy(a) }

// counts reports whether the round has a part in an application's place in the ranking.
func (p panel) counts(a application) bool { return p.ranks(a) && p.isReachedBy(a) }

func (p panel) isReachedBy(a application) bool {
	return p.round.ID == 0 || slices.Contains(a.RoundIDs, p.round.ID)
}

// isOver reports whether the next round has settled an application's score in this one.
func (p panel) isOver(a application) bool { return p.next != 0 && slices.Contains(a.ClosedBy, p.next) }

// gives reports whether an application is among those of a reviewer of the panel.
// One that they have scored stays theirs.
func (p panel) gives(reviewerID int64, a application) bool {
	if a.UserID == reviewerID || !p.includes(a) {
		return false
	}
	mine := p.reviewOf(reviewerID, a)
	switch {
	case mine != nil && !mine.Conflict:
		return true
	case mine == nil && p.isOver(a):
		return false
	}
	return !p.shared || a.assignedTo(reviewerID) >= 0
}

// awaits reports whether a reviewer of the panel has yet to review an application, or to do so again.
func (p panel) awaits(reviewerID int64, a application) bool {
	mine := p.reviewOf(reviewerID, a)
	return p.gives(reviewerID, a) && (mine == nil || a.isStale(*mine))
}

func (p panel) reviewOf(reviewerID int64, a application) *review {
	if i := slices.IndexFunc(a.Reviews, func(r review) bool { return r.ReviewerID == reviewerID && r.RoundID == p.round.ID }); i >= 0 {
		return &a.Reviews[i]
	}
	return nil
}

// heeds reports whether a review has scores, for this round, from someone who still reviews in it.
func (p panel) heeds(r review) bool {
	return !r.Conflict && r.RoundID == p.round.ID && slices.Contains(p.ReviewerIDs, r.ReviewerID)
}

// awaited lists the reviewers whom an undecided application still waits for.
func (p panel) awaited(a application, competing rivals) []int64 {
	if a.State != Applied {
		return nil
	}
	var ids []int64
	for _, id := range p.ReviewerIDs {
		if p.awaits(id, a) && !competing.recuses(id, a) {
			ids = append(ids, id)
		}
	}
	return ids
}

// lastReached returns the last of an honor's panels that an application has reached.
func lastReached(panels []panel, a application) panel {
	for _, p := range slices.Backward(panels) {
		if p.isReachedBy(a) {
			return p
		}
	}
	return panels[0]
}

// latestFor returns the last of a reviewer's panels that gives them an application.
func latestFor(theirs []panel, reviewerID int64, a application) (_ panel, found bool) {
	for _, p := range slices.Backward(theirs) {
		if p.gives(reviewerID, a) {
			return p, true
		}
	}
	return panel{}, false
}

// dueFor is latestFor, unless only an earlier panel awaits the reviewer, as after a change of the answers.
func dueFor(theirs []panel, reviewerID int64, a application) (_ panel, found bool) {
	for _, p := range slices.Backward(theirs) {
		if p.awaits(reviewerID, a) {
			return p, true
		}
	}
	return latestFor(theirs, reviewerID, a)
}

package web

import "laurel/core/honors"

// rankingPages are the pages of an honor that go beyond one committee reading everything.
func rankingPages() module {
	return module{
		name: "ranking",
		routes: []route{
			{path: "/honors/quotas", serve: sendQuotas, action: honors.WriteHonors, data: true},
			{path: "/honors/{id}/formula", serve: editFormula, action: honors.WriteHonors},
			{path: "/honors/{id}/shares", serve: showShares, action: honors.OrganiseReviews},
			{path: "/honors/{id}/shares/{reviewer_id}", serve: showShare, action: honors.OrganiseReviews},
			{path: "/honors/{id}/close-calls", serve: showCloseCalls, action: honors.ExamineApplications},
			{path: "/honors/{id}/rounds", serve: listRounds, action: honors.OrganiseReviews},
			{path: "/honors/{id}/rounds/new", serve: openRound, action: honors.OrganiseReviews},
			{path: "/honors/{id}/rounds/{round_id}", serve: editRound, action: honors.OrganiseReviews},
		},
		terms: map[string]terms{"assignment_state": assignmentStates},
	}
}

// rankingTabs leaves out what an honor without reviewers has no use for.
func rankingTabs(c *call, h honors.Honor) (tabs []link) {
	offer := func(shown bool, label, page string) {
		if shown {
			tabs = append(tabs, link{Label: label, URL: at("honors", h.ID, page)})
		}
	}
	offer(c.may(honors.ExamineApplications) && len(h.ReviewerIDs)+len(h.Rounds) > 0, c.t("Close calls", "临界申请"), "close-calls")
	offer(c.may(honors.OrganiseReviews) && len(h.ReviewerIDs) > 0, c.t("Reviewers", "评审分工"), "shares")
	offer(c.may(honors.OrganiseReviews), c.t("Rounds", "后续轮次"), "rounds")
	offer(c.may(honors.WriteHonors), c.t("Formula", "计分公式"), "formula")
	return tabs
}

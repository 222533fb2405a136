package honors

import (
	"slices"

	"laurel/core/accounts"
	"laurel/core/internal/assign"
	"laurel/core/internal/records"
)

// sharePlan is an honor's first round as a problem for package assign.
type sharePlan struct {
	Honor
	all []application
	// rules has one for each reviewer, in the order of their ids, which is that of the problem.
	rules   []ReviewerRule
	problem assign.Problem
}

func (s *Service) newSharePlan(tx *records.Tx, h Honor, all []application) (plan sharePlan, err error) {
	var people map[int64]accounts.User
	if slices.ContainsFunc(h.ReviewerRules, func(r ReviewerRule) bool { return len(r.NotClasses) > 0 }) {
		people, err = s.applicants(tx, contest{all: all})
	}
	plan = sharePlan{Honor: h, all: all}
	first, competing, place := h.panels()[0], h.rivalsAmong(all), map[int64]int{}
	var competitors []int
	for r, id := range slices.Sorted(slices.Values(h.ReviewerIDs)) {
		rule, most := h.ruleFor(id), assign.Unlimited
		if rule.Max != nil {
			most = int(*rule.Max)
		}
		if _, competes := competing[id]; competes {
			competitors = append(competitors, r)
		}
		place[id], plan.rules, plan.problem.Max = r, append(plan.rules, rule), append(plan.problem.Max, most)
	}

	classes, barred := make([]string, len(all)), make([][]int, len(all))
	plan.problem.Applications = make([]assign.Application, len(all))
	plan.problem.Allowed = func(i, r int) bool {
		return !slices.Contains(barred[i], r) && plan.rules[r].allows(&all[i], classes[i])
	}
	loads := make([]int, len(plan.rules))
	for i, a := range all {
		classes[i] = people[a.UserID].Class
		keptFrom := append([]int64{a.UserID}, a.TakenOff...)
		for _, r := range competitors {
			if id := plan.rules[r].ReviewerID; competing.recuses(id, a) {
				keptFrom = append(keptFrom, id)
			}
		}
		for _, given := range a.Reviews {
			if given.Conflict && given.RoundID == 0 {
				keptFrom = append(keptFrom, given.ReviewerID)
			} else if r := place[given.ReviewerID]; first.includes(a) && first.heeds(given) && !competing.recuses(given.ReviewerID, a) {
				plan.problem.Applications[i].Fixed = append(plan.problem.Applications[i].Fixed, r)
				loads[r]++
			}
		}
		for _, id := range keptFrom {
			if r, reviews := place[id]; reviews {
				barred[i] = append(barred[i], r)
			}
		}
	}
	for i, a := range all {
		if first.takesReviews(a) {
			plan.keepUnscored(i, place, loads)
		}
	}
	return plan, err
}

// keepUnscored states an application's need, and who has it without having scored
// it. One who was given it by hand keeps it, as far as their rule allows.
func (plan sharePlan) keepUnscored(i int, place map[int64]int, fixedLoads []int) {
	wants := &plan.problem.Applications[i]
	wants.Need = plan.PerApplication + plan.all[i].MoreReviews
	for _, to := range plan.all[i].Assigned {
		switch r, reviews := place[to.ReviewerID]; {
		case !reviews || slices.Contains(wants.Fixed, r):
		case to.ByHand && plan.problem.Allowed(i, r) && fixedLoads[r] < plan.problem.Max[r]:
			wants.Fixed = append(wants.Fixed, r)
			fixedLoads[r]++
		default:
			wants.Earlier = append(wants.Earlier, r)
		}
	}
}

// solve takes reviews beyond the honor's number for a wish, which must not make the
// whole impossible. It gives up first those that found no reviewer, and then all.
func (plan sharePlan) solve() assign.Result {
	solved := assign.Solve(plan.problem)
	for _, keepsFound := range []bool{true, false} {
		lowered := false
		for i := range plan.problem.Applications {
			if wants := &plan.problem.Applications[i]; solved.Missing > 0 && wants.Need > plan.PerApplication {
				if wants.Need, lowered = plan.PerApplication, true; keepsFound {
					wants.Need = max(wants.Need, len(solved.Reviewers[i]))
				}
			}
		}
		if lowered {
			solved = assign.Solve(plan.problem)
		}
	}
	return solved
}

// adopt gives an application its reviewers, and counts what each newly has to review.
func (plan sharePlan) adopt(i int, reviewers []int, gained map[int64]int64) (added, removed int) {
	a := &plan.all[i]
	if need := plan.problem.Applications[i].Need; need > 0 {
		a.MoreReviews = min(a.MoreReviews, need-plan.PerApplication)
	}
	assigned := make([]assignee, len(reviewers))
	for n, r := range reviewers {
		id := plan.rules[r].ReviewerID
		if at := a.assignedTo(id); at >= 0 {
			assigned[n] = a.Assigned[at]
			continue
		}
		assigned[n], added = assignee{ReviewerID: id}, added+1
		if !slices.Contains(plan.problem.Applications[i].Fixed, r) {
			gained[id]++
		}
	}
	removed, a.Assigned = len(a.Assigned)+added-len(assigned), assigned
	return added, removed
}

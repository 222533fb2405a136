package honors

import (
	"cmp"
	"context"
	"slices"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/internal/aggregate"
	"laurel/core/internal/assign"
	"laurel/core/internal/check"
	"laurel/core/internal/records"
)

const (
	maxPerApplication = 20
	// mostNamed is how many applications or reviewers a refusal names.
	mostNamed = 10
)

var errCannotShare = fault.Define(1440, fault.Conflict, "The reviews cannot be shared out", "无法分配评审任务")

// ShareOut asks for an honor's applications to be shared among its reviewers.
type ShareOut struct {
	PerApplication int  `json:"per_application" example:"3" doc:"How many reviewers each application gets."`
	Calibrate      bool `json:"calibrate,omitempty" example:"-" doc:"Also sets the honor's aggregate to calibrated, which suits reviewers whose shares differ."`
	DryRun         bool `json:"dry_run,omitempty" example:"-" doc:"Shows the shares and changes nothing."`
}

// Shares is what sharing out has made, or would make.
type Shares struct {
	PerApplication int                `json:"per_application" example:"3"`
	Added          int                `json:"added" example:"90"`
	Removed        int                `json:"removed" example:"0"`
	Assignments    []ReviewAssignment `json:"assignments" doc:"All of them, the earlier ones too."`
	Groups         int                `json:"groups" example:"1" doc:"How many groups of reviewers share no application with each other. Calibration compares only within a group."`
}

// ShareOut gives each application its number of reviewers, with loads as even as
// the rules allow. Run again, it keeps what was scored and moves as little else as it can.
func (s *Service) ShareOut(ctx context.Context, actor access.Actor, honorID int64, in ShareOut) (Shares, error) {
	return organise(ctx, s, actor, honorID, func(tx *records.Tx, h Honor, all []application) (Shares, error) {
		var problems fault.Problems
		if check.Required(&problems, "per_application", in.PerApplication); in.PerApplication != 0 {
			check.Between(&problems, "per_application", &in.PerApplication, 1, maxPerApplication)
		}
		switch {
		case len(problems) > 0:
			return Shares{}, problems.Err()
		case in.PerApplication > len(h.ReviewerIDs):
			return Shares{}, errCannotShare.Because("Each application is to have %d reviewers, and the committee has only %d.",
				"每份申请需要 %d 位评审人，但目前只有 %d 位。", in.PerApplication, len(h.ReviewerIDs))
		}
		h.PerApplication = in.PerApplication
		d, err := s.newDealing(tx, h, all)
		if err != nil {
			return Shares{}, err
		}
		solved := assign.Solve(d.problem)
		if solved.Missing > 0 {
			return Shares{}, s.explain(tx, d, solved)
		}
		shares, gained := Shares{PerApplication: in.PerApplication, Groups: groupsIn(solved)}, map[int64]int64{}
		for i := range all {
			added, removed := d.adopt(i, solved.Reviewers[i], gained)
			shares.Added, shares.Removed = shares.Added+added, shares.Removed+removed
			if added+removed > 0 && !in.DryRun {
				if err := applications.Update(tx, &all[i]); err != nil {
					return Shares{}, err
				}
			}
		}
		if shares.Assignments = h.assignments(all); in.DryRun {
			return shares, nil
		}
		if in.Calibrate {
			h.Aggregate = Calibrated
			err = s.env.Guard.Require(actor, WriteHonors)
		}
		tellReviewers(tx, h, reviewsAssigned, h.ReviewerIDs, gained)
		return shares, cmp.Or(err, honors.Update(tx, &h), lock(tx, h))
	})
}

// dealing is an honor's first round as a problem for package assign.
type dealing struct {
	Honor
	all []application
	// rules has one for each reviewer, in the order of their ids, which is that of the problem.
	rules   []ReviewerRule
	problem assign.Problem
}

func (s *Service) newDealing(tx *records.Tx, h Honor, all []application) (d dealing, err error) {
	var people map[int64]accounts.User
	if slices.ContainsFunc(h.ReviewerRules, func(r ReviewerRule) bool { return len(r.NotClasses) > 0 }) {
		people, err = s.applicants(tx, field{all: all})
	}
	d = dealing{Honor: h, all: all}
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
		place[id], d.rules, d.problem.Max = r, append(d.rules, rule), append(d.problem.Max, most)
	}

	classes, barred := make([]string, len(all)), make([][]int, len(all))
	d.problem.Applications = make([]assign.Application, len(all))
	d.problem.Allowed = func(i, r int) bool { return !slices.Contains(barred[i], r) && d.rules[r].allows(&all[i], classes[i]) }
	loads := make([]int, len(d.rules))
	for i, a := range all {
		classes[i] = people[a.UserID].Class
		keptFrom := append([]int64{a.UserID}, a.TakenOff...)
		for _, r := range competitors {
			if id := d.rules[r].ReviewerID; competing.recuses(id, a) {
				keptFrom = append(keptFrom, id)
			}
		}
		for _, given := range a.Reviews {
			if given.Conflict && given.RoundID == 0 {
				keptFrom = append(keptFrom, given.ReviewerID)
			} else if r := place[given.ReviewerID]; first.includes(a) && first.heeds(given) && !competing.recuses(given.ReviewerID, a) {
				d.problem.Applications[i].Fixed = append(d.problem.Applications[i].Fixed, r)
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
			d.keepUnscored(i, place, loads)
		}
	}
	return d, err
}

// keepUnscored states an application's need, and who has it without having scored
// it. One who was given it by hand keeps it, as far as their rule allows.
func (d dealing) keepUnscored(i int, place map[int64]int, fixedLoads []int) {
	wants := &d.problem.Applications[i]
	wants.Need = d.PerApplication + d.all[i].MoreReviews
	for _, to := range d.all[i].Assigned {
		switch r, reviews := place[to.ReviewerID]; {
		case !reviews || slices.Contains(wants.Fixed, r):
		case to.ByHand && d.problem.Allowed(i, r) && fixedLoads[r] < d.problem.Max[r]:
			wants.Fixed = append(wants.Fixed, r)
			fixedLoads[r]++
		default:
			wants.Earlier = append(wants.Earlier, r)
		}
	}
	// Reviews beyond the honor's number are a wish, which must not make the whole impossible.
	if d.all[i].MoreReviews > 0 {
		possible := len(wants.Fixed)
		for r, most := range d.problem.Max {
			if d.problem.Allowed(i, r) && !slices.Contains(wants.Fixed, r) && fixedLoads[r] < most {
				possible++
			}
		}
		wants.Need = max(d.PerApplication, min(wants.Need, possible))
	}
}

// adopt gives an application its reviewers, and counts what each newly has to review.
func (d dealing) adopt(i int, reviewers []int, gained map[int64]int64) (added, removed int) {
	a := &d.all[i]
	assigned := make([]assignee, len(reviewers))
	for n, r := range reviewers {
		id := d.rules[r].ReviewerID
		if at := a.assignedTo(id); at >= 0 {
			assigned[n] = a.Assigned[at]
			continue
		}
		assigned[n], added = assignee{ReviewerID: id}, added+1
		if !slices.Contains(d.problem.Applications[i].Fixed, r) {
			gained[id]++
		}
	}
	removed, a.Assigned = len(a.Assigned)+added-len(assigned), assigned
	return added, removed
}

func groupsIn(solved assign.Result) int {
	read := make([][]aggregate.Mark, len(solved.Reviewers))
	for i, reviewers := range solved.Reviewers {
		for _, r := range reviewers {
			read[i] = append(read[i], aggregate.Mark{Reviewer: int64(r)})
		}
	}
	return len(aggregate.Groups(read))
}

// explain words what makes a sharing impossible.
func (s *Service) explain(tx *records.Tx, d dealing, solved assign.Result) error {
	starved, full := solved.Starved[:min(mostNamed, len(solved.Starved))], solved.Full[:min(mostNamed, len(solved.Full))]
	people, err := s.accounts.LoadMany(tx, slices.Concat(d.ReviewerIDs, records.IDs(starved, func(i int) int64 { return d.all[i].UserID })))
	if err != nil {
		return err
	}
	listed := func(named []fault.Text, of int) fault.Text {
		if of > len(named) {
			named = append(named, fault.Say("%d more", "另外 %d 项", of-len(named)))
		}
		return fault.Join(named)
	}
	var tooFew, atMax []fault.Text
	for _, i := range starved {
		a, allowed := d.all[i], 0
		for r := range d.rules {
			if d.problem.Allowed(i, r) || slices.Contains(d.problem.Applications[i].Fixed, r) {
				allowed++
			}
		}
		tooFew = append(tooFew, fault.Say("application %d of %s (%s) can have only %d", "申请 %d（%s，%s）只有 %d 位", a.ID, people[a.UserID].Name, a.Cohort.Text(), allowed))
	}
	for _, r := range full {
		atMax = append(atMax, fault.Say("%s (max %d)", "%s（上限 %d 份）", people[d.rules[r].ReviewerID].Name, d.problem.Max[r]))
	}
	detail := fault.Say("With %d for each application, the reviews that nobody can take number %d.", "按每份申请 %d 位评审人计算，还有 %d 次评审无人可以承担。", d.PerApplication, solved.Missing)
	if len(tooFew) > 0 {
		detail = fault.Say("%s The reviewers' rules, conflicts of interest and removals by hand leave too few reviewers: %s.",
			"%s受分配规则、回避和手动移除的限制，以下申请可用的评审人不足：%s。", detail, listed(tooFew, len(solved.Starved)))
	}
	if len(atMax) > 0 {
		detail = fault.Say("%s All who could take more are at their limit: %s.", "%s可以承担的评审人均已达到上限：%s。", detail, listed(atMax, len(solved.Full)))
	}
	return errCannotShare.Because("%s Add reviewers, loosen their rules, or ask for fewer reviews. Nothing was changed.",
		"%s请增加评审人、放宽规则或减少每份申请的评审人数。本次未做任何更改。", detail)
}

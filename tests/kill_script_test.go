package tests

import (
	"fmt"
	"slices"
	"time"

	"laurel/tests/internal/rig"
)

// Each year has two honors, which the first three students win.
const honorsPerYear, honorSeats = 2, 3

var yearFunds = []struct{ amount, seats int64 }{{800, 2}, {500, 3}}

// plannedAward is a student, by rank, and the fund that a plan must give them.
type plannedAward struct{ student, fund int }

// script is the year, from its first honor to its last payment.
func (y *clerkYear) script() []yearStep {
	// The first plan bans the best student from the larger fund, and is undone.
	first := []plannedAward{{0, 1}, {1, 0}, {2, 0}, {3, 1}, {4, 1}}
	second := []plannedAward{{0, 0}, {1, 0}, {2, 1}, {3, 1}, {4, 1}}
	kept, lost := second[:4], second[4]
	return slices.Concat(y.honorSteps(), []yearStep{
		y.addFund(0), y.addFund(1),
		y.makePlan(0, first, plannedAward{0, 0}), y.applyPlan(0, first), y.undoPlan(0, first),
		y.makePlan(1, second), y.applyPlan(1, second),

		y.postNotice(0, len(second)), y.takeBack(lost), y.postNotice(1, len(kept)),
		y.object(1, lost.student), y.dismiss(1, lost.student), y.endNotice(1, len(kept)),

		y.printCertificates("honors", honorName(0), 1, 0, 1, 2),
		y.printCertificates("scholars", fundName(1), 4, 2, 3),

		y.makeRun(0, kept), y.cancelRun(0, kept),
		y.makeRun(1, kept), y.readAwardIDs(), y.payRun(1, kept, kept[0]), y.failLate(1, kept, kept[0], kept[2]),
		y.makeRun(2, []plannedAward{kept[0], kept[2]}), y.payRun(2, []plannedAward{kept[0], kept[2]}),
	})
}

func honorName(n int) string       { return fmt.Sprint("honor ", n) }
func fundName(n int) string        { return fmt.Sprint("fund ", n) }
func planName(n int) string        { return fmt.Sprint("plan ", n) }
func noticeName(n int) string      { return fmt.Sprint("notice ", n) }
func runName(n int) string         { return fmt.Sprint("run ", n) }
func awardName(student int) string { return fmt.Sprint("award of ", student) }

func ofStudent(thing string, student int) string { return fmt.Sprint(thing, " for ", student) }

// title is what a thing is called in Laurel, and so in messages.
func (y *clerkYear) title(thing string) string { return thing + " of " + y.name }

func oneCommit(kind string, request func() killRequest, commit func(yearFacts)) yearStep {
	return yearStep{kind: kind, request: request, commits: []func(yearFacts){commit}}
}

// creating is a step whose response has the id of a thing.
func (y *clerkYear) creating(thing string, step yearStep) yearStep {
	step.learn = func(r *rig.Response) { y.ids[thing] = r.Int("id") }
	return step
}

func byAdmin(method, target string, body any) killRequest {
	return killRequest{method: method, target: target, body: body}
}

func (y *clerkYear) honorSteps() (steps []yearStep) {
	act := func(action string) yearStep {
		return yearStep{kind: "honors: " + action, request: func() killRequest {
			return byAdmin("POST", path("years", y.name, "actions"), J{"action": action})
		}}
	}
	decide, publish := act("decide"), act("publish")
	for n := range honorsPerYear {
		honor := honorName(n)
		steps = append(steps, y.addHonor(honor))
		for student := range studentsPerClerk {
			steps = append(steps, y.applyFor(honor, student))
		}
		decide.commits = append(decide.commits, func(f yearFacts) {
			for student := range studentsPerClerk {
				f[ofStudent(honor, student)] = resultOf(student)
			}
		})
		publish.commits = append(publish.commits, func(f yearFacts) {
			f[honor] = "published"
			for student := range studentsPerClerk {
				f.tell(student, map[string]string{"success": "won", "fail": "not won"}[resultOf(student)], honor)
			}
		})
	}
	return append(steps, decide, publish)
}

func resultOf(student int) string {
	if student < honorSeats {
		return "success"
	}
	return "fail"
}

func (y *clerkYear) addHonor(honor string) yearStep {
	return y.creating(honor, oneCommit("honor: add", func() killRequest {
		now := y.clock.Now()
		return byAdmin("POST", "/honors", J{
			"name": y.title(honor), "year": y.name, "form_id": y.apply.ID, "group_quota": []J{rig.Seats(y.cohort, honorSeats)},
			"start_time": now.Add(-time.Hour).Unix(), "end_time": now.AddDate(0, 0, 7).Unix(),
			"hold_results": true, "score_parts": []J{{"source": "gpa", "weight": 1}},
		})
	}, func(f yearFacts) { f[honor] = "held" }))
}

func (y *clerkYear) applyFor(honor string, student int) yearStep {
	return oneCommit("honor: apply", func() killRequest {
		body := J{"honor_id": y.ids[honor], "fill_content": y.apply.Answers("请考虑我")}
		return killRequest{by: y.students[student], method: "POST", target: "/users/me/honors", body: body}
	}, func(f yearFacts) {
		f[ofStudent(honor, student)] = "applied"
		f.tell(student, "received", honor)
	})
}

func (y *clerkYear) addFund(n int) yearStep {
	fund := yearFunds[n]
	return y.creating(fundName(n), oneCommit("scholarship: add", func() killRequest {
		return byAdmin("POST", "/scholars", J{
			"name": y.title(fundName(n)), "year": y.name, "form_id": y.thanks.ID,
			"amount": fund.amount, "group_quota": []J{rig.Seats(y.cohort, int(fund.seats))},
		})
	}, func(f yearFacts) { f[fundName(n)] = fmt.Sprint(fund.amount) }))
}

func (a plannedAward) amount() int64 { return yearFunds[a.fund].amount }

func amountOf(awards []plannedAward) (total int64) {
	for _, a := range awards {
		total += a.amount()
	}
	return total
}

func (y *clerkYear) makePlan(n int, awards []plannedAward, banned ...plannedAward) yearStep {
	return y.creating(planName(n), oneCommit("plan: make", func() killRequest {
		bans := []J{}
		for _, ban := range banned {
			bans = append(bans, J{"user_id": y.students[ban.student].ID, "scholar_id": y.ids[fundName(ban.fund)]})
		}
		return byAdmin("POST", "/allocation_plans", J{"year": y.name, "rank_by": "gpa", "bans": bans})
	}, func(f yearFacts) { f[planName(n)] = planFact("draft", len(awards), amountOf(awards)) }))
}

func (y *clerkYear) applyPlan(n int, awards []plannedAward) yearStep {
	return oneCommit("plan: apply", func() killRequest {
		return byAdmin("POST", path("allocation_plans", y.ids[planName(n)], "application"), nil)
	}, func(f yearFacts) {
		f[planName(n)] = planFact("applied", len(awards), amountOf(awards))
		for _, a := range awards {
			f[awardName(a.student)] = awardFact(fundName(a.fund), a.amount(), "unpaid")
			f.tell(a.student, "won", fundName(a.fund))
		}
	})
}

func (y *clerkYear) undoPlan(n int, awards []plannedAward) yearStep {
	return oneCommit("plan: undo", func() killRequest {
		return byAdmin("DELETE", path("allocation_plans", y.ids[planName(n)], "application"), nil)
	}, func(f yearFacts) {
		f[planName(n)] = planFact("draft", len(awards), amountOf(awards))
		for _, a := range awards {
			delete(f, awardName(a.student))
			f.tell(a.student, "withdrawn", fundName(a.fund))
		}
	})
}

func (y *clerkYear) takeBack(a plannedAward) yearStep {
	return oneCommit("award: take back", func() killRequest {
		return byAdmin("DELETE", path("users", y.students[a.student].ID, "scholars", y.ids[fundName(a.fund)]), nil)
	}, func(f yearFacts) {
		delete(f, awardName(a.student))
		f.tell(a.student, "withdrawn", fundName(a.fund))
	})
}

// postNotice posts the scholarships. A notice after the first corrects the one before it.
func (y *clerkYear) postNotice(n, entries int) yearStep {
	return y.creating(noticeName(n), oneCommit("notice: post", func() killRequest {
		return byAdmin("POST", "/notices", J{
			"title": y.title(noticeName(n)), "scholar_ids": []int64{y.ids[fundName(0)], y.ids[fundName(1)]},
			"end_time": y.clock.Now().AddDate(0, 0, 7).Unix(), "corrects_id": y.ids[noticeName(n-1)],
		})
	}, func(f yearFacts) {
		f[noticeName(n)] = noticeFact(true, entries)
		if n > 0 {
			f["correction of "+noticeName(n-1)] = noticeName(n)
		}
	}))
}

func (y *clerkYear) object(notice, student int) yearStep {
	return y.creating("objection", oneCommit("notice: object", func() killRequest {
		target := path("notices", y.ids[noticeName(notice)], "objections")
		return killRequest{by: y.students[student], method: "POST", target: target, body: J{"text": "名单有遗漏。"}}
	}, func(f yearFacts) { f["objection"] = "open" }))
}

func (y *clerkYear) dismiss(notice, student int) yearStep {
	return oneCommit("notice: answer", func() killRequest {
		target := path("notices", y.ids[noticeName(notice)], "objections", y.ids["objection"])
		return byAdmin("PUT", target, J{"state": "dismissed", "reply": "经核实无误。"})
	}, func(f yearFacts) {
		f["objection"] = "dismissed"
		f.tell(student, "dismissed", noticeName(notice))
	})
}

func (y *clerkYear) endNotice(n, entries int) yearStep {
	return oneCommit("notice: end", func() killRequest {
		return byAdmin("PUT", path("notices", y.ids[noticeName(n)]), J{"end_time": y.clock.Now().Add(-time.Minute).Unix()})
	}, func(f yearFacts) { f[noticeName(n)] = noticeFact(false, entries) })
}

func (y *clerkYear) printCertificates(resource, thing string, firstNumber int, winners ...int) yearStep {
	return oneCommit("certificates", func() killRequest {
		return byAdmin("GET", path(resource, y.ids[thing], "certificates.pdf"), nil)
	}, func(f yearFacts) {
		for i, student := range winners {
			f["certificate of "+ofStudent(thing, student)] = fmt.Sprintf("%s-%04d", y.name, firstNumber+i)
		}
	})
}

// setPayment also gives the award the state that follows from its payment's.
func (f yearFacts) setPayment(run int, a plannedAward, state string) {
	f[ofStudent(runName(run), a.student)] = paymentFact(state, a.amount())
	switch state {
	case "paid", "failed":
		f.tell(a.student, state, fundName(a.fund))
	}
	if !paymentStands(state) {
		state = "unpaid"
	}
	f[awardName(a.student)] = awardFact(fundName(a.fund), a.amount(), state)
}

// wholeRun is the commit that gives a run and all its payments one state.
func wholeRun(n int, awards []plannedAward, state string) func(yearFacts) {
	return func(f yearFacts) {
		f[runName(n)] = runFact(state, len(awards), amountOf(awards), 0)
		for _, a := range awards {
			f.setPayment(n, a, state)
		}
	}
}

func (y *clerkYear) makeRun(n int, awards []plannedAward) yearStep {
	return y.creating(runName(n), oneCommit("run: make", func() killRequest {
		return byAdmin("POST", "/payment_runs", J{"year": y.name})
	}, wholeRun(n, awards, "pending")))
}

func (y *clerkYear) cancelRun(n int, awards []plannedAward) yearStep {
	return oneCommit("run: cancel", func() killRequest {
		return byAdmin("PUT", path("payment_runs", y.ids[runName(n)]), J{"state": "cancelled"})
	}, wholeRun(n, awards, "cancelled"))
}

func (y *clerkYear) readAwardIDs() yearStep {
	return yearStep{
		kind:    "awards: list",
		request: func() killRequest { return byAdmin("GET", "/payable_awards?year="+y.name, nil) },
		learn: func(r *rig.Response) {
			for _, a := range rowsOf(y.t, r) {
				y.ids[awardName(y.rankOf(a.UserID))] = a.ApplyID
			}
		},
	}
}

func (y *clerkYear) awardIDs(awards ...plannedAward) []int64 {
	ids := []int64{}
	for _, a := range awards {
		ids = append(ids, y.ids[awardName(a.student)])
	}
	return ids
}

func (y *clerkYear) payRun(n int, awards []plannedAward, failed ...plannedAward) yearStep {
	return oneCommit("run: mark paid", func() killRequest {
		return byAdmin("PUT", path("payment_runs", y.ids[runName(n)]), J{"state": "paid", "failed_apply_ids": y.awardIDs(failed...)})
	}, func(f yearFacts) {
		f[runName(n)] = runFact("paid", len(awards), amountOf(awards), amountOf(failed))
		for _, a := range awards {
			if slices.Contains(failed, a) {
				f.setPayment(n, a, "failed")
			} else {
				f.setPayment(n, a, "paid")
			}
		}
	})
}

func (y *clerkYear) failLate(n int, awards []plannedAward, earlier, late plannedAward) yearStep {
	return oneCommit("run: late failure", func() killRequest {
		return byAdmin("POST", path("payment_runs", y.ids[runName(n)], "failures"), J{"apply_ids": y.awardIDs(late)})
	}, func(f yearFacts) {
		f[runName(n)] = runFact("paid", len(awards), amountOf(awards), earlier.amount()+late.amount())
		f.setPayment(n, late, "failed")
	})
}

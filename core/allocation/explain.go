package allocation

import (
	"cmp"
	"slices"

	"laurel/core/fault"
	"laurel/core/ledger"
)

// Explanation is why a student gets what they get.
type Explanation struct {
	Placement
	Summary string       `json:"summary" example:"张三 (2016011067) is number 1 of 2000 by GPA, with 93.3, and gets 国家奖学金, 8000.00."`
	Larger  []MissedFund `json:"larger" doc:"Each scholarship of the plan that pays more, the largest first."`
	Open    []Prize      `json:"qualifies_for" doc:"The scholarships of the plan whose conditions the student meets."`
}

// MissedFund is why a student does not get one scholarship.
type MissedFund struct {
	Prize
	Cause     string  `json:"cause" example:"taken" doc:"cohort, awarded, exclusive, honor, condition, banned, declined, pinned, no_seats or taken."`
	Reason    string  `json:"reason" example:"It needs GPA to be at least 95 (theirs: 93.3)."`
	HolderIDs []int64 `json:"holder_ids,omitempty" example:"-" doc:"If it is taken: the users who hold the seats that were open to the student."`
}

// Explain says why a student gets what they get.
func (r Reading) Explain(userID int64) (Explanation, error) {
	d := r.data
	e := Explanation{Larger: []MissedFund{}, Open: []Prize{}}
	s, ranked := d.rankOf[userID]
	if !ranked {
		return r.explainAbsence(e, userID)
	}
	e.Placement = d.placement(s, r.language)
	gets := fault.Say("gets no scholarship", "未获得奖学金")
	if e.Amount > 0 {
		gets = fault.Say("gets %s, %s", "获得%s，金额 %s", e.Name, ledger.Money(e.Amount))
	}
	e.Summary = fault.Say("%s is number %d of %d by %s, with %v, and %s.", "%[1]s的%[4]s为 %[5]v，在 %[3]d 人中排第 %[2]d 名，%[6]s。",
		e.text(), e.Rank, len(d.Students), d.rankLabel(), *e.Value, gets).In(r.language)
	free, entrant := d.seatsLeft(), d.entrant(s)
	for f := range d.Funds {
		if d.qualifies(entrant, f) {
			e.Open = append(e.Open, d.prize(f))
		}
		if d.amount(f) > e.Amount {
			e.Larger = append(e.Larger, d.missed(s, f, free, r.language))
		}
	}
	slices.SortStableFunc(e.Larger, func(x, y MissedFund) int { return cmp.Compare(y.Amount, x.Amount) })
	slices.SortStableFunc(e.Open, func(x, y Prize) int { return cmp.Compare(y.Amount, x.Amount) })
	return e, nil
}

func (r Reading) explainAbsence(e Explanation, userID int64) (Explanation, error) {
	if s := r.data.excluded(userID); s != nil {
		e.Placement = r.data.excludedPlacement(s, r.language)
	} else {
		u, err := r.people.Load(r.tx, userID)
		if err != nil {
			return e, err
		}
		e.Placement = Placement{Person: personOf(&u), Cohort: u.Cohort(), Reason: notAStudent.In(r.language)}
	}
	e.Summary = fault.Say("%s is not in the plan.", "%s不在方案之内。", e.text()).In(r.language)
	return e, nil
}

func (d *planData) missed(s, f int, free seats, language fault.Language) MissedFund {
	m, cohort := MissedFund{Prize: d.prize(f)}, d.cohortOf[s]
	for obstacle := range d.obstacles(d.entrant(s), f) {
		m.Cause, m.Reason = string(obstacle.Rule), d.whyUnqualified(s, f).In(language)
		return m
	}
	if d.Places[s].Pinned {
		m.Cause, m.Reason = "pinned", fault.Say("The office has pinned them to %s.", "院系已指定该学生获得%s。", d.Funds[d.Places[s].Fund].Name).In(language)
		return m
	}
	// If the cohort's share is full, only a seat within it could be theirs.
	withinCohort, which := free.cohortFull(f, cohort), fault.Say("its seats", "其名额")
	if withinCohort {
		which = fault.Say("its seats for %s", "其面向%s的名额", d.Students[s].Facts.Cohort.Text())
	}
	var held holders
	for other, p := range d.Places {
		if p.Fund == f && (!withinCohort || d.cohortOf[other] == cohort) {
			m.HolderIDs = append(m.HolderIDs, d.Students[other].UserID)
			held.add(d.Students[other].Person, other, p.Pinned, other < s)
		}
	}
	if len(m.HolderIDs) == 0 {
		m.Cause, m.Reason = "no_seats", fault.Say("They qualify, but none of %s were free when the plan was made.", "该学生符合条件，但生成方案时%s已无剩余。", which).In(language)
		return m
	}
	m.Cause, m.Reason = "taken", held.text(which).In(language)
	return m
}

// holders are the winners of a fund, as they stand to one student.
type holders struct{ above, pinned, below []fault.Text }

func (h *holders) add(who Person, s int, pinned, above bool) {
	name := fault.Say("%s (number %d)", "%s（第 %d 名）", who.StudentName, s+1)
	switch {
	case pinned:
		h.pinned = append(h.pinned, name)
	case above:
		h.above = append(h.above, name)
	default:
		h.below = append(h.below, name)
	}
}

func (h *holders) text(which fault.Text) fault.Text {
	parts := []fault.Text{fault.Say("They qualify, but all of %s are taken.", "该学生符合条件，但%s已满。", which)}
	if len(h.above) > 0 {
		parts = append(parts, fault.Say("Ranked above them: %s.", "排名在前的获得者：%s。", fault.Enumerate(h.above)))
	}
	if len(h.pinned) > 0 {
		parts = append(parts, fault.Say("Pinned by the office: %s.", "由院系指定的获得者：%s。", fault.Enumerate(h.pinned)))
	}
	// Only most_money has any.
	if len(h.below) > 0 {
		parts = append(parts, fault.Say("Ranked below them: %s. With this student in such a seat, the plan would give out less in all, or less to someone above.",
			"排名在后的获得者：%s。若改由该学生获得，发放总额将减少，或排名在前的学生所得将减少。", fault.Enumerate(h.below)))
	}
	return fault.Sentences(parts)
}

package allocation

import (
	"slices"

	"laurel/core/eligibility"
	"laurel/core/fault"
	"laurel/core/internal/matching"
	"laurel/core/ledger"
	"laurel/core/scholarships"
)

var (
	scoreLabel  = fault.Text{EN: "best honor score", ZH: "荣誉最高得分"}
	notAStudent = fault.Text{EN: "They were not a current student when the plan was made.", ZH: "生成方案时，此人不是在校学生。"}
	unlimited   = fault.Text{
		EN: "It is left out, since neither seats nor a budget limit how many can win it.",
		ZH: "名额和预算都未限制其获奖人数，因此未纳入方案。",
	}
)

func namesOf(names map[int64]string, ids []int64) (found []string) {
	for _, id := range ids {
		found = append(found, names[id])
	}
	return found
}

func (d *planData) rankLabel() fault.Text {
	if d.in.RankBy == ByScore {
		return scoreLabel
	}
	attribute, _ := eligibility.AttributesWith(d.Fields).Named(d.in.RankBy)
	return attribute.Label
}

// whyPlaced is short; Explain has the details.
func (d *planData) whyPlaced(s int) fault.Text {
	p := d.Places[s]
	if p.Pinned {
		return fault.Text{EN: "Pinned by the office.", ZH: "由院系指定。"}
	}
	var parts []fault.Text
	for _, bar := range d.barred[s] {
		f := d.fundIndex(bar.scholarshipID)
		switch {
		case f < 0 || d.amount(f) <= d.amount(p.Fund):
		case bar.rule == banned:
			parts = append(parts, fault.Say("The office has banned them from %s.", "院系已将该学生排除在%s之外。", d.Funds[f].Name))
		default:
			parts = append(parts, fault.Say("They have declined %s.", "该学生已放弃%s。", d.Funds[f].Name))
		}
	}
	switch {
	case p.Largest == 0:
		parts = append(parts, fault.Text{EN: "No scholarship of the plan is open to them.", ZH: "方案中没有该学生可获得的奖学金。"})
	case p.Largest == d.amount(p.Fund):
		parts = append(parts, fault.Text{EN: "No scholarship that is open to them pays more.", ZH: "在可获得的奖学金中金额最高。"})
	case p.Fund == matching.None:
		parts = append(parts, fault.Text{EN: "Every seat that is open to them is taken.", ZH: "可获得的名额均已用完。"})
	default:
		parts = append(parts, fault.Text{EN: "Every larger seat that is open to them is taken.", ZH: "可获得且金额更高的名额均已用完。"})
	}
	if p.LostTie {
		parts = append(parts, fault.Text{EN: "They lost a tie by their student id.", ZH: "与他人并列，按学号排在其后。"})
	}
	return fault.Sentences(parts)
}

func (d *planData) excluded(userID int64) *student {
	if i := slices.IndexFunc(d.Excluded, func(s student) bool { return s.UserID == userID }); i >= 0 {
		return &d.Excluded[i]
	}
	return nil
}

func (d *planData) whyExcluded(userID int64) fault.Text {
	if s := d.excluded(userID); s != nil {
		return d.exclusionText(s)
	}
	return notAStudent
}

func (d *planData) exclusionText(s *student) fault.Text {
	if s.Exclusion == withoutValue {
		return fault.Say("They have no %s to be ranked by.", "没有%s，无法排序。", d.rankLabel())
	}
	return fault.Say("They already hold as many of the year's scholarships as the plan allows, %d. They have: %s.", "本年度所获奖学金已达方案规定的 %d 项上限。已获得：%s。",
		*d.in.MaxAwards, fault.EnumerateNames(namesOf(d.ScholarshipNames, s.Facts.ScholarshipIDs)))
}

// whyUnqualified names all that keeps a student from a fund.
func (d *planData) whyUnqualified(s, f int) fault.Text {
	e := d.entrant(s)
	var parts []fault.Text
	for obstacle := range d.obstacles(e, f) {
		var part fault.Text
		switch obstacle.Rule {
		case otherCohort:
			part = fault.Say("It is not open to their cohort, %s.", "它不面向该学生所在的年级（%s）。", d.Students[s].Facts.Cohort.Text())
		case banned:
			part = fault.Say("The office has banned them from it.", "院系已将该学生排除在此奖学金之外。")
		case declined:
			part = fault.Say("They have declined it.", "该学生已放弃此奖学金。")
		case scholarships.OnlyOnce:
			part = fault.Say("They have it already.", "该学生已获得此奖学金。")
		case scholarships.Exclusion:
			part = fault.Say("It cannot be held with %s, which they have.", "它不可与该学生已获得的%s兼得。", d.ScholarshipNames[obstacle.RivalID])
		case scholarships.NeedsHonor:
			part = fault.Say("It needs one of these honors, and they have won none: %s.", "它要求获得以下任一荣誉，而该学生均未获得：%s。", d.requiredHonors(f))
		default:
			missed := &d.gates[f].Requirements[obstacle.Requirement]
			part = fault.Say("It needs %s (theirs: %s).", "它要求%s（该学生：%s）。", missed.Text(), missed.OnRecord(&e.User))
		}
		parts = append(parts, part)
	}
	return fault.Sentences(parts)
}

func (d *planData) requiredHonors(f int) fault.Text {
	return fault.EnumerateNames(namesOf(d.HonorNames, d.Funds[f].RequiresHonorIDs))
}

func (d *planData) whySeatsLeft(f int) fault.Text {
	h := d.MainObstacles[f]
	if h.Of == 0 {
		return fault.Say("No student is left who gets less than this and is not pinned.", "除被指定者外，已没有所得低于此金额的学生。")
	}
	var rule fault.Text
	switch h.Rule {
	case otherCohort:
		rule = fault.Say("it is only for the cohorts that it lists", "仅面向所列年级")
	case cohortFull:
		rule = fault.Say("their cohort's seats or budget are used up", "所在年级的名额或预算已用完")
	case banned:
		rule = fault.Say("the office has banned them from it", "已被院系排除")
	case declined:
		rule = fault.Say("they have declined it", "已放弃此奖学金")
	case scholarships.OnlyOnce:
		rule = fault.Say("they have it already", "已获得此奖学金")
	case scholarships.Exclusion:
		rule = fault.Say("it cannot be held with %s", "不可与%s兼得", d.ScholarshipNames[h.RivalID])
	case scholarships.NeedsHonor:
		rule = fault.Say("it needs one of the honors %s", "要求获得以下任一荣誉：%s", d.requiredHonors(f))
	default:
		rule = fault.Say("it needs %s", "要求%s", d.gates[f].Requirements[h.Requirement].Text())
	}
	return fault.Say("No unpinned student who gets less can have it. What keeps out the most, %d of %d: %s.",
		"所得更低且未被指定的 %[2]d 名学生都无法获得。影响人数最多的一条（%[1]d 人）：%[3]s。",
		h.KeptOut, h.Of, rule)
}

func whyMoneyLeft(use PlannedFund) fault.Text {
	if use.MoneyLeft < use.Amount {
		return fault.Say("The %s that is left is less than one award.", "剩余的 %s 不足一份奖金。", ledger.Money(use.MoneyLeft))
	}
	return fault.Say("No cohort has both a seat and the money for another award.", "各年级的名额或预算均已不足以再发一份。")
}

func (d *planData) whatTieDecided(value float64, size int, winners, losers []string) fault.Text {
	parts := []fault.Text{fault.Say("%d students have the same %s, %v, so their student ids decided.", "%d 名学生的%s同为 %v，因此按学号决定先后。", size, d.rankLabel(), value)}
	if len(winners) > 0 {
		parts = append(parts, fault.Say("Lose nothing by it: %s.", "未因此受损：%s。", fault.EnumerateNames(winners)))
	}
	return fault.Sentences(append(parts, fault.Say("Would get more as the first of them: %s.", "若排在并列者之首可得更多：%s。", fault.EnumerateNames(losers))))
}

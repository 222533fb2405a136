package years

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/honors"
	"laurel/core/internal/records"
	"laurel/core/scalar"
	"laurel/core/scholarships"
)

// This file makes the input of a copy from its original, which it leaves as it is.

func (c *copier) moveHonor(h honors.Honor) (honors.HonorInput, Copy, error) {
	in, moves := h.HonorInput, Copy{SourceID: h.ID, Name: h.Name}
	end := cmp.Or(h.PlannedEndTime, h.EndTime)
	if end != h.EndTime {
		c.note(&moves, "It was closed early. The copy goes by the deadline that was planned.", "此荣誉曾提前截止，复制时以原定的截止时间为准。")
	}
	in.Year, in.StartTime, in.EndTime = c.target.Year, c.dates.time(h.StartTime, c.zone), c.dates.time(end, c.zone)
	if in.EndTime < in.StartTime { // it ran from 28 to 29 February
		in.EndTime = in.EndTime.Add(records.Day)
	}
	moves.Times = []MovedTime{{"start_time", h.StartTime, in.StartTime}, {"end_time", end, in.EndTime}}
	in.GroupQuota = slices.Clone(h.GroupQuota)
	for i := range in.GroupQuota {
		c.moveCohort(&in.GroupQuota[i].Cohort, &moves)
	}
	c.moveConditions(&in.Eligibility, &moves)
	c.noteYear(h.Name+" "+h.Description, &moves)
	for _, round := range h.Rounds {
		c.note(&moves, "The further round “%s” is not copied. Open it once the first round is scored.", "后续轮次“%s”不会复制，请在首轮评审结束后重新设置。", round.Name)
	}
	err := c.moveCommittee(&in, &moves)
	return in, moves, err
}

func (c *copier) moveFund(fund scholarships.Scholarship) (scholarships.ScholarshipInput, Copy) {
	in, moves := fund.ScholarshipInput, Copy{SourceID: fund.ID, Name: fund.Name}
	in.Year, in.RequiresHonorIDs, in.ExclusiveWith = c.target.Year, nil, nil
	if in.LetterDeadline = c.dates.time(fund.LetterDeadline, c.zone); in.LetterDeadline != 0 {
		moves.Times = []MovedTime{{"letter_deadline", fund.LetterDeadline, in.LetterDeadline}}
	}
	in.GroupQuota = slices.Clone(fund.GroupQuota)
	for i := range in.GroupQuota {
		c.moveCohort(&in.GroupQuota[i].Cohort, &moves)
	}
	c.moveConditions(&in.Eligibility, &moves)
	c.noteYear(fund.Name, &moves)
	return in, moves
}

func (c *copier) note(moves *Copy, en, zh string, args ...any) {
	moves.Notes = append(moves.Notes, c.say(en, zh, args...))
}

// noteYear points at a text that may be out of date. Only the office can tell whether it is.
func (c *copier) noteYear(text string, moves *Copy) {
	if year := strconv.Itoa(firstYearIn(c.from)); c.dates != 0 && year != "0" && strings.Contains(text, year) {
		c.note(moves, "Its name or description says %s, and is copied as it is.", "名称或说明中含有“%s”，将原样复制。", year)
	}
}

func (c *copier) moveCohort(cohort *accounts.Cohort, moves *Copy) {
	moved := MovedCohort{From: *cohort, To: c.cohorts.cohort(*cohort)}
	if *cohort = moved.To; !slices.Contains(moves.Cohorts, moved) {
		moves.Cohorts = append(moves.Cohorts, moved)
	}
}

// moveConditions moves a class whose name spells its cohort's year, such as 2024级1班.
// What another number in a class's name means, only the office knows.
func (c *copier) moveConditions(rules *honors.Eligibility, moves *Copy) {
	if rules.Conditions == nil || c.cohorts == 0 {
		return
	}
	conditions := slices.Clone(*rules.Conditions)
	rules.Conditions = &conditions
	for i, condition := range conditions {
		if condition.Attribute != "class" {
			continue
		}
		conditions[i].Values = slices.Clone(condition.Values)
		var moved, kept []string
		for j, value := range condition.Values {
			class := value.String()
			if year := firstYearIn(class); c.entering[year] || year != 0 && strings.Contains(class, strconv.Itoa(year)+"级") {
				conditions[i].Values[j] = scalar.TextValue(c.cohorts.text(class))
				moved = append(moved, class+" → "+c.cohorts.text(class))
			} else {
				kept = append(kept, class)
			}
		}
		if len(moved) > 0 {
			c.note(moves, "The classes in its conditions move too: %s.", "条件中的班级随之顺延：%s。", strings.Join(moved, ", "))
		}
		if len(kept) > 0 {
			c.note(moves, "Its conditions still name the classes %s.", "条件中的班级保持不变：%s。", strings.Join(kept, ", "))
		}
	}
}

// moveCommittee leaves out the reviewers who cannot serve. A rule's classes and
// students stay, since a conflict of interest is with those very people.
func (c *copier) moveCommittee(in *honors.HonorInput, moves *Copy) error {
	named := slices.Clone(in.ReviewerIDs)
	for _, rule := range in.ReviewerRules {
		named = append(named, rule.NotUserIDs...)
	}
	people, err := c.accounts.LoadMany(c.tx, named)
	if err != nil {
		return err
	}
	in.ReviewerIDs = slices.DeleteFunc(slices.Clone(in.ReviewerIDs), func(id int64) bool {
		switch person := people[id]; {
		case person.HasLeft(max(c.now, in.EndTime).In(c.zone)):
			c.note(moves, "The reviewer %s is left out, whose last day is %s.", "评审人%s的离校日期为 %s，不再列入。", person.Name, person.ExitTime)
		case !slices.Contains(person.Permissions, access.Login):
			c.note(moves, "The reviewer %s is left out, whose account is disabled.", "评审人%s的账号已停用，不再列入。", person.Name)
		case id == c.actor.ID && !c.env.Guard.Allows(c.actor, honors.ExamineApplications):
			c.note(moves, "You are left out as a reviewer, since you may not appoint yourself.", "您无权指定自己为评审人，因此不再列入。")
		default:
			return false
		}
		return true
	})
	rules := in.ReviewerRules
	in.ReviewerRules = nil
	for _, rule := range rules {
		if !slices.Contains(in.ReviewerIDs, rule.ReviewerID) {
			continue
		}
		rule.Cohorts = slices.Clone(rule.Cohorts)
		for i := range rule.Cohorts {
			c.moveCohort(&rule.Cohorts[i], moves)
		}
		rule.NotUserIDs = slices.DeleteFunc(slices.Clone(rule.NotUserIDs), func(id int64) bool { return people[id].ID == 0 })
		if rule.Max != nil && *rule.Max == 0 {
			c.note(moves, "The reviewer %s had dropped out, and still gets no applications.", "评审人%s往年中途退出，其评审份数上限仍为 0。", people[rule.ReviewerID].Name)
		}
		in.ReviewerRules = append(in.ReviewerRules, rule)
	}
	return nil
}

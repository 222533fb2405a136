package web

import (
	"maps"
	"slices"
	"strconv"

	"laurel/core/accounts"
	"laurel/core/listing"
	"laurel/core/years"
)

// usualYears is how long each kind of student stays.
var usualYears = map[accounts.UserType]int{accounts.Undergraduate: 4, accounts.Graduate: 3}

// rosterStage is due early in the year, while the roster does not fit its seats.
func rosterStage(y yearFacts) (stage, error) {
	c := y.c
	if !c.may(accounts.ImportUsers) {
		return stage{}, nil
	}
	cohorts, err := c.Accounts.Cohorts(c.ctx, c.actor, listing.Query{})
	if err != nil {
		return stage{}, err
	}
	var students int64
	for _, size := range cohorts.Items {
		students += size.Students
	}
	s := stage{Name: c.t("Roster", "学生名单"), State: stageDone, Summary: c.t("Students: %d. Cohorts: %d.", "在册学生 %d 人，共 %d 个年级。", students, len(cohorts.Items))}
	if y.Year != y.All[0] || (students > 0 && !y.isEarly()) {
		return s, nil
	}
	importing, withSeats := link{Label: c.t("Import the roster", "导入名单"), URL: "/users/import"}, y.cohortsWithSeats()
	for _, cohort := range withSeats {
		if !slices.ContainsFunc(cohorts.Items, func(size accounts.CohortSize) bool { return size.Cohort == cohort }) {
			s.addBlocker(importing, c.cohort(cohort), c.t("It has seats, and no students yet.", "设有名额，但名单中还没有学生。"))
		}
	}
	if students == 0 {
		s.State, s.Next = stageDue, importing
	}
	if err := y.askToGraduate(&s, cohorts.Items, withSeats); err != nil {
		return stage{}, err
	}
	if err := y.askForCodes(&s, withSeats); err != nil {
		return stage{}, err
	}
	if s.Next != importing {
		s.Others = append(s.Others, importing)
	}
	if s.State == stageDone {
		s.Others = append(s.Others, link{Label: c.t("One-time codes", "发放激活码"), URL: "/users/invitations"})
	}
	return s, nil
}

// askToGraduate leaves out a cohort that has graduated: who is left of it stays on.
func (y yearFacts) askToGraduate(s *stage, present []accounts.CohortSize, withSeats []accounts.Cohort) error {
	c := y.c
	schoolYear := c.Now().AddDate(0, -6, 0).Year() // it turns in summer
	leavers := slices.DeleteFunc(slices.Clone(present), func(size accounts.CohortSize) bool {
		entered, _ := strconv.Atoi(size.Group)
		return entered <= 1900 || entered+usualYears[size.Type] > schoolYear || slices.Contains(withSeats, size.Cohort)
	})
	// Where no award names a cohort, having no seats says nothing.
	if len(leavers) == 0 || len(withSeats) == 0 || y.Previous() == "" || !c.may(accounts.UpdateRecord) {
		return nil
	}
	graduated, err := c.Accounts.Graduations(c.ctx, c.actor)
	for _, size := range leavers {
		if !slices.ContainsFunc(graduated, func(g accounts.Graduated) bool { return g.Cohort == size.Cohort }) {
			s.addBlocker(link{Label: c.toGraduation().Label, URL: cohortAddress("/users/graduation/cohort", size.Cohort, "back", c.here())},
				c.cohort(size.Cohort), c.t("Still on the roster, with no seats this year: %d.", "仍有 %d 人在册，而本年度没有其名额。", size.Students))
		}
	}
	return err
}

func (y yearFacts) askForCodes(s *stage, withSeats []accounts.Cohort) error {
	c := y.c
	if !c.may(accounts.ResetPassword) {
		return nil
	}
	for _, cohort := range withSeats {
		awaits, err := c.Accounts.AwaitsCodes(c.ctx, c.actor, cohort)
		if err != nil {
			return err
		}
		if awaits {
			s.addBlocker(link{Label: c.t("One-time codes", "发放激活码"), URL: cohortAddress("/users/invitations", cohort)},
				c.cohort(cohort), c.t("Nobody can sign in yet, since they have no one-time codes.", "还没有激活码，无法登录。"))
		}
	}
	return nil
}

// isEarly reports whether nothing of the year has closed or been given out.
func (y yearFacts) isEarly() bool {
	return len(withStatus(y.status.Honors, years.ForOpening, years.ForDeadline)) == len(y.status.Honors) && !slices.ContainsFunc(y.status.Scholarships, hasWinners)
}

// cohortsWithSeats are the students' cohorts that the year's honors and scholarships name.
func (y yearFacts) cohortsWithSeats() []accounts.Cohort {
	withSeats := map[accounts.Cohort]bool{}
	for _, h := range y.status.Honors {
		for _, quota := range h.Honor.GroupQuota {
			withSeats[quota.Cohort] = true
		}
	}
	for _, fund := range y.status.Scholarships {
		for _, limit := range fund.Scholarship.GroupQuota {
			withSeats[limit.Cohort] = true
		}
	}
	return slices.DeleteFunc(slices.SortedFunc(maps.Keys(withSeats), accounts.Cohort.Compare), func(cohort accounts.Cohort) bool { return usualYears[cohort.Type] == 0 })
}

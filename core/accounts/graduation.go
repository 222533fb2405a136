package accounts

import (
	"cmp"
	"context"
	"slices"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/check"
	"laurel/core/internal/records"
	"laurel/core/scalar"
	"laurel/ports"
)

// Graduation is a cohort's leaving.
type Graduation struct {
	Cohort
	ExitTime      scalar.Date `json:"exit_time" example:"2020-07-01" doc:"Their last day. Whoever had left by then keeps their own."`
	ExceptUserIDs []int64     `json:"except_user_ids,omitempty" example:"-" doc:"Those who stay on. Nothing about them changes."`
	DryRun        bool        `json:"dry_run,omitempty" example:"-"`
}

// graduation is what a user keeps of one, so that it can be undone.
type graduation struct {
	GraduatedOn    scalar.Date `json:"graduated_on,omitempty"`
	ExitTimeBefore scalar.Date `json:"exit_time_before,omitempty"`
}

// hasGraduated is false again once the office has given the user another exit_time.
func (u user) hasGraduated() bool { return u.GraduatedOn != "" && u.GraduatedOn == u.ExitTime }

// Graduate gives a cohort's students their exit_time. It skips those who hold more than the actor.
func (s *Service) Graduate(ctx context.Context, actor access.Actor, in Graduation) (BulkOutcome, error) {
	if err := s.env.Guard.Require(actor, UpdateRecord); err != nil {
		return BulkOutcome{}, err
	}
	var problems fault.Problems
	in.validateOfStudents(&problems)
	validateExitTime(&problems, &in.ExitTime)
	check.Count(&problems, "except_user_ids", len(in.ExceptUserIDs), maxBulk)
	if err := problems.Err(); err != nil {
		return BulkOutcome{}, err
	}
	endTurn, err := s.bulk.Take(ctx)
	if err != nil {
		return BulkOutcome{}, err
	}
	defer endTurn()
	return records.DoOrPreview(ctx, s.env.DB, actor, in.DryRun, func(tx *records.Tx) (BulkOutcome, error) {
		leaving, err := s.leavers(tx, in)
		if err != nil {
			return BulkOutcome{}, err
		}
		return changeEach(tx, leaving, func(u user) error {
			kept := graduation{GraduatedOn: in.ExitTime, ExitTimeBefore: u.ExitTime}
			if u.hasGraduated() { // the date is being corrected
				kept.ExitTimeBefore = u.ExitTimeBefore
			}
			return s.setExitTime(tx, actor, u.ID, in.ExitTime, kept)
		})
	})
}

func (c *Cohort) validateOfStudents(p *fault.Problems) {
	if c.Validate(p, ""); c.Type == Staff || c.Type == Guest {
		p.Invalid("type", "must be a type of student: undergraduate or graduate", "必须是学生类型：本科生（undergraduate）或研究生（graduate）")
	}
}

func (c Cohort) members(tx *records.Tx) ([]user, error) {
	count, err := users.Count(tx, c.conditions()...)
	if err != nil {
		return nil, err
	}
	if count > maxBulk {
		return nil, fault.ErrTooLarge.Because("The cohort has %d people, and one change takes at most %d. Change them in parts, from the list of people.",
			"该年级共有 %d 人，而一次最多修改 %d 人。请在用户列表中分批修改。", count, maxBulk)
	}
	return usersByClass(tx, c.conditions()...)
}

// leavers returns those whose exit_time a graduation changes.
func (s *Service) leavers(tx *records.Tx, in Graduation) ([]user, error) {
	staying, err := users.ByID(tx, in.ExceptUserIDs)
	if err != nil {
		return nil, err
	}
	var problems fault.Problems
	for _, id := range in.ExceptUserIDs {
		if _, exists := staying[id]; !exists {
			problems.Add(fault.MissingResource, "except_user_ids", "there is no user %d", "用户 %d 不存在", id)
		}
	}
	members, err := in.members(tx)
	now := tx.Now.In(s.env.Zone)
	leaving := slices.DeleteFunc(members, func(u user) bool {
		_, stays := staying[u.ID]
		return stays || u.ExitTime == in.ExitTime || (u.HasLeft(now) && u.ExitTime < in.ExitTime && !u.hasGraduated())
	})
	if i := slices.IndexFunc(leaving, func(u user) bool { return in.ExitTime < u.EnrollTime }); i >= 0 {
		u := leaving[i]
		problems.Add(fault.Custom, "exit_time", "is before %s (%s) enrolled, on %s", "早于%s（%s）的入学日期 %s", u.Name, u.StudentID, u.EnrollTime)
	}
	return leaving, cmp.Or(err, problems.Err())
}

func (s *Service) setExitTime(tx *records.Tx, actor access.Actor, id int64, date scalar.Date, kept graduation) error {
	u, _, err := s.updateUser(tx, actor, id, func(in *UserInput) { in.ExitTime = date })
	if err != nil {
		return err
	}
	u.graduation = kept
	return users.Update(tx, &u)
}

// UndoGraduation gives a cohort's graduates the exit_time that they had before.
func (s *Service) UndoGraduation(ctx context.Context, actor access.Actor, cohort Cohort) (BulkOutcome, error) {
	if err := s.env.Guard.Require(actor, UpdateRecord); err != nil {
		return BulkOutcome{}, err
	}
	var problems fault.Problems
	if cohort.validateOfStudents(&problems); len(problems) > 0 {
		return BulkOutcome{}, problems.Err()
	}
	endTurn, err := s.bulk.Take(ctx)
	if err != nil {
		return BulkOutcome{}, err
	}
	defer endTurn()
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (BulkOutcome, error) {
		members, err := cohort.members(tx)
		if err != nil {
			return BulkOutcome{}, err
		}
		graduates := slices.DeleteFunc(members, func(u user) bool { return !u.hasGraduated() })
		return changeEach(tx, graduates, func(u user) error { return s.setExitTime(tx, actor, u.ID, u.ExitTimeBefore, graduation{}) })
	})
}

// Graduated is a cohort whose graduation can be undone.
type Graduated struct {
	Cohort
	// ExitTime is the latest, if they went in several groups.
	ExitTime scalar.Date
	Students int64
}

// Graduations lists the cohorts that have graduated, the latest first.
func (s *Service) Graduations(ctx context.Context, actor access.Actor) ([]Graduated, error) {
	if err := s.env.Guard.Require(actor, UpdateRecord); err != nil {
		return nil, err
	}
	tx := s.env.DB.View(ctx)
	cohorts, err := cohortSizes(tx, ports.AtLeast("graduated_on", ""))
	if err != nil {
		return nil, err
	}
	var all []Graduated
	for _, size := range cohorts {
		gone, err := size.graduates(tx)
		if err != nil {
			return nil, err
		}
		if gone.Students > 0 {
			all = append(all, gone)
		}
	}
	slices.SortStableFunc(all, func(a, b Graduated) int { return cmp.Compare(b.ExitTime, a.ExitTime) })
	return all, nil
}

// graduates counts the members of whom hasGraduated holds.
func (c Cohort) graduates(tx *records.Tx) (Graduated, error) {
	gone := Graduated{Cohort: c}
	dates, err := users.Distinct(tx, "graduated_on", func(u user) string { return string(u.GraduatedOn) }, c.conditions()...)
	if err != nil {
		return gone, err
	}
	for _, date := range dates {
		count, err := users.Count(tx, append(c.conditions(), ports.Equal("graduated_on", date), ports.Equal("exit_time", date))...)
		if err != nil {
			return gone, err
		}
		if count > 0 {
			gone.ExitTime, gone.Students = scalar.Date(date), gone.Students+count
		}
	}
	return gone, nil
}

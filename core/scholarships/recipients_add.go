package scholarships

import (
	"context"
	"fmt"
	"slices"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/internal/check"
	"laurel/core/internal/records"
	"laurel/core/scalar"
	"laurel/ports"
)

const maxNewRecipients = 5000

// NewRecipients gives a scholarship to many students, at its amount.
type NewRecipients struct {
	StudentIDs []string `json:"student_ids" example:"[\"2016011067\"]" doc:"One that is listed twice counts once."`
	DryRun     bool     `json:"dry_run,omitempty" example:"-"`
}

// AddedRecipients is who got a scholarship or, in a dry run, would get it.
type AddedRecipients struct {
	Created    int            `json:"created" example:"1"`
	Recipients []NewRecipient `json:"recipients"`
}

// NewRecipient is one of AddedRecipients.
type NewRecipient struct {
	UserID      int64    `json:"user_id"`
	StudentID   string   `json:"student_id" example:"2016011067"`
	StudentName string   `json:"student_name" example:"张三"`
	ApplyID     int64    `json:"apply_id,omitempty" doc:"Left out in a dry run."`
	OtherAwards []string `json:"other_awards,omitempty" example:"-" doc:"A warning: the names of the other scholarships of this year that the student has."`
}

// AddRecipients awards a scholarship to all of the students, or to none.
func (s *Service) AddRecipients(ctx context.Context, actor access.Actor, scholarshipID int64, input NewRecipients) (AddedRecipients, error) {
	if err := s.env.Guard.Require(actor, Allocate); err != nil {
		return AddedRecipients{}, err
	}
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (none AddedRecipients, _ error) {
		fund, err := scholarships.Get(tx, scholarshipID)
		if err != nil {
			return none, err
		}
		userIDs, err := identify(tx, input.StudentIDs)
		if err != nil {
			return none, err
		}
		grants := make([]Grant, len(userIDs))
		for i, id := range userIDs {
			grants[i] = Grant{UserID: id, Allocation: Allocation{ScholarshipID: fund.ID}}
		}
		added, err := s.describeRecipients(tx, fund, userIDs)
		if err != nil {
			return none, err
		}
		if input.DryRun {
			_, _, err := s.draft(tx, grants)
			return added, err
		}
		made, err := s.Give(tx, grants)
		for i, a := range made {
			added.Recipients[i].ApplyID = a.ID
		}
		return added, err
	})
}

// identify returns the users' ids, or names every student id that nobody has.
func identify(tx *records.Tx, given []string) (userIDs []int64, err error) {
	var problems fault.Problems
	if len(given) == 0 {
		problems.Missing("student_ids")
	}
	if check.Count(&problems, "student_ids", len(given), maxNewRecipients); len(problems) > 0 {
		return nil, problems.Err()
	}
	studentIDs := make([]string, len(given))
	for i, typed := range given {
		studentIDs[i] = scalar.Plain(scalar.Visible(typed))
	}
	known, err := accounts.IDsOf(tx, studentIDs)
	if err != nil {
		return nil, err
	}
	seen := map[int64]bool{}
	for i, studentID := range studentIDs {
		switch id := known[studentID]; {
		case id == 0:
			problems.Add(fault.MissingResource, fmt.Sprint("student_ids.", i), "nobody has the student id %q", "没有学号为 %q 的用户", fault.Excerpt(studentID))
		case !seen[id]:
			seen[id], userIDs = true, append(userIDs, id)
		}
	}
	return userIDs, problems.Err()
}

func (s *Service) describeRecipients(tx *records.Tx, fund Scholarship, userIDs []int64) (AddedRecipients, error) {
	people, err := s.accounts.LoadMany(tx, userIDs)
	if err != nil {
		return AddedRecipients{}, err
	}
	others, err := otherAwards(tx, fund, userIDs)
	added := AddedRecipients{Created: len(userIDs)}
	for _, id := range userIDs {
		added.Recipients = append(added.Recipients, NewRecipient{UserID: id, StudentID: people[id].StudentID, StudentName: people[id].Name, OtherAwards: others[id]})
	}
	return added, err
}

// OtherAwards names, by user, the other scholarships of a scholarship's year that they have.
func (s *Service) OtherAwards(ctx context.Context, actor access.Actor, fund Scholarship, userIDs []int64) (map[int64][]string, error) {
	if err := s.env.Guard.Require(actor, Allocate); err != nil {
		return nil, err
	}
	return otherAwards(s.env.DB.View(ctx), fund, userIDs)
}

func otherAwards(tx *records.Tx, fund Scholarship, userIDs []int64) (map[int64][]string, error) {
	all, err := shownAwards(tx, ports.In("user_id", userIDs))
	names := map[int64][]string{}
	for _, a := range slices.DeleteFunc(all, func(a Award) bool { return a.Year != fund.Year || a.ScholarshipID == fund.ID }) {
		names[a.UserID] = append(names[a.UserID], a.Name)
	}
	return names, err
}

package years

import (
	"context"
	"slices"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/check"
	"laurel/core/internal/records"
	"laurel/core/scalar"
	"laurel/core/scholarships"
)

// ScholarshipAction is something that can be done to many scholarships at once.
type ScholarshipAction string

// The actions.
const (
	SetLetterDeadline  ScholarshipAction = "reschedule"
	DeleteScholarships ScholarshipAction = "delete"
)

// Values lists the valid values.
func (ScholarshipAction) Values() []ScholarshipAction {
	return []ScholarshipAction{SetLetterDeadline, DeleteScholarships}
}

// ScholarshipsChange asks for one thing to be done to many scholarships.
type ScholarshipsChange struct {
	Action         ScholarshipAction `json:"action" example:"reschedule"`
	ScholarshipIDs []int64           `json:"scholar_ids"`
	LetterDeadline scalar.Time       `json:"letter_deadline,omitempty" doc:"For reschedule."`
	DryRun         bool              `json:"dry_run,omitempty" doc:"Checks, and changes nothing."`
}

// ChangeScholarships changes or deletes some of a year's scholarships, all or none.
// It returns them as they were before.
func (s *Service) ChangeScholarships(ctx context.Context, actor access.Actor, year string, in ScholarshipsChange) ([]scholarships.Scholarship, error) {
	if err := s.env.Guard.Require(actor, scholarships.WriteScholarships); err != nil {
		return nil, err
	}
	return records.DoOrPreview(ctx, s.env.DB, actor, in.DryRun, func(tx *records.Tx) ([]scholarships.Scholarship, error) {
		all, err := s.scholarships.LoadYear(tx, scalar.Plain(year))
		if err != nil {
			return nil, err
		}
		var problems fault.Problems
		check.RequiredOneOf(&problems, "action", in.Action)
		if check.Required(&problems, "scholar_ids", len(in.ScholarshipIDs)); in.Action == SetLetterDeadline {
			check.Required(&problems, "letter_deadline", in.LetterDeadline)
		}
		funds := chosen(&problems, "scholar_ids", in.ScholarshipIDs, all, fundID)
		if len(problems) > 0 {
			return nil, problems.Err()
		}
		return funds, s.changeAll(tx, funds, in)
	})
}

func (s *Service) changeAll(tx *records.Tx, funds []scholarships.Scholarship, in ScholarshipsChange) error {
	edit := func(fund *scholarships.ScholarshipInput) { fund.LetterDeadline = in.LetterDeadline }
	if in.Action == DeleteScholarships {
		// Those that exclude each other would keep each other from being deleted.
		edit = func(fund *scholarships.ScholarshipInput) {
			fund.ExclusiveWith = slices.DeleteFunc(fund.ExclusiveWith, func(id int64) bool { return slices.Contains(in.ScholarshipIDs, id) })
		}
	}
	for _, fund := range funds {
		if _, err := s.scholarships.Change(tx, fund.ID, edit); err != nil {
			return refusalFor(fund.Name, err)
		}
	}
	if in.Action != DeleteScholarships {
		return nil
	}
	for _, fund := range funds {
		if err := s.scholarships.Remove(tx, fund.ID); err != nil {
			return refusalFor(fund.Name, err)
		}
	}
	return nil
}

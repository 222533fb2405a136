package honors

import (
	"cmp"
	"context"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/forms"
	"laurel/core/internal/check"
	"laurel/core/internal/records"
)

const (
	// maxAtOnce is how many honors one request applies for.
	maxAtOnce = 50
	// maxCopiedBytes bounds its copies of the answers, which are all in one commit.
	maxCopiedBytes = 4 << 20
)

// NewApplications applies for several honors that share a form.
type NewApplications struct {
	HonorIDs []int64       `json:"honor_ids"`
	FillID   int64         `json:"fill_id,omitempty" doc:"A fill of the honors' form; a draft will do if it is complete."`
	Answers  forms.Answers `json:"fill_content,omitempty" example:"-" doc:"Instead of fill_id."`
}

// load checks the input, and returns its honors with the user's own deadlines.
func (in NewApplications) load(tx *records.Tx, userID int64) ([]Honor, error) {
	var problems fault.Problems
	validateAnswers(&problems, in.FillID, in.Answers)
	check.Required(&problems, "honor_ids", len(in.HonorIDs))
	ids := check.IDs(&problems, "honor_ids", in.HonorIDs, maxAtOnce)
	if err := cmp.Or(tx.Exists(&problems, "honor_ids", Collection, ids...), problems.Err()); err != nil {
		return nil, err
	}
	sought := make([]Honor, len(ids))
	for i, id := range ids {
		h, err := honorFor(tx, id, userID)
		if err != nil {
			return nil, err
		}
		if sought[i] = h; h.FormID != sought[0].FormID {
			problems.Add(fault.Custom, "honor_ids", "%s and %s have different forms, so apply for them separately", "%s和%s使用不同的申请表，请分别申请", sought[0].Name, h.Name)
		}
	}
	return sought, problems.Err()
}

// ApplyMany hands in an application for each of several honors, all or none. Each
// gets a fill of its own, so that one can be changed without the others.
func (s *Service) ApplyMany(ctx context.Context, actor access.Actor, userID int64, input NewApplications) ([]Application, error) {
	if err := s.env.Guard.Require(actor, Apply, actor.Self(userID)); err != nil {
		return nil, err
	}
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) ([]Application, error) {
		sought, err := input.load(tx, userID)
		if err != nil {
			return nil, err
		}
		student, err := s.accounts.Load(tx, userID)
		if err != nil {
			return nil, err
		}
		for _, h := range sought {
			if err := s.requireMayApply(tx, student, h); err != nil {
				return nil, err
			}
		}
		source, err := s.handIn(tx, userID, sought[0].FormID, input.FillID, input.Answers)
		if err != nil {
			return nil, err
		}
		if size := source.Answers.Size(); size*len(sought) > maxCopiedBytes {
			return nil, fault.ErrTooLarge.Because("Each application gets a copy of the answers, and one request copies at most %d MiB. Apply for %d honors at a time.",
				"每份申请各有一份填写内容的副本，一次最多复制 %d MiB。请每次申请不超过 %d 项荣誉。", maxCopiedBytes>>20, maxCopiedBytes/size)
		}
		handedIn := make([]Application, len(sought))
		for i, h := range sought {
			fill := source
			if i > 0 || input.FillID != 0 {
				if fill, err = s.forms.Copy(tx, source.ID); err != nil {
					return nil, err
				}
			}
			a, err := insertApplication(tx, student, h, fill)
			if err != nil {
				return nil, err
			}
			handedIn[i] = s.show(actor, a, h)
		}
		return handedIn, nil
	})
}

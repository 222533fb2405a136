package honors

import (
	"context"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/forms"
	"laurel/core/internal/check"
	"laurel/core/internal/records"
)

// Mend gives the same new answers to several of the actor's returned applications,
// all or none. Changing an application's fill mends it too, one at a time.
func (s *Service) Mend(ctx context.Context, actor access.Actor, honorIDs []int64, answers forms.Answers) error {
	if err := s.env.Guard.Require(actor, forms.UpdateFill, actor.Self(actor.ID)); err != nil {
		return err
	}
	var problems fault.Problems
	honorIDs = check.IDs(&problems, "honor_ids", honorIDs, maxAtOnce)
	if err := problems.Err(); err != nil {
		return err
	}
	return s.env.DB.Run(ctx, actor, func(tx *records.Tx) error {
		for _, honorID := range honorIDs {
			if err := s.mend(tx, actor.ID, honorID, answers); err != nil {
				return err
			}
		}
		return nil
	})
}

func (s *Service) mend(tx *records.Tx, userID, honorID int64, answers forms.Answers) error {
	a, h, err := loadApplication(tx, userID, honorID)
	if err != nil {
		return err
	}
	if a.Screened != Returned {
		return errNotReturned.Because("Your application for %s is no longer returned, so it needs no mending.", "您的%s申请已不处于退回状态，无需修改。", h.Name)
	}
	if _, err := s.forms.Rewrite(tx, userID, a.FillID, answers); err != nil {
		return err
	}
	if a, err = applications.Get(tx, a.ID); err == nil && a.Screened == Returned {
		err = fault.ErrInvalid.Because("These are the answers that were returned for %s. Change what the comment asks for.",
			"填写内容与%s被退回时相同，请按退回意见修改后再提交。", h.Name)
	}
	return err
}

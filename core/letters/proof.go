package letters

import (
	"context"

	"laurel/core/access"
	"laurel/core/content"
	"laurel/core/forms"
	"laurel/core/scholarships"
)

// Proof prints a winner's own letter as it would be with these answers, which
// may be incomplete. Nothing is handed in.
func (s *Service) Proof(ctx context.Context, actor access.Actor, scholarshipID int64, answers forms.Answers) (content.Download, error) {
	if err := s.env.Guard.Require(actor, scholarships.WriteLetter, actor.Self(actor.ID)); err != nil {
		return content.Download{}, err
	}
	tx := s.env.DB.View(ctx)
	if _, err := s.from.Scholarships.LoadAward(tx, actor.ID, scholarshipID); err != nil {
		return content.Download{}, err
	}
	fund, err := s.from.Scholarships.LoadScholarship(tx, scholarshipID)
	if err != nil {
		return content.Download{}, err
	}
	paper, err := s.from.Forms.Trial(tx, actor.ID, fund.FormID, answers)
	if err != nil {
		return content.Download{}, err
	}
	return s.printPaper(tx, paper, subjectOf(fund))
}

package letters

import (
	"context"

	"laurel/core/access"
	"laurel/core/content"
	"laurel/core/forms"
	"laurel/core/internal/records"
	"laurel/core/scholarships"
)

// Proof prints a winner's own letter as it would be with these answers, which
// may be incomplete. Nothing is handed in.
func (s *Service) Proof(ctx context.Context, actor access.Actor, scholarshipID int64, answers forms.Answers) (content.Download, error) {
	tx := s.env.DB.View(ctx)
	paper, fund, err := s.trial(tx, actor, scholarshipID, answers)
	if err != nil {
		return content.Download{}, err
	}
	return s.printPaper(tx, paper, subjectOf(fund))
}

func (s *Service) trial(tx *records.Tx, actor access.Actor, scholarshipID int64, answers forms.Answers) (paper forms.Paper, fund scholarships.Scholarship, err error) {
	if err := s.env.Guard.Require(actor, scholarships.WriteLetter, actor.Self(actor.ID)); err != nil {
		return paper, fund, err
	}
	if _, err := s.from.Scholarships.LoadAward(tx, actor.ID, scholarshipID); err != nil {
		return paper, fund, err
	}
	if fund, err = s.from.Scholarships.LoadScholarship(tx, scholarshipID); err != nil {
		return paper, fund, err
	}
	paper, err = s.from.Forms.Trial(tx, actor.ID, fund.FormID, answers)
	return paper, fund, err
}

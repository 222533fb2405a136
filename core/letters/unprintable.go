package letters

import (
	"context"
	"slices"
	"strings"

	"laurel/core/access"
	"laurel/core/forms"
	"laurel/core/internal/records"
	"laurel/core/scholarships"
	"laurel/ports"
)

// UnprintableLetter is a letter with characters that no font has.
type UnprintableLetter struct {
	UserID      int64
	StudentName string
	Characters  []rune
}

// UnprintableLetters finds, without printing them, a scholarship's letters that would show boxes.
// With user ids, it looks only at the letters of those winners.
func (s *Service) UnprintableLetters(ctx context.Context, actor access.Actor, scholarshipID int64, userIDs ...int64) ([]UnprintableLetter, error) {
	if err := s.env.Guard.Require(actor, scholarships.ListRecipients); err != nil {
		return nil, err
	}
	tx := s.env.DB.View(ctx)
	fund, err := s.from.Scholarships.LoadScholarship(tx, scholarshipID)
	if err != nil {
		return nil, err
	}
	recipients, err := s.from.Scholarships.LoadRecipients(tx, fund.ID)
	if err != nil {
		return nil, err
	}
	recipients = slices.DeleteFunc(recipients, func(r scholarships.Recipient) bool {
		return r.FillID == 0 || (userIDs != nil && !slices.Contains(userIDs, r.UserID))
	})
	papers, err := s.from.Forms.LoadPapers(tx, records.IDs(recipients, func(r scholarships.Recipient) int64 { return r.FillID }))
	var found []UnprintableLetter
	for _, r := range recipients {
		if characters := s.unprintable(papers[r.FillID], r.StudentName, r.Class, fund.Name, fund.Donor); characters != nil {
			found = append(found, UnprintableLetter{UserID: r.UserID, StudentName: r.StudentName, Characters: characters})
		}
	}
	return found, err
}

// UnprintableInProof returns the characters that Proof would print as boxes.
func (s *Service) UnprintableInProof(ctx context.Context, actor access.Actor, scholarshipID int64, answers forms.Answers) ([]rune, error) {
	tx := s.env.DB.View(ctx)
	paper, fund, err := s.trial(tx, actor, scholarshipID, answers)
	if err != nil {
		return nil, err
	}
	author, err := s.from.Accounts.Load(tx, actor.ID)
	return s.unprintable(paper, author.Name, author.Class, fund.Name, fund.Donor), err
}

// unprintable finds nothing on a form that is not printed, or with a renderer that cannot tell.
func (s *Service) unprintable(paper forms.Paper, texts ...string) []rune {
	checker, ok := s.renderer.(ports.FontChecker)
	if !ok || paper.Latest.TemplateID == 0 {
		return nil
	}
	for _, answer := range answersOf(paper) {
		texts = append(texts, answer.Heading, answer.Text)
	}
	return checker.Unprintable(strings.Join(texts, "\n"))
}

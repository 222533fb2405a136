package letters

import (
	"cmp"
	"errors"
	"slices"

	"laurel/core/access"
	"laurel/core/internal/records"
	"laurel/core/letterhead"
	"laurel/core/scholarships"
	"laurel/ports/printout"
)

// yearsLetters is the Gather of thank-you letters.
func (s *Service) yearsLetters(tx *records.Tx, _ access.Actor, order Order) ([]Item, error) {
	funds, err := s.from.Scholarships.LoadYear(tx, order.Year)
	if err != nil {
		return nil, err
	}
	var all []Item
	for _, fund := range funds {
		items, err := s.lettersOf(tx, fund)
		all = append(all, items...)
		if err = cmp.Or(err, RequirePrintable(len(all))); err != nil {
			return nil, err
		}
	}
	return all, nil
}

// lettersOf lists a scholarship's winners by student id. Returned letters are not printed.
func (s *Service) lettersOf(tx *records.Tx, fund scholarships.Scholarship) ([]Item, error) {
	recipients, err := s.from.Scholarships.LoadRecipients(tx, fund.ID)
	if err != nil {
		return nil, err
	}
	slices.SortFunc(recipients, func(a, b scholarships.Recipient) int { return cmp.Compare(a.StudentID, b.StudentID) })
	layout, noLayout := s.layoutFor(tx, fund.FormID)
	if noLayout != nil && !errors.Is(noLayout, errNoTemplate) {
		return nil, noLayout
	}
	var head *printout.Letterhead
	if noLayout == nil {
		if head, err = s.from.Letterhead.ForLayout(tx, layout); err != nil {
			return nil, err
		}
	}
	papers, err := s.from.Forms.LoadPapers(tx, records.IDs(recipients, func(r scholarships.Recipient) int64 { return r.FillID }))
	items := make([]Item, len(recipients))
	for i, r := range recipients {
		items[i] = Item{StudentID: r.StudentID, Name: r.StudentName, Class: r.Class, Award: fund.Name, letterState: r.LetterState}
		if r.LetterState != scholarships.Submitted && r.LetterState != scholarships.Accepted {
			continue
		}
		if items[i].failure = noLayout; noLayout == nil {
			who, paper := student{name: r.StudentName, studentID: r.StudentID, class: r.Class}, papers[r.FillID]
			items[i].Piece = letterhead.Dress(s.pieceOf(layout, who, subjectOf(fund), paper.UpdatedAt, answersOf(paper)), head)
		}
	}
	return items, err
}

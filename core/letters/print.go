package letters

import (
	"context"

	"laurel/core/access"
	"laurel/core/content"
	"laurel/core/forms"
	"laurel/core/internal/printer"
	"laurel/core/internal/records"
	"laurel/core/letterhead"
	"laurel/core/scholarships"
	"laurel/ports"
)

// download prints a piece on the letterhead.
func (s *Service) download(tx *records.Tx, piece ports.Piece) (content.Download, error) {
	head, err := s.from.Letterhead.ForLayout(tx, piece.Layout)
	if err != nil {
		return content.Download{}, err
	}
	return printer.Download(tx.Context(), s.renderer, letterhead.Dress(piece, head))
}

// LetterPDF prints a winner's thank-you letter.
func (s *Service) LetterPDF(ctx context.Context, actor access.Actor, userID, scholarshipID int64) (content.Download, error) {
	fill, err := s.from.Scholarships.Letter(ctx, actor, userID, scholarshipID)
	if err != nil {
		return content.Download{}, err
	}
	tx := s.env.DB.View(ctx)
	fund, err := s.from.Scholarships.LoadScholarship(tx, scholarshipID)
	if err != nil {
		return content.Download{}, err
	}
	return s.printFill(tx, fill.ID, subjectOf(fund))
}

func subjectOf(fund scholarships.Scholarship) subject {
	return subject{name: fund.Name, year: fund.Year, donor: fund.Donor}
}

func (s *Service) printFill(tx *records.Tx, fillID int64, what subject) (content.Download, error) {
	papers, err := s.from.Forms.LoadPapers(tx, []int64{fillID})
	if err != nil {
		return content.Download{}, err
	}
	return s.printPaper(tx, papers[fillID], what)
}

func (s *Service) printPaper(tx *records.Tx, paper forms.Paper, what subject) (content.Download, error) {
	layout, err := s.layoutFor(tx, paper.Form.ID)
	if err != nil {
		return content.Download{}, err
	}
	author, err := s.from.Accounts.Load(tx, paper.UserID)
	if err != nil {
		return content.Download{}, err
	}
	who := student{name: author.Name, studentID: author.StudentID, class: author.Class}
	return s.download(tx, s.pieceOf(layout, who, what, paper.UpdatedAt, answersOf(paper)))
}

// Preview prints a made-up letter with a template.
func (s *Service) Preview(ctx context.Context, actor access.Actor, id int64) (content.Download, error) {
	t, err := s.Template(ctx, actor, id)
	if err != nil {
		return content.Download{}, err
	}
	tx := s.env.DB.View(ctx)
	layout, err := s.layoutOf(tx, t)
	if err != nil {
		return content.Download{}, err
	}
	piece := withSampleCertificate(s.sample(layout, tx.Now))
	if layout.Stock == stockApplication {
		piece.Document = sampleSheet(piece)
	}
	return s.download(tx, piece)
}

// PreviewLetterhead prints a made-up letter in a stock layout, with what edit makes
// of the letterhead. Nothing is stored.
func (s *Service) PreviewLetterhead(ctx context.Context, actor access.Actor, stock string, edit func(*letterhead.Letterhead)) (content.Download, error) {
	tx := s.env.DB.View(ctx)
	tried, err := s.from.Letterhead.Try(tx, actor, edit)
	if err != nil {
		return content.Download{}, err
	}
	layout, err := printer.Stock(s.renderer, stock)
	if err != nil {
		return content.Download{}, err
	}
	head, err := s.from.Letterhead.Printable(tx, tried.For(layout))
	if err != nil {
		return content.Download{}, err
	}
	return printer.Download(ctx, s.renderer, letterhead.Dress(s.sample(layout, tx.Now), head))
}

// ScholarshipLetters prints all of a scholarship's letters but the returned ones.
func (s *Service) ScholarshipLetters(ctx context.Context, actor access.Actor, id int64, format Format) (content.Download, error) {
	if err := s.env.Guard.Require(actor, PrintMany); err != nil {
		return content.Download{}, err
	}
	tx := s.env.DB.View(ctx)
	fund, err := s.from.Scholarships.LoadScholarship(tx, id)
	if err != nil {
		return content.Download{}, err
	}
	if _, err := s.layoutFor(tx, fund.FormID); err != nil {
		return content.Download{}, err
	}
	items, err := s.lettersOf(tx, fund)
	if err != nil {
		return content.Download{}, err
	}
	return s.PrintAll(ctx, ThankLetters, fund.Year+" "+fund.Name, format, items)
}

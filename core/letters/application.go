package letters

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/content"
	"laurel/core/fault"
	"laurel/core/forms"
	"laurel/core/honors"
	"laurel/core/internal/printer"
	"laurel/core/internal/records"
	"laurel/core/letterhead"
	"laurel/core/scalar"
	"laurel/ports"
	"laurel/ports/printout"
)

// stockApplication is the key of the stock template that prints the sheet for signing.
const stockApplication = "application"

// What the applications of one batch may come to, since it holds them all.
const (
	maxApplications  = 5000
	maxAnswerBytes   = 32 << 20
	maxPortraitBytes = 64 << 20
)

// SheetOptions say how an application is printed.
type SheetOptions struct {
	// Language is that of the stock sheet; that of the honor's name if empty.
	Language fault.Language
	// Stock asks for the stock sheet, whatever template the form has or lacks.
	Stock bool
}

// ApplicationPDF prints a user's application for an honor by its form's template.
func (s *Service) ApplicationPDF(ctx context.Context, actor access.Actor, userID, honorID int64) (content.Download, error) {
	return s.ApplicationAs(ctx, actor, userID, honorID, SheetOptions{})
}

// ApplicationAs is ApplicationPDF with options.
func (s *Service) ApplicationAs(ctx context.Context, actor access.Actor, userID, honorID int64, options SheetOptions) (content.Download, error) {
	tx := s.env.DB.View(ctx)
	if err := accounts.RequireWithin(tx, s.env.Guard, actor, PrintApplication, userID); err != nil {
		return content.Download{}, err
	}
	submission, err := s.from.Honors.LoadSubmission(tx, userID, honorID)
	if err != nil {
		return content.Download{}, err
	}
	items, err := s.applications(tx, actor, []honors.Submission{submission}, options.Language, func(formID int64) (*ports.Layout, error) {
		if options.Stock {
			return printer.Stock(s.renderer, stockApplication)
		}
		return s.layoutFor(tx, formID)
	})
	if err != nil {
		return content.Download{}, err
	}
	return printer.Download(ctx, s.renderer, items[0].Piece)
}

// manyApplications is the Gather of applications. A form with no template gets the stock sheet.
func (s *Service) manyApplications(tx *records.Tx, actor access.Actor, order Order) ([]Item, error) {
	submissions, err := s.from.Honors.LoadSubmissions(tx, actor, order.Year, order.HonorID)
	if err != nil {
		return nil, err
	}
	if len(submissions) > maxApplications {
		return nil, refusal(fault.ErrTooLarge)
	}
	size, err := forms.AnswerBytes(tx, fillIDsOf(submissions), maxAnswerBytes)
	if err != nil {
		return nil, err
	}
	if size > maxAnswerBytes {
		return nil, refusal(fault.ErrTooLarge)
	}
	stock, err := printer.Stock(s.renderer, stockApplication)
	if err != nil {
		return nil, err
	}
	items, err := s.applications(tx, actor, submissions, order.Language, func(formID int64) (*ports.Layout, error) {
		layout, err := s.layoutFor(tx, formID)
		if errors.Is(err, errNoTemplate) || (err == nil && layout.Stock == stockApplication) {
			return stock, nil // one pointer, so that they print in one run
		}
		return layout, err
	})
	slices.SortStableFunc(items, func(a, b Item) int {
		return cmp.Or(scalar.CompareNames(a.Class, b.Class), cmp.Compare(a.StudentID, b.StudentID))
	})
	return items, err
}

// applications makes an item of each submission, with what the actor may know of it.
func (s *Service) applications(
	tx *records.Tx, actor access.Actor, submissions []honors.Submission, language fault.Language, layoutOf func(formID int64) (*ports.Layout, error),
) ([]Item, error) {
	papers, err := s.from.Forms.LoadPapers(tx, fillIDsOf(submissions))
	if err != nil {
		return nil, err
	}
	people, err := s.from.Accounts.LoadMany(tx, slices.Concat(
		records.IDs(submissions, func(one honors.Submission) int64 { return one.UserID }),
		records.IDs(submissions, func(one honors.Submission) int64 { return one.PassedBy })))
	if err != nil {
		return nil, err
	}
	written, err := s.from.Letterhead.Load(tx)
	if err != nil {
		return nil, err
	}
	layoutOf = memoize(layoutOf)
	headIn := memoize(func(language fault.Language) (*printout.Letterhead, error) {
		return s.from.Letterhead.Printable(tx, written.In(language))
	})
	portraitOf := s.portraits(tx)

	var items []Item
	for _, submission := range submissions {
		paper, found := papers[submission.FillID]
		if !found {
			return nil, fault.ErrNotFound.Because("The application has just been withdrawn.", "申请刚刚被撤回。")
		}
		form := s.sheetFor(actor, submission, people, paper)
		form.language = cmp.Or(language, fault.LanguageOf(submission.HonorName))
		layout, noLayout := layoutOf(paper.Form.ID)
		head, err := headIn(form.language)
		if err = cmp.Or(noLayout, err); err != nil {
			return nil, err
		}
		who := student{name: form.student.Name, studentID: form.student.StudentID, class: form.student.Class}
		piece := letterhead.Dress(s.pieceOf(layout, who, form.honor, paper.UpdatedAt, answersOf(paper)), head)
		if piece.Document = (&printout.Document{NewSheet: true}); layout.Stock == stockApplication {
			if form.photo, err = portraitOf(submission.UserID); err != nil {
				return nil, err
			}
			piece.Document = form.document(form.answers(paper))
		}
		items = append(items, Item{StudentID: who.studentID, Name: who.name, Class: who.class, Award: submission.HonorName, Piece: piece})
	}
	return items, nil
}

func fillIDsOf(submissions []honors.Submission) []int64 {
	return records.IDs(submissions, func(one honors.Submission) int64 { return one.FillID })
}

// portraits loads each user's once, until they come to too much.
func (s *Service) portraits(tx *records.Tx) func(userID int64) ([]byte, error) {
	size := 0
	return memoize(func(userID int64) ([]byte, error) {
		portrait, err := s.from.Accounts.LoadPortrait(tx, userID)
		if size += len(portrait); size > maxPortraitBytes {
			return nil, refusal(fault.ErrTooLarge)
		}
		return portrait, err
	})
}

// sheetFor leaves out the record for one who may only export, and the recommendation
// for all who could not read it elsewhere, and for the student.
func (s *Service) sheetFor(actor access.Actor, submission honors.Submission, people map[int64]accounts.User, paper forms.Paper) sheet {
	applicant := people[submission.UserID]
	counselor := actor.Counselor(applicant.Class)
	form := sheet{
		honor: subject{name: submission.HonorName, year: submission.HonorYear}, student: applicant, written: paper.UpdatedAt.In(s.env.Zone),
		withRecord: s.env.Guard.Allows(actor, PrintApplication, actor.Self(applicant.ID), counselor),
	}
	if submission.Passed.State == honors.Passed && actor.ID != applicant.ID && s.env.Guard.Allows(actor, honors.ScreenApplications, counselor) {
		form.recommendation, form.passedBy, form.passedOn = submission.Passed.Comment, people[submission.PassedBy].Name, submission.Passed.GivenAt.In(s.env.Zone)
	}
	return form
}

// memoize loads each value once.
func memoize[K comparable, V any](load func(K) (V, error)) func(K) (V, error) {
	known := map[K]V{}
	return func(key K) (V, error) {
		if value, ok := known[key]; ok {
			return value, nil
		}
		value, err := load(key)
		if err == nil {
			known[key] = value
		}
		return value, err
	}
}

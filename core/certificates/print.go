package certificates

import (
	"cmp"
	"context"
	"strings"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/content"
	"laurel/core/fault"
	"laurel/core/internal/check"
	"laurel/core/internal/printer"
	"laurel/core/internal/records"
	"laurel/core/letterhead"
	"laurel/core/letters"
	"laurel/ports"
	"laurel/ports/printout"
)

// Options say how certificates are printed.
type Options struct {
	// Language is that of the awards' names unless given.
	Language fault.Language
	// TextOnly is for bought certificate paper.
	TextOnly bool
}

// design is all that the certificates of one printing share.
type design struct {
	*Service
	options   Options
	head      letterhead.Letterhead
	printable *printout.Letterhead
	layout    *ports.Layout
}

func (s *Service) designOf(tx *records.Tx, head letterhead.Letterhead, options Options) (d design, err error) {
	var problems fault.Problems
	if check.OneOf(&problems, "language", options.Language); len(problems) > 0 {
		return d, problems.As(fault.ErrBadQuery)
	}
	d = design{Service: s, options: options, head: head.In(options.Language)}
	if head.CertificateTemplateID != 0 {
		d.layout, err = s.from.Letters.LoadLayout(tx, head.CertificateTemplateID)
	} else {
		d.layout, err = printer.Stock(s.renderer, printout.CertificateLayout)
	}
	if err == nil {
		d.printable, err = s.from.Letterhead.Printable(tx, d.head)
	}
	return d, err
}

func (d design) item(w win, c certificate) letters.Item {
	item := letters.Item{StudentID: w.studentID, Name: w.student, Class: w.class, Award: w.name}
	piece := d.from.Letters.PieceOf(d.layout, item, w.year, w.donor, c.Dated)
	piece.Certificate = d.word(w, c, d.head, d.options)
	item.Piece = letterhead.Dress(piece, d.printable)
	return item
}

// items issues the certificates of some wins, unless there is nothing to print them with.
func (s *Service) items(tx *records.Tx, actor access.Actor, wins []win, options Options) ([]letters.Item, error) {
	if err := letters.RequirePrintable(len(wins)); err != nil {
		return nil, err
	}
	head, err := s.from.Letterhead.Load(tx)
	if err != nil {
		return nil, err
	}
	options.Language = cmp.Or(options.Language, languageOf(wins))
	d, err := s.designOf(tx, head, options)
	if err != nil {
		return nil, err
	}
	numbered, err := s.issue(tx.Context(), actor, wins)
	items := make([]letters.Item, len(numbered))
	for i, c := range numbered {
		items[i] = d.item(wins[i], c)
	}
	return items, err
}

// PDF prints a user's certificate.
func (s *Service) PDF(ctx context.Context, actor access.Actor, userID int64, award Award, options Options) (content.Download, error) {
	if err := s.env.Guard.Require(actor, Print, actor.Self(userID)); err != nil {
		return content.Download{}, err
	}
	tx := s.env.DB.View(ctx)
	o, err := s.loadOffer(tx, award)
	if err = cmp.Or(err, accounts.Require(tx, userID)); err != nil {
		return content.Download{}, err
	}
	w, stands, err := s.findWin(tx, o, userID)
	if err != nil {
		return content.Download{}, err
	}
	if !stands { // in the same words for a result that is held, whichever it is
		return content.Download{}, errNotWon.Because("A certificate is for a winner of %s, once the result is published.", "%s的结果公布后，获奖者才有证书。", o.name)
	}
	items, err := s.items(tx, actor, []win{w}, options)
	if err != nil {
		return content.Download{}, err
	}
	return printer.Download(ctx, s.renderer, items[0].Piece)
}

// AllPDF prints the certificates of an honor or a scholarship as one file, by class and student id.
func (s *Service) AllPDF(ctx context.Context, actor access.Actor, award Award, options Options) (content.Download, error) {
	if err := s.env.Guard.Require(actor, PrintMany); err != nil {
		return content.Download{}, err
	}
	o, items, err := s.itemsOf(s.env.DB.View(ctx), actor, award, options)
	if err != nil {
		return content.Download{}, err
	}
	if len(items) == 0 {
		return content.Download{}, errNotWon.Because("%s has no winner yet whose result is published.", "%s还没有已公布的获奖者。", o.name)
	}
	name := strings.Join([]string{o.year, o.name, cmp.Or(options.Language, fault.LanguageOf(o.name)).Say("certificates", "证书")}, " ")
	return s.from.Letters.PrintAll(ctx, letters.Certificates, name, letters.PDF, items)
}

func (s *Service) itemsOf(tx *records.Tx, actor access.Actor, award Award, options Options) (offer, []letters.Item, error) {
	o, err := s.loadOffer(tx, award)
	if err != nil {
		return o, nil, err
	}
	wins, err := s.winsOf(tx, o)
	if err != nil {
		return o, nil, err
	}
	items, err := s.items(tx, actor, wins, options)
	return o, items, err
}

// gather is the letters.Gather of certificates.
func (s *Service) gather(tx *records.Tx, actor access.Actor, order letters.Order) ([]letters.Item, error) {
	options := Options{Language: order.Language, TextOnly: order.TextOnly}
	if order.HonorID != 0 {
		_, items, err := s.itemsOf(tx, actor, Award{HonorID: order.HonorID}, options)
		return items, err
	}
	wins, err := s.winsOfYear(tx, order.Year)
	if err != nil {
		return nil, err
	}
	return s.items(tx, actor, wins, options)
}

func (s *Service) thisYear(tx *records.Tx) string { return tx.Now.In(s.env.Zone).Format("2006") }

// Preview prints a made-up certificate with what edit makes of the letterhead. Nothing is stored.
func (s *Service) Preview(ctx context.Context, actor access.Actor, edit func(*letterhead.Letterhead), options Options) (content.Download, error) {
	tx := s.env.DB.View(ctx)
	head, err := s.from.Letterhead.Try(tx, actor, edit)
	if err != nil {
		return content.Download{}, err
	}
	options.Language = cmp.Or(options.Language, fault.LanguageOf(head.Department))
	d, err := s.designOf(tx, head, options)
	if err != nil {
		return content.Download{}, err
	}
	say, year := options.Language.Say, s.thisYear(tx)
	sample := win{offer: offer{name: say("Sample Award for Excellence", "示例学业优秀奖"), year: year}, student: say("Sample Student", "示例学生"), studentID: "2016000000"}
	unissued := certificate{Number: number(year, 0), Code: strings.Repeat("X", codeLength), Dated: tx.Now}
	return printer.Download(ctx, s.renderer, d.item(sample, unissued).Piece)
}

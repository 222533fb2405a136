package letterhead

import (
	"cmp"
	"context"
	"strings"

	"laurel/core/content"
	"laurel/core/fault"
	"laurel/core/internal/printer"
	"laurel/core/internal/records"
	"laurel/ports"
	"laurel/ports/printout"
)

// englishLetter is the key of the one stock layout that is always in English.
const englishLetter = "letter-en"

// ForPrint returns the letterhead as a renderer takes it, or nil if there is none.
// Load it once for many pieces, since those of a run must share the pointer.
func (s *Service) ForPrint(tx *records.Tx) (*printout.Letterhead, error) {
	l, err := s.Load(tx)
	if err != nil {
		return nil, err
	}
	return s.Printable(tx, l)
}

// ForLayout is ForPrint in the language of a layout.
func (s *Service) ForLayout(tx *records.Tx, layout *ports.Layout) (*printout.Letterhead, error) {
	l, err := s.Load(tx)
	if err != nil {
		return nil, err
	}
	return s.Printable(tx, l.For(layout))
}

// For returns the letterhead in the language of a layout.
func (l Letterhead) For(layout *ports.Layout) Letterhead {
	if layout.Stock == englishLetter {
		return l.In(fault.English)
	}
	return l
}

// In returns the letterhead with the words of a language.
func (l Letterhead) In(language fault.Language) Letterhead {
	if language == fault.English {
		l.Department, l.Signer = cmp.Or(l.DepartmentEN, l.Department), cmp.Or(l.SignerEN, l.Signer)
		l.CertificateWording = cmp.Or(l.CertificateWordingEN, l.CertificateWording)
	}
	return l
}

// Printable is ForPrint for a letterhead that was loaded or tried.
func (s *Service) Printable(tx *records.Tx, l Letterhead) (_ *printout.Letterhead, err error) {
	if l == (Letterhead{}) {
		return nil, nil
	}
	head := &printout.Letterhead{
		Department: cmp.Or(l.Department, l.DepartmentEN), Signer: cmp.Or(l.Signer, l.SignerEN),
		Color: strings.ToUpper(strings.TrimPrefix(l.Color, "#")),
	}
	for i, picture := range []*[]byte{&head.Crest, &head.Seal, &head.Background} {
		if *picture, err = s.picture(tx, l.fileIDs()[i], printedSizes[i]); err != nil {
			return nil, err
		}
	}
	return head, nil
}

// Dress puts a piece on a letterhead, which may be nil, and names its texts for templates.
func Dress(piece ports.Piece, head *printout.Letterhead) ports.Piece {
	piece.Letterhead, head = head, cmp.Or(head, new(printout.Letterhead))
	if piece.Values == nil {
		piece.Values = map[string]string{}
	}
	piece.Values["Department.Name"], piece.Values["Department.Signer"] = head.Department, head.Signer
	piece.Values["Department.Color"] = cmp.Or(head.Color, printout.StockColor)
	return piece
}

// Print prints a document as the file TITLE.pdf, on the letterhead in a language.
// The caller answers for who gets it.
func (s *Service) Print(ctx context.Context, language fault.Language, title string, doc printout.Document) (content.Download, error) {
	tx := s.env.DB.View(ctx)
	layout, noLayout := printer.Stock(s.renderer, printout.Layout)
	l, err := s.Load(tx)
	if err = cmp.Or(noLayout, err); err != nil {
		return content.Download{}, err
	}
	head, err := s.Printable(tx, l.In(language))
	if err != nil {
		return content.Download{}, err
	}
	return printer.Download(ctx, s.renderer, Dress(ports.Piece{Layout: layout, Title: title, Document: &doc}, head))
}

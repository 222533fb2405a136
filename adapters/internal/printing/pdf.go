package printing

import (
	"bytes"
	"context"
	"fmt"
	"io"

	"github.com/pdfcpu/pdfcpu/pkg/api"
	"github.com/pdfcpu/pdfcpu/pkg/pdfcpu"
	"github.com/pdfcpu/pdfcpu/pkg/pdfcpu/model"
	"github.com/pdfcpu/pdfcpu/pkg/pdfcpu/types"

	"laurel/ports"
)

func read(ctx context.Context, pdf []byte) (*model.Context, error) {
	document, err := api.ReadAndValidate(ctx, bytes.NewReader(pdf), model.NewStatelessConfiguration())
	if err != nil {
		return nil, fmt.Errorf("reading a rendered PDF: %w", err)
	}
	return document, nil
}

// cut yields a PDF for each count of pages.
func cut(ctx context.Context, whole []byte, counts []int, yield func(i int, pdf []byte) error) error {
	if len(counts) == 1 {
		return yield(0, whole)
	}
	document, err := read(ctx, whole)
	if err != nil {
		return err
	}
	last := 0
	for i, count := range counts {
		pages := make([]int, count)
		for j := range pages {
			last++
			pages[j] = last
		}
		part, err := pdfcpu.ExtractPages(ctx, document, pages, false)
		if err != nil {
			return err
		}
		part.Configuration = model.NewStatelessConfiguration()
		var out bytes.Buffer
		if err := api.WriteContext(ctx, part, &out); err != nil {
			return err
		}
		if err := yield(i, out.Bytes()); err != nil {
			return err
		}
	}
	return nil
}

// mergedPDF joins PDFs.
type mergedPDF struct {
	document  *model.Context
	bookmarks []pdfcpu.Bookmark
	pages     int
	// padded holds the pages, as they were appended, that a blank one is to follow.
	padded   types.IntSet
	pictures pictures
}

// mark puts a bookmark on the next so many pages, which are the piece's.
func (m *mergedPDF) mark(piece ports.Piece, pages int) {
	m.bookmarks = append(m.bookmarks, pdfcpu.Bookmark{Title: piece.Title, PageFrom: m.pages + len(m.padded) + 1})
	if m.pages += pages; piece.Document != nil && piece.Document.NewSheet && (m.pages+len(m.padded))%2 == 1 {
		if m.padded == nil {
			m.padded = types.IntSet{}
		}
		m.padded[m.pages] = true
	}
}

func (m *mergedPDF) append(ctx context.Context, pdf []byte) error {
	part, err := read(ctx, pdf)
	if err != nil {
		return err
	}
	if m.document == nil {
		m.document, part.CreateBookmarks = part, false
		part.EnsureVersionForWriting()
		m.pictures = pictures{}
		m.pictures.share(part.Table, 0, *part.Size)
		return nil
	}
	first := *m.document.Size
	if err := pdfcpu.MergeXRefTables(ctx, "", part, m.document, false, false); err != nil {
		return err
	}
	m.pictures.share(m.document.Table, first, *m.document.Size)
	return nil
}

func (m *mergedPDF) write(ctx context.Context, out io.Writer) error {
	if m.document == nil {
		return nil
	}
	if len(m.padded) > 0 {
		if err := m.document.InsertBlankPages(ctx, m.padded, nil, false); err != nil {
			return err
		}
		m.document.PageCount += len(m.padded)
	}
	if err := pdfcpu.AddBookmarks(ctx, m.document, m.bookmarks, true); err != nil {
		return err
	}
	return api.WriteContext(ctx, m.document, out)
}

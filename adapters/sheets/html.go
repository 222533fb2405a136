package sheets

import (
	"errors"
	"io"
	"regexp"
	"strings"

	"golang.org/x/net/html"

	"laurel/ports"
)

var (
	notDisplayed = regexp.MustCompile(`(?i)display\s*:\s*none`)
	// rounded is how Excel shows a number that is too long for its column.
	rounded = regexp.MustCompile(`^\d(?:\.\d+)?E\+\d+$|^#+$`)
)

// htmlReader puts a page's tables one below the other in one sheet, as Excel does.
type htmlReader struct {
	book *collector
	// open counts the tables that have not ended, and inner those of them that are only a cell's content.
	open, inner int
	found       bool

	number, column int
	inRow, hidden  bool
	// takenUntil is the last row that a cell from above covers, in each column.
	takenUntil [maxColumns]int

	inCell bool
	cell   htmlTag
	text   strings.Builder
}

// htmlTag holds the attributes that matter.
type htmlTag struct {
	rows, columns int
	hidden        bool
	// number is the exact value, which Excel gives beside what it shows.
	number string
}

func readHTML(page string, book *collector) error {
	if err := book.startSheet("", false); err != nil {
		return err
	}
	r, tokens := &htmlReader{book: book}, html.NewTokenizer(strings.NewReader(page))
	tokens.SetMaxBuf(maxTokenBytes)
	for !book.failed() {
		switch tokens.Next() {
		case html.ErrorToken:
			return r.finish(tokens.Err())
		case html.TextToken:
			if r.inCell {
				r.text.WriteString(strings.Map(lineEndToSpace, string(tokens.Text())))
			}
		case html.StartTagToken, html.SelfClosingTagToken:
			name, _ := tokens.TagName()
			if tag := string(name); tag == "script" || tag == "style" {
				tokens.Next()
			} else {
				r.start(tag, tokens)
			}
		case html.EndTagToken:
			name, _ := tokens.TagName()
			r.end(string(name))
		}
	}
	return nil
}

func lineEndToSpace(r rune) rune {
	if r == '\n' || r == '\t' {
		return ' '
	}
	return r
}

func (r *htmlReader) finish(err error) error {
	switch {
	case !errors.Is(err, io.EOF):
		return refusal(ports.SheetTooLarge)
	case !r.found:
		return refusal(ports.SheetOtherFormat)
	case r.open > 0: // a download that broke off would lose students without a word
		return refusal(ports.SheetDamaged)
	}
	return nil
}

func readTag(tokens *html.Tokenizer) htmlTag {
	tag := htmlTag{rows: 1, columns: 1}
	for more := true; more; {
		var name, value []byte
		switch name, value, more = tokens.TagAttr(); string(name) {
		case "rowspan":
			tag.rows = max(1, count(string(value), 1))
		case "colspan":
			tag.columns = max(1, count(string(value), 1))
		case "hidden":
			tag.hidden = true
		case "style":
			tag.hidden = tag.hidden || notDisplayed.Match(value)
		case "x:num":
			tag.number = string(value)
		}
	}
	return tag
}

func (r *htmlReader) start(name string, tokens *html.Tokenizer) {
	switch {
	case name == "table":
		// A table that follows a row's values is part of a value; any other only lays out the page.
		if r.open++; r.inner > 0 || r.inCell && len(r.book.texts) > 0 {
			r.inner++
			return
		}
		r.endRow()
		r.found, r.takenUntil = true, [maxColumns]int{}
	case name == "br", name == "p", name == "div":
		r.text.WriteByte('\n')
	case r.inner > 0:
		r.text.WriteByte(' ')
	case r.open == 0:
	case name == "tr":
		r.startRow(readTag(tokens).hidden)
	case name == "td", name == "th":
		if r.endCell(); !r.inRow {
			r.startRow(false)
		}
		r.inCell, r.cell = true, readTag(tokens)
	}
}

func (r *htmlReader) end(name string) {
	switch {
	case name == "table" && r.inner > 0:
		r.open, r.inner = r.open-1, r.inner-1
	case r.inner > 0:
	case name == "table", name == "body", name == "html":
		r.endRow()
		if r.open = max(0, r.open-1); name != "table" {
			r.open = 0
		}
	case name == "tr":
		r.endRow()
	case name == "td", name == "th":
		r.endCell()
	}
}

func (r *htmlReader) startRow(hidden bool) {
	r.endRow()
	r.number, r.column, r.inRow, r.hidden = r.number+1, 0, true, hidden
}

func (r *htmlReader) endRow() {
	if r.endCell(); r.inRow {
		r.book.endRow(r.number, r.hidden)
	}
	r.inRow = false
}

func (r *htmlReader) endCell() {
	defer r.text.Reset()
	if !r.inCell {
		return
	}
	for r.column < maxColumns && r.takenUntil[r.column] >= r.number {
		r.column++
	}
	text := collapse(r.text.String())
	if r.cell.number != "" && rounded.MatchString(text) {
		text, _ = numberFormat{}.cell(r.cell.number)
	}
	r.book.set(r.column, text, ports.PlainCell)
	r.book.merge(r.number, r.column, r.cell.rows, r.cell.columns)
	for column := r.column; column < min(r.column+r.cell.columns, maxColumns); column++ {
		r.takenUntil[column] = r.number + r.cell.rows - 1
	}
	r.column, r.inCell = r.column+r.cell.columns, false
}

// collapse spaces a cell's text as a browser does.
func collapse(text string) string {
	if !strings.ContainsAny(text, " \n\u00a0") {
		return text
	}
	var lines strings.Builder
	for line := range strings.Lines(text) {
		separator := "\n"
		for word := range strings.FieldsFuncSeq(line, func(r rune) bool { return r == ' ' || r == '\n' || r == '\u00a0' }) {
			lines.WriteString(separator)
			lines.WriteString(word)
			separator = " "
		}
	}
	return strings.TrimPrefix(lines.String(), "\n")
}

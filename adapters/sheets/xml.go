package sheets

import (
	"encoding/xml"
	"errors"
	"io"
	"iter"
	"strings"

	"golang.org/x/net/html/charset"

	"laurel/ports"
)

// maxTokenBytes is far above a cell's text, and keeps one tag from holding millions of attributes.
const maxTokenBytes = 4 << 20

// xmlReader walks a document without keeping it. After an error it finds nothing more.
type xmlReader struct {
	decoder *xml.Decoder
	source  io.Reader
	// pending counts the bytes read for the next token.
	pending int
	depth   int
	err     error
}

// element is a start tag. Prefixes differ between programs, so only local names count.
type element struct {
	name  string
	attrs []xml.Attr
}

func (e element) attr(name string) string {
	for _, attr := range e.attrs {
		if attr.Name.Local == name {
			return attr.Value
		}
	}
	return ""
}

func (e element) is(flag string) bool { return e.attr(flag) == "1" || e.attr(flag) == "true" }

func newXMLReader(source io.Reader) *xmlReader {
	x := &xmlReader{source: source}
	x.decoder = xml.NewDecoder(x)
	x.decoder.CharsetReader = charset.NewReaderLabel
	return x
}

// readXMLText reads a document that has been decoded, and forgives what
// programs that print XML by hand get wrong, such as a bare ampersand.
func readXMLText(text string, read func(*xmlReader)) error {
	x := newXMLReader(strings.NewReader(text))
	x.decoder.Strict, x.decoder.Entity = false, xml.HTMLEntity
	x.decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	read(x)
	return x.err
}

func (x *xmlReader) Read(p []byte) (int, error) {
	if x.pending > maxTokenBytes {
		return 0, refusal(ports.SheetTooLarge)
	}
	n, err := x.source.Read(p)
	x.pending += n
	return n, err
}

// tokens yields all that is within the present element, or the whole document at first.
func (x *xmlReader) tokens(yield func(xml.Token) bool) {
	for level := x.depth; x.err == nil && x.depth >= level; {
		token, err := x.decoder.RawToken()
		x.pending = 0
		if err != nil {
			if named, ok := errors.AsType[*ports.SheetError](err); ok {
				x.err = named
			} else if !errors.Is(err, io.EOF) || x.depth != 0 {
				x.err = refusal(ports.SheetDamaged)
			}
			return
		}
		switch token.(type) {
		case xml.StartElement:
			x.depth++
		case xml.EndElement:
			x.depth--
		}
		if x.depth >= level && !yield(token) {
			return
		}
	}
}

// elements yields the elements within the present one, at any depth, but for those that the loop's body reads.
func (x *xmlReader) elements() iter.Seq[element] {
	return func(yield func(element) bool) {
		for token := range x.tokens {
			if start, ok := token.(xml.StartElement); ok && !yield(element{start.Name.Local, start.Attr}) {
				return
			}
		}
	}
}

// text returns all the text within the present element.
func (x *xmlReader) text() string {
	var text strings.Builder
	for token := range x.tokens {
		if data, ok := token.(xml.CharData); ok {
			text.Write(data)
		}
	}
	return text.String()
}

// skip passes over the rest of the present element.
func (x *xmlReader) skip() { x.tokens(func(xml.Token) bool { return true }) }

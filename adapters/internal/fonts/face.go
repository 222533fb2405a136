package fonts

import (
	"bytes"
	"io"
	"os"
	"sync"

	"github.com/go-text/typesetting/font"
	hinting "golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
)

// Em is the size of a font in the units of its outlines.
const Em = 1000

// Face is a font. It reads its file when it is first used.
type Face struct {
	// Path is the file of one of the machine's fonts, or the name of an embedded one.
	Path string
	// Index is its place in a file that holds several.
	Index int

	// characters is known from the scan for the machine's fonts, and nil for the embedded ones.
	characters font.Cmap
	open       func() (*openFace, error)
	shaper     func() *shaper
	singles    sync.Map // of rune to *Cluster
}

type openFace struct {
	*sfnt.Font
	file *io.SectionReader
}

// The embedded fonts.
var (
	ChineseFace = embedded("NotoSerifSC-Regular.ttf")
	LatinFace   = embedded("NotoSerif-Regular.ttf")
)

func embedded(name string) *Face {
	return newFace(name, 0, func() (*openFace, error) {
		var unpacked bytes.Buffer
		if err := unpack(&unpacked, name); err != nil {
			return nil, err
		}
		data := bytes.Clone(unpacked.Bytes()) // without the buffer's spare room
		parsed, err := sfnt.Parse(data)
		return &openFace{parsed, io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data)))}, err
	})
}

// installed returns a font of the machine. Once it has printed, its file stays open.
func installed(path string, index int, size int64, characters font.Cmap) *Face {
	f := newFace(path, index, func() (*openFace, error) {
		file, err := os.Open(path)
		if err != nil {
			return nil, err
		}
		opened := &openFace{file: io.NewSectionReader(file, 0, size)}
		collection, err := sfnt.ParseCollectionReaderAt(file)
		if err == nil {
			opened.Font, err = collection.Font(index)
		}
		if err != nil {
			_ = file.Close() // it was only read
		}
		return opened, err
	})
	f.characters = characters
	return f
}

func newFace(path string, index int, open func() (*openFace, error)) *Face {
	f := &Face{Path: path, Index: index, open: sync.OnceValues(open)}
	f.shaper = sync.OnceValue(f.newShaper)
	return f
}

// Embedded reports whether the font is one of Laurel's own.
func (f *Face) Embedded() bool { return f.characters == nil }

// Save writes the font's file.
func (f *Face) Save(w io.Writer) error {
	opened, err := f.open()
	if err != nil {
		return err
	}
	_, err = io.Copy(w, io.NewSectionReader(opened.file, 0, opened.file.Size()))
	return err
}

// Cluster is characters that print as a unit, such as a letter with its accents.
// Its lengths are in ems.
type Cluster struct {
	Face    *Face
	Text    string
	Advance float64
	Glyphs  []Glyph
}

// Glyph is a shape of a font, at an offset from the start of its cluster. Y counts upwards.
type Glyph struct {
	ID   uint16
	X, Y float64
}

// Single returns a character as the font prints it alone, or nil if the font lacks it.
func (f *Face) Single(r rune) *Cluster {
	if known, ok := f.singles.Load(r); ok {
		return known.(*Cluster)
	}
	if !f.Embedded() {
		if _, listed := f.characters.Lookup(r); !listed {
			return nil
		}
	}
	opened, err := f.open()
	if err != nil {
		return nil // a font that cannot be read has no characters
	}
	var buffer sfnt.Buffer
	id, err := opened.GlyphIndex(&buffer, r)
	if err != nil || id == 0 {
		return nil
	}
	advance, err := opened.GlyphAdvance(&buffer, id, fixed.I(Em), hinting.HintingNone)
	if err != nil {
		return nil
	}
	known, _ := f.singles.LoadOrStore(r, &Cluster{Face: f, Text: string(r), Advance: float64(advance) / 64 / Em, Glyphs: []Glyph{{ID: uint16(id)}}})
	return known.(*Cluster)
}

// Has reports whether the font has all the characters that have a shape.
func (f *Face) Has(text []rune) bool {
	for _, r := range text {
		if !IsJoiner(r) && f.Single(r) == nil {
			return false
		}
	}
	return true
}

// IsJoiner reports whether a character only says how its neighbours join: the two
// joiners, and the Mongolian signs that choose a letter's form.
func IsJoiner(r rune) bool { return r == '\u200c' || r == '\u200d' || ('\u180b' <= r && r <= '\u180f') }

// Outline returns a glyph's contours at the size Em, with y counting downwards.
// They last until the buffer is used again.
func (f *Face) Outline(buffer *sfnt.Buffer, id uint16) (sfnt.Segments, error) {
	opened, err := f.open()
	if err != nil {
		return nil, err
	}
	return opened.LoadGlyph(buffer, sfnt.GlyphIndex(id), fixed.I(Em), nil)
}

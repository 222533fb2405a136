package fonts

import (
	"slices"
	"strings"
	"sync"

	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/font/opentype"
	"github.com/go-text/typesetting/harfbuzz"
)

// maxShapedGlyphs spares the fonts of Chinese, Japanese and Korean, whose
// characters stand alone and whose tables would take a hundred megabytes.
const maxShapedGlyphs = 20000

type shaper struct {
	mu     sync.Mutex
	font   *harfbuzz.Font
	buffer *harfbuzz.Buffer
	em     float64
}

// newShaper returns nil for a font that prints its characters one by one.
func (f *Face) newShaper() *shaper {
	opened, err := f.open()
	if err != nil || opened.NumGlyphs() > maxShapedGlyphs {
		return nil
	}
	loaders, err := opentype.NewLoaders(opened.file)
	if err != nil {
		return nil
	}
	tables, err := font.NewFont(loaders[f.Index])
	if err != nil {
		return nil
	}
	return &shaper{font: harfbuzz.NewFont(font.NewFace(tables)), buffer: harfbuzz.NewBuffer(), em: float64(tables.Upem())}
}

// Shape joins, orders and places text[start:end], which the font has and which is of
// one script. The rest of the text says whether its ends join. The clusters run from left to right.
func (f *Face) Shape(text []rune, start, end int, rightToLeft bool) []*Cluster {
	s := f.shaper()
	if s == nil {
		return f.oneByOne(text[start:end], rightToLeft)
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	b := s.buffer
	b.Clear()
	b.Flags, b.Props.Direction = harfbuzz.RemoveDefaultIgnorables, harfbuzz.LeftToRight
	if rightToLeft {
		b.Props.Direction = harfbuzz.RightToLeft
	}
	b.AddRunes(text, start, end-start)
	b.GuessSegmentProperties()
	b.Shape(s.font, nil)

	var clusters []*Cluster
	var starts []int
	for i, info := range b.Info {
		if i == 0 || info.Cluster != b.Info[i-1].Cluster {
			clusters, starts = append(clusters, &Cluster{Face: f}), append(starts, info.Cluster)
		}
		c, at := clusters[len(clusters)-1], b.Pos[i]
		c.Glyphs = append(c.Glyphs, Glyph{ID: uint16(info.Glyph), X: c.Advance + float64(at.XOffset)/s.em, Y: float64(at.YOffset) / s.em})
		c.Advance += float64(at.XAdvance) / s.em
	}
	bounds := append(slices.Sorted(slices.Values(starts)), end)
	for i, c := range clusters {
		n, _ := slices.BinarySearch(bounds, starts[i])
		c.Text = copied(text[bounds[n]:bounds[n+1]], rightToLeft)
	}
	return clusters
}

// copied is a cluster's text as a PDF holds it: from left to right, for the reader to turn round.
func copied(text []rune, rightToLeft bool) string {
	if !rightToLeft {
		return string(text)
	}
	var turned strings.Builder
	for _, r := range slices.Backward(text) {
		turned.WriteRune(r)
	}
	return turned.String()
}

func (f *Face) oneByOne(text []rune, rightToLeft bool) []*Cluster {
	var clusters []*Cluster
	for _, r := range text {
		if c := f.Single(r); c != nil {
			clusters = append(clusters, c)
		}
	}
	if rightToLeft {
		slices.Reverse(clusters)
	}
	return clusters
}

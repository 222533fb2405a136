package canvas

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"golang.org/x/image/vector"

	"laurel/adapters/internal/fonts"
	"laurel/internal/testkit"
)

func TestWrapKeepsEveryCharacterInsideTheWidth(t *testing.T) {
	style := Style{Size: 10, Indent: 2}
	lines := Wrap("Incomprehensibility 很长的一句话，\ue000\n\n \n短", style, 40)
	var text strings.Builder
	for i, line := range lines {
		assert.LessOrEqual(t, line.Width, 40.0)
		assert.Equal(t, i >= len(lines)-2, line.EndsParagraph)
		for _, m := range line.marks {
			text.WriteRune(m.char)
		}
	}
	assert.LessOrEqual(t, lines[0].Width, 20.0)
	assert.Equal(t, "Incomprehensibility很长的一句话，\ue000短", strings.ReplaceAll(text.String(), " ", ""))
	assert.Equal(t, []rune{0xe000}, lines[len(lines)-2].Missing)
	assert.InDelta(t, 42, Set("很长的话", style).Justify(42).Width, 0.01)
	assert.InDelta(t, 40, Set("很长的话", style).Justify(80).Width, 0.01, "the gaps would gape")
}

func TestAPictureIsHeldOnceAndKeepsItsTransparency(t *testing.T) {
	testkit.Need(t, "pdftoppm")
	halfRed := image.NewNRGBA(image.Rect(0, 0, 2, 1))
	halfRed.Set(0, 0, color.NRGBA{R: 255, A: 255})
	var data bytes.Buffer
	require.NoError(t, png.Encode(&data, halfRed))
	var pages []*Page
	for range 3 {
		picture, err := NewPicture(bytes.Clone(data.Bytes()))
		require.NoError(t, err)
		page := NewPage(100, 50)
		page.Fill(0, 0, 100, 50, Color{0, 0, 255})
		page.Picture(picture, 0, 0, 100, 25)
		pages = append(pages, page)
	}
	pdf, err := Write(pages)
	require.NoError(t, err)
	assert.Equal(t, 2, bytes.Count(pdf, []byte("/Subtype/Image")), "its colours and its mask")
	last, err := png.Decode(strings.NewReader(testkit.Poppler(t, pdf, "pdftoppm", "-png", "-r", "72", "-f", "3", "PDF")))
	require.NoError(t, err)
	red, blue := color.RGBA{R: 255, A: 255}, color.RGBA{B: 255, A: 255}
	assert.Equal(t, []color.Color{red, blue, blue}, []color.Color{last.At(5, 5), last.At(95, 5), last.At(5, 45)})

	for _, broken := range [][]byte{nil, []byte("GIF89a"), data.Bytes()[:40]} {
		_, err := NewPicture(broken)
		assert.ErrorContains(t, err, "reading a picture")
	}
}

// A page with one large glyph must look as the font's own outline does, whether its curves are quadratic or cubic.
func TestGlyphsKeepTheirShapes(t *testing.T) {
	testkit.Need(t, "pdftoppm")
	const side, baseline = 250, 200
	for _, r := range "g鬱𠮷" {
		line := Set(string(r), Style{Size: 200})
		if line.Missing != nil {
			testkit.Lacks(t, "fonts-noto-cjk is not installed")
		}
		page := NewPage(side, side)
		page.Text(line, 0, baseline, Color{})
		pdf, err := Write([]*Page{page})
		require.NoError(t, err)
		printed, err := png.Decode(strings.NewReader(testkit.Poppler(t, pdf, "pdftoppm", "-png", "-r", "72", "PDF")))
		require.NoError(t, err)

		cluster := line.marks[0].cluster
		segments, err := cluster.Face.Outline(new(sfnt.Buffer), cluster.Glyphs[0].ID)
		require.NoError(t, err)
		raster := vector.NewRasterizer(side, side)
		scale := func(v fixed.Int26_6) float32 { return float32(v) / 64 * 200 / fonts.Em }
		for _, s := range segments {
			var x, y [3]float32
			for i, p := range s.Args {
				x[i], y[i] = scale(p.X), scale(p.Y)+baseline
			}
			switch s.Op {
			case sfnt.SegmentOpMoveTo:
				raster.MoveTo(x[0], y[0])
			case sfnt.SegmentOpLineTo:
				raster.LineTo(x[0], y[0])
			case sfnt.SegmentOpQuadTo:
				raster.QuadTo(x[0], y[0], x[1], y[1])
			case sfnt.SegmentOpCubeTo:
				raster.CubeTo(x[0], y[0], x[1], y[1], x[2], y[2])
			}
		}
		want := image.NewAlpha(raster.Bounds())
		raster.Draw(want, want.Rect, image.Opaque, image.Point{})
		inked, wrong := 0, 0
		for i, alpha := range want.Pix {
			red, _, _, _ := printed.At(i%side, i/side).RGBA()
			inked += int(alpha) / 255
			if difference := int(alpha) + int(red>>8) - 255; difference*difference > 160*160 {
				wrong++
			}
		}
		assert.Less(t, wrong, inked/100, "%c", r)
	}
}

func TestAnyMixOfScriptsIsSet(t *testing.T) {
	random := rand.New(rand.NewPCG(21, 21))
	blocks := [][2]rune{{0x20, 0x40}, {0x61, 0x7a}, {0x300, 0x36f}, {0x590, 0x6ff}, {0x900, 0xfff}, {0x1000, 0x109f}, {0x1780, 0x18af}, {0x200b, 0x2026}, {0x2066, 0x2069}, {0x3000, 0x30ff}}
	page := NewPage(A4Width, A4Height)
	for range 100 {
		var text []rune
		for range 12 {
			block := blocks[random.IntN(len(blocks))]
			near := block[0] + random.Int32N(block[1]-block[0]+1)
			for range 1 + random.IntN(8) {
				text = append(text, min(block[1], near+random.Int32N(24)))
			}
		}
		for _, line := range Wrap(string(text), Style{Size: 10}, 100) {
			require.LessOrEqual(t, line.Width, 100.01, "%+q", string(text))
			page.Text(line, 0, 100, Color{})
		}
	}
	_, err := Write([]*Page{page})
	require.NoError(t, err)
}

func TestALongWordIsBrokenOnlyIfNoLineHoldsIt(t *testing.T) {
	const long = "Wolfeschlegelsteinhausenbergerdorff"
	style := Style{Size: 10, Latin: true}
	width := Set(long, style).Width
	_, widest := Widths("Hubert "+long, style)
	assert.InDelta(t, width, widest, 0.01)

	lines := Wrap("Hubert "+long, style, width+1)
	require.Len(t, lines, 2)
	assert.Len(t, lines[1].marks, len(long))

	lines = Wrap("Hubert "+long, style, width-1)
	assert.Greater(t, len(lines[0].marks), len("Hubert "), "it has to break anyway, so it fills the first line")
}

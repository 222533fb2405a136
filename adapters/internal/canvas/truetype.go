package canvas

import (
	"encoding/binary"
	"math"

	"github.com/go-text/typesetting/font/opentype"
	"golang.org/x/image/font/sfnt"

	"laurel/adapters/internal/fonts"
)

const ascent, descent = 880, -120

// trueType returns a font with an empty glyph and then one for each cluster. It has
// the tables that a PDF needs, and is made from outlines, so any kind of font can be its source.
func trueType(clusters []*fonts.Cluster) ([]byte, error) {
	var buffer sfnt.Buffer
	var o outline
	var glyphs []byte
	starts, metrics := make([]byte, 8), make([]byte, 4)
	mostPoints, mostContours := 0, 0
	for _, c := range clusters {
		o.points, o.ends = o.points[:0], o.ends[:0]
		for _, g := range c.Glyphs {
			segments, err := c.Face.Outline(&buffer, g.ID)
			if err != nil {
				return nil, err
			}
			o.add(segments, complex(g.X, g.Y)*fonts.Em)
		}
		low, _ := o.bounds()
		glyphs = padded(o.appendTo(glyphs))
		starts, metrics = binary.BigEndian.AppendUint32(starts, uint32(len(glyphs))), appendWords(metrics, advanceOf(c), low.x)
		mostPoints, mostContours = max(mostPoints, len(o.points)), max(mostContours, len(o.ends))
	}
	count := len(clusters) + 1
	table := func(tag string, content []byte) opentype.Table {
		return opentype.Table{Tag: opentype.MustNewTag(tag), Content: padded(content)}
	}
	return opentype.WriteTTF([]opentype.Table{
		table("glyf", append(glyphs, 0)), // never empty
		// Version, revision, checksum, magic number, flags, size, two dates, bounds, style, least size, direction, long offsets.
		table("head", appendWords(nil, 1, 0, 1, 0, 0, 0, 0x5f0f, 0x3cf5, 3, fonts.Em, 0, 0, 0, 0, 0, 0, 0, 0, -1000, -1000, 3000, 2000, 0, 8, 2, 1, 0)),
		// Version, heights, widest advance, bearings, extent, an upright caret, reserved, the number of metrics.
		table("hhea", appendWords(nil, 1, 0, ascent, descent, 0, 3000, 0, 0, 3000, 1, 0, 0, 0, 0, 0, 0, 0, count)),
		table("hmtx", metrics),
		table("loca", starts),
		// Version, counts, and no composite glyphs or hints.
		table("maxp", appendWords(nil, 1, 0, count, mostPoints, mostContours, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0)),
	}), nil
}

func appendWords(data []byte, words ...int) []byte {
	for _, w := range words {
		data = binary.BigEndian.AppendUint16(data, uint16(w))
	}
	return data
}

func padded(data []byte) []byte { return append(data, make([]byte, -len(data)&3)...) }

type point struct {
	x, y    int
	onCurve bool
}

// outline is a glyph as TrueType holds it: closed contours of quadratic curves.
type outline struct {
	points []point
	// ends holds the last point of each contour.
	ends []int
}

// add takes places as complex numbers, which add and scale as vectors do.
func (o *outline) add(segments sfnt.Segments, offset complex128) {
	var pen complex128
	for _, segment := range segments {
		var at [3]complex128
		for i, p := range segment.Args {
			at[i] = complex(float64(p.X), -float64(p.Y))/64 + offset
		}
		switch segment.Op {
		case sfnt.SegmentOpMoveTo:
			o.ends = append(o.ends, 0)
			fallthrough
		case sfnt.SegmentOpLineTo:
			pen = at[0]
		case sfnt.SegmentOpQuadTo:
			o.put(at[0], false)
			pen = at[1]
		case sfnt.SegmentOpCubeTo:
			o.cubic(pen, at[0], at[1], at[2], 2)
			pen = at[2]
		}
		o.put(pen, true)
	}
}

// cubic halves a curve so many times, and puts a quadratic one for each part, up to its last point.
func (o *outline) cubic(a, b, c, d complex128, halvings int) {
	if halvings == 0 {
		o.put((3*(b+c)-a-d)/4, false)
		return
	}
	middle := (a + 3*(b+c) + d) / 8
	o.cubic(a, (a+b)/2, (a+2*b+c)/4, middle, halvings-1)
	o.put(middle, true)
	o.cubic(middle, (b+2*c+d)/4, (c+d)/2, d, halvings-1)
}

func (o *outline) put(at complex128, onCurve bool) {
	p, n := point{int(math.Round(real(at))), int(math.Round(imag(at))), onCurve}, len(o.points)
	// A point halfway between two control points goes without saying.
	if !onCurve && n >= 2 && !o.points[n-2].onCurve {
		before, middle := o.points[n-2], o.points[n-1]
		if dx, dy := before.x+p.x-2*middle.x, before.y+p.y-2*middle.y; dx*dx+dy*dy <= 2 {
			o.points = o.points[:n-1]
		}
	}
	o.points = append(o.points, p)
	o.ends[len(o.ends)-1] = len(o.points) - 1
}

func (o *outline) bounds() (low, high point) {
	for i, p := range o.points {
		if i == 0 {
			low, high = p, p
		}
		low.x, low.y, high.x, high.y = min(low.x, p.x), min(low.y, p.y), max(high.x, p.x), max(high.y, p.y)
	}
	return low, high
}

func (o *outline) appendTo(data []byte) []byte {
	if len(o.points) == 0 {
		return data
	}
	low, high := o.bounds()
	data = appendWords(data, len(o.ends), low.x, low.y, high.x, high.y)
	data = appendWords(appendWords(data, o.ends...), 0) // no hints
	var xs, ys []byte
	var last point
	for _, p := range o.points {
		var xFlags, yFlags byte
		xs, xFlags = appendStep(xs, p.x-last.x)
		ys, yFlags = appendStep(ys, p.y-last.y)
		flags := xFlags | yFlags<<1
		if p.onCurve {
			flags |= 1
		}
		data, last = append(data, flags), p
	}
	return append(append(data, xs...), ys...)
}

// appendStep writes a difference in as few bytes as it takes, and returns the flags that say so for x.
func appendStep(data []byte, step int) ([]byte, byte) {
	const short, sameOrPositive = 0x02, 0x10
	switch {
	case step == 0:
		return data, sameOrPositive
	case 0 < step && step <= math.MaxUint8:
		return append(data, byte(step)), short | sameOrPositive
	case 0 < -step && -step <= math.MaxUint8:
		return append(data, byte(-step)), short
	}
	return appendWords(data, step), 0
}

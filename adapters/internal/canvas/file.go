package canvas

import (
	"bytes"
	"compress/zlib"
	"crypto/sha256"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"

	"laurel/adapters/internal/fonts"
)

// file is a PDF in the making. Its objects are known by their numbers.
type file struct {
	bytes.Buffer
	offsets  []int
	subsets  []*subset
	pictures map[[sha256.Size]byte]int
}

// Write returns the pages as a PDF, which holds each picture and each glyph once.
func Write(pages []*Page) ([]byte, error) {
	f := &file{pictures: map[[sha256.Size]byte]int{}}
	f.WriteString("%PDF-1.7\n%\xe2\xe3\xcf\xd3\n")
	tree := f.reserve()
	var kids strings.Builder
	for _, page := range pages {
		c := &content{file: f}
		for _, step := range page.steps {
			step(c)
		}
		fmt.Fprintf(&kids, "%d 0 R ", f.add("<</Type/Page/Parent %d 0 R/MediaBox[0 0 %.2f %.2f]/Resources<</Font<<%s>>/XObject<<%s>>/ExtGState<</Multiply<</BM/Multiply>>>>>>/Contents %d 0 R>>",
			tree, page.Width, page.Height, resources("F", c.fonts), resources("P", c.pictures), f.addDeflated("", c.Bytes())))
	}
	for _, s := range f.subsets {
		if err := s.embed(f); err != nil {
			return nil, fmt.Errorf("embedding the font %s: %w", s.face.Path, err)
		}
	}
	f.set(tree, "<</Type/Pages/Count %d/Kids[%s]>>", len(pages), kids.String())
	root := f.add("<</Type/Catalog/Pages %d 0 R>>", tree)

	table := f.Len()
	fmt.Fprintf(f, "xref\n0 %d\n0000000000 65535 f \n", len(f.offsets)+1)
	for _, offset := range f.offsets {
		fmt.Fprintf(f, "%010d 00000 n \n", offset)
	}
	fmt.Fprintf(f, "trailer\n<</Size %d/Root %d 0 R>>\nstartxref\n%d\n%%%%EOF\n", len(f.offsets)+1, root, table)
	return f.Bytes(), nil
}

func resources(prefix string, objects []int) string {
	var list strings.Builder
	slices.Sort(objects)
	for _, n := range slices.Compact(objects) {
		fmt.Fprintf(&list, "/%s%d %d 0 R", prefix, n, n)
	}
	return list.String()
}

func (f *file) reserve() int {
	f.offsets = append(f.offsets, 0)
	return len(f.offsets)
}

func (f *file) set(n int, format string, values ...any) {
	f.offsets[n-1] = f.Len()
	fmt.Fprintf(f, "%d 0 obj\n", n)
	fmt.Fprintf(f, format, values...)
	f.WriteString("\nendobj\n")
}

func (f *file) add(format string, values ...any) int {
	n := f.reserve()
	f.set(n, format, values...)
	return n
}

func (f *file) addStream(entries string, data []byte) int {
	return f.add("<<%s/Length %d>>\nstream\n%s\nendstream", entries, len(data), data)
}

func (f *file) addDeflated(entries string, data []byte) int {
	return f.addStream(entries+"/Filter/FlateDecode", deflate(data))
}

// A compressor takes a megabyte to set up.
var compressors = sync.Pool{New: func() any {
	w, _ := zlib.NewWriterLevel(nil, zlib.BestSpeed) // the level is valid
	return w
}}

func deflate(data []byte) []byte {
	var out bytes.Buffer
	w := compressors.Get().(*zlib.Writer)
	defer compressors.Put(w)
	w.Reset(&out)
	_, _ = w.Write(data) // writing to memory cannot fail
	_ = w.Close()
	return out.Bytes()
}

func (f *file) subsetOf(face *fonts.Face) *subset {
	for _, s := range f.subsets {
		if s.face == face && len(s.clusters) < maxSubset {
			return s
		}
	}
	s := &subset{face: face, object: f.reserve(), codes: map[string]int{}}
	f.subsets = append(f.subsets, s)
	return s
}

// content is the drawing commands of a page, and the objects that they name.
type content struct {
	bytes.Buffer
	file            *file
	fonts, pictures []int
}

func (c *content) usePicture(p *Picture) int {
	n, held := c.file.pictures[p.digest]
	if !held {
		n = p.embed(c.file)
		c.file.pictures[p.digest] = n
	}
	c.pictures = append(c.pictures, n)
	return n
}

func (c *content) text(line Line, x, y float64, color Color) {
	size := line.style.Size
	fmt.Fprintf(c, "q %s rg ", color.operands())
	if line.style.Bold {
		fmt.Fprintf(c, "%s RG %.2f w 1 j 2 Tr ", color.operands(), size/36)
	}
	fmt.Fprintf(c, "BT %.2f %.2f Td", x, y)
	var current *subset
	pen := 0.0 // in thousandths of the size, as a reader counts
	for at, m := range line.places() {
		if m.cluster == nil {
			continue
		}
		if s := c.file.subsetOf(m.cluster.Face); s != current {
			if current != nil {
				c.WriteString(">]TJ")
			}
			current, c.fonts = s, append(c.fonts, s.object)
			fmt.Fprintf(c, "/F%d %.2f Tf[<", s.object, size)
		}
		if move := math.Round((at/size*fonts.Em-pen)*10) / 10; move != 0 {
			fmt.Fprintf(c, ">%.1f<", -move)
			pen += move
		}
		fmt.Fprintf(c, "%04x", current.code(m.cluster))
		pen += float64(advanceOf(m.cluster))
	}
	if current != nil {
		c.WriteString(">]TJ")
	}
	c.WriteString(" ET Q\n")
}

package canvas

import (
	"bytes"
	"fmt"
	"hash/crc32"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode/utf16"

	"laurel/adapters/internal/fonts"
)

// maxSubset is within the 65,535 glyphs that a font can hold.
const maxSubset = 60000

// subset is what a PDF uses of a font. Each cluster becomes one glyph that stands for
// the cluster's text, so the text can be copied however it was joined or reordered.
type subset struct {
	face   *fonts.Face
	object int
	// clusters[0] has the code 1.
	clusters []*fonts.Cluster
	codes    map[string]int
}

func (s *subset) code(c *fonts.Cluster) int {
	key := c.Text
	if first := []rune(key)[0]; s.face.Single(first) != c {
		key = fmt.Sprint(c.Text, c.Advance, c.Glyphs)
	}
	code, known := s.codes[key]
	if !known {
		s.clusters = append(s.clusters, c)
		code = len(s.clusters)
		s.codes[key] = code
	}
	return code
}

func advanceOf(c *fonts.Cluster) int { return int(math.Round(max(0, c.Advance) * fonts.Em)) }

var notInName = regexp.MustCompile(`\.\w+$|[^\w-]`)

func (s *subset) embed(f *file) error {
	program, err := trueType(s.clusters)
	if err != nil {
		return err
	}
	// Six letters tell one subset of a font from another.
	var tag [6]byte
	for i, sum := 0, crc32.ChecksumIEEE(program); i < len(tag); i, sum = i+1, sum/26 {
		tag[i] = 'A' + byte(sum%26)
	}
	name := string(tag[:]) + "+" + notInName.ReplaceAllString(filepath.Base(s.face.Path), "")
	var widths strings.Builder
	for _, c := range s.clusters {
		fmt.Fprintf(&widths, "%d ", advanceOf(c))
	}
	descriptor := f.add("<</Type/FontDescriptor/FontName/%s/Flags 4/FontBBox[-1000 -1000 3000 2000]/ItalicAngle 0/Ascent %d/Descent %d/CapHeight 720/StemV 80/FontFile2 %d 0 R>>",
		name, ascent, descent, f.addDeflated(fmt.Sprintf("/Length1 %d", len(program)), program))
	glyphs := f.add("<</Type/Font/Subtype/CIDFontType2/BaseFont/%s/CIDSystemInfo<</Registry(Adobe)/Ordering(Identity)/Supplement 0>>/FontDescriptor %d 0 R/CIDToGIDMap/Identity/W[1[%s]]>>",
		name, descriptor, widths.String())
	f.set(s.object, "<</Type/Font/Subtype/Type0/BaseFont/%s/Encoding/Identity-H/DescendantFonts[%d 0 R]/ToUnicode %d 0 R>>", name, glyphs, f.addDeflated("", s.toUnicode()))
	return nil
}

// toUnicode returns the table from which a reader takes the text of each code.
func (s *subset) toUnicode() []byte {
	const entriesPerBlock = 100
	table := bytes.NewBufferString("/CIDInit /ProcSet findresource begin\n12 dict begin\nbegincmap\n" +
		"/CIDSystemInfo <</Registry (Adobe) /Ordering (UCS) /Supplement 0>> def\n/CMapName /Adobe-Identity-UCS def\n/CMapType 2 def\n" +
		"1 begincodespacerange\n<0000> <ffff>\nendcodespacerange\n")
	code := 0
	for block := range slices.Chunk(s.clusters, entriesPerBlock) {
		fmt.Fprintf(table, "%d beginbfchar\n", len(block))
		for _, c := range block {
			code++
			fmt.Fprintf(table, "<%04x> <", code)
			for _, unit := range utf16.Encode([]rune(c.Text)) {
				fmt.Fprintf(table, "%04x", unit)
			}
			table.WriteString(">\n")
		}
		table.WriteString("endbfchar\n")
	}
	table.WriteString("endcmap\nCMapName currentdict /CMap defineresource pop\nend\nend\n")
	return table.Bytes()
}

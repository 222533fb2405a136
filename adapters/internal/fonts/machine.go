package fonts

import (
	"cmp"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/font/opentype"
	"github.com/go-text/typesetting/font/opentype/tables"
)

// folders hold the fonts of all users. Those of Linux are inside TeX's sandbox.
var folders = []string{"/usr/share/fonts", "/usr/local/share/fonts", "/System/Library/Fonts", "/Library/Fonts", `C:\Windows\Fonts`}

// preferred orders families by how well they go with the embedded fonts.
var preferred = []string{"Noto Naskh Arabic", "Noto Serif CJK SC", "Noto Serif", "Noto Sans CJK SC", "Noto Sans", "DejaVu Serif", "DejaVu Sans", ""}

// fontFile leaves out the paths that TeX could take for more than a name.
var fontFile = regexp.MustCompile(`^[\pL\pN /\\:.,+_-]+\.(?i:[ot]t[fc])$`)

// The machine's fonts are looked for when a text first needs one.
var machine = sync.OnceValue(func() []*Face { return scan(folders) })

// Find returns the best font that has the whole text, or nil.
func Find(text []rune) *Face {
	// Each font has its own idea of a private-use character.
	if slices.ContainsFunc(text, func(r rune) bool { return unicode.Is(unicode.Co, r) }) {
		return nil
	}
	for _, f := range []*Face{LatinFace, ChineseFace} {
		if f.Has(text) {
			return f
		}
	}
	for _, f := range machine() {
		if f.Has(text) {
			return f
		}
	}
	return nil
}

type candidate struct {
	face   *Face
	family string
	rank   int
}

// scan returns the upright fonts of ordinary weight, the best first. It passes over what it cannot read.
func scan(folders []string) []*Face {
	var found []candidate
	for _, folder := range folders {
		_ = filepath.WalkDir(folder, func(path string, _ fs.DirEntry, _ error) error {
			if fontFile.MatchString(path) {
				if c, ok := examine(path); ok {
					found = append(found, c)
				}
			}
			return nil
		})
	}
	slices.SortStableFunc(found, compare)
	faces := make([]*Face, len(found))
	for i, c := range found {
		faces[i] = c.face
	}
	return faces
}

func compare(a, b candidate) int { return cmp.Or(a.rank-b.rank, strings.Compare(a.family, b.family)) }

// examine returns the best of the fonts in a file.
func examine(path string) (best candidate, ok bool) {
	file, err := os.Open(path)
	if err != nil {
		return best, false
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return best, false
	}
	loaders, _ := opentype.NewLoaders(file) // none, if it is no font
	index := -1
	for i, loader := range loaders {
		description, _ := font.Describe(loader, nil)
		c := candidate{family: description.Family}
		c.rank = slices.IndexFunc(preferred, func(prefix string) bool { return strings.HasPrefix(c.family, prefix) })
		if isPlain(loader, description.Aspect) && (index < 0 || compare(c, best) < 0) {
			best, index = c, i
		}
	}
	if index < 0 {
		return best, false
	}
	raw, _ := loaders[index].RawTable(opentype.MustNewTag("cmap")) // without it, the next step fails
	table, _, err := tables.ParseCmap(raw)
	if err != nil {
		return best, false
	}
	characters, _, err := font.ProcessCmap(table, tables.FPNone)
	best.face = installed(path, index, info.Size(), characters)
	return best, err == nil
}

// isPlain reports whether a font is made of outlines in one colour, for running text, and may be embedded.
func isPlain(loader *opentype.Loader, aspect font.Aspect) bool {
	has := func(tag string) bool { return loader.HasTable(opentype.MustNewTag(tag)) }
	const licenceAt, restricted = 9, 2
	if metrics, _ := loader.RawTable(opentype.MustNewTag("OS/2")); len(metrics) > licenceAt && metrics[licenceAt]&0xf == restricted {
		return false
	}
	return aspect.Style == font.StyleNormal && aspect.Weight == font.WeightNormal &&
		aspect.Stretch == font.StretchNormal && (has("glyf") || has("CFF ")) && !slices.ContainsFunc([]string{"COLR", "CBDT", "sbix", "SVG "}, has)
}

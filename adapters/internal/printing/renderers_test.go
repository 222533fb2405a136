package printing_test

import (
	"image"
	"image/png"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/adapters/internal/fonts"
	"laurel/adapters/latex"
	"laurel/adapters/pdf"
	"laurel/internal/testkit"
	"laurel/ports"
)

// printed is the first page of a Chinese letter.
type printed struct {
	t   *testing.T
	pdf []byte
}

var wordBox = regexp.MustCompile(`xMin="([\d.]+)" yMin="([\d.]+)" xMax="([\d.]+)" yMax="([\d.]+)">([^<]*)<`)

// box returns where the word that holds a text stands, in quarters of a point.
func (p printed) box(text string) image.Rectangle {
	for _, found := range wordBox.FindAllStringSubmatch(testkit.Poppler(p.t, p.pdf, "pdftotext", "-bbox", "PDF", "-"), -1) {
		if strings.Contains(found[5], text) {
			var edges [4]int
			for i := range edges {
				points, err := strconv.ParseFloat(found[i+1], 64)
				require.NoError(p.t, err)
				edges[i] = int(4 * points)
			}
			return image.Rect(edges[0], edges[1], edges[2], edges[3])
		}
	}
	require.Failf(p.t, "not found", "no word holds %q", text)
	return image.Rectangle{}
}

// ink returns the bounds of what is black in a part of the page.
func (p printed) ink(part image.Rectangle) (bounds image.Rectangle) {
	picture, err := png.Decode(strings.NewReader(testkit.Poppler(p.t, p.pdf, "pdftoppm", "-png", "-r", "288", "-l", "1",
		"-x", strconv.Itoa(part.Min.X), "-y", strconv.Itoa(part.Min.Y), "-W", strconv.Itoa(part.Dx()), "-H", strconv.Itoa(part.Dy()), "PDF")))
	require.NoError(p.t, err)
	for y := range part.Dy() {
		for x := range part.Dx() {
			if red, _, _, _ := picture.At(x, y).RGBA(); red < 0x8000 {
				bounds = bounds.Union(image.Rect(x, y, x+1, y+1))
			}
		}
	}
	return bounds.Add(part.Min)
}

// em is the size of the letter's text, in the units of box.
const em = 48

// The letters are printed in one run, since starting TeX takes the most time.
var textCases = []struct {
	name, body string
	check      func(t *testing.T, p printed)
}{
	{"quotes are narrow among Latin letters and wide in Chinese", "我 d’Arc 和 dArc\n他 “ok” 和 okk\n说“好”呢", func(t *testing.T, p printed) {
		assert.Less(t, p.box("d’Arc").Dx()-p.box("dArc").Dx(), em/3)
		assert.Less(t, p.box("“ok”").Dx(), p.box("okk").Dx()+em/2)
		assert.InDelta(t, 5*em, p.box("说“好”呢").Dx(), 2)
	}},
	{"an accent stands on its own letter", "均值 w\u0304 ，甲 w 乙", func(t *testing.T, p printed) {
		letter := p.box("w\u0304")
		above := image.Rect(letter.Min.X-em/5, p.box("均值").Min.Y-em/4, letter.Max.X+em/5, p.ink(letter.Add(image.Pt(p.box("甲").Max.X+em/4-letter.Min.X, 0))).Min.Y-2)
		accent := p.ink(above)
		require.False(t, accent.Empty())
		assert.InDelta(t, letter.Min.X+letter.Max.X, accent.Min.X+accent.Max.X, em/4)
	}},
	{"an ellipsis is centred in Chinese", "田……", func(t *testing.T, p printed) {
		all := p.box("田")
		han, dots := p.ink(image.Rect(all.Min.X, all.Min.Y, all.Min.X+em, all.Max.Y)), p.ink(image.Rect(all.Min.X+em, all.Min.Y, all.Min.X+3*em, all.Max.Y))
		assert.InDelta(t, han.Min.Y+han.Max.Y, dots.Min.Y+dots.Max.Y, em/5)
		assert.Greater(t, dots.Dx(), 3*em/2)
		assert.Contains(t, testkit.TextOf(t, p.pdf), "田……")
	}},
	{"well-known private codes print as what they stand for", "\uf0b7甲\uf0d8乙\uf0fc丙\uf061\uf0b3\uf062 刘\ue863", func(t *testing.T, p printed) {
		assert.Contains(t, testkit.TextOf(t, p.pdf), "•甲➢乙✓丙α≥β刘䶮")
	}},
	{"other scripts can be copied and searched", "گۈلنۇر\nسلام\nתּוֹדָה\nབསོད་ནམས་སྒྲོལ་མ\nप्रिया द्विवेदी\n𠮷𡘙", func(t *testing.T, p printed) {
		text := testkit.Poppler(t, p.pdf, "pdftotext", "PDF", "-")
		for _, name := range []string{"گۈلنۇر", "سلام", "תּוֹדָה", "བསོད་ནམས་སྒྲོལ་མ", "प्रिया द्विवेदी", "𠮷𡘙"} {
			assert.Contains(t, text, name)
		}
	}},
	{"Arabic letters join", "甲 ههههه 乙 ه\u200cه\u200cه\u200cه\u200cه", func(t *testing.T, p printed) {
		word := p.ink(p.box("ههههه"))
		for x := word.Min.X; x < word.Max.X; x += em / 4 {
			require.False(t, p.ink(image.Rect(x, word.Min.Y, x+1, word.Max.Y)).Empty(), "there is a gap")
		}
	}},
	{"a name in a Chinese line reads from the right, with its number", "甲 אאא בבב 77 abc 乙", func(t *testing.T, p printed) {
		var lefts []int
		for _, word := range []string{"甲", "77", "בבב", "אאא", "abc", "乙"} {
			lefts = append(lefts, p.box(word).Min.X)
		}
		assert.IsIncreasing(t, lefts)
	}},
	{"a paragraph from the right starts and ends there", "אאא one two " + strings.Repeat("שלום ", 22) + "תתת", func(t *testing.T, p printed) {
		const rightMargin = 4 * 510
		first, last := p.box("אאא"), p.box("תתת")
		assert.InDelta(t, rightMargin-2*em, first.Max.X, 4)
		assert.IsIncreasing(t, []int{p.box("one").Min.X, p.box("two").Min.X, first.Min.X})
		assert.Greater(t, last.Min.Y, first.Min.Y+em)
		line := p.ink(image.Rect(0, last.Min.Y, rightMargin+em, last.Max.Y))
		assert.InDelta(t, rightMargin, line.Max.X, 6)
		assert.InDelta(t, last.Min.X, line.Min.X, 6)
	}},
	{"a long word breaks between clusters", strings.Repeat("क्षि", 150), func(t *testing.T, p printed) {
		lines := regexp.MustCompile(`\p{Devanagari}+`).FindAllString(testkit.Poppler(t, p.pdf, "pdftotext", "PDF", "-"), -1)
		require.Greater(t, len(lines), 1)
		for _, line := range lines {
			assert.Regexp(t, `^(क्षि)+$`, line)
		}
	}},
}

func TestEveryTextPrintsRightInBothRenderers(t *testing.T) {
	testkit.Need(t, "pdftotext", "pdftoppm")
	if fonts.Find([]rune("ཀ")) == nil || fonts.Find([]rune("𠮷")) == nil {
		testkit.Lacks(t, "fonts-noto-core or fonts-noto-cjk is not installed")
	}
	for name, open := range map[string]func(*testing.T) ports.Renderer{
		"builtin": func(*testing.T) ports.Renderer { return pdf.New() },
		"latex": func(t *testing.T) ports.Renderer {
			testkit.Need(t, "xelatex")
			renderer, err := latex.New(latex.Options{Dir: t.TempDir(), TimeLimit: 2 * time.Minute})
			require.NoError(t, err)
			t.Cleanup(func() { require.NoError(t, renderer.Close()) })
			return renderer
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			renderer := open(t)
			const unprintable = "\U0010fff0 x\u0304 \ue001\u200d"
			layout := &renderer.Stock()[0]
			pieces := []ports.Piece{testkit.Letter(layout, 0, unprintable)}
			for n, c := range textCases {
				pieces = append(pieces, testkit.Letter(layout, n+1, c.body))
			}
			outcomes, pdfs := testkit.Print(t, renderer, pieces...)
			require.Equal(t, ports.Outcome{Missing: []rune{0xe001, 0x10fff0}}, outcomes[0])
			for n, piece := range pieces {
				assert.Equal(t, outcomes[n].Missing, renderer.(ports.FontChecker).Unprintable(piece.Answers[0].Text))
			}
			for n, c := range textCases {
				t.Run(c.name, func(t *testing.T) {
					require.Equal(t, ports.Outcome{}, outcomes[n+1])
					c.check(t, printed{t, pdfs[n+1]})
				})
			}
		})
	}
}

package latex

import (
	"fmt"
	"image"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/adapters/internal/fonts"
	"laurel/internal/testkit"
	"laurel/ports"
	"laurel/ports/porttest"
)

func open(t testing.TB, options Options) *Renderer {
	testkit.Need(t, "xelatex", "pdftotext")
	options.Dir = t.TempDir()
	renderer, err := New(options)
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, renderer.Close()) })
	return renderer
}

func layout(preamble, body string) *ports.Layout {
	return &ports.Layout{Source: `\documentclass{article}` + preamble + "\n\\begin{document}\n" + body + "\n\\end{document}\n"}
}

func TestConformance(t *testing.T) {
	t.Parallel()
	porttest.Renderer(t, open(t, Options{TimeLimit: 2 * time.Minute}))
}

func TestValuesPrintAsTypedInAnyTemplate(t *testing.T) {
	t.Parallel()
	renderer := open(t, Options{TimeLimit: 2 * time.Minute})
	const typed = "[2] A & B, 50% a_b \\input{x} #$^~ \"q\" `'' -- <<>> ?`\n*王芃 Łukasz \ue000"
	want := strings.Join(strings.Fields(strings.TrimSuffix(typed, "\ue000")), "")
	for name, custom := range map[string]*ports.Layout{
		"no Chinese font": layout("", `x\\<< .Answer "body" >>`),
		"ctex":            {Source: `\documentclass{ctexart}\begin{document}\textbf{<< range .Answers >><< .Text >><< end >>}\end{document}`},
		"in the preamble": layout(`\title{<< .Answer "body" >>}\date{}`, `\maketitle`),
	} {
		outcomes, pdfs := testkit.Print(t, renderer, testkit.Letter(custom, 1, typed))
		require.Equal(t, ports.Outcome{Missing: []rune{'\ue000'}}, outcomes[0], name)
		assert.Contains(t, testkit.TextOf(t, pdfs[0]), want, name)
	}
}

func TestLinksDingbatsAndOtherScriptsInAnOwnTemplate(t *testing.T) {
	t.Parallel()
	renderer := open(t, Options{TimeLimit: 2 * time.Minute})
	if fonts.Find([]rune("ن")) == nil || exec.CommandContext(t.Context(), "kpsewhich", "pzdr.tfm").Run() != nil {
		testkit.Lacks(t, "fonts-noto-core or texlive-fonts-recommended is not installed")
	}
	custom := layout(`\usepackage{pifont}\usepackage{hyperref}`, `\section{<< .Answer "body" >>}\ding{51} \href{https://example.edu/fund}{the fund}`)
	outcomes, pdfs := testkit.Print(t, renderer, testkit.Letter(custom, 1, "نور O’Hara"))
	require.Equal(t, ports.Outcome{}, outcomes[0])
	assert.Regexp(t, `(?s)نور.*the fund`, testkit.Poppler(t, pdfs[0], "pdftotext", "PDF", "-"))
	assert.Contains(t, testkit.Poppler(t, pdfs[0], "pdftohtml", "-xml", "-i", "-stdout", "PDF"), `href="https://example.edu/fund"`)
	assert.Contains(t, testkit.Poppler(t, pdfs[0], "pdffonts", "PDF"), "Dingbats")

	// The template's font prints a script only if it is set up to join it.
	for options, own := range map[string]bool{"": false, "Script=Arabic": true} {
		custom = layout(`\usepackage{fontspec}\setmainfont{Noto Sans Arabic}[`+options+`]\pagestyle{empty}`, `<< .Answer "body" >>`)
		_, pdfs = testkit.Print(t, renderer, testkit.Letter(custom, 1, "نور"))
		assert.Equal(t, own, strings.Contains(testkit.Poppler(t, pdfs[0], "pdffonts", "PDF"), "NotoSansArabic"), options)
	}
}

func TestMistakesNameTheAuthorsLine(t *testing.T) {
	t.Parallel()
	renderer := open(t, Options{TimeLimit: 2 * time.Minute})
	for want, custom := range map[string]*ports.Layout{
		`line 6: Undefined control sequence.*\\oops`: layout("", "<< range .Answers >>\n<< .Text >>\n<< end >>\n<< .Date >> \\oops"),
		`line 2: .*nosuch.sty' not found`:            layout("\n\\usepackage{nosuch}\n\n", ""),
		`line 4: .*no value "Surname"`:               layout("", "\n<< .Student.Surname >>"),
		`line 4: .*never closed`:                     layout("", "<< .Date >>\n{\\bf x\ny"),
		`line 3: .*never closed`:                     layout("", "\\begin{center}\nx"),
		`line 3: .*not text`:                         layout("", "<< .Student >>"),
		`line 3: printf cannot be used`:              layout("", `<< if (printf "%s" .Date) >><< end >>`),
		`line 3: range goes only over`:               layout("", "<< range 1000000000 >><< end >>"),
		`line \d: unexpected EOF`:                    layout("", "<< if .Date >>"),
		`whole document`:                             {Source: "% \\begin{document}\nHello\\end{document}"},
		`gives 0 pages`:                              layout("", ""),
	} {
		outcomes, _ := testkit.Print(t, renderer, testkit.Letter(custom, 1, strings.Repeat("很多行\n", 200)))
		require.Error(t, outcomes[0].Err, want)
		assert.Regexp(t, want, outcomes[0].Err.Error())
	}
}

func TestNoStatePassesBetweenLetters(t *testing.T) {
	t.Parallel()
	renderer := open(t, Options{TimeLimit: 2 * time.Minute})
	for name, c := range map[string]struct {
		layout   *ports.Layout
		capacity int
	}{
		"counters":        {layout("", `\section{<< .Answer "body" >>}\footnote{a}`), 2},
		"a global":        {layout(`\def\last{}`, `\last\gdef\last{<< .Student.Name >>}<< .Answer "body" >>`), 1},
		"a hidden global": {layout(`\makeatletter\newcount\n\def\bump{\stepcounter{section}\@firstofone{\@nameuse{glo\@empty bal}}\advance\n1\relax}\makeatother`, `\bump\the\n`), 1},
	} {
		first, second := testkit.Letter(c.layout, 1, "first"), testkit.Letter(c.layout, 2, "second")
		capacity, err := renderer.engine.Capacity(t.Context(), first, 2)
		require.NoError(t, err)
		assert.Equal(t, c.capacity, capacity, name)
		outcomes, together := testkit.Print(t, renderer, first, second)
		require.NoError(t, outcomes[1].Err, name)
		_, alone := testkit.Print(t, renderer, second)
		assert.Equal(t, testkit.TextOf(t, alone[0]), testkit.TextOf(t, together[1]), name)
	}
}

// The files that these templates reach for are the test's own.
func TestHostileTemplatesAreRefusedOrStopped(t *testing.T) {
	t.Parallel()
	testkit.Need(t, "bwrap")
	for name, bare := range map[string]bool{"in bubblewrap": false, "without it": true} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			renderer := open(t, Options{noBubblewrap: bare, TimeLimit: 2 * time.Minute})
			if !bare && !strings.Contains(renderer.Protections()[0], "is on") {
				testkit.Lacks(t, "bubblewrap does not work here")
			}
			require.Equal(t, !bare, strings.Contains(renderer.Protections()[0], "is on"))
			outside, err := os.MkdirTemp("", "canary")
			require.NoError(t, err)
			defer os.RemoveAll(outside)
			// One preamble for all, so that each finds a process waiting.
			try := func(body string) (ports.Outcome, []byte) {
				outcomes, pdfs := testkit.Print(t, renderer, testkit.Letter(layout(`\usepackage{graphicx}`, "x"+strings.ReplaceAll(body, "DIR", outside)), 1, ""))
				return outcomes[0], pdfs[0]
			}
			_, document := try("CANARY")
			for file, content := range map[string][]byte{
				"a.tex": []byte("CANARY"), "a.pdf": document, "a.jpg": testkit.OrientedJPEG(t, image.NewGray(image.Rect(0, 0, 8, 8)), 1),
			} {
				require.NoError(t, os.WriteFile(filepath.Join(outside, file), content, 0o600))
			}

			for _, body := range []string{
				`\input{DIR/a.tex}`,
				`\input{$SELFAUTOPARENTDIR/a.tex}`,
				`\newread\r\openin\r=DIR/a.tex \read\r to\line\errmessage{\line}`,
				`\includegraphics{DIR/a.jpg}`,
				`\XeTeXpicfile "DIR/a.jpg"`,
				`\XeTeXpdffile "DIR/a.pdf"`,
				`\special{pdf:image (DIR/a.jpg)}`,
				`\special{pdf:fstream @a (DIR/a.tex)}`,
				`\special{pdf:bcolor [0] pdf:fstream @a (DIR/a.tex)}`,
				`\special{pdf:bann /URI(https://example.edu) pdf:fstream @a (DIR/a.tex)}`,
				`\special{dvipdfmx:config D "touch DIR/ran"}`,
				`\immediate\write18{touch DIR/ran}\input{"|touch DIR/ran"}`,
				`\newwrite\w\immediate\openout\w=DIR/ran.tex`,
			} {
				outcome, _ := try(body)
				require.ErrorAs(t, outcome.Err, new(*ports.LayoutError), body)
				require.NotContains(t, outcome.Err.Error(), "CANARY", body)
			}
			left, err := os.ReadDir(outside)
			require.NoError(t, err)
			require.Len(t, left, 3)

			outcome, _ := try(`\def\a{` + strings.Repeat("x", 1000) + `}\edef\a{\a\a\a\a\a\a\a\a\a\a}\newwrite\w\immediate\openout\w=flood.txt \loop\immediate\write\w{\a}\iftrue\repeat`)
			require.ErrorContains(t, outcome.Err, "writing more than")
			renderer.engine.timeLimit = 2 * time.Second
			outcome, _ = try(`\def\a{\a}\a`)
			require.ErrorContains(t, outcome.Err, "stopped after 2s")
			renderer.engine.timeLimit = 2 * time.Minute

			outcome, next := try("the next letter")
			require.NoError(t, outcome.Err)
			require.Contains(t, testkit.TextOf(t, next), "thenextletter")
			require.NoError(t, renderer.Close())
			workspace, err := renderer.engine.workspace()
			require.NoError(t, err)
			jobs, err := filepath.Glob(filepath.Join(workspace.dir, "job-*"))
			require.NoError(t, err)
			require.Empty(t, jobs)
		})
	}
}

var escaped = regexp.MustCompile(`^(?:[A-Za-z0-9{}]|%\n|\{-\d+\}|\\Uchar\d+ |\\Laurel(?:Par|Space|Break|Split|(?:Begin|End)[LR]|(?:End)?FromRight|InNo(?:Chinese|Latin)?Font) |` +
	`\\Laurel(?:Char|Han|Sign|Apart|Narrow|Exact|Font|LastFont|Run|Glyph)\{)*$`)

// Escaped text holds nothing but letters, digits and the prelude's own macros.
func FuzzEscape(f *testing.F) {
	f.Add("\\end{document} ^^5c %\n}{ \u202e张\xff" + fmt.Sprintf("%0600d", 1))
	f.Add("x\u0304’s \u2067سلام (1) عليكم\u200d a\n\u200f \u200d\nשלום 12 b ……𠮷" + strings.Repeat("क्षि\u0301", 40) + strings.Repeat("\u0f90", 99))
	f.Fuzz(func(t *testing.T, text string) {
		spelled := escapeProse(text)
		require.Equal(t, strings.Count(spelled, "{"), strings.Count(spelled, "}"))
		require.Equal(t, strings.Count(spelled, `\LaurelBegin`), strings.Count(spelled, `\LaurelEnd`)-strings.Count(spelled, `\LaurelFromRight`))
		require.Regexp(t, escaped, spelled)
		for line := range strings.Lines(spelled) {
			require.Less(t, len(line), 2000)
		}
	})
}

func TestAFolderThatCannotBeMadeIsTriedAgain(t *testing.T) {
	t.Parallel()
	testkit.Need(t, "xelatex")
	dir := filepath.Join(t.TempDir(), "tex")
	require.NoError(t, os.WriteFile(dir, nil, 0o600))
	renderer, err := New(Options{Dir: dir})
	require.NoError(t, err)
	_, err = renderer.engine.workspace()
	require.ErrorIs(t, err, ports.ErrUnavailable)

	require.NoError(t, os.Remove(dir))
	_, err = renderer.engine.workspace()
	require.NoError(t, err)
}

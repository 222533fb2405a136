package latex

import (
	"archive/zip"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/simplifiedchinese"

	"laurel/internal/testkit"
	"laurel/ports"
)

// madeUpLetters have 400 characters each, drawn from the 3,755 common ones with
// the first ones the likeliest, as in real text.
func madeUpLetters(b *testing.B, layout *ports.Layout, count int) []ports.Piece {
	random := rand.New(rand.NewPCG(3, 3))
	zipf := rand.NewZipf(random, 1.1, 5, 3754)
	pieces := make([]ports.Piece, count)
	for n := range pieces {
		var body []byte
		for i := 1; i <= 400; i++ {
			k := zipf.Uint64()
			if body = append(body, byte(0xb0+k/94), byte(0xa1+k%94)); i%100 == 0 {
				body = append(body, "\xa1\xa3\n"...)
			} else if i%13 == 0 {
				body = append(body, "\xa3\xac"...)
			}
		}
		text, err := simplifiedchinese.GBK.NewDecoder().Bytes(body)
		require.NoError(b, err)
		pieces[n] = testkit.Letter(layout, n, string(text))
	}
	return pieces
}

// cold runs plain xelatex on the very source that the renderer would use.
func cold(b *testing.B, fonts string, piece ports.Piece) time.Duration {
	s, err := sourceOf(piece)
	require.NoError(b, err)
	dir := b.TempDir()
	require.NoError(b, os.Symlink(fonts, filepath.Join(dir, "fonts")))
	for name, text := range map[string]string{"main.tex": s.main.text, "piece-0.tex": s.body.text, "pieces.tex": `\LaurelPiece{0}`} {
		require.NoError(b, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600))
	}
	assets, err := assetsOf(piece)
	require.NoError(b, err)
	for name, content := range assets {
		require.NoError(b, os.WriteFile(filepath.Join(dir, name), content, 0o600))
	}
	command := exec.CommandContext(b.Context(), "xelatex", "-interaction=scrollmode", "-halt-on-error", "main.tex")
	command.Dir, command.Stdin = dir, strings.NewReader("\n")
	began := time.Now()
	require.NoError(b, command.Run())
	return time.Since(began)
}

// BenchmarkAgainstColdXeLaTeX compares with one cold run for each letter. Five
// are timed, and their median stands for all.
func BenchmarkAgainstColdXeLaTeX(b *testing.B) {
	renderer := open(b, Options{noCache: true})
	pieces := madeUpLetters(b, &renderer.Stock()[0], 3000)
	testkit.Print(b, renderer, pieces[0])
	workspace, err := renderer.engine.workspace()
	require.NoError(b, err)
	const rest = 2500 * time.Millisecond // for the spare process to load its preamble
	timed := func(work func()) time.Duration {
		time.Sleep(rest)
		began := time.Now()
		work()
		return time.Since(began)
	}
	medianOfThree := func(work func()) time.Duration {
		return slices.Sorted(slices.Values([]time.Duration{timed(work), timed(work), timed(work)}))[1]
	}
	var colds, warms []time.Duration
	for _, piece := range pieces[:5] {
		warms = append(warms, timed(func() { testkit.Print(b, renderer, piece) }))
		time.Sleep(rest)
		colds = append(colds, cold(b, workspace.fonts, piece))
	}
	each := slices.Sorted(slices.Values(colds))[2]
	report := func(what string, count int, took time.Duration) {
		var memory runtime.MemStats
		runtime.ReadMemStats(&memory)
		fmt.Printf("%-22s %6.2f s, %5.1f times as fast as cold; heap so far at most %d MiB\n", what, took.Seconds(), float64(each)*float64(count)/float64(took), memory.HeapSys>>20)
	}
	fmt.Printf("\ncold xelatex: %.2f s a letter\n", each.Seconds())
	report("1 letter", 1, slices.Sorted(slices.Values(warms))[2])

	batch := func(b *testing.B, count int) {
		report(fmt.Sprint(count, " as one PDF"), count, medianOfThree(func() {
			require.NoError(b, renderer.Merged(b.Context(), pieces[:count], io.Discard, func(_ int, outcome ports.Outcome) { require.NoError(b, outcome.Err) }))
		}))
		report(fmt.Sprint(count, " as a ZIP"), count, medianOfThree(func() {
			archive := zip.NewWriter(io.Discard)
			require.NoError(b, renderer.Each(b.Context(), pieces[:count], func(i int, outcome ports.Outcome, pdf []byte) error {
				require.NoError(b, outcome.Err)
				entry, err := archive.CreateHeader(&zip.FileHeader{Name: fmt.Sprint(i)})
				require.NoError(b, err)
				_, err = entry.Write(pdf)
				return err
			}))
		}))
	}
	for _, count := range []int{300, 3000} {
		b.Run(fmt.Sprint(count), func(b *testing.B) { batch(b, count) })
	}
}

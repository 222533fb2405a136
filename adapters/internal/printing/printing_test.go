package printing

import (
	"bytes"
	"context"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/adapters/internal/queue"
	"laurel/ports"
)

// failingEngine is an engine that refuses any run with a piece titled "bad", and makes no PDFs.
type failingEngine struct {
	Output
	runs int
}

func (*failingEngine) Capacity(_ context.Context, _ ports.Piece, most int) (int, error) {
	return most, nil
}
func (*failingEngine) Pages(int) int                                 { return 1 }
func (*failingEngine) Missing(int) []rune                            { return nil }
func (*failingEngine) PDF(context.Context, int, int) ([]byte, error) { return []byte("12345"), nil }
func (*failingEngine) Close() error                                  { return nil }

func (e *failingEngine) Set(_ context.Context, pieces []ports.Piece) (Output, error) {
	if e.runs++; slices.ContainsFunc(pieces, func(p ports.Piece) bool { return p.Title == "bad" }) {
		return nil, &ports.LayoutError{Message: "bad"}
	}
	return e, nil
}

func TestTheOneBadPieceOf300IsFoundInAFewRuns(t *testing.T) {
	engine, pieces := new(failingEngine), make([]ports.Piece, 300)
	pieces[123].Title = "bad"
	next, failed := 0, []int{}
	require.NoError(t, New(engine, 0).set(t.Context(), pieces, func(r run) error {
		require.Equal(t, next, r.first)
		if next += r.count; r.failure != nil {
			failed = append(failed, r.first)
		}
		return nil
	}))
	require.Equal(t, 300, next)
	require.Equal(t, []int{123}, failed)
	require.LessOrEqual(t, engine.runs, 19)
}

func TestLongPiecesMakeShortRuns(t *testing.T) {
	var pieces []ports.Piece
	for _, size := range []int{2 << 20, 400 << 10, 400 << 10, 400 << 10, 1, 1} {
		pieces = append(pieces, ports.Piece{Answers: []ports.Answer{{Text: strings.Repeat("a", size)}}})
	}
	var counts []int
	require.NoError(t, New(new(failingEngine), 0).set(t.Context(), pieces, func(r run) error { counts = append(counts, r.count); return nil }))
	require.Equal(t, []int{1, 2, 3}, counts)
}

func TestTheCacheGoesByAllThatAffectsAPiece(t *testing.T) {
	engine := new(failingEngine)
	p := New(engine, 12)
	runsAfter := func(name, source, picture string) int {
		piece := ports.Piece{Values: map[string]string{"Name": name}, Layout: &ports.Layout{Source: source, Assets: map[string][]byte{"a": []byte(picture)}}}
		require.NoError(t, p.Each(t.Context(), []ports.Piece{piece}, func(int, ports.Outcome, []byte) error { return nil }))
		return engine.runs
	}
	require.Equal(t, []int{1, 1, 2, 2, 3, 4}, []int{
		runsAfter("a", "a", "a"), runsAfter("a", "a", "a"), runsAfter("b", "a", "a"), runsAfter("a", "a", "a"), runsAfter("a", "b", "a"), runsAfter("a", "a", "b"),
	})
	require.Equal(t, 5, runsAfter("b", "a", "a"), "two PDFs fit, so the oldest has gone")
}

func TestAFullQueueRefusesAtOnce(t *testing.T) {
	p := New(new(failingEngine), 0)
	p.bulk = queue.New("batches", 1, 0)
	require.ErrorIs(t, p.Merged(t.Context(), make([]ports.Piece, 2), io.Discard, nil), ports.ErrUnavailable)

	var out bytes.Buffer
	require.NoError(t, p.Merged(t.Context(), []ports.Piece{{Title: "bad"}}, &out, func(int, ports.Outcome) {}), "single pieces have their own queue")
	require.Empty(t, out.Bytes())
}

func TestAParagraphOfManyPagesIsDivided(t *testing.T) {
	var lengths []int
	for _, paragraph := range Paragraphs(strings.Repeat("谢", 2*maxWords+1) + "\n" + strings.Repeat("word ", maxWords)) {
		lengths = append(lengths, len(paragraph.Words))
	}
	require.Equal(t, []int{maxWords, maxWords, 1, maxWords}, lengths)
}

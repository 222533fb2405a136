// Package closecall finds the applications whose outcome the reviews do not settle.
package closecall

import (
	"cmp"
	"math"
	"slices"

	"laurel/core/internal/aggregate"
)

// Entry is an undecided application that has a score. All its numbers are on the score's scale.
type Entry struct {
	// Cohort is its place among the free seats.
	Cohort int
	// Round is the last that it reached. A later round ranks above any score.
	Round int
	Score float64
	// Wins and Tied say what deciding now would do.
	Wins, Tied bool
	// Alone is the score if each review were the only one, and Without if each were left out.
	Alone, Without []float64
}

// Call is how close an entry is.
type Call struct {
	// Bar is the score of the rival with whom it would change places, or nil if there is none.
	Bar *float64
	// Disputed says that its reviewers fall on both sides of the bar, which is
	// within two standard errors of its score.
	Disputed bool
	// TurnsOnOne says that leaving one review out takes it to the bar or across.
	// If it has only one, it says that the bar is as near as reviews usually differ.
	TurnsOnOne bool
}

// Find returns a call for each entry. It takes each cohort's free seats.
func Find(entries []Entry, seats []int64) []Call {
	calls, lines, usual := make([]Call, len(entries)), drawLines(entries, seats), usualDeviation(entries)
	for i, e := range entries {
		rival := lines.rivalOf(e)
		if rival == nil || rival.Round != e.Round {
			continue
		}
		bar := rival.Score
		crosses := func(score float64) bool { return (score-bar)*(e.Score-bar) <= 0 && score != e.Score }
		distance, count := math.Abs(e.Score-bar), float64(len(e.Alone))
		calls[i].Bar = &bar
		switch {
		case count == 1:
			// Where no application has two reviews, only the two at the line are named.
			calls[i].TurnsOnOne = distance <= usual || lines.rivalOf(*rival).Score == e.Score
		case count > 1:
			standardError := math.Sqrt(aggregate.Squares(e.Alone) / (count - 1) / count)
			calls[i].Disputed = slices.Min(e.Alone) < bar && bar < slices.Max(e.Alone) && distance <= 2*standardError
			calls[i].TurnsOnOne = slices.ContainsFunc(e.Without, crosses)
		}
	}
	return calls
}

// usualDeviation is how far a review lies from the others of its application, pooled over all.
func usualDeviation(entries []Entry) float64 {
	squares, freedom := 0.0, 0
	for _, e := range entries {
		if len(e.Alone) > 1 {
			squares, freedom = squares+aggregate.Squares(e.Alone), freedom+len(e.Alone)-1
		}
	}
	return math.Sqrt(squares / float64(max(1, freedom)))
}

// lines holds who stands on either side of each cohort's last seat, and of the last seat of all.
type lines struct {
	lastIn, firstOut []*Entry
	// room says that a cohort has a seat that only the honor's total keeps empty.
	room                    []bool
	lastOfAll, firstWaiting *Entry
}

func drawLines(entries []Entry, seats []int64) lines {
	cohorts := len(seats)
	l := lines{lastIn: make([]*Entry, cohorts), firstOut: make([]*Entry, cohorts), room: make([]bool, cohorts)}
	taken := make([]int64, cohorts)
	for i := range entries {
		// One who is tied may end on either side.
		e := &entries[i]
		if e.Wins || e.Tied {
			taken[e.Cohort]++
			l.lastIn[e.Cohort], l.lastOfAll = pick(-1, l.lastIn[e.Cohort], e), pick(-1, l.lastOfAll, e)
		}
		if !e.Wins {
			l.firstOut[e.Cohort] = pick(1, l.firstOut[e.Cohort], e)
		}
	}
	for cohort, free := range seats {
		if l.room[cohort] = taken[cohort] < free; l.room[cohort] {
			l.firstWaiting = pick(1, l.firstWaiting, l.firstOut[cohort])
		}
	}
	return l
}

// rivalOf returns who would take a winner's seat, or whose seat a loser would take.
func (l lines) rivalOf(e Entry) *Entry {
	switch {
	case e.Wins:
		return pick(1, l.firstOut[e.Cohort], l.firstWaiting)
	case l.room[e.Cohort]:
		return l.lastOfAll
	}
	return l.lastIn[e.Cohort]
}

// pick returns the better of two entries for 1, and the worse for -1. Either may be nil.
func pick(sign int, a, b *Entry) *Entry {
	if a == nil || (b != nil && cmp.Or(cmp.Compare(b.Round, a.Round), cmp.Compare(b.Score, a.Score)) == sign) {
		return b
	}
	return a
}

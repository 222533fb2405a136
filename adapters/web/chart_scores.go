package web

import (
	"fmt"
	"math"
	"slices"

	"laurel/core/honors"
)

// maxPlotted is how many applications about the cut-off a plot has room for.
const maxPlotted = 60

// scorePlot has one cohort's applications from left to right in the order of their
// ranks. Its places are SVG percentages; the policy forbids inline styles.
type scorePlot struct {
	Marks []scoreMark
	Ticks []plotTick
	// Cut is where the seats end, if that is within the plot, and CutScore the level there.
	Cut, CutScore string
	First, Last   int
}

type scoreMark struct {
	honors.CloseCall
	X, Y, Top, Bottom string
}

type plotTick struct{ Y, Label string }

func plotOf(calls []honors.CloseCall) scorePlot {
	out := slices.IndexFunc(calls, func(call honors.CloseCall) bool { return !call.Wins })
	if out < 0 {
		out = len(calls)
	}
	from := max(0, min(out-maxPlotted/2, len(calls)-maxPlotted))
	calls, out = calls[from:min(len(calls), from+maxPlotted)], out-from
	low, high := math.Inf(1), math.Inf(-1)
	for _, call := range calls {
		low, high = min(low, call.Low), max(high, call.High)
	}
	step := roundStep(high - low)
	low, high = step*math.Floor(low/step), step*(math.Floor(high/step)+1)
	x := func(place float64) string { return fmt.Sprintf("%.2f%%", 100*place/float64(len(calls))) }
	y := func(score float64) string { return fmt.Sprintf("%.2f%%", 100*(high-score)/(high-low)) }

	plot := scorePlot{First: calls[0].Rank, Last: calls[len(calls)-1].Rank}
	for i := range int(math.Round((high-low)/step)) + 1 {
		tick := low + float64(i)*step
		plot.Ticks = append(plot.Ticks, plotTick{Y: y(tick), Label: decimal(tick)})
	}
	for i, call := range calls {
		plot.Marks = append(plot.Marks, scoreMark{CloseCall: call, X: x(float64(i) + 0.5), Y: y(call.Score), Top: y(call.High), Bottom: y(call.Low)})
	}
	if out > 0 && out < len(calls) {
		if plot.Cut = x(float64(out)); calls[out-1].Round == calls[out].Round {
			plot.CutScore = y((calls[out-1].Score + calls[out].Score) / 2)
		}
	}
	return plot
}

// roundStep divides a span into at most five steps of 1, 2 or 5 times a power of ten.
func roundStep(span float64) float64 {
	for power := 1.0; ; power *= 10 {
		for _, step := range []float64{power, 2 * power, 5 * power} {
			if span <= 5*step {
				return step
			}
		}
	}
}

package web

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"laurel/core/accounts"
	"laurel/core/honors"
	"laurel/core/listing"
)

// mostPlotted is how many applications about the cut-off a plot has room for.
const mostPlotted = 60

type closeCallsView struct {
	HonorID int64
	Cohorts []cohortCalls
	// Close are the ids of the close calls, which the button sends back.
	Close  []int64
	MayAsk bool
}

type cohortCalls struct {
	accounts.Cohort
	Scored int
	Close  []honors.CloseCall
	Plot   scorePlot
}

func showCloseCalls(c *call) error {
	h, err := c.Honors.Honor(c.ctx, c.actor, c.id("id"))
	if err != nil {
		return err
	}
	if c.pressed("ask") {
		asked, err := c.Honors.RequestReviews(c.once(), c.actor, h.ID, honors.ReviewRequest{ApplyIDs: collect(c.posted["id"], parseID)})
		if c.succeeded(err) {
			return c.done(c.here(), requestedInWords(c.locale, asked))
		}
	}
	all, err := c.Honors.CloseCalls(c.ctx, c.actor, h.ID, listing.Query{}.Where("all", "true"))
	if err != nil {
		return err
	}
	if all.Total > 0 {
		offerExport(c, "close_calls", fetcherOf(c, c.Honors.CloseCalls, h.ID))
	}
	v := closeCallsView{HonorID: h.ID, MayAsk: c.may(honors.OrganiseReviews)}
	for rest := all.Items; len(rest) > 0; {
		count := 1
		for count < len(rest) && rest[count].Cohort == rest[0].Cohort {
			count++
		}
		cohort := cohortCalls{Cohort: rest[0].Cohort, Scored: count, Plot: plotOf(rest[:count])}
		for _, call := range rest[:count] {
			if call.Close {
				cohort.Close, v.Close = append(cohort.Close, call), append(v.Close, call.ApplyID)
			}
		}
		v.Cohorts, rest = append(v.Cohorts, cohort), rest[count:]
	}
	return c.show(c.honorPage(h), "close-calls", v)
}

func requestedInWords(l locale, asked honors.RequestedReviews) string {
	var said []string
	if n := len(asked.Assigned); n > 0 {
		said = append(said, l.count(int64(n), "%d application has a further reviewer, who is told.", "%d applications have a further reviewer, who is told.", "已为 %d 份申请各增加一位评审人，并已通知。"))
	}
	if n := len(asked.Reminded); n > 0 {
		said = append(said, l.t("A review was still due for %d, and is asked for again.", "有 %d 份申请尚有评审未完成，已提醒评审人。", n))
	}
	if n := len(asked.Exhausted); n > 0 {
		said = append(said, l.t("Nobody is left to review %d: add a reviewer, or open a further round.", "有 %d 份申请已没有可用的评审人，请增加评审人或开始新一轮评审。", n))
	}
	return strings.Join(said, " ")
}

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
	from := max(0, min(out-mostPlotted/2, len(calls)-mostPlotted))
	calls, out = calls[from:min(len(calls), from+mostPlotted)], out-from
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

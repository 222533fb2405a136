package web

import "fmt"

// chart is a card with one kind of picture. Each also states its figures in
// words, so the picture is never the only way to read it.
type chart struct {
	Title string
	// Figure is the headline, and Caption says what it counts.
	Figure, Caption string
	Bars            []bar
	Timeline        *timeline
	Shares          []cohortShare
	Pairs           []barPair
	// Empty is shown in place of a picture, and says how to get one.
	Empty string
}

type bar struct {
	Label, URL, Text string
	// Value is drawn as a share of Of.
	Value, Of int64
	Tone      tone
}

// Width is the bar's length as an SVG percentage; the policy forbids inline styles.
func (b bar) Width() string {
	if b.Of <= 0 {
		return "0%"
	}
	return fmt.Sprintf("%.1f%%", min(100, max(0, 100*float64(b.Value)/float64(b.Of))))
}

// toScale draws bars as shares of the longest.
func toScale(bars []bar) []bar {
	var longest int64
	for _, b := range bars {
		longest = max(longest, b.Value)
	}
	for i := range bars {
		bars[i].Of = longest
	}
	return bars
}

// doneBar shows how many of some applications are dealt with.
func doneBar(l locale, label string, done, total int) bar {
	return bar{Label: label, Text: l.t("%d of %d", "%d / %d 份", done, total), Value: int64(done), Of: int64(total)}
}

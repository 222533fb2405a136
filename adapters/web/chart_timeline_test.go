package web

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"laurel/core/honors"
	"laurel/core/scalar"
)

func TestATimelineCountsLocalDaysUpToTheDeadline(t *testing.T) {
	zone := time.FixedZone("", 8*60*60)
	on := func(year, day, hour int) scalar.Time {
		return scalar.At(time.Date(year, time.October, day, hour, 0, 0, 0, zone))
	}
	this := honors.Turnout{Closes: on(2026, 10, 23), AppliedAt: []scalar.Time{on(2026, 7, 23), on(2026, 8, 1), on(2026, 8, 9)}}
	before := honors.Turnout{Closes: on(2025, 20, 12), AppliedAt: []scalar.Time{on(2025, 18, 9), on(2025, 25, 9)}}

	drawn := newTimeline(this, before, on(2026, 8, 12).In(zone))
	assert.Equal(t, []timelineDay{
		{Date: "2026-10-06", DaysLeft: 4},
		{Date: "2026-10-07", DaysLeft: 3, Count: 1},
		{Date: "2026-10-08", DaysLeft: 2, Count: 3, Before: 1},
		{Date: "2026-10-09", DaysLeft: 1, Count: 3, Before: 1, Ahead: true},
		{Date: "2026-10-10", Count: 3, Before: 2, Ahead: true},
	}, drawn.Days)
	assert.Equal(t, "0,100 25,75 50,25", drawn.Line())

	this.Closes = on(2099, 1, 0)
	drawn = newTimeline(this, honors.Turnout{}, on(2026, 8, 12).In(zone))
	assert.LessOrEqual(t, len(drawn.Days), maxTimelineSteps+2)
	assert.Equal(t, timelineDay{Date: "2026-10-08", DaysLeft: drawn.Days[0].DaysLeft - 2, Count: 3}, drawn.Today())
}

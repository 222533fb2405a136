package web

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"laurel/core/honors"
	"laurel/core/scalar"
)

// maxTimelineSteps keeps a long period to a table that can be read.
const maxTimelineSteps = 45

// timeline is the running count of a year's applications, beside that of the year before.
// The earlier year is moved so that the two last deadlines fall on one day.
type timeline struct {
	Year, YearBefore string
	Days             []timelineDay
	// Top is the count at the top of the picture.
	Top int
}

type timelineDay struct {
	Date string
	// DaysLeft is until the last deadline.
	DaysLeft      int
	Count, Before int
	// Ahead is set for a day that has not come, and so has no Count.
	Ahead bool
}

// dayNumber counts the days of the calendar on the clocks of a zone.
func dayNumber(t scalar.Time, zone *time.Location) int {
	const secondsInDay = 24 * 60 * 60
	_, offset := t.In(zone).Zone()
	return int((int64(t) + int64(offset)) / secondsInDay)
}

// daysLeftOf gives how many days before the last deadline each application came, the
// fewest first. One that came later, by an extension, counts on the last day.
func daysLeftOf(turnout honors.Turnout, zone *time.Location) []int {
	left := collect(turnout.AppliedAt, func(at scalar.Time) int { return max(0, dayNumber(turnout.Closes, zone)-dayNumber(at, zone)) })
	slices.Reverse(left)
	return left
}

// newTimeline takes a year that has applications.
func newTimeline(this, before honors.Turnout, now time.Time) timeline {
	zone := now.Location()
	ours, theirs := daysLeftOf(this, zone), daysLeftOf(before, zone)
	cameBy := func(applications []int, daysLeft int) int {
		later, _ := slices.BinarySearch(applications, daysLeft)
		return len(applications) - later
	}
	span := slices.Max(slices.Concat(ours, theirs)) + 1 // from the day before the first
	today := dayNumber(this.Closes, zone) - dayNumber(scalar.At(now), zone)
	marks := []int{span, min(span, max(0, today))}
	for left := 0; left < span; left += (span-1)/maxTimelineSteps + 1 {
		marks = append(marks, left)
	}
	slices.Sort(marks)
	t := timeline{Top: roundUp(max(len(ours), len(theirs)))}
	for _, left := range slices.Backward(slices.Compact(marks)) {
		t.Days = append(t.Days, timelineDay{
			Date: this.Closes.In(zone).AddDate(0, 0, -left).Format(time.DateOnly), DaysLeft: left,
			Count: cameBy(ours, left), Before: cameBy(theirs, left), Ahead: left < today,
		})
	}
	return t
}

// roundUp returns a round, even number that is at least n.
func roundUp(n int) int {
	unit := 2
	for n > unit*10 {
		unit *= 10
	}
	return (n + unit - 1) / unit * unit
}

// Half is the count at the middle line.
func (t timeline) Half() int { return t.Top / 2 }

// Last is the day of the deadline.
func (t timeline) Last() timelineDay { return t.Days[len(t.Days)-1] }

// Today is the last day that has a Count.
func (t timeline) Today() timelineDay {
	if i := slices.IndexFunc(t.Days, func(day timelineDay) bool { return day.Ahead }); i > 0 {
		return t.Days[i-1]
	}
	return t.Last()
}

// X places a day in a picture that is 100 wide.
func (t timeline) X(day timelineDay) string {
	return decimal(100 - 100*float64(day.DaysLeft)/float64(t.Days[0].DaysLeft))
}

// Line gives the points of this year's line, which ends today.
func (t timeline) Line() string {
	return t.points(func(day timelineDay) (int, bool) { return day.Count, !day.Ahead })
}

// LineBefore gives the points of the earlier year's line.
func (t timeline) LineBefore() string {
	return t.points(func(day timelineDay) (int, bool) { return day.Before, true })
}

func (t timeline) points(countOn func(timelineDay) (count int, known bool)) string {
	var points []string
	for _, day := range t.Days {
		if count, known := countOn(day); known {
			points = append(points, fmt.Sprint(t.X(day), ",", decimal(100-100*float64(count)/float64(t.Top))))
		}
	}
	return strings.Join(points, " ")
}

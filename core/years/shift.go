package years

import (
	"fmt"
	"regexp"
	"strconv"
	"time"

	"laurel/core/accounts"
	"laurel/core/scalar"
)

var (
	number = regexp.MustCompile(`\d+`)
	// schoolYear is two years that follow each other, the second perhaps cut short: 2025-26.
	schoolYear = regexp.MustCompile(`^(\D*\d{4}\D{1,3})(\d{2})(\D*)$`)
)

// yearIn returns the calendar year that a run of digits is, or 0.
func yearIn(digits string) int {
	if n, _ := strconv.Atoi(digits); len(digits) == 4 && n >= 1900 && n < 3000 {
		return n
	}
	return 0
}

// firstYearIn returns the first calendar year in a name such as 2025-2026学年, or 0.
func firstYearIn(name string) int {
	for _, digits := range number.FindAllString(name, -1) {
		if year := yearIn(digits); year != 0 {
			return year
		}
	}
	return 0
}

// Next returns the name of the year after one, or "" if the name holds no calendar year.
func Next(year string) string {
	if firstYearIn(year) == 0 {
		return ""
	}
	next := shift(1).text(year)
	if parts := schoolYear.FindStringSubmatch(next); parts != nil {
		if short, _ := strconv.Atoi(parts[2]); short == firstYearIn(next)%100 {
			return parts[1] + shift(1).shortYear(parts[2]) + parts[3]
		}
	}
	return next
}

// shift is a number of years by which things move.
type shift int

// text moves each calendar year in a text.
func (by shift) text(text string) string {
	return number.ReplaceAllStringFunc(text, func(digits string) string {
		if year := yearIn(digits); year != 0 {
			return strconv.Itoa(year + int(by))
		}
		return digits
	})
}

func (by shift) shortYear(digits string) string {
	year, _ := strconv.Atoi(digits)
	return fmt.Sprintf("%02d", ((year+int(by))%100+100)%100)
}

// cohort moves 2024, 24 and 2024秋. A year of study, such as 一年级, means new students by itself.
func (by shift) cohort(c accounts.Cohort) accounts.Cohort {
	if len(c.Group) == 2 && number.FindString(c.Group) == c.Group {
		c.Group = by.shortYear(c.Group)
	} else {
		c.Group = by.text(c.Group)
	}
	return c
}

// time keeps the day and the time on the zone's clocks. 29 February becomes the 28th where there is none.
func (by shift) time(t scalar.Time, zone *time.Location) scalar.Time {
	if t == 0 {
		return 0
	}
	old := t.In(zone)
	year := old.Year() + int(by)
	lastDay := time.Date(year, old.Month()+1, 0, 0, 0, 0, 0, time.UTC).Day()
	return scalar.At(time.Date(year, old.Month(), min(old.Day(), lastDay), old.Hour(), old.Minute(), old.Second(), 0, zone))
}

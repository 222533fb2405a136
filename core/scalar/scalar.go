// Package scalar has the simple values that all modules share, and reads them
// as people type them.
package scalar

import (
	"encoding/json"
	"errors"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// MaxInteger is the largest id or amount: every JSON reader keeps it exact.
const MaxInteger = 1<<53 - 1

// Time is an instant in Unix seconds. Zero is no time.
type Time int64

// latest is the end of the year 9999. It also catches milliseconds sent by mistake.
const latest Time = 253402300799

// At returns the second in which the instant lies.
func At(instant time.Time) Time { return Time(instant.Unix()) }

// In returns the time on the clocks of a zone.
func (t Time) In(zone *time.Location) time.Time { return time.Unix(int64(t), 0).In(zone) }

// Clock writes the time, to the minute, as it is in a zone, with that zone's offset.
func (t Time) Clock(zone *time.Location) string { return t.In(zone).Format("2006-01-02 15:04 -07:00") }

// Add returns the time a while later.
func (t Time) Add(d time.Duration) Time { return t + Time(d/time.Second) }

// ParseTime reads Unix seconds, or RFC 3339 with an offset.
func ParseTime(text string) (Time, bool) {
	seconds, err := strconv.ParseInt(text, 10, 64)
	if err != nil {
		// The plus of an offset arrives as a space from an unescaped query string.
		instant, err := time.Parse(time.RFC3339, strings.ReplaceAll(text, " ", "+"))
		if err != nil {
			return 0, false
		}
		seconds = instant.Unix()
	}
	return Time(seconds), seconds >= 0 && Time(seconds) <= latest
}

// UnmarshalJSON reads what ParseTime does.
func (t *Time) UnmarshalJSON(data []byte) error {
	text := string(data)
	if data[0] == '"' {
		if err := json.Unmarshal(data, &text); err != nil {
			return err
		}
	}
	parsed, ok := ParseTime(text)
	if !ok {
		return errors.New("not Unix seconds or an RFC 3339 time")
	}
	*t = parsed
	return nil
}

// Date is a day of the calendar, as yyyy-MM-dd.
type Date string

// ParseDate reads a date that starts with its year, which cannot be ambiguous:
// 2018-02-22, 2018-2-22, 2018/2/22, 2018.2.22 or 2018年2月22日.
func ParseDate(text string) (Date, bool) {
	text = Plain(text)
	for _, layout := range []string{"2006-1-2", "2006/1/2", "2006.1.2", "2006年1月2日"} {
		if day, err := time.Parse(layout, text); err == nil {
			return Date(day.Format(time.DateOnly)), true
		}
	}
	return "", false
}

var (
	decimal     = regexp.MustCompile(`^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?$`)
	numberSigns = strings.NewReplacer("−", "-", "。", ".")
)

// ParseNumber reads a finite decimal number, also in full-width digits.
func ParseNumber(text string) (float64, bool) {
	text = numberSigns.Replace(Plain(text))
	if !decimal.MatchString(text) {
		return 0, false
	}
	number, err := strconv.ParseFloat(text, 64)
	return number, err == nil
}

// ParseInteger reads a whole number of at most MaxInteger either way; 3.0 is one.
func ParseInteger(text string) (int64, bool) {
	number, ok := ParseNumber(text)
	if !ok || number != math.Trunc(number) || math.Abs(number) > MaxInteger {
		return 0, false
	}
	return int64(number), true
}

// Plain trims text, drops what is invisible, and turns the full-width letters,
// digits and signs that a Chinese input method types into ordinary ones.
func Plain(text string) string {
	// Most text is ASCII or everyday Chinese, and an import has a great deal of it.
	if strings.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf && !isCommonHan(r) }) {
		text = width.Fold.String(Visible(text))
	}
	return strings.TrimSpace(text)
}

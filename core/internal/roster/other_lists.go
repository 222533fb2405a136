package roster

import (
	"math"
	"regexp"
	"strings"
	"time"

	"laurel/core/fault"
	"laurel/core/scalar"
	"laurel/ports"
)

// This file lends the reading of headers and cells to lists of other things than people.

var (
	currency = regexp.MustCompile(`^(?:[¥$€£]|rmb|cny|usd|eur)|(?:元整?|[¥$€£]|rmb|cny|usd|eur|yuan)?(?:/[人年])?$`)
	// Money has at most two decimals, so a comma or a space before three digits separates thousands.
	thousands      = regexp.MustCompile(`^\d{1,3}(?:[,'’]\d{3})+(?:\.\d+)?$`)
	otherThousands = regexp.MustCompile(`^\d{1,3}(?:\.\d{3})+,\d{1,2}$|^\d{1,3}(?:\.\d{3}){2,}$`)
	unsureAmount   = regexp.MustCompile(`^[1-9]\d{0,2}\.\d{3}$`)
	dayAndTime     = regexp.MustCompile(`^(.+?)[ T]*(?:[ T日](\d{1,2}):(\d{2})(?::(\d{2})(?:\.\d+)?)?)?$`)
)

// HeaderKey drops what varies in how a header is typed, and a remark in brackets.
func HeaderKey(header string) string { return simplify(headerKey(header)) }

// UserTypeOf returns the type that a word such as 本科生 means, or "".
func UserTypeOf(word string) string { return userType(word) }

// IsTotal reports whether a cell can only head a row of sums.
func IsTotal(cell string) bool { return plainTotal.MatchString(simplify(letters(cell))) }

// IsLabel reports whether a cell reads as a total, a hint or a line to sign.
func IsLabel(cell string) bool { return labelOf(cell) != nil }

// Cells reads the rows below a header, in order. Each method returns what is wrong
// with a cell, if anything, and takes a placeholder such as "-" for an empty one.
type Cells struct {
	merged   *merges
	from1904 bool
}

// NewCells takes the rows of the sheet that are below its header.
func NewCells(book ports.Workbook, sheet ports.Worksheet, below []ports.WorksheetRow) Cells {
	rows := make([]Row, len(below))
	for i, row := range below {
		rows[i].WorksheetRow = row
	}
	return Cells{merged: newMerges(sheet.Merges, rows), from1904: book.From1904}
}

func (cs Cells) at(row ports.WorksheetRow, column int) (c cell, filled bool) {
	raw, kind := cs.merged.cell(row, column)
	c = cell{raw: strings.TrimSpace(scalar.Visible(raw)), text: scalar.Plain(raw), kind: kind, from1904: cs.from1904}
	return c, c.text != "" && !isPlaceholder(c.text)
}

// Read returns a cell in the form that the API takes, or "".
func (cs Cells) Read(row ports.WorksheetRow, column int, kind Kind) (string, *fault.Text) {
	if c, filled := cs.at(row, column); filled {
		return c.read(kind)
	}
	return "", nil
}

// Money returns an amount in cents, or nil. unit is how many cents the cell's 1 is.
func (cs Cells) Money(row ports.WorksheetRow, column int, unit float64) (*int64, *fault.Text) {
	c, filled := cs.at(row, column)
	if !filled {
		return nil, nil
	}
	if wrong := c.check(Number); wrong != nil {
		return nil, wrong
	}
	text := currency.ReplaceAllString(strings.Join(strings.Fields(strings.ToLower(c.text)), ""), "")
	if rest, cut := strings.CutSuffix(text, "万"); cut {
		text, unit = rest, 1e6
	}
	switch {
	case thousands.MatchString(text):
		text = strings.NewReplacer(",", "", "'", "", "’", "").Replace(text)
	case otherThousands.MatchString(text):
		text = strings.ReplaceAll(text, ".", "")
	case unsureAmount.MatchString(text) && unit < 1e3:
		return nil, new(fault.Say("%q may have thousands or decimals; write it without the point, or with two decimals", "无法判断 %q 中的点是千位分隔符还是小数点；请去掉它，或只保留两位小数", c.raw))
	}
	number, ok := scalar.ParseNumber(decimalComma.ReplaceAllString(text, "$1.$2"))
	cents := math.Round(number * unit)
	if !ok || math.Abs(cents) > scalar.MaxInteger || math.Abs(cents-number*unit) > 0.01 {
		return nil, new(fault.Say("%q is not an amount such as 8000 or 8,000.50", "%q 不是金额；请填写 8000 或 8,000.50 这样的数", fault.Excerpt(c.raw)))
	}
	return new(int64(cents)), nil
}

// Deadline returns the last second of the minute that a cell gives, or of its day if
// it has no time. It is 0 for an empty cell.
func (cs Cells) Deadline(row ports.WorksheetRow, column int, zone *time.Location) (scalar.Time, *fault.Text) {
	const minutesInDay = 24 * 60
	c, filled := cs.at(row, column)
	if !filled {
		return 0, nil
	}
	if wrong := c.check(Day); wrong != nil {
		return 0, wrong
	}
	if exact, err := time.Parse(time.RFC3339, c.text); err == nil && c.kind != ports.DateCell {
		return scalar.At(exact), nil
	}
	var minutes int64
	if days, isNumber := scalar.ParseNumber(c.text); isNumber && days < 100_000 {
		whole, part := math.Modf(days)
		c.kind, minutes = ports.DateCell, min(int64(math.Round(part*minutesInDay*60))/60, minutesInDay-1)
		c.text = scalar.NumberValue(whole).String()
	} else if parts := dayAndTime.FindStringSubmatch(strings.Replace(strings.TrimSuffix(c.text, "Z"), "日", "日 ", 1)); parts != nil {
		hour, _ := scalar.ParseInteger(parts[2])
		minute, _ := scalar.ParseInteger(parts[3])
		if hour*60+minute <= minutesInDay && minute < 60 {
			c.text, minutes = parts[1], (hour*60+minute)%minutesInDay
		}
	}
	day, err := time.Parse(time.DateOnly, c.readDay())
	if err != nil {
		return 0, new(fault.Say("%q is not a date that starts with its year, such as 2026-12-01 or 2026-12-01 17:00", "%q 不是以年份开头的日期；请填写 2026-12-01 或 2026-12-01 17:00 这样的时间", fault.Excerpt(c.raw)))
	}
	if minutes == 0 {
		minutes = minutesInDay - 1
	}
	return scalar.At(time.Date(day.Year(), day.Month(), day.Day(), 0, int(minutes), 59, 0, zone)), nil
}

package sheets

import (
	"regexp"
	"strconv"
	"strings"

	"laurel/ports"
)

// exactDigits is as many as a spreadsheet keeps of a number.
const exactDigits = 15

var (
	longNumber = regexp.MustCompile(`^(?:\d(?:\.\d+)?[eE]\+?\d+|\d{16,})$`)
	zeroPadded = regexp.MustCompile(`^0{2,64}$`)
	// literals are the parts of a number format that stand for no part of the value.
	literals = regexp.MustCompile(`(?i)"[^"]*"|[\\_*].|\[[^\]]*\]|general|standard`)
)

// numberFormat is what a cell's format says about its number.
type numberFormat struct {
	date bool
	// digits is how many are shown, with zeros in front, as for an id.
	digits int
}

func parseFormat(code string) numberFormat {
	if zeroPadded.MatchString(code) {
		return numberFormat{digits: len(code)}
	}
	return numberFormat{date: strings.ContainsAny(literals.ReplaceAllString(code, ""), "ymdhsYMDHS")}
}

// numberFormats holds a workbook's own formats by id.
type numberFormats map[int]numberFormat

// byID also knows the built-in formats: those for dates are Western, East Asian and Thai.
func (own numberFormats) byID(id int) numberFormat {
	if format, found := own[id]; found {
		return format
	}
	within := func(first, last int) bool { return first <= id && id <= last }
	return numberFormat{date: within(14, 22) || within(27, 36) || within(45, 47) || within(50, 58) || within(71, 81)}
}

// cell returns the text and kind of a stored number.
func (f numberFormat) cell(stored string) (string, ports.CellKind) {
	if (len(stored) > exactDigits || strings.ContainsAny(stored, "eE")) && longNumber.MatchString(stored) {
		stored = spellNumber(stored)
	}
	if f.date {
		return stored, ports.DateCell
	}
	if stored != "" && len(stored) < f.digits && strings.Trim(stored, "0123456789") == "" {
		stored = strings.Repeat("0", f.digits-len(stored)) + stored
	}
	return stored, ports.PlainCell
}

// spellNumber writes a number out in full if its digits are all there, and
// otherwise in scientific notation.
func spellNumber(stored string) string {
	number, err := strconv.ParseFloat(stored, 64)
	if err != nil {
		return stored
	}
	if full := strconv.FormatFloat(number, 'f', -1, 64); len(full) <= exactDigits {
		return full
	}
	return strconv.FormatFloat(number, 'E', -1, 64)
}

// count reads an attribute that counts rows or columns. One that is missing or unusable is otherwise.
func count(text string, otherwise int) int {
	if text == "" {
		return otherwise
	}
	n, err := strconv.Atoi(strings.TrimSpace(text))
	if err != nil || n < 0 {
		return otherwise
	}
	return min(n, lastRow)
}

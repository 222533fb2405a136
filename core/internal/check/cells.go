package check

import (
	"regexp"
	"strings"
)

var scientific = regexp.MustCompile(`^\d(?:[.,]\d+)?[eE]\+\d+$|^\d[.,]\d+[eE]\d+$`)

// IsScientific reports whether text is a long number as a spreadsheet abridges it, such as 2.01601E+09.
func IsScientific(text string) bool { return scientific.MatchString(text) }

// IsDigits reports whether text has nothing but ASCII digits.
func IsDigits(text string) bool { return strings.Trim(text, "0123456789") == "" }

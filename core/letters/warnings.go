package letters

import (
	"fmt"
	"slices"
	"strings"
)

// maxNamedCharacters keeps a header short; a manifest names them all.
const maxNamedCharacters = 200

func codePoints(missing []rune) string {
	names := make([]string, len(missing))
	for i, r := range missing {
		names[i] = fmt.Sprintf("%U", r)
	}
	return strings.Join(names, " ")
}

func fontWarnings(missing []rune) []string {
	if len(missing) == 0 {
		return nil
	}
	missing = slices.Compact(slices.Sorted(slices.Values(missing)))
	warning := "no font has " + codePoints(missing[:min(len(missing), maxNamedCharacters)])
	if len(missing) > maxNamedCharacters {
		warning += fmt.Sprintf(" and %d more", len(missing)-maxNamedCharacters)
	}
	return []string{warning}
}

// warnings are for a header, so they are short and in ASCII.
func (set *letterSet) warnings() []string {
	const maxNamed = 10
	var missing []rune
	for _, l := range set.lines {
		missing = append(missing, l.missing...)
	}
	warnings, omitted := fontWarnings(missing), set.omissions()
	for _, o := range omitted[:min(len(omitted), maxNamed)] {
		warnings = append(warnings, fmt.Sprintf("the letter of %+q is left out: %+.150q", o.StudentID, o.Reason))
	}
	if len(omitted) > maxNamed {
		warnings = append(warnings, fmt.Sprintf("%d more letters are left out", len(omitted)-maxNamed))
	}
	return warnings
}

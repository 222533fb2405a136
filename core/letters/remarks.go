package letters

import (
	"fmt"
	"slices"
	"strings"

	"laurel/core/fault"
)

// These keep a header short; a manifest names them all.
const (
	maxNamedCharacters = 200
	maxNamedLetters    = 10
)

// remarks is what went wrong in making a file, free of any language.
type remarks struct {
	Failure failure   `json:"failure,omitzero"`
	LeftOut []leftOut `json:"left_out,omitempty"`
	// Missing are the characters that no font has.
	Missing []rune `json:"missing,omitempty"`
}

// leftOut is an Omission as it is stored.
type leftOut struct {
	StudentID   string  `json:"student_id"`
	Name        string  `json:"name"`
	Scholarship string  `json:"scholarship"`
	Failure     failure `json:"failure"`
}

func (set *letterSet) remarks() (r remarks) {
	for _, l := range set.lines {
		r.Missing = append(r.Missing, l.missing...)
		if l.failure != nil {
			r.LeftOut = append(r.LeftOut, leftOut{StudentID: l.StudentID, Name: l.StudentName, Scholarship: l.Name, Failure: failureOf(l.failure)})
		}
	}
	r.Missing = slices.Compact(slices.Sorted(slices.Values(r.Missing)))
	return r
}

func (r remarks) omissions(language fault.Language) []Omission {
	var omitted []Omission
	for _, l := range r.LeftOut {
		omitted = append(omitted, Omission{StudentID: l.StudentID, Name: l.Name, Scholarship: l.Scholarship, Reason: l.Failure.text().In(language)})
	}
	return omitted
}

// warnings in English are also for a header, so they are short and in ASCII.
func (r remarks) warnings(language fault.Language) []string {
	var warnings []string
	warn := func(en, zh string, args ...any) { warnings = append(warnings, fault.Say(en, zh, args...).In(language)) }
	switch missing := slices.Compact(slices.Sorted(slices.Values(r.Missing))); {
	case len(missing) > maxNamedCharacters:
		warn("no font has %s and %d more", "没有字体包含字符 %s 及另外 %d 个字符", codePoints(missing[:maxNamedCharacters]), len(missing)-maxNamedCharacters)
	case len(missing) > 0:
		warn("no font has %s", "没有字体包含字符 %s", codePoints(missing))
	}
	for _, l := range r.LeftOut[:min(len(r.LeftOut), maxNamedLetters)] {
		warn("the letter of %+q is left out: %+.150q", "%s 的感谢信未包含在内：%.150s", l.StudentID, l.Failure.text())
	}
	if len(r.LeftOut) > maxNamedLetters {
		warn("%d more letters are left out", "另有 %d 封感谢信未包含在内", len(r.LeftOut)-maxNamedLetters)
	}
	return warnings
}

func codePoints(missing []rune) string {
	names := make([]string, len(missing))
	for i, r := range missing {
		names[i] = fmt.Sprintf("%U", r)
	}
	return strings.Join(names, " ")
}

package letters

import (
	"cmp"
	"slices"

	"laurel/core/fault"
	"laurel/core/internal/printer"
)

// maxNamedPapers keeps a header short; a manifest names them all.
const maxNamedPapers = 10

var nouns = map[BatchKind]fault.Text{
	ThankLetters: {EN: "letter", ZH: "感谢信"},
	Applications: {EN: "application", ZH: "申请表"},
	Certificates: {EN: "certificate", ZH: "证书"},
}

// remarks is what went wrong in making a file, free of any language.
type remarks struct {
	Kind    BatchKind `json:"kind,omitempty"`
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

func (set *printSet) remarks() (r remarks) {
	r.Kind = set.kind
	for _, l := range set.lines {
		r.Missing = append(r.Missing, l.missing...)
		if l.failure != nil {
			r.LeftOut = append(r.LeftOut, leftOut{StudentID: l.StudentID, Name: l.Name, Scholarship: l.Award, Failure: failureOf(l.failure)})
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
	if len(r.Missing) > 0 {
		warnings = append(warnings, printer.NoFont(r.Missing).In(language))
	}
	noun := nouns[cmp.Or(r.Kind, ThankLetters)]
	for _, l := range r.LeftOut[:min(len(r.LeftOut), maxNamedPapers)] {
		warn("the %[2]s of %+[1]q is left out: %+.150[3]q", "%s 的%s未包含在内：%.150s", l.StudentID, noun, l.Failure.text())
	}
	if len(r.LeftOut) > maxNamedPapers {
		warn("%d more %ss are left out", "另有 %d 份%s未包含在内", len(r.LeftOut)-maxNamedPapers, noun)
	}
	return warnings
}

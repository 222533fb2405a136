package web

import (
	"laurel/core/fault"
)

// tone is the colour of a badge or a bar.
type tone string

const (
	plain   tone = "plain"
	good    tone = "good"
	waiting tone = "waiting"
	bad     tone = "bad"
)

// term names one value of an enumeration.
type term struct {
	value string
	label fault.Text
	tone  tone
}

type terms []term

func (ts terms) find(value string) term {
	for _, t := range ts {
		if t.value == value {
			return t
		}
	}
	return term{value, fault.Text{EN: value, ZH: value}, plain}
}

func (ts terms) values() []string { return collect(ts, func(t term) string { return t.value }) }

// label names one value.
func (l locale) label(ts terms, value string) string { return l.in(ts.find(value).label) }

// options offers the terms in a form.
func (l locale) options(ts terms) []option {
	options := make([]option, len(ts))
	for i, t := range ts {
		options[i] = option{Value: t.value, Label: l.in(t.label)}
	}
	return options
}

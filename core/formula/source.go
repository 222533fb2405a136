package formula

import (
	"slices"
	"strings"

	"laurel/core/accounts"
	"laurel/core/eligibility"
	"laurel/core/fault"
	"laurel/core/forms"
	"laurel/core/scalar"
)

// Reviews is the source that the committee's reviews aggregate to.
const Reviews = "reviews"

const answerPrefix = "answer."

// Source is a number that a formula can read.
type Source struct {
	Name  string
	Label fault.Text
	// IsRank sources only break ties, since a higher one is worse.
	IsRank bool

	// A source is an attribute of the student's record, a question of the form, or Reviews.
	attribute eligibility.Attribute
	question  forms.Field
}

// Sources is all that one honor's formula can read.
type Sources []Source

// SourcesOf takes the department's attributes and the honor's form.
func SourcesOf(attributes eligibility.Attributes, form forms.Form) Sources {
	sources := Sources{{Name: Reviews, Label: fault.Text{EN: "the committee's score", ZH: "评审得分"}}}
	for _, a := range attributes {
		if a.Numeric {
			sources = append(sources, Source{Name: a.Name, Label: a.Label, IsRank: a.IsRank(), attribute: a})
		}
	}
	for _, question := range form.Fields {
		if label := fault.Excerpt(question.Label()); question.Type == forms.Number && question.Key != "" {
			sources = append(sources, Source{Name: answerPrefix + question.Key, Label: fault.Verbatim(label), question: question})
		}
	}
	return sources
}

// Named returns a source. One that is unknown, as a question that the form has
// lost, is still read from the answers to the versions that had it.
func (ss Sources) Named(name string) (s Source, known bool) {
	if i := slices.IndexFunc(ss, func(s Source) bool { return s.Name == name }); i >= 0 {
		return ss[i], true
	}
	return Source{Name: name, Label: fault.Verbatim(name)}, false
}

// ForParts leaves out the sources that only break ties.
func (ss Sources) ForParts() Sources {
	return slices.DeleteFunc(slices.Clone(ss), func(s Source) bool { return s.IsRank })
}

func (ss Sources) names() string {
	names := make([]string, len(ss))
	for i, s := range ss {
		names[i] = s.Name
	}
	return strings.Join(names, ", ")
}

// OwnName is the label of a source that the department has made, and empty for the others.
func (s Source) OwnName() string {
	if !strings.Contains(s.Name, ".") {
		return ""
	}
	return s.Label.EN
}

// IsAnswer reports whether the source is read from the applicant's paper.
func (s Source) IsAnswer() bool { return strings.HasPrefix(s.Name, answerPrefix) }

// IsOnRecord reports whether the source is read from the student's record.
func (s Source) IsOnRecord() bool { return s.attribute.Of != nil }

// Attribute is that of a source that IsOnRecord, and otherwise zero.
func (s Source) Attribute() eligibility.Attribute { return s.attribute }

// Of reads an applicant's value. A question goes by its id where the paper has it,
// so that giving it a key later reaches the answers that are in already.
func (s Source) Of(student *accounts.User, paper forms.Paper) (value float64, has bool) {
	if s.IsOnRecord() {
		return s.attribute.Of(student).Number()
	}
	question, asked := paper.Form.Field(s.question.ID)
	if i := slices.IndexFunc(paper.Form.Fields, func(f forms.Field) bool { return answerPrefix+f.Key == s.Name }); !asked && i >= 0 {
		question = paper.Form.Fields[i]
	}
	if question.Type != forms.Number {
		return 0, false
	}
	return scalar.ParseNumber(paper.Answers.Text(question))
}

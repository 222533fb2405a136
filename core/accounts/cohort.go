package accounts

import (
	"cmp"
	"slices"
	"strings"

	"laurel/core/fault"
	"laurel/core/internal/check"
)

// Cohort is the students of one type who entered in one year.
type Cohort struct {
	Group string   `json:"group" example:"2016"`
	Type  UserType `json:"type"`
}

// Cohort returns the user's cohort.
func (r Record) Cohort() Cohort { return Cohort{Group: r.Group, Type: r.Type} }

// Compare orders cohorts: undergraduates first, and then by year.
func (c Cohort) Compare(other Cohort) int {
	types := [...]UserType{Undergraduate, Graduate, Staff, Guest}
	return cmp.Or(cmp.Compare(slices.Index(types[:], c.Type), slices.Index(types[:], other.Type)), cmp.Compare(c.Group, other.Group))
}

// Text names the cohort in a message.
func (c Cohort) Text() fault.Text {
	if c.Group == "" {
		return c.Type.Text()
	}
	if strings.HasSuffix(c.Group, "级") {
		return fault.Say("%s %s", "%s%s", c.Group, c.Type.Text())
	}
	return fault.Say("%s %s", "%s 级%s", c.Group, c.Type.Text())
}

// UserType is the kind of person that a user is.
type UserType string

// The user types.
const (
	Undergraduate UserType = "undergraduate"
	Graduate      UserType = "graduate"
	Staff         UserType = "staff"
	Guest         UserType = "guest"
)

// Values lists the valid values.
func (UserType) Values() []UserType { return []UserType{Undergraduate, Graduate, Staff, Guest} }

// IsStudent reports whether the type is that of students.
func (t UserType) IsStudent() bool { return t == Undergraduate || t == Graduate }

// Text names the type in a message.
func (t UserType) Text() fault.Text {
	chinese := map[UserType]string{Undergraduate: "本科生", Graduate: "研究生", Staff: "教职工", Guest: "访客"}
	return fault.Text{EN: string(t), ZH: chinese[t]}
}

// Validate tidies a cohort and records its problems, with a prefix to their names.
func (c *Cohort) Validate(p *fault.Problems, prefix string) {
	check.RequiredOneOf(p, prefix+"type", c.Type)
	c.Tidy()
	check.Line(p, prefix+"group", &c.Group, check.MaxCode)
	if c.Type != Staff && c.Type != Guest {
		check.Required(p, prefix+"group", c.Group)
	}
}

// ValidateOnce is Validate for an entry of a list in which no cohort may repeat.
func (c *Cohort) ValidateOnce(p *fault.Problems, prefix string, seen map[Cohort]bool) {
	if c.Validate(p, prefix); seen[*c] {
		p.Add(fault.AlreadyExists, prefix+"group", "the cohort %s is listed twice", "%s重复出现", c.Text())
	}
	seen[*c] = true
}

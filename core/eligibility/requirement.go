package eligibility

import (
	"slices"

	"laurel/core/accounts"
)

// Requirement is a condition that is ready to judge students.
type Requirement struct {
	Condition
	attribute Attribute
	// texts finds a value of a text attribute at once, however many there are.
	texts map[string]bool
}

// Requirements must all be met. They are safe for concurrent use.
type Requirements []Requirement

// Compile readies rules that have been validated.
func (as Attributes) Compile(r Rules) Requirements {
	var conditions []Condition
	if r.MinGPA != nil {
		conditions = append(conditions, Condition{Attribute: gpa.Name, Min: r.MinGPA})
	}
	if r.MaxClassRank != nil {
		conditions = append(conditions, Condition{Attribute: classRank.Name, Max: new(float64(*r.MaxClassRank))})
	}
	if r.MaxYearRank != nil {
		conditions = append(conditions, Condition{Attribute: yearRank.Name, Max: new(float64(*r.MaxYearRank))})
	}
	var requirements Requirements
	for _, c := range append(conditions, r.Listed()...) {
		requirement := Requirement{Condition: c, texts: map[string]bool{}}
		requirement.attribute, _ = as.Named(c.Attribute) // nobody meets a condition on one that is unknown
		for _, value := range c.Values {
			requirement.texts[value.String()] = true
		}
		requirements = append(requirements, requirement)
	}
	return requirements
}

// FirstMissed returns nil if the student meets them all. It allocates nothing.
func (rs Requirements) FirstMissed(student *accounts.User) *Requirement {
	for i := range rs {
		if !rs[i].metBy(student) {
			return &rs[i]
		}
	}
	return nil
}

// missed returns all that the student does not meet.
func (rs Requirements) missed(student *accounts.User) Requirements {
	return slices.DeleteFunc(slices.Clone(rs), func(r Requirement) bool { return r.metBy(student) })
}

func (r *Requirement) metBy(student *accounts.User) bool {
	value := r.attribute.Of(student)
	number, isNumber := value.Number()
	if !isNumber {
		return r.texts[value.String()]
	}
	return (r.Min == nil || number >= *r.Min) && (r.Max == nil || number <= *r.Max) &&
		(len(r.Values) == 0 || slices.Contains(r.Values, value))
}

// Package eligibility says what a student's record must show, and why it falls short.
//
// A module stores Rules, which it passes through Validate, and names what rests
// on a field with accounts.Service.AddFieldUse. To judge students it compiles the
// rules once, and then asks the Requirements about any number of them.
package eligibility

import (
	"fmt"
	"slices"

	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/internal/check"
	"laurel/core/internal/records"
	"laurel/core/scalar"
)

const (
	maxConditions = 30
	maxValues     = 200
)

// Rules is what a student's record must show. The bounds are inclusive.
type Rules struct {
	MinGPA       *float64 `json:"min_gpa,omitempty" example:"85"`
	MaxClassRank *int64   `json:"max_class_rank,omitempty" example:"10"`
	MaxYearRank  *int64   `json:"max_year_rank,omitempty" example:"-"`
	// Conditions is a pointer, so that Rules can be compared with ==.
	Conditions *[]Condition `json:"conditions,omitempty" example:"-" doc:"All must hold. A student with no value on record misses the condition."`
}

// Condition is what one attribute must be.
type Condition struct {
	Attribute string         `json:"attribute" example:"extra.conduct" doc:"class, department, gender, gpa, class_rank, year_rank or extra.KEY."`
	Values    []scalar.Value `json:"values,omitempty" example:"-" doc:"The student's must be one of these."`
	Min       *float64       `json:"min,omitempty" example:"80" doc:"Inclusive; for numbers."`
	Max       *float64       `json:"max,omitempty" example:"-" doc:"Inclusive; for numbers."`
}

// Listed returns the conditions.
func (r Rules) Listed() []Condition {
	if r.Conditions == nil {
		return nil
	}
	return *r.Conditions
}

// RestsOn reports whether a condition reads a field.
func (r Rules) RestsOn(field accounts.UserField) bool {
	return slices.ContainsFunc(r.Listed(), func(c Condition) bool { return c.Attribute == field.Attribute() })
}

// Validate tidies the attribute "eligibility" of an input, records its problems,
// and holds the fields that it rests on.
func (r *Rules) Validate(tx *records.Tx, p *fault.Problems) error {
	check.Between(p, "eligibility.min_gpa", r.MinGPA, 0, check.MaxGPA)
	check.Between(p, "eligibility.max_class_rank", r.MaxClassRank, 1, check.MaxRank)
	check.Between(p, "eligibility.max_year_rank", r.MaxYearRank, 1, check.MaxRank)
	conditions := slices.Clone(r.Listed())
	if r.Conditions = nil; len(conditions) == 0 || !check.Count(p, "eligibility.conditions", len(conditions), maxConditions) {
		return nil
	}
	r.Conditions = &conditions
	attributes, err := LoadAttributes(tx)
	if err != nil {
		return err
	}
	for i := range conditions {
		c, path := &conditions[i], fmt.Sprintf("eligibility.conditions.%d.", i)
		attribute, known := attributes.Named(c.Attribute)
		switch {
		case c.Attribute == "":
			p.Missing(path + "attribute")
		case !known:
			p.Invalid(path+"attribute", "must be class, department, gender, gpa, class_rank, year_rank or extra.KEY with the key of a field, not %q",
				"必须是 class、department、gender、gpa、class_rank、year_rank 或 extra.KEY（KEY 为自定义字段的标识），而不是 %q", fault.Excerpt(c.Attribute))
		default:
			c.validate(p, path, attribute)
		}
		if err := attribute.Hold(tx); err != nil {
			return err
		}
	}
	return nil
}

func (c *Condition) validate(p *fault.Problems, path string, a Attribute) {
	bounded := c.Min != nil || c.Max != nil
	switch {
	case !bounded && len(c.Values) == 0 && a.Numeric:
		p.Add(fault.MissingAttribute, path+"min", "give a lowest value, a highest value or a list of values", "请填写下限、上限或可选的值")
	case !bounded && len(c.Values) == 0:
		p.Missing(path + "values")
	case !a.Numeric && c.Min != nil:
		p.Invalid(path+"min", "is only for numbers, and %s is text", "仅适用于数字，而%s是文本", a.Label)
	case !a.Numeric && c.Max != nil:
		p.Invalid(path+"max", "is only for numbers, and %s is text", "仅适用于数字，而%s是文本", a.Label)
	case c.Min != nil && c.Max != nil && *c.Max < *c.Min:
		p.Add(fault.Custom, path+"max", "is below the lowest value, %v", "不能小于下限 %v", *c.Min)
	}
	given := c.Values
	if c.Values = nil; !check.Count(p, path+"values", len(given), maxValues) {
		return
	}
	for i, value := range given {
		if value = a.tidy(p, fmt.Sprint(path, "values.", i), value); !slices.Contains(c.Values, value) {
			c.Values = append(c.Values, value)
		}
	}
}

// tidy returns a value as a student's record would hold it.
func (a Attribute) tidy(p *fault.Problems, path string, value scalar.Value) scalar.Value {
	text := value.String()
	if a.Numeric {
		number, ok := value.AsNumber()
		if !ok {
			p.Invalid(path, "must be a number, not %q", "必须是数字，而不是 %q", fault.Excerpt(text))
		}
		return scalar.NumberValue(number)
	}
	text = scalar.Visible(text)
	if check.RequiredLine(p, path, &text, check.MaxName); a.Name == Gender {
		gender := accounts.Gender(text).Plain()
		check.OneOf(p, path, gender)
		text = string(gender)
	}
	return scalar.TextValue(text)
}

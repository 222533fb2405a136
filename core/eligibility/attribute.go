package eligibility

import (
	"slices"

	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/internal/records"
	"laurel/core/scalar"
)

// Gender names the one attribute that has a fixed set of values.
const Gender = "gender"

// Attribute is something on a student's record that a condition or a formula can read.
type Attribute struct {
	// Name is as in the API: gpa, or extra.KEY.
	Name    string
	Label   fault.Text
	Numeric bool
	// Of returns the zero Value if the student has none on record.
	Of func(student *accounts.User) scalar.Value

	// field is zero for an attribute that every department has.
	field accounts.UserField
}

// Attributes is all that one department's records have.
type Attributes []Attribute

var (
	gpa = Attribute{Name: "gpa", Label: fault.Text{EN: "GPA", ZH: "学分绩"}, Numeric: true,
		Of: func(u *accounts.User) scalar.Value { return number(u.GPA) }}
	classRank = Attribute{Name: "class_rank", Label: fault.Text{EN: "rank in class", ZH: "班级排名"}, Numeric: true,
		Of: func(u *accounts.User) scalar.Value { return number(u.ClassRank) }}
	yearRank = Attribute{Name: "year_rank", Label: fault.Text{EN: "rank in year", ZH: "年级排名"}, Numeric: true,
		Of: func(u *accounts.User) scalar.Value { return number(u.YearRank) }}

	builtIn = Attributes{
		{Name: "class", Label: fault.Text{EN: "class", ZH: "班级"},
			Of: func(u *accounts.User) scalar.Value { return scalar.TextValue(u.Class) }},
		{Name: "department", Label: fault.Text{EN: "department", ZH: "院系"},
			Of: func(u *accounts.User) scalar.Value { return scalar.TextValue(string(u.Department)) }},
		{Name: Gender, Label: fault.Text{EN: "gender", ZH: "性别"},
			Of: func(u *accounts.User) scalar.Value { return scalar.TextValue(string(u.Gender)) }},
		gpa, classRank, yearRank,
	}
)

func number[N int64 | float64](value *N) scalar.Value {
	if value == nil {
		return scalar.Value{}
	}
	return scalar.NumberValue(float64(*value))
}

// LoadAttributes returns the attributes that every department has, and then its own fields.
func LoadAttributes(tx *records.Tx) (Attributes, error) {
	fields, err := accounts.LoadFields(tx)
	return AttributesWith(fields), err
}

// LoadAttributesFor returns enough attributes to compile the rules, and spares
// the store a query if none of them has conditions.
func LoadAttributesFor(tx *records.Tx, rules ...Rules) (Attributes, error) {
	if slices.ContainsFunc(rules, func(r Rules) bool { return r.Conditions != nil }) {
		return LoadAttributes(tx)
	}
	return AttributesWith(nil), nil
}

// AttributesWith is LoadAttributes for fields that a module has kept a copy of.
func AttributesWith(fields accounts.Fields) Attributes {
	all := slices.Clone(builtIn)
	for _, f := range fields {
		all = append(all, Attribute{
			Name: f.Attribute(), Label: fault.Verbatim(f.Name), Numeric: f.Type == accounts.NumberField, field: f,
			Of: func(u *accounts.User) scalar.Value { return u.Extra[f.Key] },
		})
	}
	return all
}

// Named returns an attribute. One that is unknown has no value for any student.
func (as Attributes) Named(name string) (a Attribute, known bool) {
	if i := slices.IndexFunc(as, func(a Attribute) bool { return a.Name == name }); i >= 0 {
		return as[i], true
	}
	return Attribute{Name: name, Label: fault.Verbatim(name), Of: func(*accounts.User) scalar.Value { return scalar.Value{} }}, false
}

// Hold keeps an attribute's field as it is until a step that rests on it has committed.
func (a Attribute) Hold(tx *records.Tx) error {
	if a.field.ID == 0 {
		return nil
	}
	return a.field.Hold(tx)
}

// Excerpt returns a record with only what the attributes read, for a module that
// must later show what a decision rested on.
func (as Attributes) Excerpt(student *accounts.User) (kept accounts.UserInput) {
	for _, a := range as {
		switch a.Name {
		case "class":
			kept.Class = student.Class
		case "department":
			kept.Department = student.Department
		case Gender:
			kept.Gender = student.Gender
		case gpa.Name:
			kept.GPA = student.GPA
		case classRank.Name:
			kept.ClassRank = student.ClassRank
		case yearRank.Name:
			kept.YearRank = student.YearRank
		default:
			if value := a.Of(student); !value.IsZero() {
				if kept.Extra == nil {
					kept.Extra = accounts.Extra{}
				}
				kept.Extra[a.field.Key] = value
			}
		}
	}
	return kept
}

// IsRank reports whether the lowest value is the best.
func (a Attribute) IsRank() bool { return a.Name == classRank.Name || a.Name == yearRank.Name }

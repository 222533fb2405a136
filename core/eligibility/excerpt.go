package eligibility

import (
	"laurel/core/accounts"
)

// AttributesWith is LoadAttributes for fields that a module has kept a copy of.
func AttributesWith(fields accounts.Fields) Attributes { return attributesWith(fields) }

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

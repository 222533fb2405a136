package accounts

import (
	"strconv"
	"strings"

	"laurel/core/fault"
	"laurel/core/internal/roster"
	"laurel/core/scalar"
)

// column ties an attribute that a roster can give to its place in a user.
type column struct {
	get func(*UserInput) string
	// set takes a roster.Value's text, which is never empty.
	set func(*UserInput, string)
}

// columns has one for each of roster.Attributes, which says how it is headed and read.
var columns = map[string]column{
	"student_id":   textColumn(func(in *UserInput) *string { return &in.StudentID }),
	"name":         textColumn(func(in *UserInput) *string { return &in.Name }),
	"group":        textColumn(func(in *UserInput) *string { return &in.Group }),
	"type":         textColumn(func(in *UserInput) *UserType { return &in.Type }),
	"class":        textColumn(func(in *UserInput) *string { return &in.Class }),
	"email":        textColumn(func(in *UserInput) *string { return &in.Email }),
	"phone":        textColumn(func(in *UserInput) *string { return &in.Phone }),
	"gpa":          numberColumn(func(in *UserInput) **float64 { return &in.GPA }),
	"class_rank":   numberColumn(func(in *UserInput) **int64 { return &in.ClassRank }),
	"year_rank":    numberColumn(func(in *UserInput) **int64 { return &in.YearRank }),
	"department":   textColumn(func(in *UserInput) *Department { return &in.Department }),
	"school":       textColumn(func(in *UserInput) *string { return &in.School }),
	"gender":       textColumn(func(in *UserInput) *Gender { return &in.Gender }),
	"nickname":     textColumn(func(in *UserInput) *string { return &in.Nickname }),
	"bio":          textColumn(func(in *UserInput) *string { return &in.Bio }),
	"achievement":  textColumn(func(in *UserInput) *string { return &in.Achievement }),
	"birthday":     textColumn(func(in *UserInput) *scalar.Date { return &in.Birthday }),
	"enroll_time":  textColumn(func(in *UserInput) *scalar.Date { return &in.EnrollTime }),
	"exit_time":    textColumn(func(in *UserInput) *scalar.Date { return &in.ExitTime }),
	"bank_name":    textColumn(func(in *UserInput) *string { return &in.BankName }),
	"bank_account": textColumn(func(in *UserInput) *string { return &in.BankAccount }),
	"counsels": {
		get: func(in *UserInput) string { return strings.Join(in.Counsels, "; ") },
		set: func(in *UserInput, text string) { in.Counsels = splitClasses(text) },
	},
}

func textColumn[T ~string](field func(*UserInput) *T) column {
	return column{
		get: func(in *UserInput) string { return string(*field(in)) },
		set: func(in *UserInput, text string) { *field(in) = T(text) },
	}
}

func numberColumn[N int64 | float64](field func(*UserInput) **N) column {
	return column{
		get: func(in *UserInput) string {
			if *field(in) == nil {
				return ""
			}
			return strconv.FormatFloat(float64(**field(in)), 'f', -1, 64)
		},
		set: func(in *UserInput, text string) {
			number, _ := strconv.ParseFloat(text, 64) // the roster has read it as one
			*field(in) = new(N(number))
		},
	}
}

// valueOf returns an attribute of a user, or the value in a field, as text.
func valueOf(in *UserInput, attribute string) string {
	if key, isField := strings.CutPrefix(attribute, extraPrefix); isField {
		return in.Extra[key].String()
	}
	return columns[attribute].get(in)
}

// attributes returns the fields as columns that a roster may have.
func (fs Fields) attributes() []roster.Attribute {
	attributes := make([]roster.Attribute, len(fs))
	for i, f := range fs {
		attributes[i] = roster.Attribute{Name: f.Attribute(), Label: fault.Verbatim(f.Name), Kind: roster.Note}
		if f.Type == NumberField {
			attributes[i].Kind = roster.Number
		}
	}
	return attributes
}

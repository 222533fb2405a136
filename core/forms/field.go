package forms

import (
	"regexp"
	"slices"

	"laurel/core/fault"
	"laurel/core/internal/check"
	"laurel/core/scalar"
)

// FieldType says what a field shows and what answers it.
type FieldType int

// The field types.
const (
	Note FieldType = iota + 1
	Number
	Email
	Phone
	Line
	Lines
	Attachment
	Upload
	Choice
	Choices
	Date
	Table
)

// TakesAnswer is false for the fields that only show something.
func (t FieldType) TakesAnswer() bool { return t != Note && t != Attachment }

const (
	maxFields  = 200
	maxOptions = 500
	maxColumns = 30
	// MaxFiles is the most that a field's MaxFiles can be.
	MaxFiles = 30
	// NoLimit is the MinLen or MaxLen of a field that has none.
	NoLimit = -1
)

// Field is one question of a form, or something shown between questions.
type Field struct {
	ID          int64     `json:"id" input:"optional" example:"5" doc:"Given by Laurel. Send it back to keep a field when editing."`
	Type        FieldType `json:"type" example:"6" doc:"1 note, 2 number, 3 email, 4 phone, 5 one line, 6 several lines, 7 attachment, 8 upload, 9 one choice, 10 several choices, 11 date, 12 table."`
	MaxLen      int64     `json:"max_len" default:"-1" example:"1000" doc:"In characters, or bytes for an upload. Below 1 is no limit."`
	MinLen      int64     `json:"min_len" default:"-1" example:"-1" doc:"In characters, or bytes for an upload. Below 1 is no limit."`
	Required    bool      `json:"required" default:"false"`
	Description string    `json:"description,omitempty" example:"请填写您的科创经历"`
	Key         string    `json:"key,omitempty" example:"body" doc:"The field's name in letter templates."`
	MinValue    *float64  `json:"min_value,omitempty" example:"-" doc:"For a number."`
	MaxValue    *float64  `json:"max_value,omitempty" example:"-" doc:"For a number."`
	Content     Content   `json:"content,omitzero" example:"-" doc:"Keyed by the field's type."`
	Identifying bool      `json:"identifying,omitempty" example:"-" doc:"Withheld from the reviewers of a blind honor."`
	MaxFiles    int64     `json:"max_files,omitempty" example:"-" doc:"For an upload: how many files answer it. Above 1, the answer is an array of file ids, and max_len and min_len hold for each."`
	Unprinted   bool      `json:"unprinted,omitempty" example:"-" doc:"Kept out of every PDF and donor's link."`
}

// Content is what some types of field need besides a description.
type Content struct {
	FileID  FileID   `json:"7,omitempty" doc:"The id of the attached file."`
	Choice  []string `json:"9,omitempty" doc:"The options."`
	Choices []string `json:"10,omitempty" doc:"The options."`
	Columns []string `json:"12,omitempty" doc:"The headings of the columns."`
}

// FileID is a file's id written as a string.
type FileID string

// UnmarshalJSON also takes a number, which is how an upload gives its id.
func (id *FileID) UnmarshalJSON(data []byte) error {
	text, err := stringOrNumber(data)
	*id = FileID(text)
	return err
}

// Int returns the id, or 0 if it is none.
func (id FileID) Int() int64 {
	number, _ := scalar.ParseInteger(string(id))
	return number
}

// Options returns what a field of one or several choices offers.
func (f Field) Options() []string {
	if f.Type == Choice {
		return f.Content.Choice
	}
	return f.Content.Choices
}

// TakesSeveralFiles reports whether the field's answer is an array of file ids.
func (f Field) TakesSeveralFiles() bool { return f.Type == Upload && f.MaxFiles > 1 }

var validKey = regexp.MustCompile(`^[\p{L}\p{N}_-]*$`)

func (f *Field) validate(p *fault.Problems, path string) {
	if f.Type == 0 {
		p.Missing(path + "type")
	} else {
		check.Between(p, path+"type", &f.Type, Note, Table)
	}
	check.Prose(p, path+"description", &f.Description, check.MaxProse)
	check.Line(p, path+"key", &f.Key, check.MaxCode)
	if !validKey.MatchString(f.Key) {
		p.Invalid(path+"key", "may hold only letters, digits, _ and -", "只能包含字母、数字、_ 和 -")
	}
	if f.MaxLen > 0 && f.MinLen > f.MaxLen {
		p.Add(fault.Custom, path+"min_len", "is more than max_len", "不能大于 max_len")
	}
	if f.MinValue != nil && f.MaxValue != nil && *f.MinValue > *f.MaxValue {
		p.Add(fault.Custom, path+"min_value", "is more than max_value", "不能大于 max_value")
	}
	if f.MaxFiles != 0 {
		check.Between(p, path+"max_files", &f.MaxFiles, 1, MaxFiles)
	}

	// Only the content of the field's own type is kept, so that changing a
	// field's type needs no clearing up.
	given := f.Content
	f.Content = Content{}
	if f.Type != Upload {
		f.MaxFiles = 0
	}
	switch f.Type {
	case Attachment:
		f.Content.FileID = given.FileID
		check.Required(p, path+"content.7", given.FileID)
	case Choice:
		f.Content.Choice = validLabels(p, path+"content.9", given.Choice, maxOptions)
	case Choices:
		f.Content.Choices = validLabels(p, path+"content.10", given.Choices, maxOptions)
	case Table:
		f.Content.Columns = validLabels(p, path+"content.12", given.Columns, maxColumns)
	default:
	}
}

func validLabels(p *fault.Problems, attribute string, labels []string, most int) []string {
	check.Required(p, attribute, len(labels))
	if !check.Count(p, attribute, len(labels), most) {
		return nil
	}
	labels = slices.Clone(labels)
	for i := range labels {
		check.RequiredLine(p, attribute, &labels[i], check.MaxName)
		if labels[i] != "" && slices.Contains(labels[:i], labels[i]) {
			p.Add(fault.AlreadyExists, attribute, "lists %q twice", "%q 重复出现", labels[i])
		}
	}
	return labels
}

package accounts

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"laurel/core/fault"
	"laurel/core/internal/check"
	"laurel/core/internal/records"
	"laurel/core/listing"
	"laurel/core/scalar"
	"laurel/ports"
)

const (
	maxFields   = 100
	maxFieldKey = 40
)

// UserField is a column of the department's own, such as conduct points.
type UserField struct {
	ID int64 `json:"id"`
	UserFieldInput
}

// UserFieldInput is what can be written of a field.
type UserFieldInput struct {
	Key  string    `json:"key" example:"conduct" doc:"Its name in extra: lower-case letters, digits and underscores, starting with a letter; unique."`
	Name string    `json:"name" example:"德育分" doc:"What people read; unique."`
	Type FieldType `json:"type" example:"number"`
}

// FieldType says what a field holds.
type FieldType string

// The types of field.
const (
	TextField   FieldType = "text"
	NumberField FieldType = "number"
)

// Values lists the valid values.
func (FieldType) Values() []FieldType { return []FieldType{TextField, NumberField} }

var userFields = &records.Collection[UserField]{
	Name:    "user_fields",
	Noun:    fault.Text{EN: "field", ZH: "字段"},
	ID:      func(f *UserField) *int64 { return &f.ID },
	Indexes: []ports.Index{records.Unique("key"), records.Unique("name")},
}

// Attribute is the field's name in filters, conditions and spreadsheets: extra.KEY.
func (f UserFieldInput) Attribute() string { return extraPrefix + f.Key }

var (
	fieldKey = regexp.MustCompile(`^[a-z][a-z0-9_]*$`)
	notInKey = regexp.MustCompile(`[^a-z0-9]+`)
)

func (f *UserFieldInput) validate(p *fault.Problems) {
	f.Key = scalar.Plain(f.Key)
	if check.RequiredLine(p, "key", &f.Key, maxFieldKey); !p.Has("key") {
		checkFieldKey(p, f.Key)
	}
	check.RequiredLine(p, "name", &f.Name, check.MaxName)
	check.RequiredOneOf(p, "type", f.Type)
}

func checkFieldKey(p *fault.Problems, key string) {
	switch {
	case !fieldKey.MatchString(key):
		p.Invalid("key", "must be lower-case letters, digits and underscores, and start with a letter", "只能包含小写字母、数字和下划线，且以字母开头")
	case strings.HasSuffix(key, "_lower"), strings.HasSuffix(key, "_upper"):
		p.Invalid("key", "cannot end in _lower or _upper, which filters use for a range", "不能以 _lower 或 _upper 结尾，筛选范围时会用到它们")
	case slices.ContainsFunc(UserList.Attributes, func(a listing.Attribute) bool { return a.Name == key }):
		// A roster may head a field's column with its bare key.
		p.Add(fault.AlreadyExists, "key", "every user has a %s already", "用户已有 %s 属性", key)
	}
}

// Fields is all of the department's fields, oldest first.
type Fields []UserField

// LoadFields returns the fields to a step. One that comes to rest on a field holds it.
func LoadFields(tx *records.Tx) (Fields, error) { return userFields.All(tx) }

// Hold keeps a field as it is until the step has committed.
func (f UserField) Hold(tx *records.Tx) error {
	_, err := userFields.Hold(tx, f.ID)
	return err
}

func (fs Fields) byKey(key string) (UserField, bool) {
	i := slices.IndexFunc(fs, func(f UserField) bool { return f.Key == key })
	if i < 0 {
		return UserField{}, false
	}
	return fs[i], true
}

// FreeKey makes up a valid key that no field has, for someone who gave only a name.
func (fs Fields) FreeKey(name string) string {
	stem := strings.TrimLeft(notInKey.ReplaceAllString(strings.ToLower(scalar.Plain(name)), "_"), "_0123456789")
	stem = strings.TrimRight(stem[:min(len(stem), maxFieldKey-len("_100"))], "_")
	for key, n := stem, 1; ; key, n = fmt.Sprintf("%s_%d", cmp.Or(stem, "field"), n), n+1 {
		var problems fault.Problems
		checkFieldKey(&problems, key)
		if _, taken := fs.byKey(key); !taken && len(problems) == 0 {
			return key
		}
	}
}

// admit tidies a new field, and says why it cannot be added, if it cannot.
func (fs Fields) admit(input *UserFieldInput) error {
	var problems fault.Problems
	if input.validate(&problems); len(problems) == 0 && len(fs) >= maxFields {
		return errTooManyFields.Because("A department has at most %d fields. Delete one first.", "自定义字段最多 %d 个，请先删除不再使用的字段。", maxFields)
	}
	return problems.Err()
}

// add inserts a field within a step, and appends it.
func (fs *Fields) add(tx *records.Tx, input UserFieldInput) (UserField, error) {
	if err := fs.admit(&input); err != nil {
		return UserField{}, err
	}
	field := UserField{UserFieldInput: input}
	err := userFields.Insert(tx, &field)
	*fs = append(*fs, field)
	return field, err
}

package accounts

import (
	"context"
	"maps"
	"slices"
	"strings"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/check"
	"laurel/core/internal/records"
	"laurel/core/listing"
	"laurel/core/scalar"
)

const (
	extraPrefix = "extra."
	// maxFieldNumber keeps whole numbers exact in every store and spreadsheet.
	maxFieldNumber = 999_999_999_999_999.0
)

// Extra holds a user's values in the department's fields, by key.
type Extra map[string]scalar.Value

// changed names the attributes in which other values differ.
func (e Extra) changed(other Extra) []string {
	var names []string
	for _, side := range []Extra{e, other} {
		for key := range side {
			if e[key] != other[key] {
				names = append(names, extraPrefix+fault.Excerpt(key))
			}
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// tidy returns a value in its stored form, or records what is wrong with it.
// Blank text is no value, and a number may come as text.
func (f UserField) tidy(p *fault.Problems, value scalar.Value) scalar.Value {
	text := value.String()
	if scalar.Plain(text) == "" {
		return scalar.Value{}
	}
	if f.Type == NumberField {
		number, ok := value.AsNumber()
		if !ok {
			p.Invalid(f.Attribute(), "must be a number, not %q", "必须是数字，而不是 %q", fault.Excerpt(text))
		}
		check.Between(p, f.Attribute(), &number, -maxFieldNumber, maxFieldNumber)
		return scalar.NumberValue(number)
	}
	// A code that came as a number may have lost digits on the way.
	if _, isNumber := value.Number(); isNumber {
		p.Invalid(f.Attribute(), "must be a string, not the number %s", "必须是字符串，而不是数字 %s", fault.Excerpt(text))
	}
	check.Line(p, f.Attribute(), &text, check.MaxName)
	return scalar.TextValue(text)
}

// accept returns the stored form of a user's values, and records what is wrong with them.
func (fs Fields) accept(p *fault.Problems, wanted Extra) Extra {
	accepted := Extra{}
	for _, key := range slices.Sorted(maps.Keys(wanted)) {
		if field, known := fs.byKey(key); !known {
			p.Invalid(extraPrefix+fault.Excerpt(key), "is not one of the department's fields", "不是本院系的自定义字段")
		} else if value := field.tidy(p, wanted[key]); !value.IsZero() {
			accepted[key] = value
		}
	}
	return accepted
}

// checkExtra records what is wrong with a new user's values, ahead of the step that stores them.
func checkExtra(tx *records.Tx, p *fault.Problems, wanted Extra) error {
	if len(wanted) == 0 {
		return nil
	}
	fields, err := LoadFields(tx)
	fields.accept(p, wanted)
	return err
}

// setExtra replaces the user's values, and holds each field whose value changes.
func (u *user) setExtra(tx *records.Tx, p *fault.Problems, wanted Extra) error {
	if maps.Equal(u.Extra, wanted) {
		return nil
	}
	fields, err := LoadFields(tx)
	if err != nil {
		return err
	}
	before := u.Extra
	u.Extra = fields.accept(p, wanted)
	for _, field := range fields {
		if u.Extra[field.Key] != before[field.Key] {
			if err := field.Hold(tx); err != nil {
				return err
			}
		}
	}
	return nil
}

// userSchema is UserList with the department's fields, if the query names any.
func userSchema(tx *records.Tx, q listing.Query) (listing.Schema, error) {
	named := slices.AppendSeq(slices.Clone(q.Sort), maps.Keys(q.Filters))
	if !slices.ContainsFunc(named, func(name string) bool { return strings.Contains(name, extraPrefix) }) {
		return UserList, nil
	}
	fields, err := LoadFields(tx)
	attributes := make([]listing.Attribute, len(fields))
	for i, f := range fields {
		attributes[i] = listing.Attribute{Name: f.Attribute(), Stored: storedPrefix + f.Key, Tidy: strings.TrimSpace}
		if f.Type == NumberField {
			attributes[i].Kind = listing.Number
		}
	}
	return UserList.With(attributes), err
}

// NamedValue is a user's value in a field, as a person reads it.
type NamedValue struct {
	Name  string
	Value scalar.Value
}

// NamedValues returns a user's values in the order of the fields, to whoever may read the user.
func (s *Service) NamedValues(ctx context.Context, actor access.Actor, u User) ([]NamedValue, error) {
	if err := s.env.Guard.Require(actor, ReadUser, actor.Self(u.ID), actor.Counselor(u.Class)); err != nil || len(u.Extra) == 0 {
		return nil, err
	}
	fields, err := LoadFields(s.env.DB.View(ctx))
	var named []NamedValue
	for _, f := range fields {
		if value, has := u.Extra[f.Key]; has {
			named = append(named, NamedValue{Name: f.Name, Value: value})
		}
	}
	return named, err
}

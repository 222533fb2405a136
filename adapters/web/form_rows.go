package web

import (
	"slices"
	"strconv"
	"strings"
)

// row is one item of a list in a form.
type row struct {
	// Token stands for the row in the names of its controls.
	Token    string
	Controls []*control
	Ordered  bool
}

const (
	// patternToken is what the script replaces to make a new row.
	patternToken = "ROW"
	maxRows      = 1000
	// maxControls bounds rows that are named and have none of their inputs sent.
	maxControls = 2 * maxInputs
)

// rows is a list whose items can be added and removed. Each is described as a
// form is, and read into a zero T.
func rows[T any](f *fields, name, label, add string, items *[]T, describe func(*fields, *T)) *control {
	k := f.add(&control{Kind: "rows", Name: name, Label: label, Add: add, Wide: true})
	var tokens []string
	if f.reading() {
		tokens = f.rowTokens(name, k)
		*items = make([]T, len(tokens))
	}
	describeRow := func(token string, within *fields, item *T) row {
		within.c, within.form, within.prefix = f.c, f.form, k.Name+"."+token+"."
		describe(within, item)
		return row{Token: token, Controls: within.Controls}
	}
	for i := range *items {
		within := &fields{blank: f.blank}
		if f.reading() {
			if len(f.form.all) > maxControls {
				f.form.problems.Invalid(k.Name, "has too many rows for one form of %d inputs", "行数过多，一个表单最多 %d 个输入项", maxInputs)
				break
			}
			within.source = f.source + name + "." + tokens[i] + "."
		}
		k.Rows = append(k.Rows, describeRow(strconv.Itoa(i), within, &(*items)[i]))
	}
	k.Pattern = describeRow(patternToken+strconv.Itoa(strings.Count(k.Name, ".")), &fields{blank: true}, new(T))
	return k
}

// rowTokens returns each of a list's tokens once, since a row that was sent once
// and named often would be shown as often.
func (f *fields) rowTokens(name string, k *control) []string {
	var tokens []string
	for _, token := range f.form.typed[f.source+name] {
		if len(tokens) == maxRows {
			f.form.problems.Invalid(k.Name, "has more than %d rows", "超过了 %d 行", maxRows)
			break
		}
		if !strings.Contains(token, ".") && !slices.Contains(tokens, token) {
			tokens = append(tokens, token)
		}
	}
	return tokens
}

// ordered lets rows be moved up and down.
func (k *control) ordered() *control {
	k.Pattern.Ordered = true
	for i := range k.Rows {
		k.Rows[i].Ordered = true
	}
	return k
}

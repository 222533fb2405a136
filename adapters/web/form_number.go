package web

import (
	"regexp"
	"strconv"
	"strings"

	"laurel/core/fault"
	"laurel/core/ledger"
	"laurel/core/scalar"
)

// notation is how one kind of number is written and read.
type notation[V comparable] struct {
	format    func(V) string
	parse     func(string) (V, bool)
	inputMode string
	complaint fault.Text
}

var (
	wholeNumber = notation[int64]{digits, scalar.ParseInteger, "numeric", say("must be a whole number", "必须是整数")}
	anyNumber   = notation[float64]{
		func(number float64) string { return strconv.FormatFloat(number, 'f', -1, 64) }, scalar.ParseNumber, "decimal",
		say("must be a number, such as 93.5", "必须是数字，例如 93.5"),
	}
	// cents are typed as an amount of money.
	cents = notation[int64]{money, parseMoney, "decimal", say("must be an amount, such as 8000 or 8,000.50", "必须是金额，例如 8000 或 8,000.50")}
)

// Commas only group thousands, so that "12,50" is refused rather than read as 1250.
var amountPattern = regexp.MustCompile(`^[¥$€]?(\d{1,11}|\d{1,3}(?:,\d{3}){1,3})(?:\.(\d{1,2}))?元?$`)

func parseMoney(text string) (int64, bool) {
	parts := amountPattern.FindStringSubmatch(strings.ReplaceAll(scalar.Plain(text), "。", "."))
	if parts == nil {
		return 0, false
	}
	value, ok := scalar.ParseInteger(strings.ReplaceAll(parts[1], ",", "") + (parts[2] + "00")[:2])
	return value, ok && value <= ledger.MaxAmount
}

// optional is a number that may be left out, which makes it nil.
func optional[V comparable](f *fields, name, label string, value **V, n notation[V]) *control {
	stored := ""
	if *value != nil {
		stored = n.format(**value)
	}
	k := f.bind("text", name, label, stored, func(k *control) {
		if *value = nil; scalar.Plain(k.Value) == "" {
			return
		}
		if parsed, ok := n.parse(k.Value); ok {
			*value = &parsed
		} else {
			f.form.problems.Invalid(k.Name, "%s", "%s", n.complaint)
		}
	})
	k.InputMode = n.inputMode
	return k
}

// number is a number for which empty and zero are the same.
func number[V comparable](f *fields, name, label string, value *V, n notation[V]) *control {
	var zero V
	given := value
	if *value == zero {
		given = nil
	}
	k := optional(f, name, label, &given, n)
	if given == nil {
		given = &zero
	}
	*value = *given
	return k
}

// amount is money that must be more than nothing.
func amount(f *fields, name, label string, value *int64) *control {
	k := number(f, name, label, value, cents).required()
	if f.reading() && *value <= 0 && !f.form.problems.Has(k.Name) {
		f.form.problems.Invalid(k.Name, "must be an amount above zero", "必须是大于零的金额")
	}
	return k
}

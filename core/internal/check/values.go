package check

import (
	"cmp"
	"net/mail"
	"regexp"
	"slices"
	"strings"

	"laurel/core/fault"
	"laurel/core/scalar"
)

// Bounds that several modules share.
const (
	MaxGPA   = 100.0
	MaxRank  = 1_000_000
	MaxSeats = 1_000_000
)

const maxEmail = 254

var (
	phoneNumber      = regexp.MustCompile(`^\+?\d{5,17}$`)
	phonePunctuation = regexp.MustCompile(`[\s\p{Z}\p{Pd}\p{Cf}().]`)
)

// Email checks an address and puts it in lower case.
func Email(p *fault.Problems, attribute string, value *string) {
	if *value = PlainEmail(*value); *value == "" {
		return
	}
	address, err := mail.ParseAddress(*value)
	_, domain, _ := strings.Cut(*value, "@")
	if err != nil || address.Address != *value || !strings.Contains(domain, ".") || len(*value) > maxEmail {
		p.Invalid(attribute, "must be an email address, such as name@example.edu", "必须是邮箱地址，例如 name@example.edu")
	}
}

// PlainEmail returns the stored form of an address.
func PlainEmail(text string) string {
	return strings.ToLower(scalar.Plain(text))
}

// Phone checks a telephone number and drops its punctuation.
func Phone(p *fault.Problems, attribute string, value *string) {
	typed := scalar.Plain(*value)
	if *value = PlainPhone(typed); typed != "" && !phoneNumber.MatchString(*value) {
		p.Invalid(attribute, "must be a phone number, such as +86 138 0000 0000", "必须是电话号码，例如 +86 138 0000 0000")
	}
}

// PlainPhone returns the stored form of a telephone number.
func PlainPhone(text string) string {
	return phonePunctuation.ReplaceAllString(scalar.Plain(text), "")
}

// Date checks a date and writes it as yyyy-MM-dd.
func Date(p *fault.Problems, attribute string, value *scalar.Date) {
	date, ok := scalar.ParseDate(string(*value))
	if !ok && scalar.Plain(string(*value)) != "" {
		p.Invalid(attribute, "must be a date of the form yyyy-MM-dd, not %q", "必须是 yyyy-MM-dd 格式的日期，而不是 %q", fault.Excerpt(string(*value)))
	}
	*value = date
}

// Between checks that a number, if there is one, lies within inclusive bounds.
func Between[N cmp.Ordered](p *fault.Problems, attribute string, value *N, least, most N) {
	if value != nil && (cmp.Less(*value, least) || *value > most) { // cmp.Less also catches NaN
		p.Invalid(attribute, "must be between %v and %v, not %v", "必须在 %v 到 %v 之间，而不是 %v", least, most, *value)
	}
}

// Count checks the length of a list, and reports whether it is within the limit.
func Count(p *fault.Problems, attribute string, length, most int) bool {
	if length > most {
		p.Invalid(attribute, "has %d entries, and at most %d are allowed", "有 %d 项，最多允许 %d 项", length, most)
	}
	return length <= most
}

// UsedTwice reports a name that an earlier entry of its list has.
func UsedTwice(p *fault.Problems, attribute, name string) {
	p.Add(fault.AlreadyExists, attribute, "%q is used twice", "%q 重复出现", name)
}

// IDs checks a list of ids, and returns it without repeats.
func IDs(p *fault.Problems, attribute string, given []int64, most int) []int64 {
	if !Count(p, attribute, len(given), most) {
		return nil
	}
	var ids []int64
	for _, id := range given {
		if id < 1 {
			p.Invalid(attribute, "%d is not an id", "%d 不是有效的编号", id)
		} else if !slices.Contains(ids, id) {
			ids = append(ids, id)
		}
	}
	return ids
}

// Year checks the name of a year, which is required, and undoes full-width typing.
func Year(p *fault.Problems, attribute string, value *string) {
	*value = scalar.Plain(*value)
	RequiredLine(p, attribute, value, MaxCode)
}

var codeSlips = strings.NewReplacer("-", "", " ", "", "0", "O", "1", "I", "8", "B")

// PlainCode returns a typed code as rand.Text made it. It forgives case, spacing,
// and the digits that its letters resemble.
func PlainCode(text string) string { return codeSlips.Replace(strings.ToUpper(scalar.Plain(text))) }

package scalar

import (
	"fmt"
	"strconv"

	"laurel/core/fault"
)

// Money writes cents as 12,345.60.
func Money(cents int64) string {
	sign := ""
	if cents < 0 {
		sign, cents = "-", -cents
	}
	whole := strconv.FormatInt(cents/100, 10)
	for i := len(whole) - 3; i > 0; i -= 3 {
		whole = whole[:i] + "," + whole[i:]
	}
	return fmt.Sprintf("%s%s.%02d", sign, whole, cents%100)
}

// Sum is Money with its currency, an ISO 4217 code, for a figure that stands alone. No code means CNY.
func Sum(cents int64, currency string) fault.Text {
	return fault.Say("%s %s", "%s %s", Money(cents), Unit(currency))
}

// Unit names a currency.
func Unit(currency string) fault.Text {
	if currency == "" || currency == "CNY" {
		return fault.Text{EN: "CNY", ZH: "元"}
	}
	return fault.Verbatim(currency)
}

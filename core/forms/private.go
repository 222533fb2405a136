package forms

import (
	"regexp"
	"strings"
)

// A bank alone is not enough, since it may be the donor.
var privateQuestion = regexp.MustCompile(`[银銀]行(?:卡|信息)|帳[號戶]|[卡账帐賬]号|卡號|[账帐]户|开户|支付宝|身[份分][证證]|[证證]件号|护照|手[机機]|电话|電話|联系方式|微信|` +
	`\b(?:bank (?:account|card|details)|iban|(?:card|account|passport|id) ?(?:no|number)|(?:id|identity|debit|credit) ?card|national id|social security|ssn|(?:tele|cell)?phone|mobile (?:no|number))\b|^mobile\b`)

// LooksPrivate reports whether a question seems to ask for a bank account, an
// identity card or a phone number, and so is better marked Unprinted.
func (f Field) LooksPrivate() bool {
	switch f.Type {
	case Phone:
		return true
	case Line, Lines, Number, Table:
		asked := strings.Join(append([]string{f.Description, strings.ReplaceAll(f.Key, "_", " ")}, f.Content.Columns...), " ")
		return privateQuestion.MatchString(strings.ReplaceAll(strings.ToLower(asked), "student id", ""))
	}
	return false
}

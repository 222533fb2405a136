// Package bank reads, checks and hides account numbers. Its messages never quote one.
package bank

import (
	"regexp"
	"strings"
	"unicode"

	"laurel/core/fault"
	"laurel/core/internal/check"
	"laurel/core/scalar"
)

const (
	minLength = 6
	// maxLength is that of the longest IBAN.
	maxLength = 34
	// minCardLength is where numbers begin to end in a check digit.
	minCardLength = 12
	// spreadsheetDigits is as many as a spreadsheet keeps of a number.
	spreadsheetDigits = 15
	shownDigits       = 4
)

var (
	wellFormed = regexp.MustCompile(`^[0-9A-Z]*[0-9][0-9A-Z]*$`)
	iban       = regexp.MustCompile(`^[A-Z]{2}\d{2}`)
	longNumber = regexp.MustCompile(`\d{15}|^[A-Z]{2}\d{2}[0-9A-Z]{11,30}$`)
	// abridged is a number as Mask or a bank's statement shows it.
	abridged = regexp.MustCompile(`^(?:[0-9A-Z]*[*•●]+)?([0-9A-Z]{4})$`)
)

// Plain drops the spaces and dashes that group an account's digits, and undoes full-width typing.
func Plain(typed string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || unicode.Is(unicode.Dash, r) {
			return -1
		}
		return unicode.ToUpper(r)
	}, scalar.Plain(typed))
}

// Mask leaves the last four digits.
func Mask(account string) string {
	if account == "" {
		return ""
	}
	runes := []rune(account)
	return "****" + string(runes[max(0, len(runes)-shownDigits):])
}

// Read returns the account that stands after something was typed over the stored
// one, or says what is wrong. The stored one's last digits stand for itself.
func Read(typed, stored string) (string, *fault.Text) {
	account := Plain(typed)
	ending := abridged.FindStringSubmatch(account)
	switch {
	case account == "":
		return "", nil
	case ending != nil && strings.HasSuffix(stored, ending[1]):
		return stored, nil
	case ending != nil:
		return stored, new(fault.Say("is only the end of an account, and not of the one that is stored now; enter the whole number",
			"只是账号的尾号，且与现有账号不符；请填写完整的账号"))
	case check.IsScientific(account):
		return stored, &lostDigits
	case !wellFormed.MatchString(account) || len(account) < minLength || len(account) > maxLength:
		return stored, new(fault.Say("must be a card number, an account number or an IBAN, of %d to %d digits and letters",
			"必须是银行卡号、账号或 IBAN，由 %d 至 %d 位数字或字母组成", minLength, maxLength))
	}
	return account, nil
}

var lostDigits = fault.Say("has lost digits, since a spreadsheet keeps only 15 of a number; format the column as text and enter it again",
	"已丢失部分数字（表格软件只保留 15 位），请把此列设为文本格式后重新填写")

// Rounded objects to a spreadsheet's cell that has only zeros after the digits that a number keeps.
func Rounded(cell string) *fault.Text {
	account := Plain(cell)
	if len(account) <= spreadsheetDigits || !check.IsDigits(account) || strings.Trim(account[spreadsheetDigits:], "0") != "" {
		return nil
	}
	// One card in ten ends in a zero, and then the check digit shows that nothing else stood there.
	if len(account) == spreadsheetDigits+1 && passesLuhn(account) {
		return nil
	}
	return new(fault.Say("%s. If it really ends in zeros, leave the cell empty and enter it on the person's page",
		"%s。如果账号确实以 0 结尾，请留空此格，并在该用户的页面上填写", lostDigits))
}

// Doubtful reports whether an account fails the check that its kind has.
func Doubtful(account string) bool {
	switch {
	case check.IsDigits(account):
		return len(account) >= minCardLength && !passesLuhn(account)
	case iban.MatchString(account):
		return !passesIBAN(account)
	default:
		return true // most likely an O for a 0
	}
}

// Within reports whether a text holds what could well be a card's number or an IBAN.
func Within(text string) bool {
	return len(text) >= spreadsheetDigits && longNumber.MatchString(Plain(text))
}

func passesLuhn(digits string) bool {
	sum := 0
	for i := range len(digits) {
		digit := int(digits[len(digits)-1-i] - '0')
		if i%2 == 1 {
			digit = digit*2/10 + digit*2%10
		}
		sum += digit
	}
	return sum%10 == 0
}

func passesIBAN(account string) bool {
	rest := 0
	for _, r := range account[4:] + account[:4] {
		if r >= 'A' {
			rest = (rest*100 + int(r-'A') + 10) % 97
		} else {
			rest = (rest*10 + int(r-'0')) % 97
		}
	}
	return rest == 1
}

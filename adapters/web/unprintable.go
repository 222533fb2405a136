package web

import (
	"fmt"
	"strings"

	"laurel/core/fault"
	"laurel/core/forms"
)

// These keep a notice short.
const maxShownCharacters, maxShownLetters = 12, 20

// characters names each by its code too, since the browser may not have it either.
func characters(all []rune) string {
	names := collect(all[:min(len(all), maxShownCharacters)], func(r rune) string { return fmt.Sprintf("%c\u00a0(%[1]U)", r) })
	if len(all) > maxShownCharacters {
		names = append(names, "…")
	}
	return strings.Join(names, " ")
}

// unprintableInOwnLetter is only advice, so it says nothing of answers that are refused.
func unprintableInOwnLetter(c *call, scholarshipID int64, answers forms.Answers) string {
	found, _ := c.Letters.UnprintableInProof(c.ctx, c.actor, scholarshipID, answers)
	return characters(found)
}

func confirmUnprintable(f *form, named string) error {
	if named == "" {
		return nil
	}
	return f.confirmed(fault.Say("These characters will print as empty boxes: %s. Hand the letter in all the same?", "以下字符将被打印成空白方框：%s。仍要提交吗？", named))
}

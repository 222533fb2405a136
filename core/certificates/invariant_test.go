package certificates_test

import (
	"fmt"
	"testing"
)

func TestCheckFindsANumberThatIsLostOrGivenTwice(t *testing.T) {
	o := newOffice(t)
	fund := o.scholarship()
	first, second := o.give(o.Student(), fund), o.give(o.Student(), fund)
	o.print(first, fund, usual)
	o.print(second, fund, usual)
	o.RequireSound()

	o.AssertDamageFound("certificate_numbers", `"last":2`, `"last":1`, "the number 2026-0002, which another has or will be given")
	o.AssertDamageFound("certificate_numbers", `"last":2`, `"last":4`, "missing for 2 of the numbers that were given out, such as 2026-0003")
	o.AssertDamageFound("certificates", "2026-0002", "2026-0001", "the number 2026-0001, which another has")
	o.AssertDamageFound("certificates", fmt.Sprint(`"user_id":`, second.ID), fmt.Sprint(`"user_id":`, first.ID), "two certificates for one win")
}

package payments_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/core/payments"
)

func TestCheckFindsMoneyThatDoesNotAddUp(t *testing.T) {
	t.Parallel()
	d := newDesk(t)
	d.give(d.fund, d.banked())
	require.NoError(t, d.settle(d.run().ID, payments.RunCancelled))
	d.pay(d.run())
	d.RequireSound()

	for _, damage := range []struct{ collection, from, to, found string }{
		{"payments", `"state":"cancelled"`, `"state":"pending"`, "paid twice"},
		{"payments", `"state":"paid"`, `"state":"failed"`, "in no payment run"},
		{"payment_runs", `"total":800000`, `"total":799999`, "799999 cents"},
		{"payment_runs", `"state":"paid"`, `"state":"paid","failed_total":1`, "1 cents failed"},
		{"awards", `"amount":800000`, `"amount":700000`, "gives 700000"},
		{"awards", `"payment_state":"paid"`, `"payment_state":""`, "its award 1 is not"},
	} {
		d.AssertDamageFound(damage.collection, damage.from, damage.to, damage.found)
	}
}

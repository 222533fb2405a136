package payments_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/core/internal/coretest"
	"laurel/core/payments"
	"laurel/ports"
)

func TestCheckFindsMoneyThatDoesNotAddUp(t *testing.T) {
	t.Parallel()
	d := newDesk(t)
	d.give(d.fund, d.banked())
	require.NoError(t, d.settle(d.run().ID, payments.RunCancelled))
	d.pay(d.run())
	d.RequireSound()

	// replace changes the first document of a collection that holds a text.
	replace := func(collection, text, with string) {
		for _, doc := range coretest.Must(d.Ports.Store.Find(d.Ctx, collection, ports.Query{}))(t) {
			if body := string(doc.Body); strings.Contains(body, text) {
				write := ports.Write{Kind: ports.Update, Collection: collection, ID: doc.ID, Expect: doc.Stamp, Body: []byte(strings.Replace(body, text, with, 1))}
				require.NoError(t, d.Ports.Store.Commit(d.Ctx, []ports.Write{write}))
				return
			}
		}
		require.FailNow(t, "nothing to damage", "%s in %s", text, collection)
	}
	for _, damage := range []struct{ collection, from, to, found string }{
		{"payments", `"state":"cancelled"`, `"state":"pending"`, "paid twice"},
		{"payments", `"state":"paid"`, `"state":"failed"`, "in no payment run"},
		{"payment_runs", `"total":800000`, `"total":799999`, "799999 cents"},
		{"payment_runs", `"state":"paid"`, `"state":"paid","failed_total":1`, "1 cents failed"},
		{"awards", `"amount":800000`, `"amount":700000`, "gives 700000"},
		{"awards", `"payment_state":"paid"`, `"payment_state":""`, "its award 1 is not"},
	} {
		replace(damage.collection, damage.from, damage.to)
		assert.Contains(t, fmt.Sprint(d.Findings()), damage.found)
		replace(damage.collection, damage.to, damage.from)
	}
}

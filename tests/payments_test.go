package tests

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/tests/internal/rig"
)

// bankedWinners gives a new scholarship of 80.00 to students with made-up accounts.
func bankedWinners(s *rig.Server, year string, n int) (fund int64, winners []*rig.Client) {
	fund = s.Scholarship(s.Form("thanks"), J{"year": year, "amount": 8000})
	for i := range n {
		winner := s.Student(J{"bank_name": "示例银行", "bank_account": fmt.Sprintf("00622202020011%s%d", year, i)})
		s.Admin.Post(path("users", winner.ID, "scholars"), J{"scholar_id": fund}).Is(201)
		winners = append(winners, winner)
	}
	return fund, winners
}

func TestFinanceAloneTakesARunToTheBank(t *testing.T) {
	server := start(t)
	fund, winners := bankedWinners(server, "2026", 2)
	cashier, award := server.Staff("finance"), path("users/me/scholars", fund)
	assert.Equal(t, true, winners[0].Put(award+"/acceptance", J{"accepted": true}).Is(200).Get("accepted"))
	dry := cashier.Post("/payment_runs", J{"year": "2026", "require": []string{"acceptance"}, "dry_run": true}).Is(200)
	assert.Equal(t, "no_acceptance", dry.String("left_out.0.reason"))

	run := path("payment_runs", cashier.Post("/payment_runs", J{"year": "2026"}).Is(201).Int("id"))
	rows := cashier.Get(run + "/payments?format=xlsx&by=student").Is(200).Cells()
	require.Len(t, rows, 4)
	assert.Equal(t, []string{"0062220202001120260", "160.00"}, []string{rows[1][3], rows[3][5]})
	assert.Equal(t, cashier.Get(run+"/payments?format=csv").Is(200).Body, cashier.Get(run+"?format=csv").Is(200).Body)
	cashier.Post("/payment_runs", J{"year": "2026", "scholar_ids": []int64{}}).Is(400).Says("leave it out")

	cashier.Put(run, cashier.Get(run).Object("")).Is(200)
	cashier.Put(run, J{"state": "paid", "failed_apply_ids": []int64{winners[1].Get(award).Int("apply_id")}}).Is(200)
	assert.Equal(t, "paid", winners[0].Get(award).String("payment_state"))
	assert.Equal(t, 1, cashier.Get("/payable_awards?year=2026&payment_state=unpaid").Len())
	assert.NotContains(t, string(server.Admin.Get(path("users", winners[0].ID, "payments")+"?format=csv").Is(200).Body), "6222")
}

func TestPaymentsAtOnce(t *testing.T) {
	server := start(t)
	bankedWinners(server, "2026", 4)
	cashier := server.Staff("finance")
	newRun := func(int) *rig.Response { return cashier.Post("/payment_runs", J{"year": "2026"}) }
	assert.Equal(t, map[int]int{201: 1, 409: 9}, rig.Together(10, newRun))

	run := path("payment_runs", cashier.Get("/payment_runs").Int("0.id"))
	assert.Equal(t, map[int]int{200: 1, 409: 1}, rig.Together(2, func(i int) *rig.Response {
		return cashier.Put(run, J{"state": []string{"paid", "cancelled"}[i]})
	}))
	want := map[string]string{"paid": "paid", "cancelled": "unpaid"}[cashier.Get(run).String("state")]
	assert.EqualValues(t, 32000, cashier.Get("/payment_summary?year=2026").Int(want+".total"))

	fund, winners := bankedWinners(server, "2027", 6)
	statuses := make([]int, len(winners))
	rig.Together(len(winners)+1, func(i int) (r *rig.Response) {
		switch {
		case i == len(winners):
			return cashier.Post("/payment_runs", J{"year": "2027"})
		case i%2 == 0:
			r = winners[i].Put(path("users/me/scholars", fund, "acceptance"), J{"accepted": false})
		default:
			r = server.Admin.Delete(path("users", winners[i].ID, "scholars", fund))
		}
		statuses[i] = r.Status
		return r
	})
	for i, winner := range winners {
		assert.Equal(t, statuses[i] == 409, winner.Get("/users/me/payments").Len() == 1, "either it is given up or it is in the run: %d", statuses[i])
	}
}

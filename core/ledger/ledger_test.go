package ledger_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/core/fault"
	"laurel/core/internal/coretest"
	"laurel/core/ledger"
	"laurel/core/listing"
)

func TestDepositsAndPayouts(t *testing.T) {
	t.Parallel()
	d := coretest.New(t)
	student := d.Student()
	record := func(kind ledger.Kind, input ledger.NewTransfer) (ledger.Transfer, error) {
		return d.Ledger.Record(d.Ctx, d.Admin, kind, input)
	}
	reverse := func(kind ledger.Kind, id int64) error {
		return coretest.Err(d.Ledger.ReverseTransfer(d.Ctx, d.Admin, kind, id, ledger.Correction{Note: "记错了"}))
	}
	require.Zero(t, d.Balance(student))
	coretest.Blames(t, fault.Invalid, coretest.Err(record(ledger.Deposit, ledger.NewTransfer{Amount: -5})), "amount", "user_id")
	coretest.Blames(t, fault.Invalid, coretest.Err(record(ledger.Deposit, ledger.NewTransfer{Amount: 5, OrganizationID: 999})), "organization_id")
	mistake := coretest.Must(record(ledger.Deposit, ledger.NewTransfer{UserID: student.ID, Amount: 500, Note: "现金"}))(t)
	coretest.Refused(t, fault.Conflict, coretest.Err(record(ledger.Payout, ledger.NewTransfer{UserID: student.ID, Amount: 501})))
	studentID := coretest.Must(d.Accounts.User(d.Ctx, student, student.ID))(t).StudentID
	payout := coretest.Must(record(ledger.Payout, ledger.NewTransfer{StudentID: studentID, Amount: 200}))(t)
	require.Equal(t, []int64{student.ID, 200, 300}, []int64{payout.UserID, payout.Amount, payout.Balance})

	coretest.Refused(t, fault.Conflict, reverse(ledger.Deposit, mistake.ID), "the balance is 3.00")
	coretest.Refused(t, fault.NotFound, reverse(ledger.Deposit, payout.ID))
	require.NoError(t, reverse(ledger.Payout, payout.ID))
	statement := coretest.Must(d.Ledger.Statement(d.Ctx, student, ledger.Account{Holder: ledger.User, ID: student.ID}, listing.Query{}))(t).Items
	require.Equal(t, []ledger.Kind{ledger.Deposit, ledger.Payout, ledger.Reversal}, coretest.Each(statement, func(e ledger.Entry) ledger.Kind { return e.Kind }))
	require.Equal(t, []int64{500, 300, 500}, coretest.Each(statement, func(e ledger.Entry) int64 { return e.Balance }))
	deposits := coretest.Must(d.Ledger.Transfers(d.Ctx, d.Admin, ledger.Deposit, listing.Query{}.Where("user_id", fmt.Sprint(student.ID))))(t)
	require.Equal(t, []ledger.Transfer{mistake}, deposits.Items)
	require.Len(t, coretest.Must(d.Audit.List(d.Ctx, d.Admin, listing.Query{}.Where("resource", "entries")))(t).Items, 3*2)
	coretest.Refused(t, fault.Conflict, d.Accounts.DeleteUser(d.Ctx, d.Admin, student.ID), "money account")
	d.RequireSound()
}

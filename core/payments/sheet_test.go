package payments_test

import (
	"io"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/core"
	"laurel/core/fault"
	"laurel/core/internal/coretest"
	"laurel/core/listing"
	"laurel/core/payments"
	"laurel/ports"
)

// lastTable keeps what would be written.
type lastTable struct {
	ports.Sheets
	ports.Table
}

func (l *lastTable) Write(_ io.Writer, _ ports.SheetFormat, tables []ports.Table) error {
	l.Table = tables[0]
	return nil
}

func TestTheSheetHoldsOnlyMoneyThatGoesOut(t *testing.T) {
	t.Parallel()
	written := new(lastTable)
	d := newDesk(t, func(p *core.Ports, _ *core.Options) { p.Sheets = written })
	twice, once := d.banked(), d.banked()
	failing := d.give(d.fund, once)
	d.give(d.fund, twice)
	d.give(d.newFund("校友奖学金", 150), twice)
	r := d.run()
	sheet := func(by payments.Grouping) error {
		return coretest.Err(d.Payments.Sheet(d.Ctx, d.cashier, r.ID, listing.Query{Limit: 1}, by, ports.XLSX))
	}
	total := func(cents ports.Cents) []any { return []any{"合计 Total", nil, nil, nil, nil, cents} }
	ofOnce := []any{"学生3", "2024000003", "示例银行", "00975310002", "国家奖学金", ports.Cents(800000)}
	summed := []any{"学生2", "2024000002", "示例银行", "00975310001", "国家奖学金、校友奖学金", ports.Cents(800150)}

	require.NoError(t, sheet(""))
	require.Len(t, written.Rows, 4)
	assert.Equal(t, []any{ofOnce, total(1600150)}, []any{written.Rows[1], written.Rows[3]})
	require.NoError(t, sheet(payments.ByStudent))
	assert.Equal(t, [][]any{summed, ofOnce, total(1600150)}, written.Rows)
	coretest.Refused(t, fault.Malformed, sheet("class"), "by: ")

	d.pay(r, failing)
	require.NoError(t, sheet(payments.ByStudent))
	assert.Equal(t, [][]any{summed, total(800150)}, written.Rows)
	r = d.run()
	require.NoError(t, d.settle(r.ID, payments.RunCancelled))
	coretest.Refused(t, fault.Conflict, sheet(""), "cancelled")
}

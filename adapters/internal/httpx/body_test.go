package httpx

import (
	"bytes"
	"net/http"
	"net/http/httptest"
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/core/fault"
)

func TestLargeBodiesShareABudgetAndSmallOnesAlwaysPass(t *testing.T) {
	var budget Budget
	read := func(size int) (*Trace, error) {
		trace := &Trace{Share: budget.Share()}
		r := httptest.NewRequestWithContext(WithTrace(t.Context(), trace), http.MethodPost, "/", bytes.NewReader(make([]byte, size)))
		_, err := ReadBody(httptest.NewRecorder(), r, 2*budgetBytes)
		return trace, err
	}
	holder, err := read(freeBytes + budgetBytes)
	require.NoError(t, err)

	_, err = read(freeBytes + 1)
	require.ErrorIs(t, err, fault.ErrUnavailable)
	_, err = read(freeBytes)
	require.NoError(t, err)

	holder.Share.Release()
	_, err = read(freeBytes + budgetBytes)
	require.NoError(t, err, "neither the answered nor the refused one holds anything")
}

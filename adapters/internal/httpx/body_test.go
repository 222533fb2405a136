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
	const stranger, user = 0, 7
	read := func(userID int64, size int) (*Trace, error) {
		trace := &Trace{UserID: userID, Share: budget.Share()}
		r := httptest.NewRequestWithContext(WithTrace(t.Context(), trace), http.MethodPost, "/", bytes.NewReader(make([]byte, size)))
		_, err := ReadBody(httptest.NewRecorder(), r, 2*budgetBytes)
		return trace, err
	}
	holder, err := read(stranger, freeBytes+budgetBytes)
	require.NoError(t, err)

	_, err = read(stranger, freeBytes+1)
	require.ErrorIs(t, err, fault.ErrUnavailable)
	_, err = read(stranger, freeBytes)
	require.NoError(t, err)
	_, err = read(user, freeBytes+budgetBytes)
	require.NoError(t, err, "strangers take nothing from users")
	_, err = read(user, freeBytes+1)
	require.ErrorIs(t, err, fault.ErrUnavailable)

	holder.Share.Release()
	_, err = read(stranger, freeBytes+budgetBytes)
	require.NoError(t, err, "neither the answered nor the refused one holds anything")
}

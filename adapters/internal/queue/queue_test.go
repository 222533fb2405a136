package queue

import (
	"context"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/ports"
)

func TestSomeRunSomeWaitAndTheRestAreRefused(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		q, gate := New("jobs", 2, 5), make(chan struct{})
		var begun atomic.Int64
		work := func() error { begun.Add(1); <-gate; return t.Context().Err() }
		for range 4 {
			go func() { assert.NoError(t, q.Do(t.Context(), work)) }()
		}
		synctest.Wait()
		require.EqualValues(t, 2, begun.Load())

		impatient, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		require.ErrorIs(t, q.Do(impatient, work), context.DeadlineExceeded)

		go func() { assert.NoError(t, q.Do(t.Context(), work), "whoever left has made room") }()
		synctest.Wait()
		require.ErrorIs(t, q.Do(t.Context(), work), ports.ErrUnavailable)

		close(gate)
		synctest.Wait()
		require.EqualValues(t, 5, begun.Load())
	})
}

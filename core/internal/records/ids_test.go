package records

import (
	"context"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/ports"
)

// slowSequence answers once it is let, and notes the sizes of the blocks.
type slowSequence struct {
	ports.Store
	let    chan struct{}
	blocks []int64
	last   int64
}

func (s *slowSequence) NextID(_ context.Context, _ string, n int64) (int64, error) {
	<-s.let
	s.blocks, s.last = append(s.blocks, n), s.last+n
	return s.last - n + 1, nil
}

func TestASuddenCrowdGetsItsIDsFromTwoBlocksAtMost(t *testing.T) {
	t.Parallel()
	const crowd = 200
	store, block, ids := &slowSequence{let: make(chan struct{})}, new(idBlock), make([]int64, crowd)
	var blocks idBlocks
	blocks.sequences.Store("audit", block)
	var asking sync.WaitGroup
	for i := range ids {
		asking.Go(func() {
			var err error
			ids[i], err = blocks.next(t.Context(), store, "audit")
			assert.NoError(t, err)
		})
	}
	require.Eventually(t, func() bool { return block.wanted.Load() == crowd }, time.Minute, time.Millisecond)
	close(store.let)
	asking.Wait()
	require.LessOrEqual(t, len(store.blocks), 2)
	require.Len(t, slices.Compact(slices.Sorted(slices.Values(ids))), crowd)
}

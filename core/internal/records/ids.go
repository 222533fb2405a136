package records

import (
	"context"
	"sync"
	"sync/atomic"
	"time"

	"laurel/ports"
)

const maxBlock = 4096

// idBlocks hands out ids from blocks reserved in the store. Blocks grow under
// load, to spare a sync for each id, and shrink back to one when it passes, so
// that a restart seldom leaves a gap.
type idBlocks struct {
	sequences sync.Map // name → *idBlock
}

type idBlock struct {
	// wanted is how many steps wait for an id. A block serves them all, or the last
	// of a sudden crowd would wait for a sync at each doubling.
	wanted atomic.Int64

	mu         sync.Mutex
	next, end  int64
	size       int64
	reservedAt time.Time
}

func (b *idBlocks) next(ctx context.Context, store ports.Store, sequence string) (int64, error) {
	known, ok := b.sequences.Load(sequence)
	if !ok {
		known, _ = b.sequences.LoadOrStore(sequence, new(idBlock))
	}
	block := known.(*idBlock)
	block.wanted.Add(1)
	block.mu.Lock()
	defer block.mu.Unlock()
	defer block.wanted.Add(-1)

	if block.next == block.end {
		size := block.wanted.Load()
		if time.Since(block.reservedAt) < time.Second {
			size = max(size, min(2*block.size, maxBlock))
		}
		first, err := store.NextID(ctx, sequence, size)
		if err != nil {
			return 0, err
		}
		block.next, block.end, block.size, block.reservedAt = first, first+size, size, time.Now()
	}
	block.next++
	return block.next - 1, nil
}

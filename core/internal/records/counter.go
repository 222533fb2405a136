package records

import (
	"math/bits"
	"math/rand/v2"
	"sync"

	"laurel/core/scalar"
	"laurel/ports"
)

// A user's usage is the sum of their counters, which change in the same commit as
// what they count.
//
// With one counter, a user's parallel writes would all queue for it. So beside the
// main counter there are side counters, and each step takes one that is free. A
// side counter never holds more than sideBytes: the step that would overfill it
// moves its content to the main one. While the main counter is further than
// sideMargin from the quota, no step need therefore look at the others. The step
// that gets nearer empties them all, which makes stale whoever was about to write
// one, and from then on every step writes the main counter.
const (
	sideCounters = 64
	sideBytes    = 1 << 20
	sideMargin   = sideCounters * sideBytes
	mainCounter  = sideCounters
)

type counter struct {
	ID    int64 `json:"id"`
	Usage Usage `json:"bytes,omitempty"`

	// The rest is for the main counter.

	// Alone says that the side counters are empty, and out of use.
	Alone bool `json:"alone,omitempty"`
	// Excess is what small changes have added since the quota was reached.
	Excess int64 `json:"excess,omitempty"`
	// Discarded is the size of the blobs that were deleted in a period.
	Discarded      int64       `json:"discarded,omitempty"`
	DiscardedUntil scalar.Time `json:"discarded_until,omitempty"`
}

var counters = &Collection[counter]{
	Name:      "usage",
	ID:        func(c *counter) *int64 { return &c.ID },
	Unaudited: true,
}

func counterID(userID int64, n int) int64 { return userID*(sideCounters+1) + int64(n) }

func loadCounter(tx *Tx, userID int64, n int) (counter, error) {
	c, _, err := counters.Lookup(tx, counterID(userID, n))
	c.ID = counterID(userID, n)
	return c, err
}

func countersOf(tx *Tx, userID int64) ([]counter, error) {
	return counters.All(tx, ports.AtLeast("id", counterID(userID, 0)), ports.AtMost("id", counterID(userID, mainCounter)))
}

// count adds a step's charge to a user's counters, unless their quota refuses it.
// The step has side counter n to itself; n is mainCounter if none was free.
func (tx *Tx) count(userID int64, c *charge, n int) error {
	quota, err := tx.QuotaOf(userID)
	if err != nil {
		return err
	}
	// The side counter is read first: if it is current at the commit, Alone was not set since.
	var side counter
	if n != mainCounter {
		if side, err = loadCounter(tx, userID, n); err != nil {
			return err
		}
	}
	main, err := loadCounter(tx, userID, mainCounter)
	if err != nil {
		return err
	}
	if err := tx.limitDiscards(userID, c, &main, quota); err != nil {
		return err
	}
	far := func(total int64) bool { return quota == 0 || total+sideMargin <= quota }
	pending := side.Usage.plus(c.change)
	if n != mainCounter && !main.Alone && c.discarded == 0 && pending.Total() <= sideBytes && far(main.Usage.Total()) {
		return counters.Save(tx, &counter{ID: side.ID, Usage: pending})
	}

	switch {
	case main.Alone:
		main.Usage = main.Usage.plus(c.change)
	case far(main.Usage.Total() + pending.Total()):
		if main.Usage = main.Usage.plus(pending); len(side.Usage) > 0 {
			err = counters.Save(tx, &counter{ID: side.ID})
		}
	default:
		main.Usage, err = emptySides(tx, userID, main.Usage.plus(c.change))
	}
	if err != nil {
		return err
	}
	main.Alone = !far(main.Usage.Total())
	if err := tx.admit(userID, c, &main, quota); err != nil {
		return err
	}
	return counters.Save(tx, &main)
}

// emptySides adds the side counters to a usage. It writes even those that do not
// exist, since another step may be about to insert one.
func emptySides(tx *Tx, userID int64, usage Usage) (Usage, error) {
	stored, err := countersOf(tx, userID)
	for _, side := range stored {
		if side.ID != counterID(userID, mainCounter) {
			usage = usage.plus(side.Usage)
		}
	}
	for n := 0; n < sideCounters && err == nil; n++ {
		err = counters.Save(tx, &counter{ID: counterID(userID, n)})
	}
	return usage, err
}

// takenSides has a bit for each side counter that a step of this process is writing.
type takenSides struct {
	mu     sync.Mutex
	byUser map[int64]uint64
}

// take returns the first free side counter, so that most users have just one, or
// mainCounter. After a clash, perhaps with another process, it starts anywhere.
func (t *takenSides) take(userID int64, clashed bool) int {
	t.mu.Lock()
	defer t.mu.Unlock()
	free, from := ^t.byUser[userID], 0
	if free == 0 {
		return mainCounter
	}
	if clashed {
		from = rand.N(sideCounters)
	}
	n := (from + bits.TrailingZeros64(bits.RotateLeft64(free, -from))) % sideCounters
	if t.byUser == nil {
		t.byUser = map[int64]uint64{}
	}
	t.byUser[userID] |= 1 << n
	return n
}

func (t *takenSides) release(userID int64, n int) {
	if n == mainCounter {
		return
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.byUser[userID] &^= 1 << n; t.byUser[userID] == 0 {
		delete(t.byUser, userID)
	}
}

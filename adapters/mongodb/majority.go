package mongodb

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"
	"time"

	"go.mongodb.org/mongo-driver/v2/mongo"
	"go.mongodb.org/mongo-driver/v2/mongo/options"
	"golang.org/x/sync/singleflight"

	"laurel/ports"
)

const healthCollection = "_health"

const (
	// The other members have majorityTimeout to confirm a write, and timePerDocument
	// more for each document that they must copy.
	majorityTimeout = 10 * time.Second
	timePerDocument = time.Millisecond
	// probeTimeout is within the time that a check of readiness has.
	probeTimeout = 3 * time.Second
	probePause   = 200 * time.Millisecond
)

var errNoMajority = fmt.Errorf("%w: a majority of the replica set does not confirm writes; "+
	"see in rs.status() which members are down or lag", ports.ErrUnavailable)

// majority limits the wait for the other members. A primary that has lost them
// goes on answering pings and reads, so only a write can tell.
type majority struct {
	open    context.Context
	health  *mongo.Collection
	timeout time.Duration
	probes  singleflight.Group
	// lost is set from a write's timeout until a probe succeeds.
	lost atomic.Bool
}

func newMajority(open context.Context, db *mongo.Database) *majority {
	return &majority{open: open, health: db.Collection(healthCollection), timeout: majorityTimeout}
}

// require spares further writes the wait, and the doubt that would follow it.
func (m *majority) require() error {
	if m.lost.Load() {
		return errNoMajority
	}
	return nil
}

// await makes a write of so many documents. The driver has no wtimeout, and sends
// the deadline as maxTimeMS instead.
func (m *majority) await(ctx context.Context, documents int, write func(context.Context) error) error {
	ctx, cancel := context.WithTimeout(ctx, m.timeout+time.Duration(documents)*timePerDocument)
	defer cancel()
	err := write(ctx)
	if err == nil || (!mongo.IsTimeout(err) && !errors.Is(ctx.Err(), context.DeadlineExceeded)) {
		return err
	}
	if m.lost.CompareAndSwap(false, true) {
		go m.awaitReturn()
	}
	return fmt.Errorf("%w: %w", errNoMajority, err)
}

func (m *majority) awaitReturn() {
	for m.probe() != nil {
		if pause(m.open, probePause) != nil {
			return
		}
	}
	m.lost.Store(false)
}

// check finds out whether a write would be confirmed now.
func (m *majority) check(ctx context.Context) error {
	if err := m.require(); err != nil {
		return err
	}
	select {
	case result := <-m.probes.DoChan("", func() (any, error) { return nil, m.probe() }):
		return result.Err
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (m *majority) probe() error {
	ctx, cancel := context.WithTimeout(m.open, probeTimeout)
	defer cancel()
	_, err := m.health.UpdateOne(ctx, one(idField, "majority"), one("$inc", one("probes", int64(1))), options.UpdateOne().SetUpsert(true))
	if mongo.IsTimeout(err) {
		return fmt.Errorf("%w: %w", errNoMajority, err)
	}
	return err
}

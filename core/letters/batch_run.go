package letters

import (
	"context"
	"errors"
	"io"
	"sync"
	"sync/atomic"
	"time"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/archive"
	"laurel/core/internal/records"
	"laurel/core/request"
	"laurel/ports"
)

const (
	// An instance renews its lease with each report. Once that stops, as after a
	// crash, any instance starts the batch again.
	reportEvery = 500 * time.Millisecond
	lease       = 15 * time.Second
	maxAttempts = 5
)

var errTakenOver = errors.New("the batch was deleted, or another instance has taken it over")

// runBatches works the queue off, the oldest first.
func (s *Service) runBatches(ctx context.Context) error {
	for {
		b, err := s.claimBatch(ctx)
		if err != nil || b.ID == 0 {
			return err
		}
		if err := s.runBatch(ctx, b); err != nil {
			return err
		}
	}
}

func (s *Service) claimBatch(ctx context.Context) (batch, error) {
	return records.Do(ctx, s.env.DB, access.Operator(), func(tx *records.Tx) (batch, error) {
		b, found, err := batches.First(tx, unfinished, ports.AtMost("lease_until", int64(tx.Now)), ports.AtLeast("expires_at", int64(tx.Now)))
		if err != nil || !found {
			return batch{}, err
		}
		b.State, b.Done, b.Attempt, b.LeaseUntil = Running, 0, b.Attempt+1, tx.Now.Add(lease)
		return b, batches.Update(tx, &b)
	})
}

// report stores a change to a batch that is still this attempt's.
func (s *Service) report(ctx context.Context, mine batch, change func(*batch)) error {
	return s.env.DB.Run(ctx, access.Operator(), func(tx *records.Tx) error {
		b, _, err := batches.Lookup(tx, mine.ID)
		if err != nil {
			return err
		}
		if b.Attempt != mine.Attempt {
			return errTakenOver
		}
		b.LeaseUntil, b.ExpiresAt = tx.Now.Add(lease), tx.Now.Add(batchLifetime)
		if change(&b); b.State == Done {
			tx.ActAs(b.UserID) // the result counts towards their quota
		}
		return batches.Update(tx, &b)
	})
}

// progress is shared by the work and its reporter.
type progress struct{ done, total atomic.Int64 }

func (p *progress) into(b *batch) { b.Done, b.Total = int(p.done.Load()), int(p.total.Load()) }

func (s *Service) runBatch(ctx context.Context, b batch) error {
	var p progress
	working, stop := context.WithCancel(ctx)
	var reporter sync.WaitGroup
	reporter.Go(func() {
		for tick := time.Tick(reportEvery); working.Err() == nil; {
			select {
			case <-tick:
				if errors.Is(s.report(working, b, p.into), errTakenOver) {
					stop()
				}
			case <-working.Done():
			}
		}
	})
	made, err := s.produce(working, b, &p)
	stop()
	reporter.Wait()

	end := func(b *batch) {
		p.into(b)
		switch {
		case err == nil:
			b.State, b.Result, b.Remarks = Done, made.Result, made.Remarks
		case ctx.Err() != nil: // shutting down
			b.State, b.LeaseUntil = Queued, 0
		case fault.From(err).Code == fault.ErrUnavailable && b.Attempt < maxAttempts:
			b.State = Queued
		default:
			b.State, b.Remarks = Failed, &remarks{Failure: failureOf(err)}
		}
	}
	outcome := s.report(request.Unconditional(ctx), b, end)
	overQuota, takenOver := errors.Is(outcome, records.ErrOverQuota), errors.Is(outcome, errTakenOver)
	if err == nil && (overQuota || takenOver) {
		s.env.DB.DropBlob(ctx, made.Result)
	}
	if takenOver {
		return nil
	}
	if overQuota {
		err = outcome
		outcome = s.report(request.Unconditional(ctx), b, end)
	}
	if _, worded := errors.AsType[*fault.Error](err); worded {
		err = nil // the batch says it
	}
	return errors.Join(err, outcome)
}

// produce returns the batch with its result.
func (s *Service) produce(ctx context.Context, b batch, p *progress) (_ batch, err error) {
	if b.Attempt > maxAttempts {
		return b, refusal(errNotReady)
	}
	tx := s.env.DB.View(ctx)
	if b.Kind == Files {
		p.total.Store(int64(len(b.FileIDs)))
		b.Result, err = s.storeResult(ctx, b.UserID, func(out io.Writer) error { return s.packFiles(tx, b, p, out) })
		return b, err
	}
	owner, err := s.from.Accounts.Load(tx, b.UserID)
	if err != nil {
		return b, err
	}
	items, err := s.kinds[b.Kind].gather(tx, owner.Actor(), b.Order)
	if err != nil {
		return b, err
	}
	set, err := s.newPrintSet(b.Kind, items)
	if err != nil {
		return b, err
	}
	p.total.Store(int64(len(set.pieces)))
	set.advance = func() { p.done.Add(1) }
	b.Result, err = s.storeResult(ctx, b.UserID, func(out io.Writer) error { return set.write(ctx, b.Format, out) })
	b.Remarks = new(set.remarks())
	return b, err
}

func (s *Service) packFiles(tx *records.Tx, b batch, p *progress, out io.Writer) error {
	packed := archive.New(out, tx.Now.In(s.env.Zone))
	for i, id := range b.FileIDs {
		entry, _, err := packed.Add(b.Names[i])
		if err != nil {
			return err
		}
		file, err := s.from.Files.Content(tx, id)
		if err != nil {
			return err
		}
		_, err = io.Copy(entry, file)
		if err = errors.Join(err, file.Close()); err != nil {
			return err
		}
		p.done.Add(1)
	}
	return packed.Close()
}

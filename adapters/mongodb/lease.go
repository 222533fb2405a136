package mongodb

import (
	"context"
	"errors"
	"fmt"

	"laurel/ports"
)

// errLeased means that another Laurel serves from a database that allows only one.
var errLeased = errors.New("another Laurel is serving from this database, and a server without transactions allows only one; stop it, or use a replica set")

// takeLease waits until the holder, if any, turns out to be dead or alive.
func (s *single) takeLease(ctx context.Context) error {
	for {
		_, rival, err := s.claims.try(ctx, leaseClaim)
		if err != nil || rival == nil {
			return err
		}
		if rival.beating {
			return fmt.Errorf("%w (process %d on %s)", errLeased, rival.PID, rival.Host)
		}
		if err := pause(ctx, beatEvery/10); err != nil {
			return err
		}
	}
}

// keepLease takes the lease again if it was lost, and clears a write claim that its owner has left behind.
func (s *single) keepLease(ctx context.Context) error {
	owners, err := s.claims.owners(ctx)
	if err != nil {
		return err
	}
	if owners[leaseClaim] != s.claims.self.ID {
		s.leaseLost.Store(true)
		if err := s.takeLease(ctx); err != nil {
			return err
		}
	}
	s.leaseLost.Store(false)
	if _, held := owners[writeClaim]; held {
		return s.finishPending(ctx)
	}
	return nil
}

func (s *single) requireLease() error {
	if s.leaseLost.Load() {
		return fmt.Errorf("%w: %w", ports.ErrUnavailable, errLeased)
	}
	return nil
}

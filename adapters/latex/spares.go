package latex

import (
	"slices"
	"sync"
	"time"

	"laurel/adapters/internal/printing"
)

const (
	// maxSpares bounds memory: each takes about 200 MB.
	maxSpares     = 3
	spareLifetime = 10 * time.Minute
)

// spares are jobs that wait with their preamble loaded, the oldest first.
type spares struct {
	mu      sync.Mutex
	waiting []spare
	closed  bool
}

type spare struct {
	key    printing.Digest
	job    *job
	expiry *time.Timer
}

// take returns a job with the preamble, or nil.
func (s *spares) take(key printing.Digest) *job {
	j := s.remove(func(candidate spare) bool { return candidate.key == key })
	if j == nil {
		return nil
	}
	select {
	case <-j.tex.ended: // something killed it while it waited
		j.close()
		return nil
	default:
		return j
	}
}

func (s *spares) remove(wanted func(spare) bool) *job {
	s.mu.Lock()
	defer s.mu.Unlock()
	i := slices.IndexFunc(s.waiting, wanted)
	if i < 0 {
		return nil
	}
	found := s.waiting[i]
	s.waiting = slices.Delete(s.waiting, i, i+1)
	found.expiry.Stop()
	return found.job
}

// add starts a spare. If it cannot, the next run starts cold and reports why.
func (s *spares) add(key printing.Digest, start func() (*job, error)) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.closed {
		return
	}
	j, err := start()
	if err != nil {
		return
	}
	if len(s.waiting) == maxSpares {
		s.waiting[0].expiry.Stop()
		s.waiting[0].job.close()
		s.waiting = slices.Delete(s.waiting, 0, 1)
	}
	s.waiting = append(s.waiting, spare{key: key, job: j, expiry: time.AfterFunc(spareLifetime, func() {
		if s.remove(func(candidate spare) bool { return candidate.job == j }) != nil {
			j.close()
		}
	})})
}

func (s *spares) close() {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, waiting := range s.waiting {
		waiting.expiry.Stop()
		waiting.job.close()
	}
	s.waiting, s.closed = nil, true
}

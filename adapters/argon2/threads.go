package argon2

import (
	"runtime"
	"sync"
	"time"
)

// spareThreads lets Go run more threads than there are cores during a rush of
// sign-ins. Go takes a thread from a hash only every 10 ms or so, which a request
// would wait out at each of its steps; the system lets a waking thread in at once.
// A low priority is no way to do it, since argon2 hashes in goroutines of its own.
var spareThreads threads

// rushEnds spares the program a pause at every gap between two hashes.
const rushEnds = 2 * time.Second

type threads struct {
	mu      sync.Mutex
	hashing int
	// usual is GOMAXPROCS from before the rush, or 0 if there is none.
	usual int
	ended *time.Timer
}

// during runs a hash. There is a rush once hashes take more than half of the cores.
func (t *threads) during(cores int, hash func()) {
	t.mu.Lock()
	if t.hashing++; t.usual == 0 && t.hashing > cores/2 {
		t.usual = runtime.GOMAXPROCS(2 * cores)
		t.ended = time.AfterFunc(rushEnds, t.restore)
	}
	t.mu.Unlock()
	defer func() {
		t.mu.Lock()
		defer t.mu.Unlock()
		if t.hashing--; t.usual != 0 {
			t.ended.Reset(rushEnds)
		}
	}()
	hash()
}

func (t *threads) restore() {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.hashing == 0 && t.usual != 0 {
		runtime.GOMAXPROCS(t.usual)
		t.usual = 0
	}
}

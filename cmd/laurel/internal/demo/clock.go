package demo

import (
	"sync/atomic"
	"time"

	"laurel/ports"
)

// Clock tells the time of another clock, except while Prepare turns it back to
// make up the department's past.
type Clock struct {
	Present ports.Clock
	past    atomic.Pointer[time.Time]
}

// Now implements ports.Clock.
func (c *Clock) Now() time.Time {
	if past := c.past.Load(); past != nil {
		return *past
	}
	return c.Present.Now()
}

func (c *Clock) set(past time.Time) { c.past.Store(&past) }

func (c *Clock) reset() { c.past.Store(nil) }

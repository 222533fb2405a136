package httpx

import (
	"net/http"
	"net/netip"
	"strconv"
	"sync"
	"time"

	"laurel/core/access"
	"laurel/core/fault"
)

// addressShare lets a campus behind one address sign in at the same time.
const addressShare = 10

// Limiter counts requests by the minute, for each user and for each address
// that is not signed in. It counts in this process only.
type Limiter struct {
	perMinute int

	mu     sync.Mutex
	minute int64
	used   map[client]int
}

type client struct {
	user    int64
	network netip.Prefix
	// guessing counts an address's wrong codes, apart from its requests.
	guessing bool
}

// networkOf is what counts as one address: a host has a whole IPv6 network.
func networkOf(from netip.Addr) netip.Prefix {
	return netip.PrefixFrom(from, min(from.BitLen(), 64)).Masked()
}

// NewLimiter returns a Limiter; with perMinute 0 it limits nothing.
func NewLimiter(perMinute int) *Limiter { return &Limiter{perMinute: perMinute} }

// Admit counts a request, sets the Rate-Limit headers, and refuses one too many.
func (l *Limiter) Admit(header http.Header, actor access.Actor, from netip.Addr, now time.Time) error {
	if l.perMinute == 0 {
		return nil
	}
	who, limit := client{user: actor.ID}, l.perMinute
	if actor.ID == 0 {
		who.network, limit = networkOf(from), limit*addressShare
	}
	used, reset := l.add(who, now.Unix()/60, 1), 60-int(now.Unix()%60)
	header.Set("Rate-Limit-Limit", strconv.Itoa(limit))
	header.Set("Rate-Limit-Used", strconv.Itoa(min(used, limit)))
	header.Set("Rate-Limit-Remaining", strconv.Itoa(max(0, limit-used)))
	header.Set("Rate-Limit-Reset", strconv.Itoa(reset))
	if used > limit {
		return fault.ErrRateExceeded.Because("The limit is %d requests a minute. Try again in %d seconds.",
			"每分钟最多 %d 次请求，请在 %d 秒后重试。", limit, reset).After(time.Duration(reset) * time.Second)
	}
	return nil
}

func (l *Limiter) add(who client, minute int64, n int) int {
	l.mu.Lock()
	defer l.mu.Unlock()
	if minute != l.minute {
		l.minute, l.used = minute, map[client]int{}
	}
	l.used[who] += n
	return l.used[who]
}

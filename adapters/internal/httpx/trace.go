package httpx

import (
	"context"
	"net/netip"

	"laurel/adapters/internal/queue"
)

// Trace is what the request log says of a request. The outermost handler makes
// one, and whichever handler serves the request fills it in.
type Trace struct {
	ID     string
	Client netip.Addr
	// Limiter and Exports are shared by the API and the pages.
	Limiter *Limiter
	Exports *queue.Queue
	// Share is released by whoever made the trace.
	Share Share

	// Route is the pattern that matched. It labels metrics, so there must be few.
	Route  string
	UserID int64
	Err    error
}

const maxWaitingExports = 64

// NewExports returns the queue in which a server's exports take turns.
func NewExports() *queue.Queue { return queue.New("exports", 1, maxWaitingExports) }

type traceKey struct{}

// WithTrace returns a context that carries the trace.
func WithTrace(ctx context.Context, trace *Trace) context.Context {
	return context.WithValue(ctx, traceKey{}, trace)
}

// TraceOf returns the request's trace, or a blank one outside a server.
func TraceOf(ctx context.Context) *Trace {
	if trace, ok := ctx.Value(traceKey{}).(*Trace); ok {
		return trace
	}
	return &Trace{Limiter: NewLimiter(0), Exports: NewExports(), Share: new(Budget).Share()}
}

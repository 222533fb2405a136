package load

import (
	"fmt"
	"io"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// BenchmarkSlowClients holds connections open in three ways, and reports how
// others are served meanwhile and when the server lets each kind go.
func BenchmarkSlowClients(b *testing.B) {
	const each, giveUp = 500, 2 * time.Minute
	l := newLaurel(b, build(b, "../../cmd/laurel"))
	s := l.serve("builtin")
	body := "Host: localhost\r\nAuthorization: Bearer " + l.admin + "\r\nContent-Length: 100000\r\nContent-Type: "
	var holding sync.WaitGroup
	var mu sync.Mutex
	longest := map[string]time.Duration{}
	for kind, opening := range map[string]string{
		"headers":   "GET /v1/users HTTP/1.1\r\nX: ",
		"JSON":      "POST /v1/forms HTTP/1.1\r\n" + body + "application/json\r\n\r\n{\"name\":\"",
		"an upload": "POST /v1/users/me/files HTTP/1.1\r\n" + body + "multipart/form-data; boundary=x\r\n\r\n--x\r\nContent-Disposition: form-data; name=file; filename=a\r\n\r\n",
	} {
		for range each {
			c, began := dial(b, s.address), time.Now()
			require.NoError(b, c.SetDeadline(began.Add(giveUp)))
			holding.Go(func() {
				for next, err := opening, error(nil); err == nil; next = "a" {
					_, err = io.WriteString(c, next)
					time.Sleep(time.Second)
				}
			})
			holding.Go(func() {
				_, _ = io.Copy(io.Discard, c) // a reset ends it as well as a close
				_ = c.Close()
				mu.Lock()
				defer mu.Unlock()
				longest[kind] = max(longest[kind], time.Since(began))
			})
		}
	}
	perSecond, taken := sendFor(b, s.address, connections, round, func(int) request {
		return get("/v1/users/me", l.admin)
	})
	holding.Wait()
	fmt.Printf("\nbeside %d clients that send a byte a second: %.0f/s, p99 %v, peak %.0f MiB\n", 3*each, perSecond, taken.percentile(99).Round(time.Millisecond), s.peakMiB())
	for kind, held := range longest {
		fmt.Printf("dripping %s is cut off after %.0f s\n", kind, held.Seconds())
		require.Less(b, held, giveUp)
	}
}

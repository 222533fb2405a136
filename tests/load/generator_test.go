// Package load measures the built program under load, on loopback. It holds only
// benchmarks; each runs its whole scenario once and prints a table.
package load

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"net"
	"net/http"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// connection is a keep-alive client that takes little of the processor, which
// the server under test has to share with it.
type connection struct {
	net.Conn
	reader  *bufio.Reader
	request bytes.Buffer
	body    bytes.Buffer
	// status and header are those of the last reply.
	status int
	header http.Header
}

func dial(b testing.TB, address string) *connection {
	conn, err := new(net.Dialer).DialContext(b.Context(), "tcp", address)
	require.NoError(b, err)
	return &connection{Conn: conn, reader: bufio.NewReaderSize(conn, 16<<10)}
}

type request struct {
	method, path, token string
	contentType         string
	// headers are further lines, each with its CRLF.
	headers string
	body    []byte
	// A reply must have this status and hold this text as often as said, or at all.
	status int
	text   string
	times  int
	// orRefused is a second status that will do, with any text.
	orRefused int
}

func (r request) expecting(status int, text string) request {
	r.status, r.text = status, text
	return r
}

func (r request) with(header string) request {
	r.headers += header + "\r\n"
	return r
}

// do returns a body that is good until the next call.
func (c *connection) do(r request) ([]byte, error) {
	c.request.Reset()
	if r.contentType == "" {
		r.contentType = "application/json"
	}
	fmt.Fprintf(&c.request, "%s %s HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer %s\r\nContent-Type: %s\r\nContent-Length: %d\r\n%s\r\n",
		r.method, r.path, r.token, r.contentType, len(r.body), r.headers)
	c.request.Write(r.body)
	// A refusal may come, and the connection close, before all is sent.
	if _, err := c.Write(c.request.Bytes()); err != nil && max(r.status, r.orRefused) < http.StatusBadRequest {
		return nil, err
	}
	response, err := http.ReadResponse(c.reader, nil)
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	c.body.Reset()
	if _, err := io.Copy(&c.body, response.Body); err != nil {
		return nil, err
	}
	if c.status, c.header = response.StatusCode, response.Header; c.status == r.orRefused {
		return nil, nil
	}
	found := bytes.Count(c.body.Bytes(), []byte(r.text))
	if response.StatusCode != r.status || found < max(1, r.times) || (r.times > 0 && found > r.times) {
		return nil, fmt.Errorf("%s %.200s: status %d: %.300s", r.method, r.path, response.StatusCode, c.body.Bytes())
	}
	return c.body.Bytes(), nil
}

type latencies []time.Duration

func (l latencies) percentile(p int) time.Duration {
	slices.Sort(l)
	return l[(len(l)-1)*p/100]
}

// share deals the numbers below count out to so many connections.
func share(b testing.TB, address string, connections, count int, work func(c *connection, n int) error) {
	var workers sync.WaitGroup
	failures := make([]error, connections)
	for i := range connections {
		c := dial(b, address)
		workers.Go(func() {
			defer c.Close()
			for n := i; n < count && failures[i] == nil; n += connections {
				failures[i] = work(c, n)
			}
		})
	}
	workers.Wait()
	for _, err := range failures {
		require.NoError(b, err)
	}
}

// sendFor keeps so many requests in flight for a while, and checks every reply.
func sendFor(b testing.TB, address string, connections int, duration time.Duration, next func(n int) request) (perSecond float64, taken latencies) {
	each := make([]latencies, connections)
	start := time.Now()
	share(b, address, connections, connections, func(c *connection, i int) error {
		for n := i; time.Since(start) < duration; n += connections {
			sent := time.Now()
			if _, err := c.do(next(n)); err != nil {
				return err
			}
			each[i] = append(each[i], time.Since(sent))
		}
		return nil
	})
	taken = slices.Concat(each...)
	return float64(len(taken)) / time.Since(start).Seconds(), taken
}

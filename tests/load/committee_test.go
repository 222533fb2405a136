package load

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// timeRequest makes a request, and then stops the server.
func timeRequest(b *testing.B, s *server, r request) (took time.Duration, peakMiB float64) {
	defer s.stop()
	c, began := dial(b, s.address), time.Now()
	_, err := c.do(r)
	took = time.Since(began)
	require.NoError(b, err)
	require.NoError(b, c.Close())
	return took, s.peakMiB()
}

// median times a request three times. Each gets the server that prepare returns.
func median(b *testing.B, prepare func() (*server, request)) (took time.Duration, peakMiB float64) {
	var times []time.Duration
	for range 3 {
		s, r := prepare()
		once, peak := timeRequest(b, s, r)
		times, peakMiB = append(times, once), max(peakMiB, peak)
	}
	return slices.Sorted(slices.Values(times))[1].Round(time.Millisecond), peakMiB
}

// BenchmarkRanking ranks 5,000 applications with 3 reviews each, normalized.
func BenchmarkRanking(b *testing.B) {
	n := &deadlineLoad{laurel: newLaurel(b, build(b, "../../cmd/laurel"))}
	n.server = n.serve("builtin")
	n.enrol(n.server, applicants+3, fmt.Sprintf(`,"password":%q`, password))
	n.open()
	form := n.call(post("/v1/forms", n.admin, `{"type":"apply","fields":[]}`)).ID
	n.call(put("/v1/honors/"+n.honor.String(), n.admin, `{"form_id":%s,"aggregate":"normalized","reviewer_ids":[%s,%s,%s]}`,
		form, n.users[applicants], n.users[applicants+1], n.users[applicants+2]))
	reviewers := []string{n.call(signIn(applicants)).Token, n.call(signIn(applicants + 1)).Token, n.call(signIn(applicants + 2)).Token}
	share(b, n.address, 16, applicants, func(c *connection, student int) error {
		session, err := decode[reply](c.do(signIn(student)))
		if err != nil {
			return err
		}
		application, err := decode[reply](c.do(post("/v1/users/me/honors", session.Token, `{"honor_id":%s,"fill_content":{}}`, n.honor)))
		for i, token := range reviewers {
			if err == nil {
				_, err = c.do(put(fmt.Sprintf("/v1/applications/%s/review", application.ID), token, `{"scores":{"overall":%d},"comment":"扎实"}`, 40+student*(7+i)%60))
			}
		}
		return err
	})
	n.stop()
	took, _ := median(b, func() (*server, request) {
		return n.serve("builtin"), request{method: "GET", path: fmt.Sprintf("/v1/honors/%s/ranking?per_page=200", n.honor), token: n.admin, status: 200, text: `"reviews":3`, times: 200}
	})
	fmt.Printf("ranking %d applications in a fresh process: %v\n", applicants, took)
}

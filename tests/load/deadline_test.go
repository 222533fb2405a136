package load

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

const (
	applicants          = 5000
	letterWriters       = 3000
	deadlineConnections = 200
	autosaves           = 3
)

// deadlineLoad is the last hour before a deadline, set up and waiting.
type deadlineLoad struct {
	*laurel
	*server
	form  reply
	honor json.Number

	mu      sync.Mutex
	signIns latencies
	others  latencies
}

// BenchmarkDeadlineNight has every student sign in, autosave, upload and apply,
// with no pause between requests, while a batch of letters renders.
// Any reply but the expected one fails it.
func BenchmarkDeadlineNight(b *testing.B) {
	n := &deadlineLoad{laurel: newLaurel(b, build(b, "../../cmd/laurel"))}
	n.server = n.serve("auto")
	n.enrol(n.server, applicants, fmt.Sprintf(`,"password":%q`, password))
	n.open()
	n.writeLetters(b)

	began := time.Now()
	var printing sync.WaitGroup
	var printed time.Duration
	var printFailure error
	printer := dial(b, n.address)
	printing.Go(func() {
		defer printer.Close()
		printFailure, printed = n.printLetters(printer), time.Since(began)
	})
	share(b, n.address, deadlineConnections, applicants, func(c *connection, student int) error { return n.apply(b, c, student) })
	took := time.Since(began)
	printing.Wait()
	require.NoError(b, printFailure)
	peak := n.peakMiB()

	n.stop()
	n.server = n.serve("builtin")
	share(b, n.address, 8, applicants, func(c *connection, student int) error {
		_, err := c.do(request{method: "GET", path: fmt.Sprintf("/v1/users/%s/honors/%s?embed=fill", n.users[student], n.honor), token: n.admin, status: 200, text: essay})
		return err
	})
	fmt.Printf("\n%d applications in %.0f s, all present after a restart; no unexpected reply; peak %.0f MiB\n", applicants, took.Seconds(), peak)
	fmt.Printf("%d letters rendered in %.0f s meanwhile\n", letterWriters, printed.Seconds())
	n.printLatencies()
}

func (n *deadlineLoad) printLatencies() {
	for name, taken := range map[string]latencies{"sign-in": n.signIns, "all else": n.others} {
		fmt.Printf("%s: %d requests, median %v, p99 %v\n", name, len(taken), taken.percentile(50).Round(time.Millisecond), taken.percentile(99).Round(time.Millisecond))
	}
}

func (n *deadlineLoad) open() {
	n.form = n.call(post("/v1/forms", n.admin, `{"type":"apply","fields":[{"type":6,"required":true},{"type":8,"required":true}]}`))
	var quotas [][]byte
	for group := 2010; group < 2020; group++ {
		quotas = append(quotas, fmt.Appendf(nil, `{"group":"%d","type":"undergraduate","quota":50}`, group))
	}
	n.honor = n.call(post("/v1/honors", n.admin, `{"name":"学业优秀奖","year":"2026","form_id":%s,"start_time":1,"end_time":%d,"group_quota":[%s]}`,
		n.form.ID, time.Now().Add(24*time.Hour).Unix(), bytes.Join(quotas, []byte(",")))).ID
}

func signIn(student int) request {
	return post("/v1/sessions", "", `{"student_id":"%d","password":%q}`, 2016000000+student, password)
}

func (n *deadlineLoad) writeLetters(b *testing.B) {
	c := dial(b, n.address)
	defer c.Close()
	templates, err := decode[[]reply](c.do(get("/v1/templates", n.admin)))
	require.NoError(b, err)
	stock := templates[slices.IndexFunc(templates, func(t reply) bool { return t.Builtin })]
	form := n.call(post("/v1/forms", n.admin, `{"type":"thanks","template_id":%s,"fields":[{"type":6,"key":"body"}]}`, stock.ID))
	fund := n.call(post("/v1/scholars", n.admin, `{"name":"月桂奖学金","year":"2025","form_id":%s}`, form.ID)).ID
	share(b, n.address, 8, letterWriters, func(c *connection, student int) error {
		if _, err := c.do(post(fmt.Sprintf("/v1/users/%s/scholars", n.users[student]), n.admin, `{"scholar_id":%s}`, fund)); err != nil {
			return err
		}
		session, err := decode[reply](c.do(signIn(student)))
		if err == nil {
			_, err = c.do(post(fmt.Sprintf("/v1/users/me/scholars/%s/thankletter", fund), session.Token, `{"fill_content":{"%d":"%d %s"}}`, form.Fields[0].ID, student, essay))
		}
		return err
	})
}

func (n *deadlineLoad) printLetters(c *connection) error {
	order := post("/v1/batches", n.admin, `{"kind":"thankletters","year":"2025","format":"pdf"}`)
	order.status = 202
	batch, err := decode[reply](c.do(order))
	for path := "/v1/batches/" + batch.ID.String(); err == nil; time.Sleep(250 * time.Millisecond) {
		var body []byte
		if body, err = c.do(get(path, n.admin)); bytes.Contains(body, []byte(`"state":"done"`)) {
			_, err = c.do(request{method: "GET", path: path, token: n.admin, status: 200, text: fmt.Sprintf(`"done":%d`, letterWriters)})
			return err
		} else if bytes.Contains(body, []byte(`"state":"failed"`)) {
			return fmt.Errorf("the batch failed: %s", body)
		}
	}
	return err
}

func (n *deadlineLoad) apply(b *testing.B, c *connection, student int) (err error) {
	timed := func(into *latencies, r request) (answer reply) {
		if err == nil {
			sent := time.Now()
			answer, err = decode[reply](c.do(r))
			n.mu.Lock()
			defer n.mu.Unlock()
			*into = append(*into, time.Since(sent))
		}
		return answer
	}
	token := timed(&n.signIns, signIn(student)).Token
	fill := timed(&n.others, post("/v1/users/me/forms", token, `{"form_id":%s,"draft":true}`, n.form.ID)).ID
	save := func(field int, answer string) {
		timed(&n.others, put("/v1/users/me/forms/"+fill.String(), token, `{"fill_content":{"%d":%q}}`, n.form.Fields[field].ID, answer))
	}
	for i := range autosaves {
		save(0, string([]rune(essay)[:len([]rune(essay))*(i+1)/autosaves]))
	}
	save(1, timed(&n.others, upload(b, "/v1/users/me/files", token, "transcript.pdf", make([]byte, 100<<10))).ID.String())
	timed(&n.others, post("/v1/users/me/honors", token, `{"honor_id":%s,"fill_id":%s}`, n.honor, fill))
	return err
}

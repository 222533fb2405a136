package load

import (
	"encoding/json"
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"laurel/internal/testmail"
)

// BenchmarkPublication publishes an honor's results to 2,000 students, each of whom
// gets an inbox entry and a mail. It times the answer with the mail server down,
// and then how long the three publications' mail takes once the server is up.
func BenchmarkPublication(b *testing.B) {
	const students, runs = 2000, 3
	l, postOffice := newLaurel(b, build(b, "../../cmd/laurel")), testmail.New(b)
	s := l.serve("builtin")
	l.enrol(s, students, fmt.Sprintf(`,"password":%q`, password))
	form, cohorts := s.call(post("/v1/forms", l.admin, `{"type":"apply","fields":[]}`)).ID, ""
	for group := 2010; group < 2020; group++ {
		cohorts += fmt.Sprintf(`,{"group":"%d","type":"undergraduate","quota":40}`, group)
	}
	honors := make([]json.Number, runs)
	for i := range honors {
		honors[i] = s.call(post("/v1/honors", l.admin, `{"name":"学业优秀奖","year":"2026","form_id":%s,"hold_results":true,"start_time":1,"end_time":%d,"group_quota":[%s]}`,
			form, time.Now().Add(24*time.Hour).Unix(), cohorts[1:])).ID
	}
	share(b, s.address, 16, students, func(c *connection, student int) error {
		session, err := decode[reply](c.do(signIn(student)))
		for i := 0; i < runs && err == nil; i++ {
			if _, err = c.do(post("/v1/users/me/honors", session.Token, `{"honor_id":%s,"fill_content":{}}`, honors[i])); err == nil {
				_, err = c.do(put(fmt.Sprintf("/v1/users/%s/honors/%s", l.users[student], honors[i]), l.admin, `{"score":%d}`, student))
			}
		}
		return err
	})
	for _, honor := range honors {
		decide := post(fmt.Sprintf("/v1/honors/%s/decisions", honor), l.admin, `{}`)
		decide.status, decide.text = 200, `"tied":[],"unscored":[]`
		s.call(decide)
	}
	s.stop()

	mailing := []string{"--smtp-url=smtp://" + postOffice.Address, "--mail-from=" + testmail.From, "--mail-rate=60000", "--log-level=error"}
	took, peak := median(b, func() (*server, request) {
		publish := post(fmt.Sprintf("/v1/honors/%s/publication", honors[0]), l.admin, `{}`)
		publish.status, publish.text, honors = 200, `"published_at"`, honors[1:]
		return l.serve("builtin", mailing...), publish
	})
	fmt.Printf("publishing to %d students, with the mail server down: %v, peak %.0f MiB\n", students, took, peak)

	postOffice.Start()
	began := time.Now()
	s = l.serve("builtin", mailing...)
	require.Eventually(b, func() bool { return postOffice.Count() >= runs*students }, 20*time.Minute, time.Second)
	fmt.Printf("sending the %d mails at the highest rate: %v\n", runs*students, time.Since(began).Round(time.Second))
	s.stop()
	require.Equal(b, runs*students, postOffice.Count())
}

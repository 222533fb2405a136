package load

import (
	"bytes"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"
)

func roster(b *testing.B, format string, count int) []byte {
	rows := [][]any{{"学号", "姓名", "班级", "年级", "类型", "邮箱", "绩点", "班级排名", "年级排名"}}
	for n := range count {
		rows = append(rows, []any{2016000000 + n, fmt.Sprint("学生", n), fmt.Sprint("无", n%100), 2010 + n%10, "本科生",
			fmt.Sprintf("s%d@example.edu", n), float64(6000+n*7919%4000) / 100, 1 + n%30, 1 + n/10})
	}
	var file bytes.Buffer
	book := excelize.NewFile()
	for i, row := range rows {
		if format == "csv" {
			fmt.Fprintf(&file, "%v,%v,%v,%v,%v,%v,%v,%v,%v\r\n", row...)
		} else {
			require.NoError(b, book.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &row))
		}
	}
	if format == "xlsx" {
		require.NoError(b, book.Write(&file))
	}
	return file.Bytes()
}

// median times a request three times. Each gets the server that prepare returns.
func median(b *testing.B, prepare func() (*server, request)) (took time.Duration, peakMiB float64) {
	var times []time.Duration
	for range 3 {
		s, r := prepare()
		c, began := dial(b, s.address), time.Now()
		_, err := c.do(r)
		times, peakMiB = append(times, time.Since(began)), max(peakMiB, s.peakMiB())
		require.NoError(b, err)
		require.NoError(b, c.Close())
		s.stop()
	}
	return slices.Sorted(slices.Values(times))[1].Round(time.Millisecond), peakMiB
}

func BenchmarkImport(b *testing.B) {
	program := build(b, "../../cmd/laurel")
	for _, format := range []string{"csv", "xlsx"} {
		for _, count := range []int{2000, 20_000} {
			file := roster(b, format, count)
			took, peak := median(b, func() (*server, request) {
				l := newLaurel(b, program)
				l.serve("builtin").stop() // signing in takes memory of its own
				r := upload(b, "/v1/users/imports", l.admin, "roster", file)
				r.status, r.text = 200, fmt.Sprintf(`"created":%d,`, count)
				return l.serve("builtin"), r
			})
			fmt.Printf("%5d rows of %-4s: %v, peak %.0f MiB\n", count, format, took, peak)
		}
	}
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

package load

import (
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"text/tabwriter"
	"time"

	"github.com/stretchr/testify/require"
)

const letterCount = 300

// madeUpLetter has about 400 characters, the first of 3,000 the likeliest, with the signs of ordinary Chinese prose.
func madeUpLetter(n int) string {
	var text strings.Builder
	for i := 1; i <= 360; i++ {
		k := (n*7919 + i*i*31) % 3000
		text.WriteRune(rune(0x4e00 + 5*(k*k*k/9_000_000)))
		if i%90 == 0 {
			text.WriteString("“谢谢”。\n")
		} else if i%13 == 0 {
			text.WriteString("，")
		}
	}
	return text.String()
}

// seedLetters has each student thank for one scholarship, in the stock Chinese template.
func seedLetters(b *testing.B, program string) (l *laurel, fund string) {
	l = newLaurel(b, program)
	s := l.serve("builtin")
	defer s.stop()
	l.enrol(s, letterCount, fmt.Sprintf(`,"password":%q`, password))
	form := s.call(post("/v1/forms", l.admin, `{"type":"thanks","template_id":1,"fields":[{"type":6,"key":"body"}]}`))
	fund = s.call(post("/v1/scholars", l.admin, `{"name":"示例奖学金","year":"2026","form_id":%s}`, form.ID)).ID.String()
	share(b, s.address, 4, letterCount, func(c *connection, n int) error {
		awards := fmt.Sprintf("/v1/users/%s/scholars", l.users[n])
		session, err := decode[reply](c.do(signIn(n)))
		if err == nil {
			_, err = c.do(post(awards, l.admin, `{"scholar_id":%s}`, fund))
		}
		if err == nil {
			_, err = c.do(post(awards+"/"+fund+"/thankletter", session.Token, `{"fill_content":{"%d":%q}}`, form.Fields[0].ID, madeUpLetter(n)))
		}
		return err
	})
	return l, fund
}

var letterLoads = []string{"the first letter", "a further letter", "300 as one PDF", "300 as a ZIP"}

// timeLetters returns the time of each of the letterLoads in a fresh process, and its peak memory.
func timeLetters(l *laurel, renderer, fund string) (times []time.Duration, peakMiB float64) {
	s := l.serve(renderer)
	defer s.stop()
	c := dial(l.b, s.address)
	defer c.Close()
	timed := func(path string) time.Duration {
		if renderer == "latex" {
			time.Sleep(2 * time.Second) // for the spare process to load its preamble
		}
		began := time.Now()
		_, err := c.do(get(path, l.admin))
		require.NoError(l.b, err)
		return time.Since(began)
	}
	var singles []time.Duration
	for _, user := range l.users[:4] {
		singles = append(singles, timed(fmt.Sprintf("/v1/users/%s/scholars/%s/thankletter.pdf", user, fund)))
	}
	all := "/v1/scholars/" + fund + "/thankletters."
	return []time.Duration{singles[0], slices.Sorted(slices.Values(singles[1:]))[1], timed(all + "pdf"), timed(all + "zip")}, s.peakMiB()
}

// BenchmarkLettersAgainstTheRelease prints the same letters with both programs, which take turns.
func BenchmarkLettersAgainstTheRelease(b *testing.B) {
	released := releasedProgram(b)
	if released == "" {
		b.Skip("there is no release to compare with")
	}
	var servers [2]*laurel
	var funds [2]string
	for i, program := range []string{build(b, "../../cmd/laurel"), released} {
		servers[i], funds[i] = seedLetters(b, program)
	}
	renderers := []string{"builtin"}
	if _, err := exec.LookPath("xelatex"); err == nil {
		renderers = append(renderers, "latex")
	}
	out := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	fmt.Fprint(out, "\nrenderer\tload\tnow\tfirst release\tratio of times\n")
	for _, renderer := range renderers {
		taken, peaks := make([][2][]time.Duration, len(letterLoads)), [2]float64{}
		for range rounds {
			for i, l := range servers {
				times, peak := timeLetters(l, renderer, funds[i])
				peaks[i] = max(peaks[i], peak)
				for load, took := range times {
					taken[load][i] = append(taken[load][i], took)
				}
			}
		}
		for load, pair := range taken {
			now, then := slices.Sorted(slices.Values(pair[0]))[rounds/2], slices.Sorted(slices.Values(pair[1]))[rounds/2]
			fmt.Fprintf(out, "%s\t%s\t%.3f s\t%.3f s\t%.2f\n", renderer, letterLoads[load], now.Seconds(), then.Seconds(), now.Seconds()/then.Seconds())
		}
		fmt.Fprintf(out, "%s\tpeak memory\t%.0f MiB\t%.0f MiB\t\n", renderer, peaks[0], peaks[1])
	}
	require.NoError(b, out.Flush())
}

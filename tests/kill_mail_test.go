package tests

import (
	"fmt"
	"regexp"
	"strings"
	"time"

	"github.com/stretchr/testify/require"

	"laurel/internal/testmail"
	"laurel/tests/internal/rig"
)

const toldPrefix = "told "

// tell notes one more sentence for a student, in their inbox and by mail.
func (f yearFacts) tell(student int, news, thing string) {
	f[fmt.Sprintf("%s%d: %s, %s", toldPrefix, student, news, thing)] += "x"
}

var (
	titleInSentence = regexp.MustCompile(`((?:honor|fund|notice) \d) of (\d+)`)
	newsByWords     = map[string]string{
		"is handed in": "received", "you have been awarded": "won", "have not been awarded": "not won", "has taken": "withdrawn",
		"is dismissed": "dismissed", "has been paid": "paid", "could not pay": "failed",
	}
)

// hear adds what a message tells a student to the facts of the years that it names.
func hear(years map[string]yearFacts, student int, message string) {
	for sentence := range strings.Lines(message) {
		title := titleInSentence.FindStringSubmatch(sentence)
		if title == nil {
			continue
		}
		news, thing, year := sentence, title[1], title[2]
		for words, known := range newsByWords {
			if strings.Contains(sentence, words) {
				news = known
			}
		}
		if years[year] == nil {
			years[year] = yearFacts{}
		}
		years[year].tell(student, news, thing)
	}
}

// readInboxes returns what the students have been told, by year.
func (c *yearClerk) readInboxes(s *rig.Server) map[string]yearFacts {
	years := map[string]yearFacts{}
	for i, student := range c.students {
		for _, entry := range everyRow(c.t, student.At(s), "/users/me/notifications?read=false") {
			hear(years, i, entry.Body)
		}
	}
	return years
}

// checkMail requires that the mail says just what the stored steps owe, and that
// nothing came twice but a mail that a kill cut off, under the same Message-ID.
func (k *killedSite) checkMail() {
	admin := k.server.Admin
	require.Eventually(k.t, func() bool { return admin.Get("/mail?state=waiting&per_page=1").Len() == 0 },
		5*time.Minute, 200*time.Millisecond, "mail is left waiting")
	require.Equal(k.t, "[]", strings.TrimSpace(string(admin.Get("/mail?state=failed").Body)))

	arrived, distinct := k.post.Messages(), map[string]testmail.Message{}
	for _, m := range arrived {
		if first, again := distinct[m.ID]; again {
			require.Equal(k.t, []string{first.To.Address, first.Text}, []string{m.To.Address, m.Text}, "two mails have one Message-ID")
		}
		distinct[m.ID] = m
	}
	for _, c := range k.clerks {
		c.requireMail(distinct)
	}

	cutOff, copies := 0, len(arrived)-len(distinct)
	for _, m := range everyRow(k.t, admin, "/mail?state=sent") {
		cutOff += m.Attempts - 1
	}
	require.LessOrEqual(k.t, copies, k.kills, "a kill repeats one mail at most")
	k.counts.add(func() {
		k.counts.mails += len(distinct)
		k.counts.mailsCutOff += cutOff
		k.counts.mailCopies += copies
	})
}

func (c *yearClerk) requireMail(arrived map[string]testmail.Message) {
	heard, owed := map[string]yearFacts{}, map[string]yearFacts{}
	for _, m := range arrived {
		for student := range c.students {
			if m.To.Address == c.address(student) {
				hear(heard, student, m.Text)
			}
		}
	}
	for _, y := range c.years {
		for fact, times := range y.facts {
			if !strings.HasPrefix(fact, toldPrefix) {
				continue
			}
			if owed[y.name] == nil {
				owed[y.name] = yearFacts{}
			}
			owed[y.name][fact] = times
		}
	}
	require.Equal(c.t, owed, heard, "the mail to the cohort %s", c.cohort)
}

package load

import (
	"fmt"
	"strings"
)

// manyFunds imports 20,000 students who have bank accounts, and returns the ids of so many scholarships.
func (t *trials) manyFunds(count int) []string {
	t.call(t.sendRoster("group=2010", students(0, 20_000, ",class,email,bank_account", func(n int) string {
		return fmt.Sprintf(",无%d,s%d@example.edu,6222%011d7", n%100, n, n)
	})))
	thanks, funds := t.create("/v1/forms", `{"type":"thanks","fields":[]}`), make([]string, count)
	for n := range funds {
		funds[n] = t.create("/v1/scholars", `{"name":"奖学金%d","year":"2026","form_id":%s,"amount":100000}`, n, thanks)
	}
	return funds
}

// tryWinners gives one scholarship to 20,000 students, and another to 5,000 who are then paid.
func tryWinners(t *trials) {
	funds := t.manyFunds(2)
	large, small := funds[0], funds[1]
	t.mailWaits()
	t.many("5,000 winners by hand, four times at once", 4, 4, func(n int) request { return t.give(large, n*5000, (n+1)*5000) })
	t.try("5,001 winners by hand", 4, t.give(small, 0, 5001).expecting(400, "5000"))
	t.call(t.give(small, 0, 5000))
	t.try("a reminder to 20,000", 4, post("/v1/reminders", t.admin, `{"kind":"letters","year":"2026"}`).expecting(200, ""))

	t.tryPayments(small)
}

// give awards a scholarship to the students from one number up to another.
func (t *trials) give(fund string, from, to int) request {
	var ids []string
	for n := from; n < to; n++ {
		ids = append(ids, fmt.Sprintf(`"%d"`, firstStudentID+n))
	}
	return post("/v1/scholars/"+fund+"/recipients", t.admin, `{"student_ids":[%s]}`, strings.Join(ids, ",")).expecting(200, "")
}

func (t *trials) giveToAll(fund string) {
	for from := 0; from < 20_000; from += 5000 {
		t.call(t.give(fund, from, from+5000))
	}
}

func tryCertificates(t *trials) {
	t.cohortOf2010(20_001, 0)
	fund := t.create("/v1/scholars", `{"name":"奖学金","year":"2026","form_id":%s}`, t.create("/v1/forms", `{"type":"thanks","fields":[]}`))
	t.giveToAll(fund)
	all := get("/v1/scholars/"+fund+"/certificates.pdf", t.admin)
	t.try("20,000 certificates as one PDF", 1, all)
	t.try("the list of them", 4, get("/v1/certificates?year=2026", t.admin))
	t.call(t.give(fund, 20_000, 20_001))
	t.try("20,001 certificates", 4, all.expecting(413, "20000"))
}

func (t *trials) tryPayments(fund string) {
	t.try("a payment run of 25,000 awards", 4, post("/v1/payment_runs", t.admin, `{"year":"2026"}`).expecting(409, "5000"))
	create := post("/v1/payment_runs", t.admin, `{"year":"2026","scholar_ids":[%s]}`, fund).expecting(201, `"count":5000`)
	create.orRefused = 409
	t.once("a payment run of 5,000 awards", 4, create)
	run := "/v1/payment_runs/" + t.ids("/v1/payment_runs?year=2026", 1)[0]
	t.try("its sheet for the bank", 4, get(run+"?format=xlsx", t.admin))
	t.try("its sheet to sign", 2, get(run+"/payments.pdf", t.admin))
	t.try("marking it as paid", 4, put(run, t.admin, `{"state":"paid"}`))
}

// tryNotices has 501 scholarships, of which the first has 20,000 winners and the last has one.
func tryNotices(t *trials) {
	funds := t.manyFunds(501)
	t.giveToAll(funds[0])
	t.call(t.give(funds[500], 0, 1))
	t.startCampus()
	readers := t.signedOn(5)
	notice := func(funds ...string) request {
		return post("/v1/notices", t.admin, `{"title":"公示","end_time":99999999999,"scholar_ids":[%s]}`, strings.Join(funds, ","))
	}
	t.try("a notice of 501 scholarships", 4, notice(funds...).expecting(400, "500"))
	t.try("a notice of 20,001 entries", 4, notice(funds[0], funds[500]).expecting(409, "20000"))
	t.try("a notice of 500 scholarships and 20,000 entries", 2, notice(funds[:500]...).expecting(201, `"entry_count":20000`))
	path := "/notices/" + t.ids("/v1/notices?year=2026", 1)[0]
	t.try("that notice, read by students", 64, get("/v1"+path, readers[0]))
	t.try("its page", 64, page(path, readers[0]))
	t.try("its PDF", 4, get("/v1"+path+"/notice.pdf", readers[0]))
	object := func(n int) request { return post("/v1"+path+"/objections", readers[n/10], `{"text":%q}`, han(10_000)) }
	t.many("50 objections of 10,000 characters", 4, 50, object)
	t.try("an eleventh by one person", 1, object(0).expecting(409, "10"))
	t.try("the office's list of them", 1, get("/v1"+path+"/objections?per_page=50", t.admin))
	t.try("a donor's report of those 20,000 winners", 2, get("/v1/scholars/"+funds[0]+"/report.pdf", t.admin))
}

// tryDonors has winners write the longest letters.
func tryDonors(t *trials) {
	t.enrol(t.server, 14, "")
	t.startCampus()
	winners := t.signedOn(14)
	form := t.call(post("/v1/forms", t.admin, `{"type":"thanks","fields":[{"type":6,"key":"body"}]}`))
	fund := t.create("/v1/scholars", `{"name":"s","year":"2026","form_id":%s}`, form.ID)
	thank := func(n, characters int) {
		award := fmt.Sprintf("/v1/users/%s/scholars", t.users[n])
		t.call(post(award, t.admin, `{"scholar_id":%s}`, fund))
		t.call(post(award+"/"+fund+"/thankletter", winners[n], `{"fill_content":{"%d":%q}}`, form.Fields[0].ID, han(characters)))
		t.call(put(award+"/"+fund+"/thankletter/review", t.admin, `{"state":"accepted"}`))
	}
	for n := range 13 {
		thank(n, 100_000)
	}
	links := "/v1/scholars/" + fund + "/donor_links"
	t.fill("links for a donor", 20, func(int) request { return post(links, t.admin, `{}`) })
	_, code, _ := strings.Cut(ask[[]struct{ URL string }](t.server, get(links, t.admin))[0].URL, "?")
	t.try("a donor's page with 3.9 MB of letters", 32, get("/donor?"+code, ""))
	t.try("its PDF", 2, get("/donor/report.pdf?"+code, ""))
	thank(13, 100_000)
	t.try("a donor's report with over 4 MiB of letters", 4, get("/v1/scholars/"+fund+"/report.pdf", t.admin).expecting(413, "4 MiB"))
}

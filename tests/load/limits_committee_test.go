package load

import (
	"fmt"
	"strings"
)

func (t *trials) newHonors(form reply, count int) (ids []string) {
	for range count {
		ids = append(ids, t.newHonor(form.ID.String(), ""))
	}
	return ids
}

func applyFor(honors []string, token string, form reply, text string) request {
	return post("/v1/users/me/applications", token, `{"honor_ids":[%s],"fill_content":{"%d":%q}}`, strings.Join(honors, ","), form.Fields[0].ID, text)
}

func tryApplying(t *trials) {
	tokens, form := t.cohortOf2010(10, 10), t.call(post("/v1/forms", t.admin, `{"type":"apply","fields":[{"type":6}]}`))
	honors := t.newHonors(form, 51)
	t.many("4 MiB of answers for 50 honors", 9, 9, func(n int) request { return applyFor(honors[:50], tokens[n], form, letters(83_000)) })
	t.try("more answers for 50 honors", 4, applyFor(honors[:50], tokens[9], form, letters(84_000)).expecting(413, "4 MiB"))
	t.try("answers for 51 honors", 4, applyFor(honors, tokens[9], form, "a").expecting(400, "50"))
	t.batch("a batch of applications with 37 MB of answers", t.admin, `{"kind":"applications","year":"2026"}`, "32 MiB")
}

// cohortOf2010 imports so many students, and signs the first of them in.
func (t *trials) cohortOf2010(count, signedIn int) (tokens []string) {
	t.call(t.sendRoster("group=2010", students(0, count, ",class", func(n int) string { return fmt.Sprint(",无", n%100) })))
	t.startCampus()
	return t.signedOn(signedIn)
}

func tryApplicationSheets(t *trials) {
	tokens, form := t.cohortOf2010(101, 101), t.call(post("/v1/forms", t.admin, `{"type":"apply","fields":[{"type":6}]}`))
	honors := t.newHonors(form, 50)
	apply := func(n int) request { return applyFor(honors, tokens[n], form, han(2230)) }
	const order = `{"kind":"applications","year":"2026"}`
	t.many("5,000 applications, 50 at a time", 4, 100, apply)
	t.batch("those, with 32 MiB of answers, as one PDF", t.admin, order, `"done":5000,"total":5000,"created`)
	t.send(applyFor(honors[:1], tokens[100], form, "a"))
	t.batch("a batch of 5,001 applications", t.admin, order, "5000 applications")
}

// tryCommittee screens, shares out and ranks 2,000 applications.
func tryCommittee(t *trials) {
	const applicants, reviewers = 2000, 200
	tokens, form := t.cohortOf2010(applicants+reviewers, applicants), t.call(post("/v1/forms", t.admin, `{"type":"apply","fields":[{"type":6}]}`))
	users, honors := t.ids("/v1/users?type=undergraduate&sort=student_id", applicants+reviewers), t.newHonors(form, 1)
	t.many("2,000 applications for one honor", 4, applicants, func(n int) request { return applyFor(honors, tokens[n], form, "a") })
	applications := t.ids("/v1/applications?honor_id="+honors[0], 501)
	screen := func(count int) request {
		return post("/v1/screenings", t.admin, `{"verdicts":[{"apply_id":%s,"state":"passed"}]}`,
			strings.Join(applications[:count], fmt.Sprintf(`,"state":"passed","comment":%q},{"apply_id":`, han(600)))).expecting(200, "")
	}
	t.bound("verdicts", 500, screen)

	var rules []string
	for _, id := range users[applicants:] {
		rules = append(rules, fmt.Sprintf(`{"reviewer_id":%s,"not_classes":[%s],"not_user_ids":[%s]}`, id, series(200, `"c#"`), strings.Join(users[9*len(rules):][:200], ",")))
	}
	honor := "/v1/honors/" + honors[0]
	t.try("200 reviewers whose rules name 200 classes and 200 students", 4,
		put(honor, t.admin, `{"reviewer_ids":[%s],"reviewer_rules":[%s]}`, strings.Join(users[applicants:], ","), strings.Join(rules, ",")))
	t.bound("of them for each of 2,000 applications", 20, func(n int) request {
		return post(honor+"/assignments", t.admin, `{"per_application":%d}`, n).expecting(200, "")
	})
	t.try("the page of those shares", 4, page("/honors/"+honors[0]+"/shares", t.admin))
	formula := func(parts int) request {
		return put(honor, t.admin, `{"score_parts":[%s]}`, series(parts, `{"source":"extra.f#","weight":1}`))
	}
	for n := range 21 {
		t.create("/v1/user_fields", `{"key":"f%d","name":"f%[1]d","type":"number"}`, n)
	}
	t.bound("parts of a formula", 20, formula)
	t.try("the ranking of 2,000 by it", 4, get(honor+"/ranking", t.admin))
}

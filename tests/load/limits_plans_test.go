package load

import (
	"fmt"
	"strings"
)

// tryPlans has as many students, scholarships, cohorts, pins, bans and awards as a plan takes, all at once.
func tryPlans(t *trials) {
	const seats = 20
	record := func(n int) string {
		return fmt.Sprintf(",%d,%v,无%d", 2000+n%200, float64(6000+n*7919%4000)/100, n%100)
	}
	for _, from := range []int{0, 50_000} {
		t.call(t.sendRoster("", students(from, from+50_000, ",group,gpa,class", record)))
	}
	thanks := t.create("/v1/forms", `{"type":"thanks","fields":[]}`)
	fund := func(n, seats int) request {
		terms, amount := `"eligibility":{"conditions":[{"attribute":"class","values":[`+series(10+n%90, `"无#"`)+`]}]}`, 1000*(1+n%50)
		switch n % 4 {
		case 0:
			terms = `"group_quota":[` + series(10, `{"group":"2`+fmt.Sprintf("%02d", n/4%20)+`#","type":"undergraduate","quota":20}`) + `]`
		case 1:
			terms = `"eligibility":{"min_gpa":1}`
		}
		return post("/v1/scholars", t.admin, `{"name":"奖学金%d","year":"2026","form_id":%s,"amount":%d,"budget":%d,%s}`, n, thanks, amount, amount*seats, terms)
	}
	funds := make([]string, 1000)
	for n := range funds {
		funds[n] = t.call(fund(n, seats)).ID.String()
	}
	users := t.ids("/v1/users?type=undergraduate", 5001)
	// Pins and bans go to the scholarships that are open to all.
	pairs := func(count, offset int) string {
		listed := make([]string, count)
		for n := range listed {
			listed[n] = fmt.Sprintf(`{"user_id":%s,"scholar_id":%s}`, users[n], funds[(n+offset)%250*4+1])
		}
		return strings.Join(listed, ",")
	}
	plan := func(pins int) request {
		return post("/v1/allocation_plans", t.admin, `{"year":"2026","rank_by":"gpa","goal":"most_money","pins":[%s],"bans":[%s]}`, pairs(pins, 0), pairs(5000, 1))
	}
	t.try("5,001 pins", 4, plan(5001).expecting(400, "5000"))
	t.try("a plan of 100,000 students, 1,000 scholarships and 20,000 awards", 2, plan(5000).expecting(201, `"count":20000`))
	id := t.ids("/v1/allocation_plans?year=2026", 1)[0]
	address := "/v1/allocation_plans/" + id
	t.try("its students", 4, get(address+"/students?sort=student_name", t.admin))
	t.try("its page", 4, page("/plans/"+id, t.admin))
	t.try("its spreadsheet", 1, page("/plans/"+id+"/plan.xlsx", t.admin))
	apply := post(address+"/application", t.admin, `{}`).expecting(200, `"applied"`)
	undo := request{method: "DELETE", path: apply.path, token: t.admin, status: 204}
	apply.orRefused, undo.orRefused = 409, 409
	t.once("applying it", 4, apply)
	t.try("the year with those awards", 4, get("/v1/years/2026", t.admin))
	t.try("the office's home with them", 4, page("/", t.admin))
	t.once("undoing it", 4, undo)

	t.call(put("/v1/scholars/"+funds[1], t.admin, `{"budget":%d}`, 2000*(seats+1)))
	t.try("a plan of 20,001 awards", 1, plan(0).expecting(409, "20000"))
	t.call(t.sendRoster("", students(100_000, 100_001, ",group,gpa,class", record)))
	t.try("a plan of 100,001 students", 1, plan(0).expecting(409, "100000"))
	t.call(fund(1000, seats))
	t.try("a plan of 1,001 scholarships", 4, plan(0).expecting(409, "1000"))
}

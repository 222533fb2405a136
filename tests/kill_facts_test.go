package tests

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/tests/internal/rig"
)

func planFact(state string, count int, total int64) string {
	return fmt.Sprintf("%s, %d awards, %d", state, count, total)
}

func awardFact(fund string, amount int64, state string) string {
	return fmt.Sprintf("%s, %d, %s", fund, amount, state)
}

func noticeFact(up bool, entries int) string { return fmt.Sprintf("up: %t, %d entries", up, entries) }

func runFact(state string, count int, total, failed int64) string {
	return fmt.Sprintf("%s, %d payments, %d, %d failed", state, count, total, failed)
}

func paymentFact(state string, amount int64) string { return fmt.Sprintf("%s, %d", state, amount) }

func paymentStands(state string) bool { return state == "pending" || state == "paid" }

// listedRow has what the facts need of the rows of any list.
type listedRow struct {
	ID            int64  `json:"id"`
	ApplyID       int64  `json:"apply_id"`
	UserID        int64  `json:"user_id"`
	Name          string `json:"name"`
	State         string `json:"state"`
	PaymentState  string `json:"payment_state"`
	Amount        int64  `json:"amount"`
	Count         int    `json:"count"`
	Total         int64  `json:"total"`
	FailedTotal   int64  `json:"failed_total"`
	PublishedAt   int64  `json:"published_at"`
	Up            bool   `json:"up"`
	CorrectedByID int64  `json:"corrected_by_id"`
	Award         string `json:"award"`
	Number        string `json:"number"`
	Body          string `json:"body"`
	Attempts      int    `json:"attempts"`
}

func rowsOf(t *testing.T, r *rig.Response) (rows []listedRow) {
	t.Helper()
	require.NoError(t, json.Unmarshal(r.Is(200).Body, &rows))
	return rows
}

// everyRow reads all pages of a list whose address has a query.
func everyRow(t *testing.T, c *rig.Client, list string) (rows []listedRow) {
	t.Helper()
	const perPage = 200
	for page := 1; len(rows) == (page-1)*perPage; page++ {
		rows = append(rows, rowsOf(t, c.Get(fmt.Sprintf("%s&per_page=%d&page=%d", list, perPage, page)))...)
	}
	return rows
}

func (c *yearClerk) rankOf(userID int64) int {
	return slices.IndexFunc(c.students, func(s *rig.Client) bool { return s.ID == userID })
}

// yearReader gathers a year's facts through the API.
type yearReader struct {
	*clerkYear
	admin *rig.Client
	found yearFacts
}

// read returns the facts that the server shows. It also learns the ids that a kill kept from the clerk.
func (y *clerkYear) read(s *rig.Server, news map[string]yearFacts) yearFacts {
	r := yearReader{clerkYear: y, admin: s.Admin, found: yearFacts{}}
	maps.Copy(r.found, news[y.name])
	r.readHonors()
	for _, fund := range r.things("/scholars", fundName) {
		r.found[fund.Name] = fmt.Sprint(fund.Amount)
	}
	for _, plan := range r.things("/allocation_plans", planName) {
		r.found[plan.Name] = planFact(plan.State, plan.Count, plan.Total)
	}
	r.readNotices()
	r.readMoney()
	for _, c := range r.list("/certificates?year=" + y.name) {
		if c.Number != "" {
			r.found["certificate of "+ofStudent(r.thingOf(c.Award), r.rankOf(c.UserID))] = c.Number
		}
	}
	return r.found
}

func (r yearReader) list(target string) []listedRow { return rowsOf(r.t, r.admin.Get(target)) }

func (r yearReader) thingOf(title string) string { return strings.TrimSuffix(title, r.title("")) }

// things lists the year's things of one sort, and names them in the order in which they were made.
func (r yearReader) things(list string, name func(int) string) []listedRow {
	rows := r.list(list + "?sort=id&year=" + r.name)
	for i := range rows {
		rows[i].Name = name(i)
		r.learnID(rows[i].Name, rows[i].ID)
	}
	return rows
}

func (r yearReader) learnID(thing string, id int64) {
	if known := r.ids[thing]; known != 0 {
		require.Equal(r.t, known, id, "the id of %s", r.title(thing))
	}
	r.ids[thing] = id
}

func (r yearReader) readHonors() {
	for _, honor := range r.things("/honors", honorName) {
		if r.found[honor.Name] = "held"; honor.PublishedAt != 0 {
			r.found[honor.Name] = "published"
		}
		for _, a := range r.list(path("honors", honor.ID, "applications")) {
			r.found[ofStudent(honor.Name, r.rankOf(a.UserID))] = a.State
		}
	}
}

func (r yearReader) readNotices() {
	notices := r.things("/notices", noticeName)
	for _, n := range notices {
		r.found[n.Name] = noticeFact(n.Up, r.admin.Get(path("notices", n.ID, "entries")).Is(200).Len())
		if i := slices.IndexFunc(notices, func(other listedRow) bool { return other.ID == n.CorrectedByID }); i >= 0 {
			r.found["correction of "+n.Name] = notices[i].Name
		}
		for _, objection := range r.list(path("notices", n.ID, "objections")) {
			r.learnID("objection", objection.ID)
			r.found["objection"] = objection.State
		}
	}
}

// readMoney also requires what must hold whichever steps were made: no award is
// in two runs, and the awards, the payments and the year's sums agree.
func (r yearReader) readMoney() {
	awarded, inRuns, runOf := map[string]int64{}, map[string]int64{}, map[int64]string{}
	for _, a := range r.list("/payable_awards?year=" + r.name) {
		name := awardName(r.rankOf(a.UserID))
		require.NotContains(r.t, r.found, name, "a second award in %s", r.name)
		r.found[name] = awardFact(r.thingOf(a.Name), a.Amount, a.PaymentState)
		awarded[a.PaymentState] += a.Amount
	}
	for _, run := range r.things("/payment_runs", runName) {
		r.found[run.Name] = runFact(run.State, run.Count, run.Total, run.FailedTotal)
		for _, p := range r.list(path("payment_runs", run.ID, "payments")) {
			r.found[ofStudent(run.Name, r.rankOf(p.UserID))] = paymentFact(p.State, p.Amount)
			if paymentStands(p.State) {
				require.Empty(r.t, runOf[p.ApplyID], "award %d is also paid in %s", p.ApplyID, r.title(run.Name))
				runOf[p.ApplyID] = run.Name
				inRuns[p.State] += p.Amount
			}
		}
	}
	summary := r.admin.Get("/payment_summary?year=" + r.name).Is(200)
	for _, state := range []string{"unpaid", "pending", "paid"} {
		require.Equal(r.t, awarded[state], summary.Int(state+".total"), "the sum of what is %s in %s", state, r.name)
		if paymentStands(state) {
			require.Equal(r.t, awarded[state], inRuns[state], "the awards and the payments that are %s in %s", state, r.name)
		}
	}
}

package browser

import (
	"fmt"
	"math/rand/v2"
	"net/http"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"laurel/internal/sheettest"
	"laurel/tests/internal/rig"
)

// This file makes up the department of TestASecondYear, and does through the API what is not counted:
// its first year, and the work of its students, counselors and reviewers.

const (
	firstYear, secondYear = 2025, 2026
	cohortCount           = 5
	// One honor in so many has only three reviewers, who read everything, and a tie in the second year.
	tiedEvery = 10
)

// size is how large a department is. Students, classes, seats and applicants are those of each cohort.
type size struct {
	students, classes, counselors, reviewers int
	honors, seats, applicants                int
	scholarships, winners                    int
}

type student struct {
	id, name, class string
	cohort          int
	gpa             float64
}

// entry is an application, with the scores that its reviewers gave.
type entry struct {
	*student
	honor   int
	applyID int64
	merit   int
	scores  []int
}

type faculty struct {
	size
	t           *testing.T
	server      *rig.Server
	asked       rig.Form
	thanks      rig.Form
	staff       map[int64]string
	reviewerIDs []int64
	// counselorOf has the staff id of each class's counselor.
	counselorOf map[string]string
	cohorts     map[int][]*student
	sessions    map[string]*rig.Client

	// The rest is of the present year.
	year     int
	honorIDs []int64
	fundIDs  []int64
	entries  []*entry
}

var shanghai = time.FixedZone("", 8*60*60)

func day(year int, month time.Month, day int) time.Time {
	return time.Date(year, month, day, 10, 0, 0, 0, shanghai)
}

// turnTo puts the clock forward to a day of the present year.
func (f *faculty) turnTo(month time.Month, date int) {
	f.server.Clock.Advance(day(f.year, month, date).Sub(f.server.Clock.Now()))
	clear(f.sessions)
}

func (f *faculty) as(account string) *rig.Client {
	if f.sessions[account] == nil {
		f.sessions[account] = f.server.SignIn(account, rig.Password)
	}
	return f.sessions[account]
}

func (f *faculty) admin() *rig.Client { return f.as("admin") }

func madeUpName(n int) string {
	family, given := []rune("赵钱孙李周吴郑冯陈褚卫蒋沈韩杨朱秦许何吕"), []rune("青禾望舒知远明澈若岚景行思齐嘉树")
	return string([]rune{family[n%len(family)], given[n/len(family)%len(given)], given[n/len(family)/len(given)%len(given)]})
}

func (f *faculty) hire(name string, more J) string {
	account := fmt.Sprint(9000 + len(f.staff))
	id := f.admin().Post("/users", f.server.NewUser(J{"name": name, "student_id": account, "type": "staff", "group": nil, "password": rig.Password}, more)).ID()
	f.staff[id] = account
	return account
}

func (f *faculty) classesOf(cohort int) (classes []string) {
	for _, s := range f.cohorts[cohort][:f.classes] {
		classes = append(classes, s.class)
	}
	return classes
}

func (f *faculty) admit(cohort int) {
	for n := range f.students {
		f.cohorts[cohort] = append(f.cohorts[cohort], &student{
			id: fmt.Sprintf("%d01%04d", cohort, n), name: madeUpName((cohort-firstYear+cohortCount)*f.students + n), cohort: cohort,
			class: fmt.Sprintf("%d级%d班", cohort, n%f.classes+1),
		})
	}
}

// seated are the cohorts of the present year, the oldest first.
func (f *faculty) seated() (cohorts []int) {
	for n := range cohortCount {
		cohorts = append(cohorts, f.year-cohortCount+1+n)
	}
	return cohorts
}

func (f *faculty) enrolled() (all []*student) {
	for _, cohort := range f.seated() {
		all = append(all, f.cohorts[cohort]...)
	}
	return all
}

// roster gives everyone this year's grade, and returns the registrar's sheet.
func (f *faculty) roster() []byte {
	all := f.enrolled()
	rows := [][]any{{fmt.Sprint(f.year, " 年在校生名单")}, {"学号", "姓名", "年级", "类型", "班级", "平均学分绩"}}
	for i, place := range rand.New(rand.NewPCG(uint64(f.year), 1)).Perm(len(all)) {
		s := all[i]
		s.gpa = float64(6000+place*4000/len(all)) / 100
		rows = append(rows, []any{s.id, s.name, fmt.Sprint(s.cohort, "级"), "本科生", s.class, s.gpa})
	}
	return sheettest.XLSX(sheettest.Sheet{Name: "名单", Rows: rows})
}

func (f *faculty) activate(codes []string) {
	require.Len(f.t, codes, f.students)
	for _, code := range codes {
		f.server.Anonymous.Post("/activations", J{"code": code, "password": rig.Password}).Is(http.StatusCreated)
	}
}

func honorName(h int) string {
	kinds := []string{"学业优秀奖", "科技创新奖", "社会工作奖", "志愿公益奖", "文艺优秀奖", "体育优秀奖"}
	return []string{"", "校级", "系级", "书院", "专项"}[h/len(kinds)] + kinds[h%len(kinds)]
}

func (f *faculty) committeeOf(h int) (ids []int64) {
	members := min(6, f.reviewers)
	if h%tiedEvery == 0 {
		members = 3
	}
	for n := range members {
		ids = append(ids, f.reviewerIDs[(h+n)%f.reviewers])
	}
	return ids
}

// fund is a scholarship's terms. Each pays less than the one before, and some share a donor.
type fund struct {
	name, donor string
	amount      int64
	// byCohort shares the seats equally among the cohorts.
	byCohort bool
	// honor is the one that a winner needs, or -1.
	honor int
}

func (f *faculty) funds() (all []fund) {
	for n := range f.scholarships {
		name := string([]rune(madeUpName(20 * n))[1:])
		one := fund{name: name + "奖学金", donor: string([]rune(madeUpName(20 * (n * 2 / 3)))[1:]) + "基金会", amount: 12000_00 - 150_00*int64(n), byCohort: n%3 == 0, honor: -1}
		if n%3 == 1 {
			one.honor = n / 2
		}
		all = append(all, one)
	}
	return all
}

func (f *faculty) quotas(seats int) (quotas []J) {
	for _, cohort := range f.seated() {
		quotas = append(quotas, rig.Seats(fmt.Sprint(cohort), seats))
	}
	return quotas
}

// newFaculty sets a department up in the September of its first year.
func newFaculty(t *testing.T, server *rig.Server, of size) *faculty {
	f := &faculty{
		size: of, t: t, server: server, year: firstYear, asked: server.Form("apply"), thanks: server.Form("thanks"),
		staff: map[int64]string{}, counselorOf: map[string]string{}, cohorts: map[int][]*student{}, sessions: map[string]*rig.Client{},
	}
	admin := f.admin()
	admin.Put("/letterhead", J{"department": "示例大学电子工程系", "signer": "系主任 示例"}).Is(http.StatusOK)
	var classes []string
	for _, cohort := range f.seated() {
		f.admit(cohort)
		classes = append(classes, f.classesOf(cohort)...)
	}
	admin.Post("/users/imports", rig.File{Name: "名单.xlsx", Content: f.roster()}).Is(http.StatusOK)
	for _, cohort := range f.seated() {
		f.activate(admin.Post("/invitations", J{"group": fmt.Sprint(cohort), "type": "undergraduate"}).Strings("", "code"))
	}
	for theirs := range slices.Chunk(classes, (len(classes)+f.counselors-1)/f.counselors) {
		account := f.hire(fmt.Sprint("辅导员", len(f.staff)+1), J{"counsels": theirs})
		for _, class := range theirs {
			f.counselorOf[class] = account
		}
	}
	for n := range f.reviewers {
		f.reviewerIDs = append(f.reviewerIDs, f.as(f.hire(fmt.Sprint("评审人", n+1), nil)).ID)
	}
	for h := range f.honors {
		f.honorIDs = append(f.honorIDs, server.Honor(f.asked, J{
			"name": honorName(h), "year": fmt.Sprint(f.year), "start_time": day(f.year, time.September, 20).Unix(), "end_time": day(f.year, time.September, 27).Unix(),
			"group_quota": f.quotas(f.seats), "reviewer_ids": f.committeeOf(h), "screening": true, "hold_results": true,
		}))
	}
	for _, one := range f.funds() {
		terms := J{
			"name": one.name, "donor": one.donor, "year": fmt.Sprint(f.year), "amount": one.amount, "budget": one.amount * int64(f.winners),
			"letter_deadline": day(f.year, time.November, 20).Unix(),
		}
		if one.byCohort {
			terms["group_quota"] = f.quotas(f.winners / cohortCount)
		}
		if one.honor >= 0 {
			terms["requires_honor_ids"] = []int64{f.honorIDs[one.honor]}
		}
		f.fundIDs = append(f.fundIDs, server.Scholarship(f.thanks, terms))
	}
	return f
}

// runFirstYear uses every stage, so that the second year expects them all.
func (f *faculty) runFirstYear() {
	year := fmt.Sprint(f.year)
	act := func(action J) { f.admin().Post(path("years", year, "actions"), action).Is(http.StatusOK) }
	f.turnTo(time.September, 21)
	f.apply()
	f.screen(everyone)
	f.turnTo(time.September, 28)
	act(J{"action": "assign", "per_application": 1})
	f.review(everyone)
	act(J{"action": "decide"})
	act(J{"action": "publish"})
	admin := f.admin()
	admin.Post(path("allocation_plans", admin.Post("/allocation_plans", J{"year": year, "rank_by": "gpa"}).ID(), "application"), nil)
	for attribute, ids := range map[string][]int64{"honor_ids": f.honorIDs, "scholar_ids": f.fundIDs} {
		admin.Post("/notices", J{"title": year + " 年度公示", attribute: ids, "end_time": day(f.year, time.October, 9).Unix()}).Is(http.StatusCreated)
	}
	f.turnTo(time.October, 10)
	awards := f.storedAwards()
	f.giveAccounts(awards)
	f.writeLetters(awards, everyone)
	f.acceptLetters(awards, everyone)
	admin = f.admin()
	admin.Put(path("payment_runs", admin.Post("/payment_runs", J{"year": year}).ID()), J{"state": "paid"}).Is(http.StatusOK)
	admin.Get("/donor_reports.zip?year=" + year).Is(http.StatusOK)
	batch := path("batches", admin.Post("/batches", J{"kind": "certificates", "year": year}).Is(http.StatusAccepted).Int("id"))
	require.Eventually(f.t, func() bool { return admin.Get(batch).String("state") == "done" }, patience, 50*time.Millisecond)
}

// findCopies takes the ids of the present year's honors and scholarships.
func (f *faculty) findCopies() {
	year := f.admin().Get(path("years", f.year))
	honorIDs, honorNames := year.Ints("honors", "honor_id"), year.Strings("honors", "name")
	for h := range f.honors {
		f.honorIDs[h] = honorIDs[slices.Index(honorNames, honorName(h))]
	}
	fundIDs, fundNames := year.Ints("scholars", "scholar_id"), year.Strings("scholars", "name")
	for n, one := range f.funds() {
		f.fundIDs[n] = fundIDs[slices.Index(fundNames, one.name)]
	}
}

func everyone(string) bool { return true }

func only(account string) func(string) bool {
	return func(other string) bool { return other == account }
}

func allBut(account string) func(string) bool {
	return func(other string) bool { return other != account }
}

// apply gives each application a merit. Merits are further apart than any two reviewers are.
func (f *faculty) apply() {
	f.entries = nil
	for h, honorID := range f.honorIDs {
		for c, cohort := range f.seated() {
			for n := range f.applicants {
				place := (n + h + c) % f.applicants
				if f.year == secondYear && h%tiedEvery == 0 && c == 2 && place == f.seats {
					place--
				}
				e := &entry{student: f.cohorts[cohort][(h*(f.applicants-1)+n)%f.students], honor: h, merit: 92 - 6*place}
				e.applyID = f.as(e.id).Apply(honorID, f.asked, "这一年我认真学习，并参加了课外活动。").ID()
				f.entries = append(f.entries, e)
			}
		}
	}
}

func (f *faculty) screen(works func(account string) bool) {
	for _, e := range f.entries {
		if counselor := f.counselorOf[e.class]; works(counselor) {
			f.as(counselor).Put(path("applications", e.applyID, "screening"), J{"state": "passed"}).Is(http.StatusOK)
		}
	}
}

// review has the reviewers score their shares, each a little harshly or generously.
func (f *faculty) review(works func(account string) bool) {
	shares := map[int64][]int64{}
	for _, honorID := range f.honorIDs {
		listed := f.admin().Get(path("honors", honorID, "assignments?per_page=200"))
		reviewerIDs := listed.Ints("", "reviewer_id")
		for i, applyID := range listed.Ints("", "apply_id") {
			shares[applyID] = append(shares[applyID], reviewerIDs[i])
		}
	}
	for _, e := range f.entries {
		if shares[e.applyID] == nil {
			shares[e.applyID] = f.committeeOf(e.honor)
		}
		for _, id := range shares[e.applyID] {
			if score := e.merit + int(id%5) - 2; works(f.staff[id]) {
				f.as(f.staff[id]).Put(path("applications", e.applyID, "review"), J{"scores": J{"overall": score}}).Is(http.StatusOK)
				e.scores = append(e.scores, score)
			}
		}
	}
}

// storedAwards returns the number of each winner's scholarship, by student id, as Laurel has them.
func (f *faculty) storedAwards() map[string]int {
	awards := map[string]int{}
	for n, id := range f.fundIDs {
		for _, winner := range f.admin().Get(path("scholars", id, "recipients")).Strings("", "student_id") {
			require.NotContains(f.t, awards, winner)
			awards[winner] = n
		}
	}
	return awards
}

// cardOf makes up a card number that passes the Luhn check.
func cardOf(studentID string) string {
	number, sum := "62000"+studentID, 0
	for i, digit := range number { // with 15 digits before the check digit, the first is doubled
		n := int(digit-'0') * (2 - i%2)
		sum += n/10 + n%10
	}
	return fmt.Sprint(number, (10-sum%10)%10)
}

func (f *faculty) giveAccounts(awards map[string]int) {
	for winner := range awards {
		f.as(winner).Put("/users/me", J{"bank_name": "示例银行", "bank_account": cardOf(winner)}).Is(http.StatusOK)
	}
}

func (f *faculty) writeLetters(awards map[string]int, works func(account string) bool) {
	for winner, n := range awards {
		if works(winner) {
			f.as(winner).Post(path("users/me/scholars", f.fundIDs[n], "thankletter"), J{"fill_content": f.thanks.Answers("感谢您的资助，我会继续努力。")}).Is(http.StatusCreated)
		}
	}
}

func (f *faculty) acceptLetters(awards map[string]int, of func(account string) bool) {
	for winner, n := range awards {
		if of(winner) {
			f.admin().Put(path("users", f.as(winner).ID, "scholars", f.fundIDs[n], "thankletter/review"), J{"state": "accepted"}).Is(http.StatusOK)
		}
	}
}

package decade

import (
	"cmp"
	"fmt"
	"net/netip"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/allocation"
	"laurel/core/donors"
	"laurel/core/fault"
	"laurel/core/forms"
	"laurel/core/honors"
	"laurel/core/notices"
	"laurel/core/payments"
	"laurel/core/scalar"
	"laurel/core/scholarships"
)

// year is what one year made.
type year struct {
	name                    string
	honors                  []honors.Honor
	fundIDs                 []int64
	planID, noticeID, runID int64
	// linkIDs are the donors' links, by scholarship.
	linkIDs            map[int64]int64
	reviewed, toScreen honors.Application
	reviewer           access.Actor
	// The junior is a winner in their first year, and the senior one in their last.
	junior, senior winner
}

type winner struct {
	honors.Application
	fundID int64
}

func must[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		require.NoError(t, err)
		return value
	}
}

// each works on several items at once, so that their commits share syncs. A small department
// takes one at a time, and so always comes out the same.
func (d *Department) each(n int, work func(i int) error) {
	d.t.Helper()
	workers := 1 + d.size.Students/200
	failures := make([]error, workers)
	var all sync.WaitGroup
	for w := range workers {
		all.Go(func() {
			for i := w; i < n && failures[w] == nil; i += workers {
				failures[w] = work(i)
			}
		})
	}
	all.Wait()
	for _, err := range failures {
		require.NoError(d.t, err)
	}
}

func cohort(entered int) accounts.Cohort {
	return accounts.Cohort{Group: fmt.Sprint(entered), Type: accounts.Undergraduate}
}

func (d *Department) class(entered, n int) string {
	return fmt.Sprintf("虚构%d-%d班", entered, n%(d.size.Classes/cohorts))
}

// found gives the department its staff, its forms, and all but the youngest of its first cohorts.
func (d *Department) found(first int) {
	must(d.Accounts.Bootstrap(d.t.Context(), password))(d.t)
	d.office = access.Operator()
	d.office.ID = 1
	for i := range d.size.Counselors + d.size.Reviewers {
		record := accounts.Record{Name: fmt.Sprint("老师", i), StudentID: fmt.Sprint("staff", i), Type: accounts.Staff}
		u := must(d.Accounts.CreateUser(d.t.Context(), d.office, accounts.NewUser{UserInput: accounts.UserInput{Record: record}, Password: password}))(d.t)
		d.reviewers = append(d.reviewers, access.Actor{ID: u.ID, Permissions: u.Permissions})
	}
	d.counselors, d.reviewers = d.reviewers[:d.size.Counselors], d.reviewers[d.size.Counselors:]
	form := func(kind forms.FormType) forms.Form {
		fields := []forms.Field{{Type: forms.Lines, Required: true, Key: "body", Description: "正文"}}
		return must(d.Forms.CreateForm(d.t.Context(), d.office, forms.FormInput{Type: kind, Name: "虚构的表单", Fields: fields}))(d.t)
	}
	d.form, d.letterForm = form(forms.Apply), form(forms.Thanks)
	for entered := first - cohorts + 1; entered < first; entered++ {
		d.enrol(entered)
	}
}

func (d *Department) enrol(entered int) {
	fresh := make([]access.Actor, d.size.Students/cohorts)
	d.each(len(fresh), func(i int) error {
		number := fmt.Sprintf("%d%06d", entered, i)
		u, err := d.Accounts.CreateUser(d.t.Context(), d.office, accounts.NewUser{Password: password, UserInput: accounts.UserInput{
			Record: accounts.Record{
				Name: "学生" + number, StudentID: number, Group: fmt.Sprint(entered), Type: accounts.Undergraduate,
				Class: d.class(entered, i), GPA: new(60 + float64(i*7919%4000)/100),
			},
			Bank: accounts.Bank{BankName: "虚构银行", BankAccount: "622202000" + number},
		}})
		fresh[i] = access.Actor{ID: u.ID, Permissions: u.Permissions}
		return err
	})
	d.students = append(d.students, fresh...)
}

// holdYear goes through a whole year. The present one stops where every page has
// work: a third of its honors are open and being screened, a third are being
// reviewed, and the rest are published, with scholarships given, posted and paid.
// An earlier year leaves loose ends for good: an honor that was never screened, one that
// was never decided, letters that were never written and a scholarship that was never paid.
func (d *Department) holdYear(number int) year {
	d.clock.set(number, time.September, 1)
	d.enrol(number)
	d.shareClasses(number)
	y := d.offer(number)
	applied := make([]honors.Application, len(d.students))
	d.each(len(applied), func(i int) (err error) {
		input := honors.NewApplication{HonorID: y.honors[i%d.size.Honors].ID, Answers: answers(d.form)}
		applied[i], err = d.Honors.Apply(d.t.Context(), d.students[i], d.students[i].ID, input)
		return err
	})
	d.clock.set(number, time.October, 2)
	for i, h := range y.honors {
		stage := i % 3
		if number < thisYear && i < len(y.honors)-abandoned {
			stage = published
		}
		d.judge(&y, h, stage, slices.DeleteFunc(slices.Clone(applied), func(a honors.Application) bool { return a.HonorID != h.ID }))
	}
	d.give(&y, applied)
	if number < thisYear {
		leaving := accounts.Graduation{Cohort: cohort(number - cohorts + 1), ExitTime: scalar.Date(fmt.Sprint(number+1, "-06-30"))}
		must(d.Accounts.Graduate(d.t.Context(), d.office, leaving))(d.t)
		d.students = d.students[d.size.Students/cohorts:]
	}
	return y
}

// abandoned is how many of an earlier year's last honors stay at their stage.
const abandoned = 2

// The stages at which an honor stops.
const (
	published = iota
	inReview
	open
)

func (d *Department) shareClasses(number int) {
	for i, counselor := range d.counselors {
		must(d.Accounts.UpdateUser(d.t.Context(), d.office, counselor.ID, func(u *accounts.UserInput) {
			u.Counsels = nil
			for n := i; n < d.size.Classes; n += d.size.Counselors {
				u.Counsels = append(u.Counsels, d.class(number-cohorts+1+n%cohorts, n/cohorts))
			}
		}))(d.t)
	}
}

func answers(form forms.Form) forms.Answers {
	given := forms.Answers{}
	forms.Set(given, form.Fields[0], strings.Repeat("这是虚构的陈述。", 20))
	return given
}

// offer makes a year's honors and scholarships, with seats for three students in ten.
func (d *Department) offer(number int) year {
	ctx, now, y := d.t.Context(), scalar.At(d.Now()), year{name: fmt.Sprint(number), linkIDs: map[int64]int64{}}
	const day = 24 * time.Hour
	for i := range d.size.Honors {
		in := honors.HonorInput{Name: fmt.Sprint("虚构荣誉", i), Year: y.name, FormID: d.form.ID, StartTime: now, EndTime: now.Add(30 * day)}
		if number == thisYear && i%3 == open {
			in.EndTime = now.Add(42 * day)
		}
		for entered := number - cohorts + 1; entered <= number; entered++ {
			in.GroupQuota = append(in.GroupQuota, honors.CohortQuota{Cohort: cohort(entered), Quota: int64(max(1, d.size.Students*3/10/d.size.Honors/cohorts))})
		}
		in.Screening, in.HoldResults = true, true
		for _, reviewer := range d.reviewers {
			in.ReviewerIDs = append(in.ReviewerIDs, reviewer.ID)
		}
		y.honors = append(y.honors, must(d.Honors.CreateHonor(ctx, d.office, in))(d.t))
	}
	for i := range d.size.Scholarships {
		in := scholarships.ScholarshipInput{
			Name: fmt.Sprint("虚构奖学金", i), Year: y.name, FormID: d.letterForm.ID, Donor: fmt.Sprint("虚构捐赠方", i), Amount: int64(100_000 * (1 + i%5)), LetterDeadline: now.Add(42 * day),
		}
		in.Budget = new(in.Amount * int64(max(1, d.size.Students*3/10/d.size.Scholarships)))
		y.fundIDs = append(y.fundIDs, must(d.Scholarships.CreateScholarship(ctx, d.office, in))(d.t).ID)
	}
	return y
}

// judge takes an honor to a stage. Its last application is returned and never mended.
func (d *Department) judge(y *year, h honors.Honor, stage int, applied []honors.Application) {
	ctx := d.t.Context()
	if stage == open {
		y.toScreen = applied[len(applied)-1]
		return
	}
	verdicts := make([]honors.NewVerdict, len(applied))
	for i, a := range applied {
		verdicts[i] = honors.NewVerdict{ApplyID: a.ID, VerdictInput: honors.VerdictInput{State: honors.Passed}}
	}
	verdicts[len(applied)-1].VerdictInput = honors.VerdictInput{State: honors.Returned, Comment: new("虚构的意见")}
	must(d.Honors.ScreenMany(ctx, d.office, honors.NewVerdicts{Verdicts: verdicts}))(d.t)
	shares := must(d.Honors.ShareOut(ctx, d.office, h.ID, honors.ShareOut{PerApplication: 2}))(d.t).Assignments
	reviewer := func(id int64) access.Actor {
		return d.reviewers[slices.IndexFunc(d.reviewers, func(r access.Actor) bool { return r.ID == id })]
	}
	if stage == inReview {
		y.reviewed, y.reviewer = honors.Application{ID: shares[0].ApplyID, HonorID: h.ID}, reviewer(shares[0].ReviewerID)
		shares = shares[len(shares)/2:]
	}
	// By reviewer, so that few steps clash over an application.
	slices.SortStableFunc(shares, func(a, b honors.ReviewAssignment) int { return cmp.Compare(a.ReviewerID, b.ReviewerID) })
	d.each(len(shares), func(i int) error {
		scores := map[string]float64{"overall": float64(shares[i].ApplyID*37%997) / 10}
		_, err := d.Honors.Review(ctx, reviewer(shares[i].ReviewerID), shares[i].ApplyID, honors.ReviewInput{Scores: scores, Comment: "虚构的评语"})
		return err
	})
	if stage == published {
		must(d.Honors.DecideAll(ctx, d.office, h.ID, honors.Sitting{}))(d.t)
		must(d.Honors.Publish(ctx, d.office, h.ID))(d.t)
	}
}

// give allocates the scholarships, and sees to their letters, notices, payments and donors.
func (d *Department) give(y *year, applied []honors.Application) {
	ctx, number := d.t.Context(), d.Now().Year()
	plan := must(d.Allocation.CreatePlan(ctx, d.office, allocation.PlanInput{Year: y.name, RankBy: "gpa"}, fault.English))(d.t)
	must(d.Allocation.Apply(ctx, d.office, plan.ID))(d.t)
	y.planID = plan.ID
	d.each(len(plan.Awards), func(i int) error {
		if number < thisYear && i%10 == 0 {
			return nil
		}
		a := plan.Awards[i]
		writer := access.Actor{ID: a.UserID, Permissions: d.students[0].Permissions}
		_, err := d.Scholarships.SubmitLetter(ctx, writer, a.UserID, a.ScholarshipID, scholarships.NewLetter{Answers: answers(d.letterForm)})
		return err
	})
	winnerOf := func(a allocation.PlannedAward) winner {
		return winner{applied[slices.IndexFunc(applied, func(own honors.Application) bool { return own.UserID == a.UserID })], a.ScholarshipID}
	}
	byAge := func(a, b allocation.PlannedAward) int { return cmp.Compare(a.UserID, b.UserID) }
	y.senior, y.junior = winnerOf(slices.MinFunc(plan.Awards, byAge)), winnerOf(slices.MaxFunc(plan.Awards, byAge))
	post := func(in notices.NoticeInput) int64 {
		in.Title, in.EndTime = "虚构的公示"+y.name, scalar.At(d.Now()).Add(5*24*time.Hour)
		return must(d.Notices.Post(ctx, d.office, in))(d.t).ID
	}
	post(notices.NoticeInput{ScholarshipIDs: y.fundIDs})
	d.clock.set(number, time.October, 11)
	y.noticeID = post(notices.NoticeInput{HonorIDs: []int64{y.honors[published].ID}})
	y.runID = must(d.Payments.CreateRun(ctx, d.office, payments.NewRun{RunScope: payments.RunScope{Year: y.name, ScholarshipIDs: y.fundIDs[1:]}}))(d.t).ID
	must(d.Payments.SettleRun(ctx, d.office, y.runID, func(s *payments.Settlement) { s.State = payments.RunPaid }))(d.t)
	for _, link := range must(d.Donors.CreateLinks(ctx, d.office, donors.NewDonorLinks{Year: y.name}))(d.t) {
		y.linkIDs[link.ScholarshipID] = link.ID
	}
}

func (d *Department) signIn() {
	d.tokens = map[string]string{}
	ids := map[string]int64{
		office: d.office.ID, student: d.present.junior.UserID, senior: d.present.senior.UserID,
		reviewer: d.present.reviewer.ID, counselor: d.counselors[0].ID,
	}
	for reader, id := range ids {
		credentials := accounts.Credentials{StudentID: must(d.Accounts.User(d.t.Context(), d.office, id))(d.t).StudentID, Password: password}
		d.tokens[reader] = must(d.Accounts.SignIn(d.t.Context(), credentials, netip.MustParseAddr("127.0.0.1")))(d.t).Token
	}
}

package demo

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"time"

	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/scalar"
	"laurel/core/years"
)

// Both years follow one schedule. Its days are counted from today, and in the last
// year from the same date a year ago. The last year runs to its end and this one
// stops before day 0, so the demo stands at the same point on any date.
const (
	firstDay = -80
	lastDay  = 60
)

// awardYear is one year of honors and scholarships while it is played.
type awardYear struct {
	*department
	number  int
	dayZero time.Time
	// ids are those of its honors and scholarships, by name.
	ids map[string]int64
	// applicants are by the id of the application, and winners by the name of the honor.
	applicants map[int64]accounts.User
	winners    map[string][]accounts.User
	events     []event
	tally      struct{ awards, letters, planned int }
}

type event struct {
	at time.Time
	do func(context.Context) error
}

func (d *department) yearOf(yearsAgo int) *awardYear {
	year, month, day := d.today.Date()
	return &awardYear{
		department: d, number: year - yearsAgo,
		ids: map[string]int64{}, applicants: map[int64]accounts.User{}, winners: map[string][]accounts.User{},
		dayZero: time.Date(year-yearsAgo, month, day, 0, 0, 0, 0, d.today.Location()),
	}
}

func (y *awardYear) name() string { return strconv.Itoa(y.number) }

func (y *awardYear) at(day, hour int) time.Time {
	return y.dayZero.AddDate(0, 0, day).Add(time.Duration(hour) * time.Hour)
}

// deadline is the last second of a day.
func (y *awardYear) deadline(day int) scalar.Time { return scalar.At(y.at(day+1, 0)) - 1 }

// on schedules something for some time in a day's working hours. It may schedule more for later days.
func (y *awardYear) on(day int, do func(context.Context) error) {
	at := y.at(day, 9).Add(time.Duration(y.random.IntN(8*60)) * time.Minute)
	i, _ := slices.BinarySearchFunc(y.events, at, func(e event, at time.Time) int { return e.at.Compare(at) })
	y.events = slices.Insert(y.events, i, event{at: at, do: do})
}

// play does what the schedule has before a day.
func (y *awardYear) play(ctx context.Context, until int) error {
	y.on(firstDay+1, y.assignCounselor)
	y.scheduleHonors()
	y.scheduleScholarships()
	for len(y.events) > 0 && y.events[0].at.Before(y.at(until, 0)) {
		next := y.events[0]
		y.events = y.events[1:]
		y.clock.set(next.at)
		if err := next.do(ctx); err != nil {
			return fmt.Errorf("on %s: %w", next.at.Format(time.DateOnly), err)
		}
	}
	return nil
}

func (d *department) runLastYear(ctx context.Context) (string, error) {
	y := d.yearOf(1)
	if err := d.createForms(ctx); err != nil {
		return "", err
	}
	if err := y.createHonors(ctx); err != nil {
		return "", err
	}
	if err := y.createScholarships(ctx); err != nil {
		return "", err
	}
	y.on(lastDay-1, d.readInboxes)
	err := y.play(ctx, lastDay)
	return fmt.Sprintf("%d, finished: %d applications for %d honors, and %d scholarships posted, paid, certified and reported to their donors",
		y.number, len(y.applicants), len(contests), y.tally.awards), err
}

func (d *department) runThisYear(ctx context.Context) (string, error) {
	last, y := d.yearOf(1), d.yearOf(0)
	d.clock.set(y.at(firstDay, 9))
	defer d.clock.reset()
	if err := y.graduate(ctx); err != nil {
		return "", err
	}
	copied, err := d.Years.Copy(ctx, d.staff["office"], last.name(), years.YearCopy{To: y.name()}, fault.English)
	if err != nil {
		return "", err
	}
	ids := slices.Concat(copied.HonorIDs, copied.ScholarshipIDs)
	for i, one := range slices.Concat(copied.Honors, copied.Scholarships) {
		y.ids[one.Name] = ids[i]
	}
	err = y.play(ctx, 0)
	return fmt.Sprintf("%d, copied from it and under way: %d applications, some ranked by a committee of %d, %d scholarships within their budgets, "+
		"%d thank-you letters, and a plan of %d more awards to look at and apply",
		y.number, len(y.applicants), len(reviewers), y.tally.awards, y.tally.letters, y.tally.planned), err
}

// cohorts are those that have seats: three of undergraduates, and then two of graduates.
func (y *awardYear) cohorts() []accounts.Cohort {
	var cohorts []accounts.Cohort
	for _, one := range intakes[:currentIntakes] {
		cohorts = append(cohorts, one.cohort(y.number))
	}
	return cohorts
}

// graduate ends the studies of the last year's oldest cohorts, in June unless the year began before it.
func (y *awardYear) graduate(ctx context.Context) error {
	exit := min(y.name()+"-06-30", y.at(firstDay-1, 0).Format(time.DateOnly))
	for _, one := range intakes[currentIntakes:] {
		if _, err := y.Accounts.Graduate(ctx, y.staff["office"], accounts.Graduation{Cohort: one.cohort(y.number), ExitTime: scalar.Date(exit)}); err != nil {
			return err
		}
	}
	return nil
}

// readInboxes leaves only this year's messages unread for those who sign in.
func (d *department) readInboxes(ctx context.Context) error {
	readers := append(slices.Collect(maps.Values(d.staff)), d.admin, actorOf(d.students[0]), actorOf(d.students[1]))
	for _, reader := range readers {
		if err := d.Notifications.MarkAllRead(ctx, reader, reader.ID); err != nil {
			return err
		}
	}
	return nil
}

package notifications_test

import (
	"fmt"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/forms"
	"laurel/core/honors"
	"laurel/core/internal/coretest"
	"laurel/core/notifications"
)

func (o *office) apply(who access.Actor, h honors.Honor, form forms.Form) honors.Application {
	return coretest.Must(o.Honors.Apply(o.Ctx, who, who.ID, honors.NewApplication{HonorID: h.ID, Answers: coretest.Answers(form, "申请")}))(o.t)
}

func (o *office) decide(who access.Actor, h honors.Honor, state honors.State, score float64) {
	assert.NoError(o.t, coretest.Err(o.Honors.Decide(o.Ctx, o.Admin, who.ID, h.ID, func(d *honors.Decision) { d.State, d.Score = state, &score })))
}

func (o *office) editHonor(h honors.Honor, change func(*honors.HonorInput)) {
	coretest.Must(o.Honors.UpdateHonor(o.Ctx, o.Admin, h.ID, change))(o.t)
}

func holding(in *honors.HonorInput) { in.HoldResults, in.GroupQuota[0].Quota = true, 1 }

func TestAResultIsToldOnceItCanBeSeenAndWithoutItsScore(t *testing.T) {
	for name, release := range map[string]func(*office, honors.Honor){
		"published": func(o *office, h honors.Honor) { coretest.Must(o.Honors.Publish(o.Ctx, o.Admin, h.ID))(o.t) },
		"no longer held": func(o *office, h honors.Honor) {
			o.editHonor(h, func(in *honors.HonorInput) { in.HoldResults = false })
		},
	} {
		t.Run(name, func(t *testing.T) {
			o := newOffice(t)
			form := o.Form(forms.Apply)
			h, winner, loser, late := o.Honor(form, holding), o.reader(), o.reader(), o.reader()
			for _, student := range []access.Actor{winner, loser, late} {
				o.apply(student, h, form)
			}
			o.decide(winner, h, honors.Applied, 97.25)
			o.decide(loser, h, honors.Applied, 61.75)
			coretest.Must(o.Honors.DecideAll(o.Ctx, o.Admin, h.ID, honors.Sitting{}))(t)
			assert.Len(t, o.deliver(), 3)
			assert.Equal(t, []string{"application_received"}, o.kinds(winner))

			release(o, h)
			release(o, h)
			sent := o.deliver()
			require.Len(t, sent, 2)
			assert.Equal(t, sent[0].Subject, sent[1].Subject, "the outbox does not show who won")
			assert.NotRegexp(t, `97\.|61\.`, sent[0].Text+sent[1].Text)
			assert.Equal(t, []string{"application_received", "honor_won"}, o.kinds(winner))
			assert.Equal(t, []string{"application_received", "honor_not_won"}, o.kinds(loser))

			o.decide(late, h, honors.Fail, 1)
			o.decide(late, h, honors.Fail, 2)
			assert.Equal(t, []string{"application_received", "honor_not_won"}, o.kinds(late))
		})
	}
}

func TestResultsThatAreNotHeldAreToldAsTheyAreDecided(t *testing.T) {
	o := newOffice(t)
	form := o.Form(forms.Apply)
	h, student := o.Honor(form), o.reader()
	o.apply(student, h, form)
	o.decide(student, h, honors.Applied, 90)
	coretest.Must(o.Honors.DecideAll(o.Ctx, o.Admin, h.ID, honors.Sitting{DryRun: true}))(t)
	assert.Len(t, o.inbox(student), 1)
	coretest.Must(o.Honors.DecideAll(o.Ctx, o.Admin, h.ID, honors.Sitting{}))(t)
	assert.Equal(t, []string{"application_received", "honor_won"}, o.kinds(student))
}

func TestAPublicationMissesNoResultThatIsDecidedMeanwhile(t *testing.T) {
	o := newOffice(t)
	form := o.Form(forms.Apply)
	h, students := o.Honor(form, holding), make([]access.Actor, 20)
	for i := range students {
		students[i] = o.reader()
		o.apply(students[i], h, form)
	}
	var steps sync.WaitGroup
	for i, student := range students {
		if steps.Go(func() { o.decide(student, h, honors.Fail, 1) }); i == len(students)/2 {
			steps.Go(func() { assert.NoError(t, coretest.Err(o.Honors.Publish(o.Ctx, o.Admin, h.ID))) })
		}
	}
	steps.Wait()
	for _, student := range students {
		assert.Equal(t, []string{"application_received", "honor_not_won"}, o.kinds(student))
	}
}

func TestReviewersHearOfWhatTheyOwe(t *testing.T) {
	o := newOffice(t)
	form, slow, done, stale, newcomer := o.Form(forms.Apply), o.Staff(), o.Staff(), o.Staff(), o.Staff()
	h := o.Honor(form, func(in *honors.HonorInput) { in.ReviewerIDs = []int64{slow.ID, done.ID, stale.ID} })
	student, decided := o.reader(), o.reader()
	a := o.apply(student, h, form)
	o.apply(decided, h, form)
	o.decide(decided, h, honors.Fail, 1)
	review := func(by access.Actor) {
		coretest.Must(o.Honors.Review(o.Ctx, by, a.ID, honors.ReviewInput{Scores: map[string]float64{"overall": 80}}))(t)
	}
	review(stale)
	coretest.Must(o.Forms.UpdateFill(o.Ctx, student, student.ID, a.FillID, func(in *forms.FillInput) { in.Answers = coretest.Answers(form, "改过的申请") }))(t)
	review(done)
	o.look()
	assert.Empty(t, o.inbox(slow), "the honor is still open")

	for range 2 {
		o.Clock.Advance(day + time.Minute)
		o.look()
	}
	assert.Equal(t, notifications.Reminded{Notified: 2}, o.remind("reviews", false))
	for _, reviewer := range []access.Actor{slow, stale} {
		assert.Equal(t, []string{"reviews_waiting", "reviews_reminder"}, o.kinds(reviewer))
		assert.Contains(t, o.inbox(reviewer)[0].Body, "your review: 1.")
	}
	assert.Empty(t, o.inbox(done))
	coretest.Refused(t, fault.Forbidden, coretest.Err(o.Notifications.Remind(o.Ctx, o.Staff(access.Honor), notifications.Reminder{Kind: "reviews", Year: "2026"})))

	o.Clock.Advance(10 * day)
	o.editHonor(h, func(in *honors.HonorInput) { in.ReviewerIDs = append(in.ReviewerIDs, newcomer.ID) })
	o.look()
	assert.Equal(t, []string{"reviews_waiting"}, o.kinds(newcomer))
	assert.Len(t, o.inbox(slow), 2)
}

func TestADraftsDeadlineIsToldOnceThreeDaysAhead(t *testing.T) {
	o := newOffice(t)
	form := o.Form(forms.Apply)
	h := o.Honor(form, func(in *honors.HonorInput) { in.EndTime = in.EndTime.Add(3 * day) })
	typeDraft := func(who access.Actor) {
		require.NoError(t, o.Forms.KeepDraft(o.Ctx, who, fmt.Sprint("/apply/", h.ID), "5=half"))
	}
	typed, filled, extended, applied, typing, idle := o.reader(), o.reader(), o.reader(), o.reader(), o.reader(), o.reader()
	outsider := o.reader(func(u *accounts.UserInput) { u.Group = "2020" })
	for _, student := range []access.Actor{typed, extended, applied, outsider} {
		typeDraft(student)
	}
	coretest.Must(o.Forms.CreateFill(o.Ctx, filled, filled.ID, forms.NewFill{FormID: form.ID, Answers: forms.Answers{}, Draft: true}))(t)
	coretest.Must(o.Honors.Extend(o.Ctx, o.Admin, h.ID, extended.ID, honors.ExtensionInput{EndTime: h.EndTime.Add(5 * day)}))(t)
	o.apply(applied, h, form)
	warned := func() (ids []int64) {
		o.look()
		for _, student := range []access.Actor{typed, filled, extended, applied, typing, idle, outsider} {
			for _, kind := range o.kinds(student) {
				if kind == "application_deadline" {
					ids = append(ids, student.ID)
				}
			}
		}
		return ids
	}

	assert.Empty(t, warned())
	o.Clock.Advance(day)
	typeDraft(typing)
	assert.Equal(t, []int64{typed.ID, filled.ID}, warned())
	o.Clock.Advance(time.Hour)
	assert.Equal(t, []int64{typed.ID, filled.ID, typing.ID}, warned())
	o.Clock.Advance(5 * day)
	assert.Equal(t, []int64{typed.ID, filled.ID, extended.ID, typing.ID}, warned())
	assert.Contains(t, o.inbox(extended)[0].Body, "2026-10-10 10:00")
}

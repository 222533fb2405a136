package notices_test

import (
	"bytes"
	"path"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/allocation"
	"laurel/core/fault"
	"laurel/core/forms"
	"laurel/core/honors"
	"laurel/core/internal/coretest"
	"laurel/core/listing"
	"laurel/core/notices"
	"laurel/core/scalar"
	"laurel/core/scholarships"
	"laurel/ports"
)

func TestEntriesAreFixedAndHideTheMiddleOfAnID(t *testing.T) {
	o := newOffice(t)
	o.give(o.student("Al", "a1", "无43"))
	n := o.post()
	want := []notices.NoticeEntry{
		{Number: 1, Name: "柳禾", Class: "无41", Award: "国家奖学金", StudentID: "2024****67", Mine: true},
		{Number: 2, Name: "何满", Class: "无42", Award: "国家奖学金", StudentID: "2024****68"},
		{Number: 3, Name: "Al", Class: "无43", Award: "国家奖学金", StudentID: "**"},
	}
	coretest.Must(o.Accounts.UpdateUser(o.Ctx, o.Admin, o.liu.ID, func(u *accounts.UserInput) { u.Name = "柳河" }))(t)
	require.NoError(t, o.Scholarships.Revoke(o.Ctx, o.Admin, o.he.ID, o.fund.ID))
	read := o.read(o.liu, n.ID)
	assert.Equal(t, want, read.Entries)
	assert.Nil(t, read.Changes, "only the office learns what has changed")
	assert.Equal(t, []string{"何满"}, names(coretest.Must(read.Search(listing.Query{Search: "何 满"}))(t).Items))
	assert.Empty(t, coretest.Must(read.Search(listing.Query{Search: "2024"}))(t).Items)
	o.RequireSound()
}

func TestHeldResultsCannotBePosted(t *testing.T) {
	o := newOffice(t)
	form := o.Form(forms.Apply)
	honor := o.Honor(form, func(in *honors.HonorInput) { in.HoldResults = true })
	for _, student := range []access.Actor{o.liu, o.he} {
		coretest.Must(o.Honors.Apply(o.Ctx, student, student.ID, honors.NewApplication{HonorID: honor.ID, Answers: coretest.Answers(form, "陈述")}))(t)
	}
	coretest.Must(o.Honors.Decide(o.Ctx, o.Admin, o.he.ID, honor.ID, func(d *honors.Decision) { d.State = honors.Success }))(t)
	in := o.input()
	in.HonorIDs = []int64{honor.ID}
	coretest.Refused(t, fault.Forbidden, coretest.Err(o.Notices.Post(o.Ctx, o.secretary, in)), "user AND honor")
	coretest.Refused(t, fault.Conflict, coretest.Err(o.Notices.Post(o.Ctx, o.Admin, in)), "学业优秀奖", "Publish")

	coretest.Must(o.Honors.Publish(o.Ctx, o.Admin, honor.ID))(t)
	n := coretest.Must(o.Notices.Post(o.Ctx, o.Admin, in))(t)
	assert.Equal(t, []string{"何满", "柳禾", "何满"}, names(n.Entries))
	assert.Len(t, notices.Groups(n.Entries), 2)
}

func TestABadNoticeIsRefused(t *testing.T) {
	o := newOffice(t)
	post := func(in notices.NoticeInput) error { return coretest.Err(o.Notices.Post(o.Ctx, o.Admin, in)) }
	coretest.Blames(t, fault.Invalid, post(notices.NoticeInput{}), "title", "end_time", "honor_ids")
	in := o.input()
	in.EndTime, in.CorrectsID = scalar.At(o.Clock.Now())-1, 9
	coretest.Blames(t, fault.Invalid, post(in), "end_time", "corrects_id")
	in = o.input()
	in.HonorIDs, in.ScholarshipIDs = []int64{8}, []int64{o.fund.ID, 9}
	coretest.Blames(t, fault.Invalid, post(in), "honor_ids", "scholar_ids")

	_, err := o.Notices.Update(o.Ctx, o.Admin, o.post().ID, func(in *notices.NoticeInput) { in.ScholarshipIDs[0] = 9 })
	coretest.Blames(t, fault.Invalid, err, "scholar_ids")
}

func TestAfterItsEndOnlyTheOfficeReadsANotice(t *testing.T) {
	o := newOffice(t)
	n := o.post(func(in *notices.NoticeInput) { in.Public = true })
	listed := func(reader access.Actor) int64 {
		return coretest.Must(o.Notices.Notices(o.Ctx, reader, listing.Query{}.Where("year", "2026")))(t).Total
	}
	o.Clock.Advance(week)
	assert.True(t, o.read(o.liu, n.ID).Up, "the last second counts")
	assert.EqualValues(t, 1, listed(o.liu))
	assert.Len(t, coretest.Must(o.Notices.ByLink(o.Ctx, path.Base(n.PublicURL)))(t).Entries, 2)

	o.Clock.Advance(time.Second)
	coretest.Refused(t, fault.Forbidden, coretest.Err(o.Notices.Notice(o.Ctx, o.liu, n.ID)), "has ended")
	coretest.Refused(t, fault.Forbidden, coretest.Err(o.Notices.Print(o.Ctx, o.liu, n.ID, "")), "has ended")
	coretest.Refused(t, fault.NotFound, coretest.Err(o.Notices.ByLink(o.Ctx, path.Base(n.PublicURL))))
	coretest.Refused(t, fault.Conflict, coretest.Err(o.Notices.Object(o.Ctx, o.liu, n.ID, notices.ObjectionInput{Text: "迟到"})), "2026-10-08 10:00")
	assert.Zero(t, listed(o.liu))
	assert.EqualValues(t, 1, listed(o.secretary))
	assert.Len(t, o.read(o.secretary, n.ID).Entries, 2)
}

func TestALinkThatIsSwitchedOffStaysVoid(t *testing.T) {
	o := newOffice(t)
	n := o.post()
	setPublic := func(public bool) string {
		return path.Base(coretest.Must(o.Notices.Update(o.Ctx, o.secretary, n.ID, func(in *notices.NoticeInput) { in.Public = public }))(t).PublicURL)
	}
	assert.Empty(t, n.PublicURL)
	coretest.Refused(t, fault.NotFound, coretest.Err(o.Notices.ByLink(o.Ctx, "")))
	first := setPublic(true)
	assert.Equal(t, first, setPublic(true))
	setPublic(false)
	assert.NotEqual(t, first, setPublic(true))
	coretest.Refused(t, fault.NotFound, coretest.Err(o.Notices.ByLink(o.Ctx, first)))
}

func TestEndingEarlyIsRecordedTrulyAndIsNotForThoseOnTheNotice(t *testing.T) {
	o := newOffice(t)
	winner := o.give(o.clerk("江川"))
	n := o.post()
	end := func(in *notices.NoticeInput) { in.EndTime = 1 }
	coretest.Refused(t, fault.Forbidden, coretest.Err(o.Notices.Update(o.Ctx, winner, n.ID, end)), "You are on this notice")
	coretest.Refused(t, fault.Forbidden, o.Notices.Delete(o.Ctx, winner, n.ID), "You are on this notice")

	o.Clock.Advance(time.Hour)
	ended := coretest.Must(o.Notices.Update(o.Ctx, o.secretary, n.ID, end))(t)
	assert.False(t, ended.Up)
	assert.Equal(t, scalar.At(o.Clock.Now())-1, ended.EndTime)
}

func TestTheOfficeIsToldOfChangedAwardsAndPostsACorrection(t *testing.T) {
	o := newOffice(t)
	n := o.post(func(in *notices.NoticeInput) { in.Public = true })
	assert.False(t, n.Outdated)
	require.NoError(t, o.Scholarships.Revoke(o.Ctx, o.Admin, o.he.ID, o.fund.ID))
	o.give(o.student("温夏", "2024011069", "无43"))

	stop := o.StartChores()
	require.Eventually(t, func() bool { return len(o.told(o.secretary, "notice_outdated")) == 1 }, 10*time.Second, 5*time.Millisecond)
	stop()
	changes := o.read(o.secretary, n.ID).Changes
	assert.Equal(t, [][]string{{"温夏"}, {"何满"}}, [][]string{names(changes.Added), names(changes.Removed)})
	assert.True(t, coretest.Must(o.Notices.Notices(o.Ctx, o.secretary, listing.Query{}))(t).Items[0].Outdated)

	correct := func(in *notices.NoticeInput) { in.CorrectsID, in.ScholarshipIDs, in.Public = n.ID, nil, true }
	correction := o.post(correct)
	assert.Equal(t, []string{"柳禾", "温夏"}, names(correction.Entries))
	assert.Equal(t, []bool{false, true}, coretest.Each(correction.Entries, func(e notices.NoticeEntry) bool { return e.Added }))
	assert.Equal(t, []string{"何满"}, names(correction.Removed))
	assert.False(t, o.read(o.secretary, n.ID).Outdated)
	assert.Equal(t, correction.ID, coretest.Must(o.Notices.ByLink(o.Ctx, path.Base(n.PublicURL)))(t).ID, "the link that was passed round shows the correction")
	in := o.input()
	correct(&in)
	coretest.Refused(t, fault.Conflict, coretest.Err(o.Notices.Post(o.Ctx, o.secretary, in)), "already corrected")
	coretest.Refused(t, fault.Conflict, o.Notices.Delete(o.Ctx, o.secretary, n.ID), "correction")
	o.RequireSound()

	require.NoError(t, o.Notices.Delete(o.Ctx, o.secretary, correction.ID))
	assert.True(t, o.read(o.secretary, n.ID).Outdated)
	o.RequireSound()
}

func TestAPlanOnANoticeCannotBeUndone(t *testing.T) {
	o := newOffice(t)
	o.Student(func(u *accounts.UserInput) { u.GPA = new(90.0) })
	coretest.Must(o.Scholarships.UpdateScholarship(o.Ctx, o.Admin, o.fund.ID, func(in *scholarships.ScholarshipInput) { in.Budget = new(int64(300)) }))(t)
	o.post() // before the plan, so it has none of its awards
	plan := coretest.Must(o.Allocation.CreatePlan(o.Ctx, o.Admin, allocation.PlanInput{Year: "2026", RankBy: "gpa"}, fault.English))(t)
	coretest.Must(o.Allocation.Apply(o.Ctx, o.Admin, plan.ID))(t)

	n := o.post()
	coretest.Refused(t, fault.Conflict, o.Allocation.Undo(o.Ctx, o.Admin, plan.ID), "获奖名单公示")
	require.NoError(t, o.Notices.Delete(o.Ctx, o.secretary, n.ID))
	require.NoError(t, o.Allocation.Undo(o.Ctx, o.Admin, plan.ID))
}

func TestTheUsualEndIsFiveWorkingDaysAway(t *testing.T) {
	zone := time.FixedZone("CST", 8*60*60)
	for posted, ends := range map[int]int{1: 8, 2: 9, 3: 9, 4: 9, 5: 12} { // the first is a Thursday
		assert.Equal(t, time.Date(2026, time.October, ends, 23, 59, 59, 0, zone), notices.UsualEnd(time.Date(2026, time.October, posted, 1, 0, 0, 0, zone)).In(zone))
	}
}

func TestCheckFindsADamagedNoticeOrAnswer(t *testing.T) {
	for _, damage := range []struct{ collection, from, to, finding string }{
		{"notices", `"entry_count":2`, `"entry_count":3`, "posted with 3 entries"},
		{"notices", `"entry_count"`, `"public":true,"entry_count"`, "must have a link"},
		{"notices", `"entry_count"`, `"corrected_by_id":7,"entry_count"`, "names 7 as its correction"},
		{"objections", `"state"`, `"entry":3,"state"`, "an entry that it does not have"},
		{"objections", `"dismissed"`, `"open"`, "must have a reply"},
		{"objections", `"state"`, `"named_ids":[1],"state"`, "someone whom it concerns"},
	} {
		t.Run(damage.finding, func(t *testing.T) {
			o := newOffice(t)
			coretest.Must(o.answer(o.Admin, o.object(o.he, o.post().ID, "有误"), notices.ObjectionVerdict{State: notices.Dismissed, Reply: "无误"}))(t)
			doc := coretest.Must(o.Ports.Store.Find(o.Ctx, damage.collection, ports.Query{}))(t)[0]
			body := bytes.Replace(doc.Body, []byte(damage.from), []byte(damage.to), 1)
			require.NoError(t, o.Ports.Store.Commit(o.Ctx, []ports.Write{{Kind: ports.Update, Collection: damage.collection, ID: doc.ID, Expect: doc.Stamp, Body: body}}))
			assert.Contains(t, coretest.Must(notices.Breaches(o.Notices.DB().View(o.Ctx)))(t), damage.finding)
		})
	}
}

func TestCheckFindsAListWithoutItsNotice(t *testing.T) {
	o := newOffice(t)
	o.post()
	doc := coretest.Must(o.Ports.Store.Find(o.Ctx, "notices", ports.Query{}))(t)[0]
	require.NoError(t, o.Ports.Store.Commit(o.Ctx, []ports.Write{{Kind: ports.Delete, Collection: "notices", ID: doc.ID, Expect: doc.Stamp}}))
	assert.Contains(t, coretest.Must(notices.Breaches(o.Notices.DB().View(o.Ctx)))(t), "is missing, and its list")
}

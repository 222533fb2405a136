package notices_test

import (
	"encoding/json"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/core"
	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/files"
	"laurel/core/internal/coretest"
	"laurel/core/internal/records"
	"laurel/core/listing"
	"laurel/core/notices"
	"laurel/core/scholarships"
	"laurel/ports"
)

func (o *office) sees(reader access.Actor, objection notices.Objection) bool {
	o.t.Helper()
	_, err := o.Notices.Objection(o.Ctx, reader, objection.NoticeID, objection.ID)
	listed := coretest.Must(o.Notices.Objections(o.Ctx, reader, objection.NoticeID, listing.Query{Search: objection.Text}))(o.t)
	require.Equal(o.t, err == nil, listed.Total == 1, "the list and the single read must agree")
	return err == nil
}

func TestAnObjectionIsAnsweredAndLeadsToTheAward(t *testing.T) {
	o := newOffice(t)
	n, objector := o.post(), o.student("简舒", "2024011070", "无41")
	raised := o.object(objector, n.ID, "何满上学期有不及格课程。")
	assert.Empty(t, raised.Subjects)
	assert.Len(t, o.told(o.secretary, "objection_raised"), 1)
	assert.Equal(t, 1, o.read(o.secretary, n.ID).OpenObjections)

	coretest.Blames(t, fault.Invalid, coretest.Err(o.answer(o.secretary, raised, notices.ObjectionVerdict{State: notices.Upheld, Entry: 3})), "reply", "entry")
	coretest.Blames(t, fault.Invalid, coretest.Err(o.answer(o.secretary, raised, notices.ObjectionVerdict{State: notices.Open, Reply: "属实"})), "state")
	o.Clock.Advance(2 * week)
	answered := coretest.Must(o.answer(o.secretary, raised, notices.ObjectionVerdict{State: notices.Upheld, Reply: "经查属实"}))(t)
	assert.Equal(t, "简舒 (2024011070)", answered.Objector)
	require.Len(t, answered.Subjects, 1)
	assert.Equal(t, notices.Win{UserID: o.he.ID, ScholarshipID: o.fund.ID}, answered.Subjects[0].Win)
	assert.True(t, answered.Subjects[0].Stands)
	standing := func(reader access.Actor) int {
		return coretest.Must(o.Notices.UpheldAndStanding(o.Ctx, reader, n.ID))(t)
	}
	assert.Equal(t, 1, standing(o.secretary))
	assert.Zero(t, standing(o.clerk("何满")), "the objection has this name")
	assert.Contains(t, o.told(objector, "objection_upheld")[0].Body, "经查属实")
	assert.Equal(t, "经查属实", coretest.Must(o.Notices.Objection(o.Ctx, objector, n.ID, raised.ID))(t).Reply)

	require.NoError(t, o.Scholarships.Revoke(o.Ctx, o.Admin, o.he.ID, o.fund.ID))
	assert.False(t, coretest.Must(o.Notices.Objection(o.Ctx, o.secretary, n.ID, raised.ID))(t).Subjects[0].Stands)
	assert.Zero(t, standing(o.secretary))
	assert.Len(t, o.told(o.he, "scholarship_withdrawn"), 1)
	coretest.Refused(t, fault.Conflict, coretest.Err(o.Notices.Withdraw(o.Ctx, objector, n.ID, raised.ID)), "answered")
	coretest.Refused(t, fault.Conflict, o.Notices.Delete(o.Ctx, o.secretary, n.ID), "objection")
	o.RequireSound()
}

func TestNobodyWhomAnObjectionConcernsSeesIt(t *testing.T) {
	o := newOffice(t)
	winner, li, objector := o.give(o.clerk("江川")), o.clerk("Li Na"), o.Student()
	liID := coretest.Must(o.Accounts.User(o.Ctx, li, li.ID))(t).StudentID
	n := o.post()
	for text, hiddenFrom := range map[string]access.Actor{
		"The list is final?": {}, "王 秘书改了分数": o.secretary, "是NA LI改的": li, "工号" + liID + "的老师": li,
	} {
		raised := o.object(objector, n.ID, text)
		assert.True(t, o.sees(objector, raised))
		for _, outsider := range []access.Actor{winner, o.liu, o.Staff(access.User, access.Honor)} {
			assert.False(t, o.sees(outsider, raised), text)
		}
		for _, clerk := range []access.Actor{o.secretary, li} {
			assert.Equal(t, clerk.ID != hiddenFrom.ID, o.sees(clerk, raised), text)
		}
	}
	assert.Empty(t, o.told(winner, "objection_raised"))
	assert.Zero(t, o.read(winner, n.ID).OpenObjections)
	assert.Len(t, o.told(li, "objection_raised"), 2)
	assert.Equal(t, 2, o.read(li, n.ID).OpenObjections)

	raised := o.object(objector, n.ID, "王秘书与新同事有私心")
	coretest.Must(o.Accounts.UpdateUser(o.Ctx, o.secretary, o.secretary.ID, func(u *accounts.UserInput) { u.Name = "无名氏" }))(t)
	assert.False(t, o.sees(o.secretary, raised), "another name does not help")
	assert.False(t, o.sees(o.clerk("新同事"), raised), "nor does joining the office later")
	dismiss := notices.ObjectionVerdict{State: notices.Dismissed, Reply: "不实"}
	coretest.Refused(t, fault.NotFound, coretest.Err(o.answer(o.secretary, raised, dismiss)))
	coretest.Refused(t, fault.Forbidden, coretest.Err(o.answer(li, o.object(li, n.ID, "有误"), dismiss)), "their own")

	require.NoError(t, o.Scholarships.Revoke(o.Ctx, o.Admin, winner.ID, o.fund.ID))
	correction := o.post(func(in *notices.NoticeInput) { in.CorrectsID = n.ID })
	assert.False(t, o.sees(winner, o.object(objector, correction.ID, "处理太轻")), "a correction names whom it takes off")
}

func TestTheObjectorLearnsThatNobodyCanReadIt(t *testing.T) {
	o := newOffice(t)
	n := o.post()
	assert.False(t, o.object(o.he, n.ID, "王秘书有私心").Unattended)
	assert.True(t, o.object(o.he, n.ID, "王秘书和 admin 都有私心").Unattended)
}

func TestAnObjectionLeavesNoTraceForAnAdminOnTheNotice(t *testing.T) {
	o := newOffice(t, func(p *core.Ports, _ *core.Options) { p.Mailer = struct{ ports.Mailer }{} })
	coretest.Must(o.Accounts.UpdateUser(o.Ctx, o.Admin, o.Admin.ID, func(u *accounts.UserInput) { u.Type, u.Group = accounts.Undergraduate, "2024" }))(t)
	o.give(o.Admin)
	n, objector := o.post(), o.student("简舒", "2024011070", "无41")
	traces := func() string {
		refusal := o.Accounts.DeleteUser(o.Ctx, o.Admin, objector.ID)
		require.Error(t, refusal)
		return string(coretest.Must(json.Marshal([]any{
			coretest.Must(o.Audit.List(o.Ctx, o.Admin, listing.Query{}))(t),
			coretest.Must(o.Notifications.Outbox(o.Ctx, o.Admin, fault.English, listing.Query{}))(t),
			coretest.Must(o.Files.List(o.Ctx, o.Admin, objector.ID, listing.Query{}))(t),
			o.read(o.Admin, n.ID), strings.Contains(refusal.Error(), "objection"),
		}))(t))
	}
	upload := func(name string) files.File {
		return coretest.Must(o.Files.Upload(o.Ctx, objector, objector.ID, name, strings.NewReader("内容")))(t)
	}
	upload("成绩单.txt")
	before := traces()

	proof := upload("证据.txt")
	raised := o.object(objector, n.ID, "名单有误", proof.ID)
	coretest.Must(o.answer(o.secretary, raised, notices.ObjectionVerdict{State: notices.Dismissed, Reply: "无误"}))(t)
	assert.Equal(t, before, traces())
	mail := coretest.Must(o.Ports.Store.Find(o.Ctx, "mail", ports.Query{Where: []ports.Condition{ports.Equal("user_id", objector.ID)}}))(t)
	require.Len(t, mail, 1, "the reply is mailed all the same")
	coretest.Refused(t, fault.NotFound, coretest.Err(o.Notifications.Mail(o.Ctx, o.Admin, mail[0].ID, fault.English)))
	coretest.Refused(t, fault.Forbidden, coretest.Err(o.Files.Describe(o.Ctx, o.Admin, files.AnyOwner, proof.ID)))
	coretest.Refused(t, fault.NotFound, o.Files.Delete(o.Ctx, o.Admin, objector.ID, proof.ID))
	assert.Equal(t, proof, coretest.Must(o.Files.Describe(o.Ctx, o.secretary, files.AnyOwner, proof.ID))(t))
	assert.EqualValues(t, 2, coretest.Must(o.Files.List(o.Ctx, objector, objector.ID, listing.Query{}))(t).Total)

	assert.False(t, o.sees(o.secretary, o.object(objector, n.ID, "见附件", upload("王秘书的聊天记录.txt").ID)), "a file's name counts too")
	o.RequireSound()
}

func TestBadAndTooManyObjectionsAreRefused(t *testing.T) {
	o := newOffice(t)
	n := o.post()
	others := coretest.Must(o.Files.Upload(o.Ctx, o.liu, o.liu.ID, "a.txt", strings.NewReader("a")))(t)
	_, err := o.Notices.Object(o.Ctx, o.he, n.ID, notices.ObjectionInput{Text: " ", FileIDs: []int64{others.ID}, Entry: -1})
	coretest.Blames(t, fault.Invalid, err, "text", "file_ids", "entry")

	for _, err := range coretest.Together(14, func(int) error {
		return coretest.Err(o.Notices.Object(o.Ctx, o.he, n.ID, notices.ObjectionInput{Text: "有误"}))
	}) {
		if err != nil {
			coretest.Refused(t, fault.Conflict, err, "at most 10")
		}
	}
	assert.Equal(t, 10, o.read(o.secretary, n.ID).OpenObjections)
}

func (o *office) blockedIn(tx *records.Tx) map[int64]notices.Obstacle {
	awards := coretest.Must(scholarships.YearAwards(tx, "2026"))(o.t)
	blocked, byUser := coretest.Must(notices.Blocked(tx, awards))(o.t), map[int64]notices.Obstacle{}
	for _, a := range awards {
		if blocked[a.ID] != "" {
			byUser[a.UserID] = blocked[a.ID]
		}
	}
	return byUser
}

func TestNoticesAndOpenObjectionsBlockPayment(t *testing.T) {
	o := newOffice(t)
	blocked := func() map[int64]notices.Obstacle { return o.blockedIn(o.Notices.DB().View(o.Ctx)) }
	assert.Empty(t, blocked())
	n, objector := o.post(), o.Student()
	first, second := o.object(objector, n.ID, "有误"), o.object(objector, n.ID, "也有误")
	assert.Equal(t, map[int64]notices.Obstacle{o.liu.ID: notices.OpenNotice, o.he.ID: notices.OpenNotice}, blocked())

	o.Clock.Advance(week + time.Second)
	coretest.Must(o.answer(o.secretary, first, notices.ObjectionVerdict{State: notices.Open, Entry: 2}))(t)
	assert.Equal(t, map[int64]notices.Obstacle{o.liu.ID: notices.OpenObjection, o.he.ID: notices.OpenObjection}, blocked())
	coretest.Must(o.Notices.Withdraw(o.Ctx, objector, n.ID, second.ID))(t)
	assert.Equal(t, map[int64]notices.Obstacle{o.he.ID: notices.OpenObjection}, blocked())
	coretest.Must(o.answer(o.secretary, first, notices.ObjectionVerdict{State: notices.Dismissed, Reply: "无误"}))(t)
	assert.Empty(t, blocked())
}

func TestACorrectedNoticeBlocksPaymentOnlyUntilItsCorrectionEnds(t *testing.T) {
	o := newOffice(t)
	blocked := func() map[int64]notices.Obstacle { return o.blockedIn(o.Notices.DB().View(o.Ctx)) }
	last, objector := o.post(), o.Student()
	raised := o.object(objector, last.ID, "有误")
	for range 2 {
		last = o.post(func(in *notices.NoticeInput) { in.CorrectsID = last.ID })
	}
	assert.Equal(t, notices.OpenNotice, blocked()[o.he.ID])

	coretest.Must(o.Notices.Update(o.Ctx, o.secretary, last.ID, func(in *notices.NoticeInput) { in.EndTime = 1 }))(t)
	assert.Equal(t, notices.OpenObjection, blocked()[o.he.ID])
	coretest.Must(o.Notices.Withdraw(o.Ctx, objector, raised.NoticeID, raised.ID))(t)
	assert.Empty(t, blocked())
}

func TestAStepThatPaysRunsAgainIfANoticeOrObjectionCameBetween(t *testing.T) {
	o := newOffice(t)
	attempts := func(between func()) (blocked []int) {
		require.NoError(t, o.Notices.DB().Run(o.Ctx, o.Admin, func(tx *records.Tx) error {
			if blocked = append(blocked, len(o.blockedIn(tx))); len(blocked) == 1 {
				between()
			}
			return nil
		}))
		return blocked
	}
	var n notices.Notice
	assert.Equal(t, []int{0, 2}, attempts(func() { n = o.post() }))

	o.Clock.Advance(week + time.Second)
	assert.Equal(t, []int{0, 2}, attempts(func() { // one that began in the notice's last second
		o.Clock.Advance(-time.Second)
		o.object(o.Student(), n.ID, "有误")
		o.Clock.Advance(time.Second)
	}))
}

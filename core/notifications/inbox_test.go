package notifications_test

import (
	"context"
	"errors"
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/core"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/internal/coretest"
	"laurel/core/internal/events"
	"laurel/core/listing"
	"laurel/core/notifications"
	"laurel/core/organizations"
	"laurel/core/projects"
	"laurel/core/request"
	"laurel/core/scholarships"
)

func TestAnEventStandsOrFallsWithItsCommit(t *testing.T) {
	o := newOffice(t)
	student, fund := o.reader(), o.Scholarship(o.thanks)
	cancelled := request.With(o.Ctx, request.Terms{Check: func(context.Context) error { return errors.New("cancelled") }})
	require.Error(t, coretest.Err(o.Scholarships.Allocate(cancelled, o.Admin, student.ID, scholarships.Allocation{ScholarshipID: fund.ID})))
	assert.Empty(t, o.inbox(student))
	assert.Empty(t, o.outbox())

	for range 2 {
		once := &request.Once{Key: "key", Fingerprint: func() string { return "same" }}
		o.allocate(request.With(o.Ctx, request.Terms{Once: once}), fund, student)
	}
	assert.Equal(t, []string{"scholarship_won"}, o.kinds(student))
	assert.Len(t, o.outbox(), 1)
	o.RequireSound()
}

func TestAnInboxIsItsOwnersAndWorksWithoutMail(t *testing.T) {
	o := newOffice(t, func(p *core.Ports, _ *core.Options) { p.Mailer = nil })
	student, other := o.reader(), o.reader()
	o.award(student)
	fund := o.award(student)
	assert.Empty(t, o.outbox())
	newest := o.inbox(student)[0]
	assert.Equal(t, fmt.Sprint("/results/scholarships/", fund.ID), newest.Link)
	assert.Equal(t, "您获得了国家奖学金", coretest.Must(o.Notifications.Notification(o.Ctx, student, student.ID, newest.ID, fault.Chinese))(t).Subject)

	read := func(r *notifications.Reading) { r.Read = true }
	coretest.Refused(t, fault.NotFound, coretest.Err(o.Notifications.Mark(o.Ctx, other, other.ID, newest.ID, fault.English, read)))
	coretest.Refused(t, fault.Forbidden, coretest.Err(o.Notifications.Notifications(o.Ctx, o.Admin, student.ID, fault.English, listing.Query{})))
	assert.EqualValues(t, 2, coretest.Must(o.Notifications.Unread(o.Ctx, student))(t))
	assert.True(t, coretest.Must(o.Notifications.Mark(o.Ctx, student, student.ID, newest.ID, fault.English, read))(t).Read)
	assert.EqualValues(t, 1, coretest.Must(o.Notifications.Unread(o.Ctx, student))(t))
	require.NoError(t, o.Notifications.MarkAllRead(o.Ctx, student, student.ID))
	assert.Zero(t, coretest.Must(o.Notifications.Unread(o.Ctx, student))(t))
}

func TestNotificationsAndSentMailExpire(t *testing.T) {
	o := newOffice(t)
	student := o.reader()
	o.award(student)
	o.deliverOne()
	o.Clock.Advance(401 * 24 * time.Hour)
	ctx, stop := context.WithCancel(o.Ctx)
	stopped := make(chan struct{})
	go func() { o.RunChores(ctx); close(stopped) }()
	defer func() { stop(); <-stopped }()
	require.Eventually(t, func() bool { return len(o.inbox(student))+len(o.outbox()) == 0 }, time.Minute, 10*time.Millisecond)
}

func TestABulkActionMakesOneMessageForEachPerson(t *testing.T) {
	o := newOffice(t)
	many, one := o.reader(), o.reader()
	bulk := events.InBulk(o.Ctx)
	for _, name := range []string{"甲奖", "乙奖", "丙奖"} {
		fund := o.Scholarship(o.thanks, func(in *scholarships.ScholarshipInput) { in.Name = name })
		if o.allocate(bulk, fund, many); name == "乙奖" {
			o.allocate(bulk, fund, one)
		}
		assert.Empty(t, o.deliver(), "mail waits for the next step")
	}
	require.Len(t, o.inbox(many), 1)
	assert.Equal(t, "You have been awarded 甲奖, and 2 more", o.inbox(many)[0].Subject)
	assert.Equal(t, "/results", o.inbox(many)[0].Link)

	o.Clock.Advance(time.Minute)
	sent := o.deliver()
	require.Len(t, sent, 2)
	assert.Regexp(t, "(?s)甲奖.*乙奖.*丙奖", sent[0].Text)
	assert.NotContains(t, sent[1].Text, "甲奖")

	o.allocate(bulk, o.Scholarship(o.thanks), many)
	assert.Len(t, o.inbox(many), 2, "a message that has gone is not added to")
}

func TestMailIsInItsReadersLanguageAndKeepsNamesAsText(t *testing.T) {
	o := newOffice(t)
	fund := o.Scholarship(o.thanks, func(in *scholarships.ScholarshipInput) { in.Name = `<b>{id}</b> %s` })
	for language, subject := range map[fault.Language]string{
		fault.English: "You have been awarded <b>{id}</b> %s",
		fault.Chinese: "您获得了<b>{id}</b> %s",
		"":            "您获得了<b>{id}</b> %s / You have been awarded <b>{id}</b> %s",
	} {
		o.allocate(o.Ctx, fund, o.reader(func(u *accounts.UserInput) { u.Language = language }))
		sent := o.deliverOne()
		assert.Equal(t, subject, sent.Subject)
		assert.Equal(t, subject, o.outbox()[0].Subject)
		assert.Contains(t, sent.Text, fmt.Sprintf("\n%s/results/scholarships/%d\n", site, fund.ID))
		assert.Contains(t, sent.HTML, fmt.Sprintf(`href="%s/results/scholarships/%d"`, site, fund.ID))
		assert.Contains(t, sent.HTML, "&lt;b&gt;{id}")
		assert.NotContains(t, sent.HTML, "<b>")
	}
	coretest.Refused(t, fault.Invalid, coretest.Err(o.Accounts.UpdateUser(o.Ctx, o.Admin, o.Admin.ID, func(u *accounts.UserInput) { u.Language = "fr" })), "language", "zh-CN")
}

func TestAWinnerHearsEachVerdictOnTheirLetterOnce(t *testing.T) {
	o := newOffice(t)
	student := o.reader()
	fund := o.award(student)
	coretest.Must(o.Scholarships.SubmitLetter(o.Ctx, student, student.ID, fund.ID, scholarships.NewLetter{Answers: coretest.Answers(o.thanks, "谢谢")}))(t)
	for _, review := range []scholarships.Review{{State: "returned", Comment: "请写长一些"}, {State: "accepted"}, {State: "accepted"}} {
		coretest.Must(o.Scholarships.ReviewLetter(o.Ctx, o.Admin, student.ID, fund.ID, review))(t)
	}
	assert.Equal(t, []string{"scholarship_won", "letter_returned", "letter_accepted"}, o.kinds(student))
	assert.Contains(t, o.inbox(student)[1].Body, "请写长一些")
}

func TestPeopleHearThatOthersHaveAddedThem(t *testing.T) {
	o := newOffice(t)
	leader, member, heir := o.reader(), o.reader(), o.reader()
	team := coretest.Must(o.Projects.CreateTeam(o.Ctx, o.Admin, projects.TeamInput{Title: "天线组", Leader: leader.ID}))(t)
	coretest.Must(o.Projects.AddMember(o.Ctx, leader, team.ID, projects.NewMember{PersonID: member.ID}))(t)
	coretest.Must(o.Projects.AddMember(o.Ctx, o.Admin, team.ID, projects.NewMember{PersonID: o.Admin.ID}))(t)
	coretest.Must(o.Projects.UpdateTeam(o.Ctx, o.Admin, team.ID, func(in *projects.TeamInput) { in.Leader = heir.ID }))(t)
	club := coretest.Must(o.Organizations.Create(o.Ctx, leader, organizations.OrganizationInput{Name: "无线电社"}))(t)
	coretest.Must(o.Organizations.AddMember(o.Ctx, leader, club.ID, organizations.NewMembership{Email: o.user(member).Email}))(t)

	assert.Equal(t, []string{"team_joined"}, o.kinds(leader))
	assert.Equal(t, []string{"team_joined"}, o.kinds(heir))
	assert.Equal(t, []string{"team_joined", "organization_joined"}, o.kinds(member))
	assert.Empty(t, o.kinds(o.Admin))
}

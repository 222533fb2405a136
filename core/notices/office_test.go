package notices_test

import (
	"testing"
	"time"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/forms"
	"laurel/core/internal/coretest"
	"laurel/core/listing"
	"laurel/core/notices"
	"laurel/core/notifications"
	"laurel/core/scalar"
	"laurel/core/scholarships"
)

const week = 7 * 24 * time.Hour

// office is a department with a secretary, and a scholarship that has two winners.
type office struct {
	*coretest.Department
	t                  *testing.T
	secretary, liu, he access.Actor
	fund               scholarships.Scholarship
}

func newOffice(t *testing.T, options ...coretest.Option) *office {
	t.Parallel()
	o := &office{Department: coretest.New(t, options...), t: t}
	o.secretary = o.clerk("王秘书")
	o.fund = o.Scholarship(o.Form(forms.Thanks), func(in *scholarships.ScholarshipInput) { in.Amount = 100 })
	o.he, o.liu = o.give(o.student("何满", "2024011068", "无42")), o.give(o.student("柳禾", "2024011067", "无41"))
	return o
}

func (o *office) student(name, id, class string) access.Actor {
	return o.Student(func(u *accounts.UserInput) {
		u.Name, u.StudentID, u.Class, u.Email = name, id, class, id+"@example.edu"
	})
}

func (o *office) clerk(name string) access.Actor {
	return o.Student(func(u *accounts.UserInput) {
		u.Name, u.Permissions = name, []access.Permission{access.Login, access.User, access.Scholarship, access.Form}
	})
}

func (o *office) give(winner access.Actor) access.Actor {
	coretest.Must(o.Scholarships.Allocate(o.Ctx, o.Admin, winner.ID, scholarships.Allocation{ScholarshipID: o.fund.ID}))(o.t)
	return winner
}

func (o *office) input() notices.NoticeInput {
	return notices.NoticeInput{Title: "获奖名单公示", ScholarshipIDs: []int64{o.fund.ID}, EndTime: scalar.At(o.Clock.Now().Add(week))}
}

func (o *office) post(changes ...func(*notices.NoticeInput)) notices.Notice {
	o.t.Helper()
	in := o.input()
	for _, change := range changes {
		change(&in)
	}
	return coretest.Must(o.Notices.Post(o.Ctx, o.secretary, in))(o.t)
}

func (o *office) read(reader access.Actor, id int64) notices.Notice {
	o.t.Helper()
	return coretest.Must(o.Notices.Notice(o.Ctx, reader, id))(o.t)
}

func (o *office) object(objector access.Actor, noticeID int64, text string, fileIDs ...int64) notices.Objection {
	o.t.Helper()
	return coretest.Must(o.Notices.Object(o.Ctx, objector, noticeID, notices.ObjectionInput{Text: text, FileIDs: fileIDs}))(o.t)
}

func (o *office) answer(by access.Actor, to notices.Objection, verdict notices.ObjectionVerdict) (notices.Objection, error) {
	return o.Notices.Answer(o.Ctx, by, to.NoticeID, to.ID, func(v *notices.ObjectionVerdict) { *v = verdict })
}

func (o *office) told(user access.Actor, kind string) []notifications.Notification {
	return coretest.Must(o.Notifications.Notifications(o.Ctx, user, user.ID, fault.English, listing.Query{}.Where("kind", kind)))(o.t).Items
}

func names(entries []notices.NoticeEntry) []string {
	return coretest.Each(entries, func(e notices.NoticeEntry) string { return e.Name })
}

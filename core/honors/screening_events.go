package honors

import (
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/internal/events"
	"laurel/core/internal/records"
	"laurel/ports"
)

// What students and screeners are told of screening.
var (
	applicationReturned = events.Define(events.Kind{
		Code: "application_returned", Link: "/results/honors/{id}",
		Subject: fault.Text{EN: "Please mend your application for {name}", ZH: "请修改您的{name}申请"},
		Body:    fault.Text{EN: "Your application for {name} is returned. You can mend it until {time}.", ZH: "您的{name}申请被退回，请在 {time} 前修改并重新提交。"},
	})
	applicationRejected = events.Define(events.Kind{
		Code: "application_rejected", Link: "/results/honors/{id}",
		Subject: fault.Text{EN: "Your application for {name} has been screened", ZH: "您的{name}申请已有初审结果"},
		Body:    fault.Text{EN: "Your application for {name} has not passed screening.", ZH: "您的{name}申请未通过初审。"},
	})
	applicationReinstated = events.Define(events.Kind{
		Code: "application_reinstated", Link: "/results/honors/{id}",
		Subject: fault.Text{EN: "Your application for {name} has been screened", ZH: "您的{name}申请已有初审结果"},
		Body:    fault.Text{EN: "Your application for {name} has now passed screening. You need do nothing more.", ZH: "您的{name}申请现已通过初审，无需再做修改。"},
	})
	mendingDue = events.Define(events.Kind{
		Code: "mending_deadline", Link: "/results/honors/{id}",
		Subject: fault.Text{EN: "Your application for {name} is still to be mended", ZH: "您的{name}申请尚未修改"},
		Body:    fault.Text{EN: "Your application for {name} was returned, and the time to mend it ends at {time}.", ZH: "您的{name}申请已被退回，修改期限将于 {time} 截止。"},
	})
	applicationMended = events.Define(events.Kind{
		Code: "application_mended", Link: "/screening/students/{id}",
		Subject: fault.Text{EN: "An application for {name} is mended", ZH: "一份{name}申请已修改"},
		Body:    fault.Text{EN: "A returned application for {name} is mended, and waits for you.", ZH: "一份被退回的{name}申请已修改，等待您再次初审。"},
	})
)

// tellVerdict is for a verdict that is about to be stored. A pass is news only to
// a student who was told otherwise before.
func tellVerdict(tx *records.Tx, a application, h Honor, given Verdict) {
	facts := events.Facts{ID: h.ID, Name: h.Name, Time: given.Until, Comment: given.Comment}
	switch {
	case given.State == a.Screened && given.Comment == a.Verdict.Comment && given.Until == a.Verdict.Until:
	case given.State == Returned:
		tx.Tell(a.UserID, applicationReturned, facts)
	case given.State == Rejected:
		tx.Tell(a.UserID, applicationRejected, facts)
	case a.isTurnedBack():
		tx.Tell(a.UserID, applicationReinstated, events.Facts{ID: h.ID, Name: h.Name})
	}
}

// tellMended tells whoever returned an application or, if the student is no longer
// within their scope, the counselors of the student's class.
func (s *Service) tellMended(tx *records.Tx, a application, h Honor) error {
	student, err := s.accounts.Load(tx, a.UserID)
	if err != nil {
		return err
	}
	screeners, err := s.accounts.LoadMany(tx, []int64{a.ScreenedBy})
	readers := []int64{a.ScreenedBy}
	if err == nil && !s.env.Guard.Scope(screeners[a.ScreenedBy].Actor(), ScreenApplications).Includes(student.ID, student.Class) {
		readers, err = accounts.Matching(tx, ports.Has("counsels", student.Class))
	}
	for _, id := range readers {
		tx.Tell(id, applicationMended, events.Facts{ID: a.UserID, Name: h.Name})
	}
	return err
}

// mendingsDue warns on the last day, unless that is the day of the return itself.
func mendingsDue(tx *records.Tx) ([]events.Event, error) {
	current, err := whereCurrent(tx, true)
	if err != nil {
		return nil, err
	}
	// Those that were never mended stay returned for good.
	honorIDs, err := honorIDsWhere(tx, current)
	if err != nil {
		return nil, err
	}
	returned, err := applications.All(tx, ports.In("honor_id", honorIDs), ports.Equal("screening_state", string(Returned)))
	if err != nil {
		return nil, err
	}
	sought, err := honors.ByID(tx, records.IDs(returned, func(a application) int64 { return a.HonorID }))
	var due []events.Event
	for _, a := range returned {
		h, lastDay := sought[a.HonorID], a.Verdict.Until.Add(-records.Day)
		if a.isMendable(tx.Now) && a.seenState(h) == Applied && a.Verdict.GivenAt < lastDay && lastDay <= tx.Now {
			due = append(due, events.Event{UserID: a.UserID, Kind: mendingDue, Facts: events.Facts{ID: h.ID, Name: h.Name, Time: a.Verdict.Until}})
		}
	}
	return due, err
}

package honors

import (
	"fmt"
	"slices"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/forms"
	"laurel/core/internal/events"
	"laurel/core/internal/module"
	"laurel/core/internal/records"
	"laurel/ports"
)

// What applicants and reviewers are told.
var (
	received = events.Define(events.Kind{
		Code: "application_received", Link: "/results/honors/{id}",
		Subject: fault.Text{EN: "Your application for {name} is received", ZH: "已收到您的{name}申请"},
		Body:    fault.Text{EN: "Your application for {name} is handed in. You can change it until {time}.", ZH: "您的{name}申请已提交，{time} 之前仍可修改。"},
	})
	resultSubject = fault.Text{EN: "Your result for {name}", ZH: "{name}评审结果"}
	results       = map[State]*events.Kind{
		Success: events.Define(events.Kind{
			Code: "honor_won", Link: "/results/honors/{id}", Subject: resultSubject,
			Body: fault.Text{EN: "Congratulations: you have been awarded {name}.", ZH: "祝贺您获得{name}！"},
		}),
		Fail: events.Define(events.Kind{
			Code: "honor_not_won", Link: "/results/honors/{id}", Subject: resultSubject,
			Body: fault.Text{EN: "You have not been awarded {name} this time. Thank you for applying.", ZH: "很遗憾，您本次未获得{name}。感谢您的申请。"},
		}),
	}
	draftDue = events.Define(events.Kind{
		Code: "application_deadline", Link: "/apply/{id}",
		Subject: fault.Text{EN: "Applications for {name} close soon", ZH: "{name}申请即将截止"},
		Body:    fault.Text{EN: "Your application for {name} is still a draft. Hand it in by {time}.", ZH: "您的{name}申请仍是草稿，请在 {time} 之前提交。"},
	})
	reviewsBody = fault.Text{EN: "Applications for {name} that wait for your review: {count}.", ZH: "{name}有 {count} 份申请等待您评审。"}
	reviewsOpen = events.Define(events.Kind{
		Code: "reviews_waiting", Link: "/reviews/{id}", Body: reviewsBody,
		Subject: fault.Text{EN: "Reviews are waiting for you in {name}", ZH: "{name}有申请等待您评审"},
	})
	reviewsLate = events.Define(events.Kind{
		Code: "reviews_reminder", Link: "/reviews/{id}", Body: reviewsBody,
		Subject: fault.Text{EN: "Reminder: your reviews for {name}", ZH: "提醒：请完成{name}的评审"},
	})
)

func (h Honor) facts() events.Facts { return events.Facts{ID: h.ID, Name: h.Name, Time: h.Deadline()} }

// setState tells the applicant of a new result, unless results are held.
func (a *application) setState(tx *records.Tx, h Honor, state State) error {
	if a.State == state {
		return nil
	}
	if a.State = state; !h.Held() {
		a.tellResult(tx, h)
	}
	// Held, so that a publication at the same moment cannot pass this result by.
	_, err := honors.Hold(tx, h.ID)
	return err
}

func (a application) tellResult(tx *records.Tx, h Honor) {
	if kind := results[a.State]; kind != nil {
		tx.Tell(a.UserID, kind, h.facts())
	}
}

// tellResults is for a step that ends the holding of an honor's results.
func tellResults(tx *records.Tx, h Honor) error {
	return applications.Each(tx, func(a application) error {
		a.tellResult(tx, h)
		return nil
	}, ports.Equal("honor_id", h.ID))
}

// tellOfChange is for a step that edits an honor.
func tellOfChange(tx *records.Tx, h, before Honor) error {
	if before.Held() && !h.Held() {
		if err := tellResults(tx, h); err != nil {
			return err
		}
	}
	// Until then, reviewsBegun finds a new reviewer as it does the others.
	if tx.Now <= h.EndTime.Add(module.Warning) {
		return nil
	}
	added := slices.DeleteFunc(slices.Clone(h.ReviewerIDs), func(id int64) bool { return slices.Contains(before.ReviewerIDs, id) })
	waiting, err := reviewsWaiting(tx, h, added, reviewsOpen)
	for _, e := range waiting {
		tx.Tell(e.UserID, e.Kind, e.Facts)
	}
	return err
}

// reviewsWaiting returns an event for each of the reviewers who owes a review of
// an undecided application. A stale review is owed again.
func reviewsWaiting(tx *records.Tx, h Honor, reviewerIDs []int64, kind *events.Kind) ([]events.Event, error) {
	if len(reviewerIDs) == 0 {
		return nil, nil
	}
	all, err := applications.All(tx, ports.Equal("honor_id", h.ID))
	competing := h.rivalsAmong(all)
	undecided := slices.DeleteFunc(all, func(a application) bool { return a.State != Applied })
	var waiting []events.Event
	for _, id := range reviewerIDs {
		if w := workloadOf(h, undecided, competing, id); w.Reviewed < w.Total {
			facts := events.Facts{ID: h.ID, Name: h.Name, Time: h.EndTime, Count: int64(w.Total - w.Reviewed)}
			waiting = append(waiting, events.Event{UserID: id, Kind: kind, Facts: facts})
		}
	}
	return waiting, err
}

// eventsOf gathers what find returns for each of some honors.
func eventsOf(tx *records.Tx, find func(Honor) ([]events.Event, error), which ...ports.Condition) (found []events.Event, err error) {
	picked, err := honors.All(tx, which...)
	for i := 0; i < len(picked) && err == nil; i++ {
		var more []events.Event
		more, err = find(picked[i])
		found = append(found, more...)
	}
	return found, err
}

// reviewsOwed is the reminder for reviewers.
func (s *Service) reviewsOwed(tx *records.Tx, actor access.Actor, year string) ([]events.Event, error) {
	if err := s.env.Guard.Require(actor, ExamineApplications); err != nil {
		return nil, err
	}
	return eventsOf(tx, func(h Honor) ([]events.Event, error) { return reviewsWaiting(tx, h, h.allReviewerIDs(), reviewsLate) },
		ports.Equal("year", year))
}

// reviewsBegun tells reviewers when an honor has closed, rather than of each application.
func reviewsBegun(tx *records.Tx) ([]events.Event, error) {
	return eventsOf(tx, func(h Honor) ([]events.Event, error) { return reviewsWaiting(tx, h, h.allReviewerIDs(), reviewsOpen) },
		ports.AtMost("end_time", int64(tx.Now)-1), ports.AtLeast("end_time", int64(tx.Now.Add(-module.Warning))))
}

// draftsDue warns those who have left a draft of their own deadline, which may be an extension.
func (s *Service) draftsDue(tx *records.Tx) ([]events.Event, error) {
	from, to := int64(tx.Now), int64(tx.Now.Add(module.Warning))
	extended, err := extensions.All(tx, ports.AtLeast("end_time", from), ports.AtMost("end_time", to))
	if err != nil {
		return nil, err
	}
	closing := ports.AnyOf(ports.AtLeast("end_time", from), ports.In("id", records.IDs(extended, func(e Extension) int64 { return e.HonorID })))
	return eventsOf(tx, func(h Honor) ([]events.Event, error) { return s.draftsDueFor(tx, h) }, closing, ports.AtMost("end_time", to))
}

func (s *Service) draftsDueFor(tx *records.Tx, h Honor) ([]events.Event, error) {
	userIDs, err := forms.Unfinished(tx, h.FormID, fmt.Sprint("/apply/", h.ID), fmt.Sprint("/apply/forms/", h.FormID))
	if err != nil || len(userIDs) == 0 {
		return nil, err
	}
	students, err := s.accounts.LoadMany(tx, userIDs)
	if err != nil {
		return nil, err
	}
	theirs := []ports.Condition{ports.Equal("honor_id", h.ID), ports.In("user_id", userIDs)}
	err = applications.Each(tx, func(a application) error { delete(students, a.UserID); return nil }, theirs...)
	if err != nil {
		return nil, err
	}
	entry, err := s.entryCheckFor(tx, h)
	if err != nil {
		return nil, err
	}
	extended, err := extensions.All(tx, theirs...)
	var due []events.Event
	for id, student := range students {
		own := h
		if i := slices.IndexFunc(extended, func(e Extension) bool { return e.UserID == id }); i >= 0 {
			own.MyEndTime = extended[i].EndTime
		}
		if own.IsOpen(tx.Now) && own.Deadline() <= tx.Now.Add(module.Warning) && entry.require(h, student) == nil {
			due = append(due, events.Event{UserID: id, Kind: draftDue, Facts: own.facts()})
		}
	}
	return due, err
}

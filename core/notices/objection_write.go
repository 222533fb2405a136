package notices

import (
	"cmp"
	"context"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/check"
	"laurel/core/internal/events"
	"laurel/core/internal/records"
	"laurel/core/scholarships"
	"laurel/ports"
)

const (
	// MaxFiles is how many files an objection takes.
	MaxFiles = 10
	// maxObjections is how many one person raises to one notice.
	maxObjections = 10
)

// Object raises an objection to a notice that is up, and tells those who can answer it.
func (s *Service) Object(ctx context.Context, actor access.Actor, noticeID int64, input ObjectionInput) (Objection, error) {
	if err := s.env.Guard.Require(actor, Object); err != nil {
		return Objection{}, err
	}
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (Objection, error) {
		n, l, err := load(tx, noticeID)
		if err != nil {
			return Objection{}, err
		}
		if err := s.requireRoomFor(tx, actor, n); err != nil {
			return Objection{}, err
		}
		o := objection{NoticeID: noticeID, UserID: actor.ID, ObjectionInput: input, State: Open, CreatedAt: tx.Now}
		said, err := s.validateObjection(tx, l, &o)
		if err != nil {
			return Objection{}, err
		}
		office, err := s.office(tx, n)
		if err != nil {
			return Objection{}, err
		}
		for _, u := range office {
			if said.mentions(u) {
				o.NamedIDs = append(o.NamedIDs, u.ID)
			}
		}
		for _, id := range answerers(office, l, o) {
			tx.Tell(id, objected, events.Facts{ID: n.ID, Name: n.Title})
		}
		if err := cmp.Or(scholarships.Lock(tx, n.ScholarshipIDs), objections.Insert(tx, &o)); err != nil {
			return Objection{}, err
		}
		return s.showObjection(tx, actor, o)
	})
}

// requireRoomFor refuses an objection that is too late or one too many, and locks the notice.
func (s *Service) requireRoomFor(tx *records.Tx, actor access.Actor, n notice) error {
	if !n.isUp(tx.Now) {
		return errTooLate.Because("The notice was up until %s. Please turn to the department's office.", "公示已于 %s 结束，请直接联系院系。", n.EndTime.Clock(s.env.Zone))
	}
	if _, err := notices.Lock(tx, n.ID); err != nil {
		return err
	}
	raised, err := objections.Count(tx, ports.Equal("notice_id", n.ID), ports.Equal("user_id", actor.ID))
	if err == nil && raised >= maxObjections {
		return errTooMany.Because("One person raises at most %d to a notice.", "每人对一份公示最多提出 %d 条异议。", maxObjections)
	}
	return err
}

// validateObjection checks a new objection and conceals its files. It returns its text with their names.
func (s *Service) validateObjection(tx *records.Tx, l list, o *objection) (searchText, error) {
	var problems fault.Problems
	check.Prose(&problems, "text", &o.Text, check.MaxProse)
	check.Required(&problems, "text", o.Text)
	l.checkEntry(&problems, o.Entry)
	o.FileIDs = check.IDs(&problems, "file_ids", o.FileIDs, MaxFiles)
	said := o.Text
	for _, id := range o.FileIDs {
		f, own, err := s.files.Own(tx, &problems, "file_ids", o.UserID, id)
		if own {
			said, err = said+"\n"+f.Name, s.files.Conceal(tx, id)
		}
		if err != nil {
			return searchText{}, err
		}
	}
	return searchTextOf(said), problems.Err()
}

// Answer stores what edit makes of the office's verdict, and tells the objector.
func (s *Service) Answer(ctx context.Context, actor access.Actor, noticeID, id int64, edit func(*ObjectionVerdict)) (Objection, error) {
	if err := s.env.Guard.Require(actor, Answer); err != nil {
		return Objection{}, err
	}
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (Objection, error) {
		o, err := s.loadObjection(tx, actor, noticeID, id)
		switch {
		case err != nil:
			return Objection{}, err
		case o.UserID == actor.ID:
			return Objection{}, errConcerned.Because("Nobody answers their own objection.", "不能处理本人提出的异议。")
		case o.State == Withdrawn:
			return Objection{}, errSettled.Because("The objector has withdrawn it.", "异议人已撤回此异议。")
		}
		n, l, err := load(tx, noticeID)
		if err != nil {
			return Objection{}, err
		}
		verdict := ObjectionVerdict{State: o.State, Reply: o.Reply, Entry: o.Entry}
		edit(&verdict)
		if err := verdict.validate(l, o); err != nil {
			return Objection{}, err
		}
		if verdict.State != o.State || verdict.Reply != o.Reply {
			o.AnsweredAt, o.AnsweredBy = tx.Now, actor.ID
			tx.Tell(o.UserID, verdictKinds[verdict.State], events.Facts{ID: n.ID, Name: n.Title, Comment: verdict.Reply})
		}
		o.State, o.Reply, o.Entry = verdict.State, verdict.Reply, verdict.Entry
		if err := cmp.Or(scholarships.Lock(tx, n.ScholarshipIDs), objections.Update(tx, &o)); err != nil {
			return Objection{}, err
		}
		return s.showObjection(tx, actor, o)
	})
}

func (v *ObjectionVerdict) validate(l list, o objection) error {
	var problems fault.Problems
	check.Prose(&problems, "reply", &v.Reply, check.MaxProse)
	l.checkEntry(&problems, v.Entry)
	switch {
	case v.State == Upheld || v.State == Dismissed:
		check.Required(&problems, "reply", v.Reply)
	case v.State != Open || o.State != Open || v.Reply != "":
		problems.Invalid("state", "must be upheld or dismissed", "必须是 upheld 或 dismissed")
	}
	return problems.Err()
}

// Withdraw takes the actor's own objection back, while it is open. It stays on record.
func (s *Service) Withdraw(ctx context.Context, actor access.Actor, noticeID, id int64) (Objection, error) {
	if err := s.env.Guard.Require(actor, Object); err != nil {
		return Objection{}, err
	}
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (Objection, error) {
		o, err := s.loadObjection(tx, actor, noticeID, id)
		switch {
		case err != nil:
			return Objection{}, err
		case o.UserID != actor.ID:
			return Objection{}, fault.ErrForbidden.Because("Only the objector can withdraw it.", "只有异议人本人可以撤回。")
		case o.isAnswered():
			return Objection{}, errSettled.Because("The office has answered it.", "院系已作出答复。")
		}
		o.State = Withdrawn
		if err := objections.Update(tx, &o); err != nil {
			return Objection{}, err
		}
		return s.showObjection(tx, actor, o)
	})
}

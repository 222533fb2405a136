package notices

import (
	"cmp"
	"context"
	"slices"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/internal/check"
	"laurel/core/internal/records"
	"laurel/core/listing"
	"laurel/ports"
)

// ObjectionList says how objections can be filtered and sorted.
var ObjectionList = listing.Schema{
	Attributes: slices.Concat(
		listing.Attributes(listing.Integer, "id", "user_id", "entry"),
		listing.Attributes(listing.Time, "created_at", "answered_at"),
		[]listing.Attribute{{Name: "state", OneOf: check.Names[State]()}},
	),
	Search: []string{"text"},
}

// Objections lists those to a notice that the actor may read. An objector can read
// their own after the notice has ended.
func (s *Service) Objections(ctx context.Context, actor access.Actor, noticeID int64, q listing.Query) (page listing.Page[Objection], err error) {
	if err := s.env.Guard.Require(actor, ReadObjections); err != nil {
		return page, err
	}
	tx := s.env.DB.View(ctx)
	r, p, err := s.loadReader(tx, actor, noticeID)
	if err != nil {
		return page, err
	}
	where := []ports.Condition{ports.Equal("notice_id", noticeID)}
	if !r.impartial {
		where = append(where, ports.Equal("user_id", actor.ID))
	}
	var seen []int64
	err = objections.Each(tx, func(o objection) error {
		if r.sees(o) {
			seen = append(seen, o.ID)
		}
		return nil
	}, where...)
	if err != nil {
		return page, err
	}
	stored, err := objections.List(tx, ObjectionList, q, ports.In("id", seen))
	if err != nil {
		return page, err
	}
	shown, err := s.showObjections(tx, r, p, stored.Items...)
	return listing.Page[Objection]{Items: shown, Total: stored.Total}, err
}

// Objection returns one objection. The refusal is the same whether or not it exists.
func (s *Service) Objection(ctx context.Context, actor access.Actor, noticeID, id int64) (Objection, error) {
	if err := s.env.Guard.Require(actor, ReadObjections); err != nil {
		return Objection{}, err
	}
	tx := s.env.DB.View(ctx)
	o, err := s.loadObjection(tx, actor, noticeID, id)
	if err != nil {
		return Objection{}, err
	}
	return s.showObjection(tx, actor, o)
}

// posting is a notice with its list.
type posting struct {
	notice
	list list
}

func (s *Service) loadReader(tx *records.Tx, actor access.Actor, noticeID int64) (reader, posting, error) {
	n, l, err := load(tx, noticeID)
	if err != nil {
		return reader{}, posting{}, err
	}
	r, err := s.readerOf(tx, actor, n, l)
	return r, posting{n, l}, err
}

func (s *Service) loadObjection(tx *records.Tx, actor access.Actor, noticeID, id int64) (objection, error) {
	r, p, err := s.loadReader(tx, actor, noticeID)
	if err != nil {
		return objection{}, err
	}
	o, _, err := objections.Lookup(tx, id)
	if err == nil && (o.NoticeID != noticeID || !r.sees(o)) {
		return objection{}, cmp.Or(s.requireOffice(actor, p.NoticeInput), objections.NotFound(id))
	}
	return o, err
}

func (s *Service) showObjection(tx *records.Tx, actor access.Actor, o objection) (Objection, error) {
	r, p, err := s.loadReader(tx, actor, o.NoticeID)
	if err != nil {
		return Objection{}, err
	}
	shown, err := s.showObjections(tx, r, p, o)
	if err != nil {
		return Objection{}, err
	}
	return shown[0], nil
}

// showObjections takes objections that the reader sees.
func (s *Service) showObjections(tx *records.Tx, r reader, p posting, stored ...objection) ([]Objection, error) {
	names, err := accounts.Names(tx, records.IDs(stored, func(o objection) int64 { return o.UserID }))
	if err != nil {
		return nil, err
	}
	var wins []Win
	if r.impartial && len(stored) > 0 {
		if wins, err = winsOf(tx, p.NoticeInput); err != nil {
			return nil, err
		}
	}
	shown := make([]Objection, len(stored))
	for i, o := range stored {
		shown[i] = Objection{
			ID: o.ID, NoticeID: o.NoticeID, UserID: o.UserID, Objector: names[o.UserID], ObjectionInput: o.ObjectionInput,
			State: o.State, Reply: o.Reply, CreatedAt: o.CreatedAt, AnsweredAt: o.AnsweredAt,
		}
		if o.UserID != r.ID {
			shown[i].Subjects, shown[i].AnsweredBy = p.list.subjectsOf(o, wins), o.AnsweredBy
		} else if o.State == Open {
			office, err := s.office(tx, p.notice)
			if err != nil {
				return nil, err
			}
			shown[i].Unattended = len(answerers(office, p.list, o)) == 0
		}
	}
	return shown, nil
}

// subjectsOf returns the entries that an objection is about, as far as can be told.
func (l list) subjectsOf(o objection, wins []Win) (subjects []ObjectionSubject) {
	const most = 20
	said := searchTextOf(o.Text)
	for _, e := range l.Entries {
		if len(subjects) < most && (e.Number == o.Entry || o.Entry == 0 && said.has(e.Name)) {
			subjects = append(subjects, ObjectionSubject{Win: e.Win, NoticeEntry: e.NoticeEntry, Stands: slices.Contains(wins, e.Win)})
		}
	}
	return subjects
}

package notices

import (
	"slices"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/files"
	"laurel/core/internal/records"
	"laurel/ports"
)

// An objection concerns everyone on its notice, and everyone whom it names. This
// file is the one place that says who may read one.

// reader is someone who asks for the objections to one notice.
type reader struct {
	accounts.User
	// impartial is set for a member of the office who is not on the notice.
	impartial bool
}

func (s *Service) readerOf(tx *records.Tx, actor access.Actor, n notice, l list) (reader, error) {
	r := reader{User: accounts.User{ID: actor.ID}}
	if r.impartial = s.env.Guard.Allows(actor, Answer) && s.Manages(actor, n.NoticeInput) && !l.has(actor.ID); !r.impartial || actor.ID == 0 {
		return r, nil
	}
	var err error
	r.User, err = s.accounts.Load(tx, actor.ID)
	return r, err
}

func (r reader) sees(o objection) bool { return o.UserID == r.ID || r.answers(o) }

func (r reader) answers(o objection) bool {
	return r.impartial && o.UserID != r.ID && !slices.Contains(o.NamedIDs, r.ID) && !searchTextOf(o.Text).mentions(r.User)
}

// office returns the members of the office who could have posted a notice.
func (s *Service) office(tx *records.Tx, n notice) ([]accounts.User, error) {
	ids, err := accounts.AllowedTo(tx, s.env.Guard, Manage)
	if err != nil {
		return nil, err
	}
	people, err := s.accounts.LoadMany(tx, ids)
	var office []accounts.User
	for _, id := range ids {
		if u := people[id]; s.Manages(u.Actor(), n.NoticeInput) {
			office = append(office, u)
		}
	}
	return office, err
}

// answerers returns the ids of those in the office who can answer an objection.
func answerers(office []accounts.User, l list, o objection) (ids []int64) {
	for _, u := range office {
		if (reader{User: u, impartial: !l.has(u.ID)}).answers(o) {
			ids = append(ids, u.ID)
		}
	}
	return ids
}

// showsFile is the files.Referrer.
func (s *Service) showsFile(tx *records.Tx, actor access.Actor, f files.File) (bool, error) {
	if !s.env.Guard.Allows(actor, Answer) {
		return false, nil
	}
	attached, err := objections.All(tx, ports.Has("file_ids", f.ID))
	for _, o := range attached {
		r, _, err := s.loadReader(tx, actor, o.NoticeID)
		if err != nil || r.answers(o) {
			return err == nil, err
		}
	}
	return false, err
}

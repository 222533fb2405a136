package notices

import (
	"context"
	"slices"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/records"
	"laurel/core/listing"
	"laurel/ports"
)

// NoticeList says how notices can be filtered and sorted.
var NoticeList = listing.Schema{
	Attributes: slices.Concat(
		listing.Attributes(listing.Integer, "id", "entry_count", "corrects_id"),
		listing.Attributes(listing.Text, "title"),
		listing.Attributes(listing.Time, "end_time", "created_at"),
		[]listing.Attribute{
			{Name: "year", Stored: "years", Use: listing.Member},
			{Name: "honor_id", Kind: listing.Integer, Stored: "honor_ids", Use: listing.Member},
			{Name: "scholar_id", Kind: listing.Integer, Stored: "scholar_ids", Use: listing.Member},
		},
	),
	Search: []string{"title"},
	Order:  []string{"-id"},
}

// EntryList says how a notice's entries can be filtered and sorted.
var EntryList = listing.Schema{
	Attributes: slices.Concat(listing.Attributes(listing.Integer, "number"), listing.Attributes(listing.Text, "name", "class", "award")),
	Search:     []string{"name", "class", "award"},
}

// Notices lists those that are up, and for the office all, the newest first.
func (s *Service) Notices(ctx context.Context, actor access.Actor, q listing.Query) (listing.Page[NoticeSummary], error) {
	if err := s.env.Guard.Require(actor, Read); err != nil {
		return listing.Page[NoticeSummary]{}, err
	}
	tx := s.env.DB.View(ctx)
	var scope []ports.Condition
	if !s.env.Guard.Allows(actor, Manage) {
		scope = append(scope, upAt(tx.Now))
	}
	page, err := notices.List(tx, NoticeList, q, scope...)
	if err != nil {
		return listing.Page[NoticeSummary]{}, err
	}
	summaries, err := s.summarize(tx, actor, page.Items)
	return listing.Page[NoticeSummary]{Items: summaries, Total: page.Total}, err
}

// summarize reads a notice's list only where the office needs to be told of something.
func (s *Service) summarize(tx *records.Tx, actor access.Actor, found []notice) ([]NoticeSummary, error) {
	summaries := make([]NoticeSummary, len(found))
	for i, n := range found {
		if summaries[i] = s.summary(tx, n); !s.Manages(actor, n.NoticeInput) {
			continue
		}
		_, objected, err := objections.First(tx, ports.Equal("notice_id", n.ID), isOpen)
		if err != nil {
			return nil, err
		}
		if objected || n.isCurrent(tx.Now) {
			shown, err := s.loadShown(tx, actor, n)
			if err != nil {
				return nil, err
			}
			summaries[i] = shown.NoticeSummary
		}
	}
	return summaries, nil
}

// Notice returns a notice. Once it has ended, only the office can read it.
func (s *Service) Notice(ctx context.Context, actor access.Actor, id int64) (Notice, error) {
	if err := s.env.Guard.Require(actor, Read); err != nil {
		return Notice{}, err
	}
	tx := s.env.DB.View(ctx)
	n, err := notices.Get(tx, id)
	if err != nil {
		return Notice{}, err
	}
	if !n.isUp(tx.Now) && !s.env.Guard.Allows(actor, Manage) {
		return Notice{}, ErrEnded.Because("It was up until %s, and now only the office can read it.", "公示已于 %s 结束，现仅院系管理员可以查看。", n.EndTime.Clock(s.env.Zone))
	}
	return s.loadShown(tx, actor, n)
}

// ByLink returns the public notice that has the code, while it is up. If there is
// a public correction that is up too, it returns that.
func (s *Service) ByLink(ctx context.Context, code string) (Notice, error) {
	if err := s.env.Guard.Require(access.Actor{}, readByLink); err != nil {
		return Notice{}, err
	}
	tx := s.env.DB.View(ctx)
	n, found, err := notices.First(tx, ports.Equal("code", code), upAt(tx.Now))
	if err == nil && !found {
		err = fault.ErrNotFound.Because("This notice has ended, or the link is not complete.", "此公示已结束，或链接不完整。")
	}
	for later := n; err == nil && later.CorrectedByID != 0; {
		if later, err = notices.Get(tx, later.CorrectedByID); later.Public && later.isUp(tx.Now) {
			n = later
		}
	}
	if err != nil {
		return Notice{}, err
	}
	return s.loadShown(tx, access.Actor{}, n)
}

// Search answers a query from the notice's entries.
func (n Notice) Search(q listing.Query) (listing.Page[NoticeEntry], error) {
	return listing.Of(EntryList, q, n.Entries)
}

func load(tx *records.Tx, id int64) (notice, list, error) {
	n, err := notices.Get(tx, id)
	if err != nil {
		return n, list{}, err
	}
	l, err := lists.Get(tx, id)
	return n, l, err
}

func (s *Service) loadShown(tx *records.Tx, actor access.Actor, n notice) (Notice, error) {
	const longList = 3000
	if n.EntryCount > longList {
		endTurn, err := s.reading.Take(tx.Context())
		if err != nil {
			return Notice{}, err
		}
		defer endTurn()
	}
	l, err := lists.Get(tx, n.ID)
	if err != nil {
		return Notice{}, err
	}
	return s.show(tx, actor, n, l)
}

func (s *Service) summary(tx *records.Tx, n notice) NoticeSummary {
	summary := NoticeSummary{
		ID: n.ID, NoticeInput: n.NoticeInput, Years: n.Years, EntryCount: n.EntryCount, Up: n.isUp(tx.Now), CorrectedByID: n.CorrectedByID, CreatedAt: n.CreatedAt,
	}
	if n.Public && summary.Up {
		summary.PublicURL = s.publicURL + "/notices/public/" + n.Code
	}
	return summary
}

func (s *Service) show(tx *records.Tx, actor access.Actor, n notice, l list) (shown Notice, err error) {
	shown = Notice{NoticeSummary: s.summary(tx, n), Entries: shownEntries(l.Entries, actor.ID), Removed: shownEntries(l.Removed, actor.ID)}
	if !s.Manages(actor, n.NoticeInput) {
		return shown, nil
	}
	if n.CorrectedByID == 0 {
		if shown.Changes, err = s.changesTo(tx, n, l); err != nil {
			return Notice{}, err
		}
		shown.Outdated = shown.Up && shown.Changes != nil
	}
	r, err := s.readerOf(tx, actor, n, l)
	if err != nil {
		return Notice{}, err
	}
	return shown, objections.Each(tx, func(o objection) error {
		if r.answers(o) {
			shown.OpenObjections++
		}
		return nil
	}, ports.Equal("notice_id", n.ID), isOpen)
}

// CountWinners returns how many entries each of some honors and scholarships would
// have on a notice, under a Win with no user.
func (s *Service) CountWinners(ctx context.Context, actor access.Actor, in NoticeInput) (map[Win]int, error) {
	if err := s.requireOffice(actor, in); err != nil {
		return nil, err
	}
	wins, err := winsOf(s.env.DB.View(ctx), in)
	counts := map[Win]int{}
	for _, w := range wins {
		w.UserID = 0
		counts[w]++
	}
	return counts, err
}

// UpheldAndStanding counts a notice's awards that still stand although an objection about
// them was upheld. It heeds only the objections that the actor can answer.
func (s *Service) UpheldAndStanding(ctx context.Context, actor access.Actor, id int64) (int, error) {
	if err := s.env.Guard.Require(actor, Manage); err != nil {
		return 0, err
	}
	tx := s.env.DB.View(ctx)
	upheld, err := objections.All(tx, ports.Equal("notice_id", id), ports.Equal("state", string(Upheld)))
	if err != nil || len(upheld) == 0 {
		return 0, err
	}
	r, p, err := s.loadReader(tx, actor, id)
	if err != nil {
		return 0, err
	}
	wins, err := winsOf(tx, p.NoticeInput)
	standing := map[Win]bool{}
	for _, o := range upheld {
		for _, subject := range p.list.subjectsOf(o, wins) {
			if subject.Stands && r.answers(o) {
				standing[subject.Win] = true
			}
		}
	}
	return len(standing), err
}

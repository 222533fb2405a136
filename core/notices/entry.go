package notices

import (
	"cmp"
	"slices"
	"strings"

	"laurel/core/fault"
	"laurel/core/honors"
	"laurel/core/internal/records"
	"laurel/core/scalar"
	"laurel/core/scholarships"
)

const maxEntries = 20_000

// NoticeEntry is one winner of one honor or scholarship, as anyone may see them.
type NoticeEntry struct {
	Number    int    `json:"number,omitempty" example:"1" doc:"Its place on the notice, by which an objection names it."`
	Name      string `json:"name" example:"张三"`
	Class     string `json:"class,omitempty" example:"无66"`
	Award     string `json:"award" example:"国家奖学金"`
	StudentID string `json:"student_id" example:"2016****67" doc:"With its middle hidden."`
	Added     bool   `json:"added,omitempty" example:"-" doc:"In a correction: it was not on the earlier notice."`
	Mine      bool   `json:"mine,omitempty" example:"-" doc:"It is the caller's."`
}

// NoticeChanges are how the awards differ from a notice.
type NoticeChanges struct {
	Added   []NoticeEntry `json:"added,omitempty"`
	Removed []NoticeEntry `json:"removed,omitempty"`
}

// Win says who has won what: an honor or a scholarship.
type Win struct {
	UserID        int64 `json:"user_id"`
	HonorID       int64 `json:"honor_id,omitempty" example:"-"`
	ScholarshipID int64 `json:"scholar_id,omitempty"`
}

func winOf(a scholarships.Award) Win { return Win{UserID: a.UserID, ScholarshipID: a.ScholarshipID} }

// entry never holds a whole student id.
type entry struct {
	Win
	NoticeEntry
}

// list is a notice's entries, under its id. They are kept apart so that looking
// through the notices stays cheap.
type list struct {
	ID      int64   `json:"id"`
	Entries []entry `json:"entries"`
	Removed []entry `json:"removed,omitempty"`
}

var lists = &records.Collection[list]{
	Name:      "notice_lists",
	Noun:      fault.Text{EN: "list of winners", ZH: "公示名单"},
	ID:        func(l *list) *int64 { return &l.ID },
	Unaudited: true,
}

// has also counts those whom a correction names as no longer listed.
func (l list) has(userID int64) bool {
	theirs := func(e entry) bool { return e.UserID == userID }
	return slices.ContainsFunc(l.Entries, theirs) || slices.ContainsFunc(l.Removed, theirs)
}

func shownEntries(entries []entry, readerID int64) []NoticeEntry {
	shown := make([]NoticeEntry, len(entries))
	for i, e := range entries {
		shown[i] = e.NoticeEntry
		shown[i].Mine = e.UserID == readerID
	}
	return shown
}

// hideMiddle leaves the first two fifths and the last fifth of a student id.
func hideMiddle(studentID string) string {
	characters := []rune(studentID)
	head, tail := len(characters)*2/5, len(characters)/5
	return string(characters[:head]) + strings.Repeat("*", len(characters)-head-tail) + string(characters[len(characters)-tail:])
}

// awardSet is the honors and scholarships that a notice is about.
type awardSet struct {
	NoticeInput
	honors map[int64]honors.Honor
	funds  map[int64]scholarships.Scholarship
}

func loadAwardSet(tx *records.Tx, in NoticeInput) (o awardSet, err error) {
	o.NoticeInput = in
	if o.honors, err = honors.LoadMany(tx, in.HonorIDs); err == nil {
		o.funds, err = scholarships.LoadMany(tx, in.ScholarshipIDs)
	}
	return o, err
}

func (o awardSet) years() (years []string) {
	for _, h := range o.honors {
		years = append(years, h.Year)
	}
	for _, fund := range o.funds {
		years = append(years, fund.Year)
	}
	slices.Sort(years)
	return slices.Compact(years)
}

// winsOf returns who holds a notice's honors and scholarships now.
func winsOf(tx *records.Tx, in NoticeInput) (wins []Win, err error) {
	won, err := honors.Winners(tx, in.HonorIDs)
	if err != nil {
		return nil, err
	}
	for userID, honorIDs := range won {
		for _, id := range honorIDs {
			wins = append(wins, Win{UserID: userID, HonorID: id})
		}
	}
	awards, err := scholarships.AwardsOf(tx, in.ScholarshipIDs)
	for _, a := range awards {
		wins = append(wins, winOf(a))
	}
	return wins, err
}

// entriesOf words wins, in the order of the awards, and within each by class and student id.
func (s *Service) entriesOf(tx *records.Tx, o awardSet, wins []Win) ([]entry, error) {
	people, err := s.accounts.LoadMany(tx, records.IDs(wins, func(w Win) int64 { return w.UserID }))
	entries := make([]entry, len(wins))
	for i, w := range wins {
		u := people[w.UserID]
		award := cmp.Or(o.honors[w.HonorID].Name, o.funds[w.ScholarshipID].Name)
		entries[i] = entry{w, NoticeEntry{Name: u.Name, Class: u.Class, Award: award, StudentID: hideMiddle(u.StudentID)}}
	}
	slices.SortFunc(entries, func(a, b entry) int {
		return cmp.Or(
			slices.Index(o.ScholarshipIDs, a.ScholarshipID)-slices.Index(o.ScholarshipIDs, b.ScholarshipID),
			slices.Index(o.HonorIDs, a.HonorID)-slices.Index(o.HonorIDs, b.HonorID),
			scalar.CompareNames(a.Class, b.Class), cmp.Compare(people[a.UserID].StudentID, people[b.UserID].StudentID))
	})
	return entries, err
}

// compare returns the wins that are not on the list, and the entries that are not among the wins.
func (l list) compare(wins []Win) (added []Win, removed []entry) {
	unlisted := make(map[Win]bool, len(wins))
	for _, w := range wins {
		unlisted[w] = true
	}
	for _, e := range l.Entries {
		if !unlisted[e.Win] {
			e.Number, e.Added = 0, false
			removed = append(removed, e)
		}
		delete(unlisted, e.Win)
	}
	return slices.DeleteFunc(slices.Clone(wins), func(w Win) bool { return !unlisted[w] }), removed
}

// changesTo returns how the awards now differ from a notice, or nil.
func (s *Service) changesTo(tx *records.Tx, n notice, l list) (*NoticeChanges, error) {
	wins, err := winsOf(tx, n.NoticeInput)
	added, removed := l.compare(wins)
	if err != nil || len(added)+len(removed) == 0 {
		return nil, err
	}
	o, err := loadAwardSet(tx, n.NoticeInput)
	if err != nil {
		return nil, err
	}
	entries, err := s.entriesOf(tx, o, added)
	return &NoticeChanges{Added: shownEntries(entries, 0), Removed: shownEntries(removed, 0)}, err
}

// Groups cuts entries into runs, one for each award.
func Groups(entries []NoticeEntry) (groups [][]NoticeEntry) {
	for i, e := range entries {
		if i == 0 || e.Award != entries[i-1].Award {
			groups = append(groups, nil)
		}
		groups[len(groups)-1] = append(groups[len(groups)-1], e)
	}
	return groups
}

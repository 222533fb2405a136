package notices

import (
	"cmp"
	"slices"

	"laurel/core/internal/records"
	"laurel/core/scholarships"
)

// Obstacle is why an award cannot be paid yet.
type Obstacle string

// The obstacles.
const (
	OpenNotice    Obstacle = "notice"
	OpenObjection Obstacle = "objection"
)

// Blocked returns, by award id, what keeps awards from being paid. A step that asks
// does not commit if a notice or an objection comes in between.
//
// A notice that is up blocks all awards of its scholarships, those made since too, until
// its correction has ended. So does an open objection, unless it is about one entry.
func Blocked(tx *records.Tx, awards []scholarships.Award) (map[int64]Obstacle, error) {
	if !tx.IsView() {
		if err := scholarships.Lock(tx, scholarshipsOf(awards)); err != nil {
			return nil, err
		}
	}
	// A Win with no user stands for all of a scholarship's.
	obstacles := map[Win]Obstacle{}
	if err := addObjected(tx, obstacles); err != nil {
		return nil, err
	}
	// Last, so that a notice which is up is all that anyone learns.
	err := addPosted(tx, obstacles)
	blocked := map[int64]Obstacle{}
	for _, a := range awards {
		if obstacle := cmp.Or(obstacles[Win{ScholarshipID: a.ScholarshipID}], obstacles[winOf(a)]); obstacle != "" {
			blocked[a.ID] = obstacle
		}
	}
	return blocked, err
}

func addPosted(tx *records.Tx, obstacles map[Win]Obstacle) error {
	up, err := notices.All(tx, upAt(tx.Now))
	// The newest first, since a correction is newer than what it corrects.
	slices.SortFunc(up, func(a, b notice) int { return cmp.Compare(b.ID, a.ID) })
	blocks := map[int64]bool{}
	for _, n := range up {
		if n.CorrectedByID != 0 && !blocks[n.CorrectedByID] {
			continue
		}
		blocks[n.ID] = true
		for _, id := range n.ScholarshipIDs {
			obstacles[Win{ScholarshipID: id}] = OpenNotice
		}
	}
	return err
}

func addObjected(tx *records.Tx, obstacles map[Win]Obstacle) error {
	entries := map[int64][]int{}
	err := objections.Each(tx, func(o objection) error {
		entries[o.NoticeID] = append(entries[o.NoticeID], o.Entry)
		return nil
	}, isOpen)
	for noticeID, numbers := range entries {
		n, l, err := load(tx, noticeID)
		if err != nil {
			return err
		}
		for _, e := range l.Entries {
			if slices.Contains(numbers, e.Number) {
				obstacles[e.Win] = OpenObjection
			}
		}
		if slices.Contains(numbers, 0) {
			for _, id := range n.ScholarshipIDs {
				obstacles[Win{ScholarshipID: id}] = OpenObjection
			}
		}
	}
	return err
}

// requireUnposted refuses to undo a plan of whose awards any is on a notice.
func requireUnposted(tx *records.Tx, awards []scholarships.Award) error {
	ids := scholarshipsOf(awards)
	if err := scholarships.Lock(tx, ids); err != nil || len(ids) == 0 {
		return err
	}
	given := map[Win]bool{}
	for _, a := range awards {
		given[winOf(a)] = true
	}
	return eachAbout(tx, ids, func(n notice, l list) error {
		if slices.ContainsFunc(l.Entries, func(e entry) bool { return given[e.Win] }) {
			return errOnNotice.Because("They are on the notice “%s”. Take single awards back instead, and post a correction.",
				"它们已列入公示“%s”。请改为逐项收回，并发布更正。", n.Title)
		}
		return nil
	})
}

// eachAbout visits the notices of any of the scholarships.
func eachAbout(tx *records.Tx, scholarshipIDs []int64, visit func(notice, list) error) error {
	return notices.Each(tx, func(n notice) error {
		if !slices.ContainsFunc(n.ScholarshipIDs, func(id int64) bool { return slices.Contains(scholarshipIDs, id) }) {
			return nil
		}
		l, err := lists.Get(tx, n.ID)
		if err != nil {
			return err
		}
		return visit(n, l)
	})
}

func scholarshipsOf(awards []scholarships.Award) []int64 {
	ids := records.IDs(awards, func(a scholarships.Award) int64 { return a.ScholarshipID })
	slices.Sort(ids)
	return slices.Compact(ids)
}

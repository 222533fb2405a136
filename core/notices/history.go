package notices

import (
	"laurel/core/internal/records"
	"laurel/core/scholarships"
	"laurel/ports"
)

// History is what the notices have to say against an award that they do not block.
type History struct {
	// Unposted says that its scholarship has had a notice, and none showed it: the seat was
	// declined afterwards and went to another, for example.
	Unposted bool
	// Upheld says that an objection about it was upheld, and yet it stands.
	Upheld bool
}

// Histories returns those of awards, by id.
func Histories(tx *records.Tx, awards []scholarships.Award) (map[int64]History, error) {
	// A Win with no user stands for the scholarship.
	posted, upheld := map[Win]bool{}, map[Win]bool{}
	err := eachAbout(tx, scholarshipsOf(awards), func(n notice, l list) error {
		for _, id := range n.ScholarshipIDs {
			posted[Win{ScholarshipID: id}] = true
		}
		for _, e := range l.Entries {
			posted[e.Win] = true
		}
		return objections.Each(tx, func(o objection) error {
			for _, subject := range l.subjectsOf(o, nil) {
				upheld[subject.Win] = true
			}
			return nil
		}, ports.Equal("notice_id", n.ID), ports.Equal("state", string(Upheld)))
	})
	histories := map[int64]History{}
	for _, a := range awards {
		win := winOf(a)
		histories[a.ID] = History{Unposted: posted[Win{ScholarshipID: a.ScholarshipID}] && !posted[win], Upheld: upheld[win]}
	}
	return histories, err
}

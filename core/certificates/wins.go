package certificates

import (
	"cmp"
	"errors"
	"slices"

	"laurel/core/fault"
	"laurel/core/honors"
	"laurel/core/internal/records"
	"laurel/core/scalar"
	"laurel/core/scholarships"
)

// Award names an honor or a scholarship: one of its ids is 0.
type Award struct {
	HonorID       int64 `json:"honor_id,omitempty"`
	ScholarshipID int64 `json:"scholar_id,omitempty"`
}

// offer is an award with what a certificate says of it.
type offer struct {
	Award
	name, year, donor string
	publishedAt       scalar.Time
}

func honorOffer(h honors.Honor) offer {
	return offer{Award: Award{HonorID: h.ID}, name: h.Name, year: h.Year, publishedAt: h.PublishedAt}
}

func scholarshipOffer(fund scholarships.Scholarship) offer {
	return offer{Award: Award{ScholarshipID: fund.ID}, name: fund.Name, year: fund.Year, donor: fund.Donor}
}

func (s *Service) loadOffer(tx *records.Tx, a Award) (offer, error) {
	if a.HonorID == 0 {
		fund, err := s.from.Scholarships.LoadScholarship(tx, a.ScholarshipID)
		return scholarshipOffer(fund), err
	}
	found, err := honors.LoadMany(tx, []int64{a.HonorID})
	if err == nil && len(found) == 0 {
		err = fault.ErrNotFound.Because("There is no honor %d.", "荣誉 %d 不存在。", a.HonorID)
	}
	return honorOffer(found[a.HonorID]), err
}

// win is an award that a student has won, and knows of.
type win struct {
	offer
	userID int64
	// wonAt is 0 for an honor whose results were never held.
	wonAt                     scalar.Time
	student, studentID, class string
}

// findWin reports whether a user's win stands.
func (s *Service) findWin(tx *records.Tx, o offer, userID int64) (_ win, stands bool, err error) {
	w := win{offer: o, userID: userID, wonAt: o.publishedAt}
	if o.HonorID != 0 {
		winners, err := honors.Winners(tx, []int64{o.HonorID})
		if err != nil || len(winners[userID]) == 0 {
			return w, false, err
		}
	} else {
		given, err := s.from.Scholarships.LoadAward(tx, userID, o.ScholarshipID)
		if errors.Is(err, fault.ErrNotFound) {
			return w, false, nil
		}
		if w.wonAt = given.CreatedAt; err != nil {
			return w, false, err
		}
	}
	named, err := s.named(tx, []win{w})
	return named[0], err == nil, err
}

func (s *Service) winsOf(tx *records.Tx, o offer) ([]win, error) {
	if o.HonorID != 0 {
		wins, err := honorWins(tx, []offer{o})
		if err != nil {
			return nil, err
		}
		return s.named(tx, wins)
	}
	recipients, err := s.from.Scholarships.LoadRecipients(tx, o.ScholarshipID)
	wins := make([]win, len(recipients))
	for i, r := range recipients {
		wins[i] = win{offer: o, userID: r.UserID, wonAt: r.CreatedAt, student: r.StudentName, studentID: r.StudentID, class: r.Class}
	}
	slices.SortFunc(wins, byClass)
	return wins, err
}

func (s *Service) winsOfYear(tx *records.Tx, year string) ([]win, error) {
	offered, err := honors.LoadYear(tx, year)
	if err != nil {
		return nil, err
	}
	offers := make([]offer, len(offered))
	for i, h := range offered {
		offers[i] = honorOffer(h)
	}
	wins, err := honorWins(tx, offers)
	if err != nil {
		return nil, err
	}
	given, err := scholarships.YearAwards(tx, year)
	if err != nil {
		return nil, err
	}
	funds, err := scholarships.LoadMany(tx, records.IDs(given, func(a scholarships.Award) int64 { return a.ScholarshipID }))
	if err != nil {
		return nil, err
	}
	for _, a := range given {
		wins = append(wins, win{offer: scholarshipOffer(funds[a.ScholarshipID]), userID: a.UserID, wonAt: a.CreatedAt})
	}
	return s.named(tx, wins)
}

func honorWins(tx *records.Tx, offers []offer) ([]win, error) {
	winners, err := honors.Winners(tx, records.IDs(offers, func(o offer) int64 { return o.HonorID }))
	var wins []win
	for userID, won := range winners {
		for _, o := range offers {
			if slices.Contains(won, o.HonorID) {
				wins = append(wins, win{offer: o, userID: userID, wonAt: o.publishedAt})
			}
		}
	}
	return wins, err
}

// named fills the students in, and puts the wins in the order in which they are handed out.
func (s *Service) named(tx *records.Tx, wins []win) ([]win, error) {
	users, err := s.from.Accounts.LoadMany(tx, records.IDs(wins, func(w win) int64 { return w.userID }))
	for i, w := range wins {
		u := users[w.userID]
		wins[i].student, wins[i].studentID, wins[i].class = u.Name, u.StudentID, u.Class
	}
	slices.SortFunc(wins, byClass)
	return wins, err
}

func byClass(a, b win) int {
	return cmp.Or(scalar.CompareNames(a.class, b.class), cmp.Compare(a.studentID, b.studentID),
		cmp.Compare(a.ScholarshipID, b.ScholarshipID), cmp.Compare(a.HonorID, b.HonorID))
}

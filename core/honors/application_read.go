package honors

import (
	"context"
	"slices"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/internal/check"
	"laurel/core/internal/records"
	"laurel/core/listing"
	"laurel/ports"
)

// ApplicationList says how applications can be filtered and sorted.
var ApplicationList = listing.Schema{
	Attributes: slices.Concat(
		listing.Attributes(listing.Integer, "id", "apply_id", "user_id", "honor_id", "fill_id"),
		listing.Attributes(listing.Text, "name", "year"),
		listing.Attributes(listing.Number, "score"),
		listing.Attributes(listing.Time, "created_at"),
		[]listing.Attribute{{Name: "state", OneOf: check.Names[State]()}, {Name: "screening_state", OneOf: check.Names[ScreeningState]()}},
	),
	Search: []string{"name"},
}

// Applications lists a user's applications.
func (s *Service) Applications(ctx context.Context, actor access.Actor, userID int64, q listing.Query) (listing.Page[Application], error) {
	var none listing.Page[Application]
	tx := s.env.DB.View(ctx)
	if err := accounts.RequireWithin(tx, s.env.Guard, actor, ReadApplications, userID); err != nil {
		return none, err
	}
	if err := accounts.Require(tx, userID); err != nil {
		return none, err
	}
	stored, err := applications.All(tx, ports.Equal("user_id", userID))
	if err != nil {
		return none, err
	}
	sought, err := honors.ByID(tx, records.IDs(stored, func(a application) int64 { return a.HonorID }))
	if err != nil {
		return none, err
	}
	shown := make([]Application, len(stored))
	for i, a := range stored {
		shown[i] = s.show(actor, a, sought[a.HonorID])
	}
	schema := ApplicationList
	if !s.env.Guard.Allows(actor, readScores) {
		schema = schema.Hiding("score")
	}
	return listing.Of(schema, q, shown)
}

// Application returns a user's application for an honor.
func (s *Service) Application(ctx context.Context, actor access.Actor, userID, honorID int64) (Application, error) {
	tx := s.env.DB.View(ctx)
	if err := accounts.RequireWithin(tx, s.env.Guard, actor, ReadApplications, userID); err != nil {
		return Application{}, err
	}
	a, h, err := loadApplication(tx, userID, honorID)
	return s.show(actor, a, h), err
}

// Submission is an application as another module may print it: without a result.
type Submission struct {
	UserID    int64
	HonorID   int64
	FillID    int64
	HonorName string
	HonorYear string
	// Passed is the verdict of the user PassedBy, while the application stands passed.
	// Its comment is their recommendation, which the student is not shown.
	Passed   Verdict
	PassedBy int64
}

// LoadSubmission returns what a user handed in for an honor to another module,
// which answers for who sees it.
func (s *Service) LoadSubmission(tx *records.Tx, userID, honorID int64) (Submission, error) {
	a, h, err := loadApplication(tx, userID, honorID)
	return a.submission(h), err
}

// LoadSubmissions returns what was handed in for one honor or, if honorID is 0, for all of
// a year. The module that asks answers for who sees it, but a blind reviewer is refused.
func (s *Service) LoadSubmissions(tx *records.Tx, actor access.Actor, year string, honorID int64) ([]Submission, error) {
	which := ports.Equal("year", year)
	if honorID != 0 {
		which = ports.Equal("id", honorID)
	}
	sought, err := honors.All(tx, which)
	if err != nil {
		return nil, err
	}
	var all []Submission
	for _, h := range sought {
		if h.isBlindReviewer(actor.ID) {
			if err := s.env.Guard.Require(actor, ExamineApplications); err != nil {
				return nil, err
			}
		}
		stored, err := applications.All(tx, ports.Equal("honor_id", h.ID))
		if err != nil {
			return nil, err
		}
		for _, a := range stored {
			all = append(all, a.submission(h))
		}
	}
	return all, nil
}

func (a application) submission(h Honor) Submission {
	handedIn := Submission{UserID: a.UserID, HonorID: h.ID, FillID: a.FillID, HonorName: h.Name, HonorYear: h.Year}
	if a.Screened == Passed {
		handedIn.Passed, handedIn.PassedBy = a.Verdict, a.ScreenedBy
	}
	return handedIn
}

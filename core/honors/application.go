package honors

import (
	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/forms"
	"laurel/core/internal/records"
	"laurel/core/scalar"
	"laurel/ports"
)

// Unscored is the score of an application that has none.
const Unscored = -1

// State is how an application stands.
type State string

// The states.
const (
	Applied State = "applied"
	Success State = "success"
	Fail    State = "fail"
)

// Values lists the valid values.
func (State) Values() []State { return []State{Applied, Success, Fail} }

var isDecided = ports.In("state", []string{string(Success), string(Fail)})

// Application is a user's application for an honor, as one caller may see it.
type Application struct {
	ID        int64       `json:"id" doc:"The same as apply_id."`
	ApplyID   int64       `json:"apply_id"`
	UserID    int64       `json:"user_id"`
	HonorID   int64       `json:"honor_id"`
	Name      string      `json:"name" example:"学业优秀奖" doc:"The honor's name."`
	Year      string      `json:"year" example:"2026"`
	State     State       `json:"state"`
	Score     *float64    `json:"score,omitempty" example:"86" doc:"Only for holders of both user and honor. It is set by hand, and -1 until then."`
	FillID    int64       `json:"fill_id"`
	CreatedAt scalar.Time `json:"created_at"`
	Stale     bool        `json:"stale,omitempty" example:"-" doc:"The answers changed after score was set. It does not count until it is sent again."`
	Screening
}

type application struct {
	ID      int64 `json:"id"`
	UserID  int64 `json:"user_id"`
	HonorID int64 `json:"honor_id"`
	FillID  int64 `json:"fill_id"`
	// Cohort is the applicant's when they applied, so that moving a student to
	// another cohort never overfills one.
	accounts.Cohort
	State State `json:"state"`
	scoring
	// Frozen are the values that it was decided by; see freeze.go.
	Frozen    frozen      `json:"frozen,omitempty"`
	CreatedAt scalar.Time `json:"created_at"`
}

// scoring is what the committee and the screeners have said of an application's answers.
type scoring struct {
	// Edits counts the changes to the answers; see stale.go.
	Edits   int64    `json:"edits,omitempty"`
	Reviews []review `json:"reviews,omitempty"`
	// Score was set by hand, by the user ScoreBy, after ScoreEdits edits.
	Score      *float64 `json:"score,omitempty"`
	ScoreBy    int64    `json:"score_by,omitempty"`
	ScoreEdits int64    `json:"score_edits,omitempty"`
	screening
	sharing
	// RoundIDs are the further rounds that it has reached, and ClosedBy those whose
	// opening found it scored in the round before, and so ended that one for it.
	RoundIDs []int64 `json:"round_ids,omitempty"`
	ClosedBy []int64 `json:"closed_by,omitempty"`
}

var applications = &records.Collection[application]{
	Name: "applications",
	Noun: fault.Text{EN: "application", ZH: "申请"},
	ID:   func(a *application) *int64 { return &a.ID },
	Indexes: []ports.Index{
		records.Unique("user_id", "honor_id"), records.Index("honor_id", "state"), records.Index("fill_id"),
		records.Index("honor_id"), records.Index("screening_state", "state"), records.Index("screened_by"), records.Index("created_at"),
	},
	Refs: []records.Ref[application]{
		records.RefTo(accounts.Collection, "user_id", func(a *application) int64 { return a.UserID }),
		records.RefTo(Collection, "honor_id", func(a *application) int64 { return a.HonorID }),
		records.RefTo(forms.FillCollection, "fill_id", func(a *application) int64 { return a.FillID }),
	},
	Spread:    storedReaders,
	Duplicate: func([]string) error { return alreadyApplied() },
}

func alreadyApplied() error {
	return errApplied.Because("There is one application for each student and honor. Edit or withdraw the one you have.",
		"每项荣誉每人只能申请一次，您可以修改或撤回已有的申请。").On("honor_id", fault.AlreadyExists)
}

func (a application) cohortName() fault.Text { return a.Text() }

func (a application) score() float64 {
	if a.Score == nil {
		return Unscored
	}
	return *a.Score
}

// seenState is what the applicant knows.
func (a application) seenState(h Honor) State {
	if h.Held() {
		return Applied
	}
	return a.State
}

// settled reports whether a decision stands in the way of changing an application.
// While results are held, the first decision settles them all, or a refusal would
// give one away.
func (a application) settled(tx *records.Tx, h Honor) (bool, error) {
	if a.State != Applied {
		return true, nil
	}
	return h.hasHeldDecisions(tx)
}

// hasHeldDecisions reports whether the results are held and some are decided.
func (h Honor) hasHeldDecisions(tx *records.Tx) (bool, error) {
	if !h.Held() {
		return false, nil
	}
	_, found, err := applications.First(tx, ports.Equal("honor_id", h.ID), isDecided)
	return found, err
}

func (s *Service) show(actor access.Actor, a application, h Honor) Application {
	shown := Application{
		ID: a.ID, ApplyID: a.ID, UserID: a.UserID, HonorID: a.HonorID, Name: h.Name, Year: h.Year,
		State: a.seenState(h), FillID: a.FillID, CreatedAt: a.CreatedAt, Screening: a.showScreening(false),
	}
	if s.env.Guard.Allows(actor, ExamineApplications) {
		shown.State, shown.Screening = a.State, a.showScreening(true)
	}
	if s.env.Guard.Allows(actor, readScores) {
		shown.Score, shown.Stale = new(a.score()), a.hasStaleScore()
	}
	return shown
}

func findApplication(tx *records.Tx, userID, honorID int64) (application, bool, error) {
	return applications.First(tx, ports.Equal("user_id", userID), ports.Equal("honor_id", honorID))
}

// loadApplication returns a user's application with its honor.
func loadApplication(tx *records.Tx, userID, honorID int64) (application, Honor, error) {
	h, err := honors.Get(tx, honorID)
	if err != nil {
		return application{}, Honor{}, err
	}
	a, found, err := findApplication(tx, userID, honorID)
	if err == nil && !found {
		err = fault.ErrNotFound.Because("User %d has not applied for %s.", "用户 %d 没有申请%s。", userID, h.Name)
	}
	return a, h, err
}

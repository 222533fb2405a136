package honors

import (
	"cmp"

	"laurel/core/scalar"
)

// A verdict belongs to the answers that were read. When they change, a pass or a
// return gives way to waiting. A rejection stands until a screener lifts it, or a
// student could overturn it by moving a comma. Withdrawing changes none of this.

// ScreeningState is how an application stands with those who screen it.
type ScreeningState string

// The screening states.
const (
	Waiting  ScreeningState = "waiting"
	Passed   ScreeningState = "passed"
	Returned ScreeningState = "returned"
	Rejected ScreeningState = "rejected"
)

// Values lists the valid values.
func (ScreeningState) Values() []ScreeningState {
	return []ScreeningState{Waiting, Passed, Returned, Rejected}
}

// Screening is what an application shows of its screening.
type Screening struct {
	ScreeningState   ScreeningState `json:"screening_state"`
	ScreeningComment string         `json:"screening_comment,omitempty" example:"该生学业扎实，同意推荐。" doc:"Why it is returned or rejected. On a pass it is the recommendation, which the student and a blind reviewer do not get."`
	ScreeningUntil   scalar.Time    `json:"screening_until,omitempty" example:"-" doc:"The last second in which a returned application can be mended."`
}

// Verdict is a screener's word on an application.
type Verdict struct {
	State   ScreeningState `json:"state" example:"returned"`
	Comment string         `json:"comment,omitempty" example:"请补交盖章的成绩单。"`
	Until   scalar.Time    `json:"until,omitempty"`
	GivenAt scalar.Time    `json:"given_at"`
}

// screening is an application's screening as it is stored.
type screening struct {
	// Screened is the state of Verdict while that stands, and empty while waiting.
	Screened ScreeningState `json:"screening_state,omitempty"`
	// Verdict is the latest, given by the user ScreenedBy after ScreenedEdits edits.
	Verdict       Verdict `json:"verdict,omitzero"`
	ScreenedBy    int64   `json:"screened_by,omitempty"`
	ScreenedEdits int64   `json:"screened_edits,omitempty"`
}

func (s screening) screeningState() ScreeningState { return cmp.Or(s.Screened, Waiting) }

func (s screening) wasScreened() bool { return s.Verdict.State != "" }

// isTurnedBack reports whether the application is returned or rejected.
func (s screening) isTurnedBack() bool { return s.Screened == Returned || s.Screened == Rejected }

// isMendable reports whether it is returned, and the time to mend it is not over.
func (s screening) isMendable(now scalar.Time) bool {
	return s.Screened == Returned && now <= s.Verdict.Until
}

// answersDiffer is for answers that are no longer those of the verdict.
func (s *screening) answersDiffer(now scalar.Time) {
	if s.Screened == Passed || s.isMendable(now) {
		s.Screened = ""
	}
}

func (s screening) showScreening(withRecommendation bool) Screening {
	shown := Screening{ScreeningState: s.screeningState()}
	if s.isTurnedBack() || (s.Screened == Passed && withRecommendation) {
		shown.ScreeningComment, shown.ScreeningUntil = s.Verdict.Comment, s.Verdict.Until
	}
	return shown
}

// admits reports whether an application is reviewed and ranked.
func (c Committee) admits(a application) bool {
	return a.Screened == Passed || (a.Screened == "" && !c.Screening)
}

// ranks is admits for the ranking, which also has any winner that was never passed,
// since it holds a seat. Reviewers do not go by it: it would tell them who has won.
func (c Committee) ranks(a application) bool { return c.admits(a) || a.State == Success }

// requireAdmitted refuses a review of an application that admits leaves out.
func (c Committee) requireAdmitted(a application) error {
	if c.admits(a) {
		return nil
	}
	return errNotPassed.Because("Application %d has not passed screening, so it is not reviewed.", "申请 %d 未通过初审，不参加评审。", a.ID)
}

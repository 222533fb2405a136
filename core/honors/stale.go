package honors

import (
	"cmp"
	"slices"

	"laurel/core/forms"
	"laurel/core/internal/records"
	"laurel/ports"
)

// An application counts the edits of its answers, and each review and each score
// set by hand records the count at which it was given. One with a lower count is
// stale. The answers that it was given for are kept, to show what changed.

// scoredAnswers is an application's answers as they were when someone scored them.
// It goes by user and honor, since it outlasts a withdrawal.
type scoredAnswers struct {
	ID      int64 `json:"id"`
	UserID  int64 `json:"user_id"`
	HonorID int64 `json:"honor_id"`
	Edits   int64 `json:"edits,omitempty"`
	forms.Snapshot
}

var answersScored = &records.Collection[scoredAnswers]{
	Name:      "scored_answers",
	ID:        func(s *scoredAnswers) *int64 { return &s.ID },
	Indexes:   []ports.Index{records.Index("honor_id", "user_id")},
	Unaudited: true, // the audit trail has the fill's history
}

func (a application) isStale(r review) bool { return !r.Conflict && r.Edits != a.Edits }

func (a application) hasStaleScore() bool { return a.Score != nil && a.ScoreEdits != a.Edits }

// scoredAt reports whether a review, the score or the verdict rests on the answers after so many edits.
func (a application) scoredAt(edits int64) bool {
	return (a.Score != nil && a.ScoreEdits == edits) || (a.wasScreened() && a.ScreenedEdits == edits) ||
		slices.ContainsFunc(a.Reviews, func(r review) bool { return !r.Conflict && r.Edits == edits })
}

// answersVersion starts at 1, so that 0 can mean that a caller named none.
func (a application) answersVersion() int64 { return a.Edits + 1 }

// requireVersion refuses a verdict on answers that were changed while they were read.
func (a application) requireVersion(read int64) error {
	if read == 0 || read == a.answersVersion() {
		return nil
	}
	return errAnswersChanged.Because("The applicant changed the answers after you opened them. Read them again first.",
		"申请人在您打开之后修改了申请内容，请重新阅读后再提交。")
}

// answersChanged is told, within the step, of each fill whose answers change.
func (s *Service) answersChanged(tx *records.Tx, before forms.Fill) error {
	using, err := applications.All(tx, ports.Equal("fill_id", before.ID))
	for _, a := range using {
		if a.scoredAt(a.Edits) {
			err = cmp.Or(err, s.keepScoredAnswers(tx, a, before))
		}
		if a.Edits++; a.State == Applied {
			a.Frozen = nil // it was tied by other answers
		}
		err = cmp.Or(err, s.screenAgain(tx, &a), applications.Update(tx, &a))
	}
	return err
}

func (s *Service) keepScoredAnswers(tx *records.Tx, a application, fill forms.Fill) error {
	snapshot, err := s.forms.Snapshot(tx, fill)
	if err != nil {
		return err
	}
	return answersScored.Insert(tx, &scoredAnswers{UserID: a.UserID, HonorID: a.HonorID, Edits: a.Edits, Snapshot: snapshot})
}

func (a application) scoredAnswers(tx *records.Tx) ([]scoredAnswers, error) {
	return answersScored.All(tx, ports.Equal("honor_id", a.HonorID), ports.Equal("user_id", a.UserID))
}

// dropUnneededAnswers deletes the kept answers on which nothing stale rests any more.
func (a application) dropUnneededAnswers(tx *records.Tx) error {
	kept, err := a.scoredAnswers(tx)
	for _, answers := range kept {
		if answers.Edits == a.Edits || !a.scoredAt(answers.Edits) {
			err = cmp.Or(err, answersScored.Delete(tx, answers.ID))
		}
	}
	return err
}

// changesFor lists what changed since the reader's review or, for one who sees it,
// since the score was set by hand. It is empty unless one of them is stale.
func (s *Service) changesFor(tx *records.Tx, r reader, a application, now forms.Paper) ([]forms.Change, error) {
	switch _, mine := r.taskOn(a); {
	case mine != nil && a.isStale(*mine):
		return s.changesSince(tx, r, a, mine.Edits, now)
	case r.examines && a.hasStaleScore():
		return s.changesSince(tx, r, a, a.ScoreEdits, now)
	}
	return nil, nil
}

func (s *Service) changesSince(tx *records.Tx, r reader, a application, since int64, now forms.Paper) ([]forms.Change, error) {
	kept, err := a.scoredAnswers(tx)
	i := slices.IndexFunc(kept, func(answers scoredAnswers) bool { return answers.Edits == since })
	if i < 0 {
		return nil, err
	}
	then, err := s.forms.LoadSnapshot(tx, kept[i].Snapshot)
	if r.blind {
		then, now = then.Veiled(now.Form), now.Veiled(then.Form)
	}
	return forms.Changes(then, now), err
}

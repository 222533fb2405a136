package honors

import (
	"slices"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/internal/records"
	"laurel/ports"
)

// reader is someone who reads applications for one honor, with how much they see.
type reader struct {
	access.Actor
	honor Honor
	// examines sees scores and held results, screens the history of the screening,
	// and blind nothing that tells who applied.
	examines, screens, blind bool
	// outsider is for one who has no part in judging, such as the applicant.
	outsider bool
	// begun says that the results are held, and that deciding has begun; see settled.
	begun     bool
	competing rivals
	// panels are those on which they sit.
	panels []panel
}

// readerOf is the actor as a member of the committee. It takes the applications of
// at least the actor and those whose reviews they read.
func (s *Service) readerOf(actor access.Actor, h Honor, around []application) reader {
	examines := s.env.Guard.Allows(actor, ExamineApplications)
	r := reader{Actor: actor, honor: h, examines: examines, screens: examines, blind: h.Blind, competing: h.rivalsAmong(around), panels: h.panelsWith(actor.ID)}
	if len(r.panels) > 0 {
		r.blind = r.panels[len(r.panels)-1].Blind
	}
	r.blind = r.blind && !examines
	return r
}

// of is the reader of one application. A reviewer is as blind to it as the last round in which they have it.
func (r reader) of(a application) reader {
	if p, found := latestFor(r.panels, r.ID, a); found && !r.screens {
		r.blind = p.Blind
	}
	return r
}

// taskOn returns the round in which the reader is due to review an application, or
// the zero panel, and their review in it if they have given one.
func (r reader) taskOn(a application) (panel, *review) {
	p, found := dueFor(r.panels, r.ID, a)
	if !found {
		return p, nil
	}
	return p, p.reviewOf(r.ID, a)
}

// gets reports whether an application is among those of a member of the committee.
// Every list, fill and file that a reviewer opens goes by this.
func (r reader) gets(a application) bool {
	_, given := latestFor(r.panels, r.ID, a)
	return r.examines || given
}

// asCounselor is the reader of an application from a class that they counsel.
func (r reader) asCounselor() reader {
	r.screens, r.blind = true, false
	return r
}

// asOutsider is the reader of an application that they neither review nor screen.
func (r reader) asOutsider() reader {
	return reader{Actor: r.Actor, honor: r.honor, outsider: true}
}

// awaits reports whether an application is in the reader's queue for screening.
func (r reader) awaits(a application) bool {
	undecided := a.State == Applied && (r.examines || !r.begun)
	return r.screens && r.honor.Screening && a.Screened == "" && undecided && !r.competing.recuses(r.ID, a)
}

// summary returns a dossier without its answers, which only a page's worth need.
func (r reader) summary(a application, u accounts.User) Dossier {
	r = r.of(a)
	d := Dossier{
		ID: a.ID, ApplyID: a.ID, HonorID: a.HonorID, Name: r.honor.Name, Year: r.honor.Year, Cohort: a.Cohort,
		State: a.seenState(r.honor), CreatedAt: a.CreatedAt, AnswersVersion: a.answersVersion(), Recused: r.competing.recuses(r.ID, a),
		Screening: a.showScreening(r.examines || (!r.blind && !r.outsider && a.UserID != r.ID)), ToScreen: r.awaits(a),
	}
	p, mine := r.taskOn(a)
	if d.ReviewRound = p.number; mine != nil {
		d.Review, d.Reviewed = new(r.honor.showReview(a, *mine, r.competing)), !a.isStale(*mine)
	}
	d.RoundOver = p.isOver(a) && d.Reviewed
	if !r.blind {
		d.Applicant = Applicant{
			UserID: a.UserID, FillID: a.FillID, StudentID: u.StudentID, StudentName: u.Name, Class: u.Class, GPA: u.GPA, ClassRank: u.ClassRank, YearRank: u.YearRank,
		}
	}
	if r.screens && a.wasScreened() {
		d.ScreenedBy, d.LastVerdict = a.ScreenedBy, &a.Verdict
	}
	if r.examines {
		d.State, d.Score, d.Stale = a.State, new(a.score()), a.hasStaleScore()
		for _, given := range a.Reviews {
			d.Reviews = append(d.Reviews, r.honor.showReview(a, given, r.competing))
		}
	}
	return d
}

// only returns the applications that the reader gets.
func (r reader) only(all []application) []application {
	return slices.DeleteFunc(all, func(a application) bool { return !r.gets(a) })
}

// readerOfOne returns the actor as a reader of the first of some applications, or
// refuses them. A blind reviewer stays blind here, though they counsel the student.
func (s *Service) readerOfOne(tx *records.Tx, actor access.Actor, h Honor, around []application) (reader, error) {
	r, a := s.readerOf(actor, h, around), around[0]
	onCommittee := s.env.Guard.Allows(actor, ListApplications, h.reviewedBy(actor))
	if onCommittee && (r.gets(a) || a.UserID == actor.ID) {
		return r, nil
	}
	counseled, err := s.counseled(tx, actor, ports.Equal("id", a.ID))
	switch {
	case err != nil:
		return reader{}, err
	case len(counseled) > 0 && a.UserID == actor.ID:
		return r.asOutsider(), nil
	case len(counseled) > 0:
		r.begun, err = h.hasHeldDecisions(tx)
		return r.asCounselor(), err
	case onCommittee:
		return reader{}, notTheirs(a)
	}
	return reader{}, s.env.Guard.Require(actor, ListApplications)
}

// counseled returns the applications that meet a condition, of the classes whose
// applications the actor reads as their counselor.
func (s *Service) counseled(tx *records.Tx, actor access.Actor, which ports.Condition) ([]application, error) {
	classes := s.env.Guard.Scope(actor, ListApplications).Classes
	if len(classes) == 0 {
		return nil, nil
	}
	theirs, err := accounts.Within(tx, access.Scope{Classes: classes}, "user_id")
	if err != nil {
		return nil, err
	}
	return applications.All(tx, which, theirs)
}

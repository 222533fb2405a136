package honors

import (
	"cmp"
	"slices"

	"laurel/core/access"
	"laurel/core/files"
	"laurel/core/forms"
	"laurel/core/internal/records"
	"laurel/ports"
)

// fillUse is the forms.Use of the fills behind applications.
type fillUse struct{ *Service }

func (u fillUse) Readable(tx *records.Tx, actor access.Actor, fillIDs []int64) ([]int64, error) {
	reviewed, err := u.underReview(tx, actor, fillIDs, false)
	if err != nil {
		return nil, err
	}
	counseled, err := u.counseled(tx, actor, ports.In("fill_id", fillIDs))
	return records.IDs(append(reviewed, counseled...), func(a application) int64 { return a.FillID }), err
}

// underReview returns the applications behind some fills that the actor examines,
// or reviews blind or openly, as wanted.
func (s *Service) underReview(tx *records.Tx, actor access.Actor, fillIDs []int64, blind bool) ([]application, error) {
	found, err := applications.All(tx, ports.In("fill_id", fillIDs))
	if err != nil || s.env.Guard.Allows(actor, ExamineApplications) {
		return found, err
	}
	sought, err := honors.ByID(tx, records.IDs(found, func(a application) int64 { return a.HonorID }))
	return slices.DeleteFunc(found, func(a application) bool {
		h := sought[a.HonorID]
		r := s.readerOf(actor, h, nil)
		return !s.env.Guard.Allows(actor, ListApplications, h.reviewedBy(actor)) || !r.gets(a) || r.of(a).blind != blind
	}), err
}

// isBlindAnswer is the veiled files.Referrer for the uploads that blind reviewers open.
func (s *Service) isBlindAnswer(tx *records.Tx, actor access.Actor, f files.File) (bool, error) {
	fillIDs, err := forms.FillsWithFile(tx, f)
	if err != nil {
		return false, err
	}
	found, err := s.underReview(tx, actor, fillIDs, true)
	if err != nil {
		return false, err
	}
	papers, err := s.forms.LoadPapers(tx, records.IDs(found, func(a application) int64 { return a.FillID }))
	for _, paper := range papers {
		if slices.Contains(paper.Anonymous().Uploads(paper.Form), f.ID) {
			return true, nil
		}
	}
	return false, err
}

func (u fillUse) Changing(tx *records.Tx, fill forms.Fill) (bool, error) {
	using, err := applications.All(tx, ports.Equal("fill_id", fill.ID))
	if err != nil {
		return false, err
	}
	for _, a := range using {
		// Held, so that nothing is decided on answers that are changing.
		if _, err := applications.Hold(tx, a.ID); err != nil {
			return false, err
		}
		h, err := honorFor(tx, a.HonorID, a.UserID)
		if err != nil {
			return false, err
		}
		if err := u.requireChangeable(tx, a, h); err != nil {
			return false, err
		}
	}
	return len(using) > 0, nil
}

// requireChangeable takes the honor with the applicant's own deadline.
func (s *Service) requireChangeable(tx *records.Tx, a application, h Honor) error {
	switch {
	case a.Screened == Rejected:
		return forms.ErrFillFrozen.Because("They are your application for %s, which was rejected at screening.", "此内容已用于申请%s，且未通过初审。", h.Name)
	case a.Screened == Returned && !a.isMendable(tx.Now):
		return forms.ErrFillFrozen.Because("The time to mend your application for %s ended at %s. Ask your counselor or the office for more.",
			"%s申请的修改期限已于 %s 截止。如需延长，请联系辅导员或院系。", h.Name, a.Verdict.Until.Clock(s.env.Zone))
	case a.Screened == Returned && a.seenState(h) == Applied:
		return nil
	case !h.IsOpen(tx.Now):
		return forms.ErrFillFrozen.Because("They are your application for %s, which is closed.", "此内容已用于申请%s，且申请已截止。", h.Name)
	}
	if settled, err := a.settled(tx, h); settled || err != nil {
		return cmp.Or[error](err, forms.ErrFillFrozen.Because(
			"They are your application for %s, which the committee has begun to decide.", "此内容已用于申请%s，且评审已进入决定阶段。", h.Name))
	}
	return nil
}

func (u fillUse) UsesForm(tx *records.Tx, formID int64) (bool, error) {
	_, used, err := honors.First(tx, ports.Equal("form_id", formID))
	return used, err
}

package honors

import (
	"context"
	"time"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/eligibility"
	"laurel/core/fault"
	"laurel/core/internal/records"
)

// Eligibility is what an applicant's record must show. The bounds are inclusive.
type Eligibility eligibility.Rules

func (e *Eligibility) rules() *eligibility.Rules { return (*eligibility.Rules)(e) }

// entryCheck tells whether students' records let them apply for some honors.
type entryCheck struct {
	attributes eligibility.Attributes
	now        time.Time
}

func (s *Service) entryCheckFor(tx *records.Tx, all ...Honor) (entryCheck, error) {
	rules := make([]eligibility.Rules, len(all))
	for i := range all {
		rules[i] = *all[i].Eligibility.rules()
	}
	attributes, err := eligibility.LoadAttributesFor(tx, rules...)
	return entryCheck{attributes: attributes, now: tx.Now.In(s.env.Zone)}, err
}

func (s *Service) requireEligible(tx *records.Tx, h Honor, student accounts.User) error {
	entry, err := s.entryCheckFor(tx, h)
	if err != nil {
		return err
	}
	return entry.require(h, student)
}

func (e entryCheck) require(h Honor, student accounts.User) error {
	if student.HasLeft(e.now) {
		return errIneligible.Because("You left the department on %s, so you can no longer apply.", "您已于 %s 离校，不能再申请。", student.ExitTime)
	}
	if _, listed := h.seats(student.Cohort()); !listed {
		return errIneligible.Because("%s is not open to your cohort, %s.", "%s不面向您所在的年级（%s）。", h.Name, student.Cohort().Text())
	}
	return e.attributes.Compile(*h.Eligibility.rules()).Refusal(errIneligible, h.Name, &student)
}

// ConditionAttributes returns what an honor can set conditions on.
func (s *Service) ConditionAttributes(ctx context.Context, actor access.Actor) (eligibility.Attributes, error) {
	if err := s.env.Guard.Require(actor, WriteHonors); err != nil {
		return nil, err
	}
	return eligibility.LoadAttributes(s.env.DB.View(ctx))
}

func honorsRestingOn(tx *records.Tx, field accounts.UserField) (named []fault.Text, err error) {
	err = honors.Each(tx, func(h Honor) error {
		if h.Eligibility.rules().RestsOn(field) {
			named = append(named, fault.Say("a condition of honor %d (%s)", "荣誉 %d（%s）的申请条件", h.ID, fault.Excerpt(h.Name)))
		}
		return nil
	})
	return named, err
}

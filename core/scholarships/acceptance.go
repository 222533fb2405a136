package scholarships

import (
	"context"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/internal/events"
	"laurel/core/internal/records"
)

// AcceptanceState is what a winner has said to an award.
type AcceptanceState string

// The acceptance states.
const (
	Unanswered    AcceptanceState = "waiting"
	AwardAccepted AcceptanceState = "accepted"
	AwardDeclined AcceptanceState = "declined"
)

// Values lists the valid values.
func (AcceptanceState) Values() []AcceptanceState {
	return []AcceptanceState{Unanswered, AwardAccepted, AwardDeclined}
}

// AcceptanceInput is a winner's answer.
type AcceptanceInput struct {
	Accepted *bool `json:"accepted" example:"true" doc:"False declines the award, which frees its seat and its money."`
}

// Acceptance is an award with its winner's answer.
type Acceptance struct {
	Award
	Accepted *bool `json:"accepted,omitempty" example:"true" doc:"Left out until the winner has answered."`
}

func acceptanceOf(a Award) Acceptance {
	if a.Acceptance == Unanswered {
		return Acceptance{Award: a}
	}
	return Acceptance{Award: a, Accepted: new(a.Acceptance == AwardAccepted)}
}

// Acceptance returns what a winner has said to an award.
func (s *Service) Acceptance(ctx context.Context, actor access.Actor, userID, scholarshipID int64) (Acceptance, error) {
	a, err := s.Award(ctx, actor, userID, scholarshipID)
	return acceptanceOf(a), err
}

// Answer accepts or declines an award. A winner who has declined can still accept
// while the seat and the money are free.
func (s *Service) Answer(ctx context.Context, actor access.Actor, userID, scholarshipID int64, in AcceptanceInput) (Acceptance, error) {
	if err := s.env.Guard.Require(actor, AnswerAward, actor.Self(userID)); err != nil {
		return Acceptance{}, err
	}
	if in.Accepted == nil {
		var problems fault.Problems
		problems.Missing("accepted")
		return Acceptance{}, problems.Err()
	}
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (Acceptance, error) {
		a, fund, err := loadAwardOrDeclined(tx, userID, scholarshipID)
		switch declined := a.Acceptance == AwardDeclined; {
		case err != nil:
		case *in.Accepted && declined:
			a, err = s.restore(tx, a.ID, fund)
		case *in.Accepted && a.Acceptance != AwardAccepted:
			a.Acceptance, a.AnsweredAt = AwardAccepted, tx.Now
			err = awards.Update(tx, &a)
		case !*in.Accepted && !declined:
			a, err = s.decline(tx, a, fund)
		}
		return acceptanceOf(a.shown(fund)), err
	})
}

// tellOffice tells those who could give the seat to another what a winner has done.
func (s *Service) tellOffice(tx *records.Tx, kind *events.Kind, a award, fund Scholarship) error {
	names, err := accounts.Names(tx, []int64{a.UserID})
	if err != nil {
		return err
	}
	office, err := accounts.AllowedTo(tx, s.env.Guard, WriteScholarships)
	for _, id := range office {
		tx.Tell(id, kind, events.Facts{ID: fund.ID, Name: fund.Name, Person: names[a.UserID]})
	}
	return err
}

// acceptancesOwed is the reminder of awards that have no answer. One that is being paid needs none.
func (s *Service) acceptancesOwed(tx *records.Tx, actor access.Actor, year string) ([]events.Event, error) {
	if err := s.env.Guard.Require(actor, ListRecipients); err != nil {
		return nil, err
	}
	given, err := YearAwards(tx, year)
	var owed []events.Event
	for _, a := range given {
		if a.Acceptance == Unanswered && a.PaymentState == Unpaid {
			owed = append(owed, events.Event{UserID: a.UserID, Kind: AcceptanceOwed, Facts: events.Facts{ID: a.ScholarshipID, Name: a.Name}})
		}
	}
	return owed, err
}

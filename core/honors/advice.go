package honors

import (
	"context"
	"slices"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/forms"
	"laurel/ports"
)

// This file answers what a page asks before it offers a step or warns of one.

// Frozen reports whether a decision keeps the actor from changing or withdrawing
// their application, as the first one does for everybody while results are held.
func (s *Service) Frozen(ctx context.Context, actor access.Actor, honorID int64) (bool, error) {
	if err := s.env.Guard.Require(actor, ReadApplications, actor.Self(actor.ID)); err != nil {
		return false, err
	}
	tx := s.env.DB.View(ctx)
	a, h, err := loadApplication(tx, actor.ID, honorID)
	if err != nil {
		return false, err
	}
	return a.settled(tx, h)
}

// unblinding are the actions that let a blind reviewer match an application with its student.
var unblinding = []access.Action{accounts.ListUsers, forms.ListFills, forms.ReadFill, ReadApplications, ExamineApplications}

// UnblindedReviewers names the reviewers of an honor's blind rounds whose permissions or
// classes let them find out who applied.
func (s *Service) UnblindedReviewers(ctx context.Context, actor access.Actor, honorID int64) ([]string, error) {
	if err := s.env.Guard.Require(actor, WriteHonors); err != nil {
		return nil, err
	}
	tx := s.env.DB.View(ctx)
	h, err := honors.Get(tx, honorID)
	if err != nil {
		return nil, err
	}
	blind := slices.DeleteFunc(h.allReviewerIDs(), func(id int64) bool { return !h.isBlindReviewer(id) })
	people, err := s.accounts.LoadMany(tx, blind)
	var names []string
	for _, id := range blind {
		reviewer := people[id].Actor()
		if slices.ContainsFunc(unblinding, func(action access.Action) bool {
			scope := s.env.Guard.Scope(reviewer, action)
			return scope.Everyone || len(scope.Classes) > 0
		}) {
			names = append(names, people[id].Name)
		}
	}
	return names, err
}

// Decided counts an honor's decided applications, for whoever is about to change its rules.
func (s *Service) Decided(ctx context.Context, actor access.Actor, honorID int64) (int64, error) {
	if err := s.env.Guard.Require(actor, WriteHonors); err != nil {
		return 0, err
	}
	return applications.Count(s.env.DB.View(ctx), ports.Equal("honor_id", honorID), isDecided)
}

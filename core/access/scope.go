package access

import "slices"

// counselor is the relation to the students of the classes that an actor counsels.
const counselor Relation = "counselor"

// Counselor is the relation "counselor" if the actor counsels the class.
func (a Actor) Counselor(class string) Relation {
	return counselor.If(slices.Contains(a.Counsels, class))
}

// Scope is the users on whom, or on whose things, an actor may take an action.
// A list joins it to its query, so whatever filters, sorts, counts or exports
// that list stays inside it. The zero Scope holds nobody.
type Scope struct {
	Everyone bool
	// UserID is the actor's own id, if the policy lets them act on themselves.
	UserID int64
	// Classes are those that the actor counsels, if the policy lets counselors act.
	Classes []string
}

// Scope asks the policy on whom the actor may take the action.
func (g *Guard) Scope(actor Actor, action Action) Scope {
	if g.Allows(actor, action) {
		return Scope{Everyone: true}
	}
	var scope Scope
	if g.Allows(actor, action, actor.Self(actor.ID)) {
		scope.UserID = actor.ID
	}
	if len(actor.Counsels) > 0 && g.Allows(actor, action, counselor) {
		scope.Classes = actor.Counsels
	}
	return scope
}

// RequireScope is Scope with Require's error for one that holds nobody.
func (g *Guard) RequireScope(actor Actor, action Action) (Scope, error) {
	scope := g.Scope(actor, action)
	if scope.IsEmpty() {
		return Scope{}, g.refusal(actor, action)
	}
	return scope, nil
}

// IsEmpty reports whether the scope holds nobody.
func (s Scope) IsEmpty() bool { return !s.Everyone && s.UserID == 0 && len(s.Classes) == 0 }

// Includes reports whether the scope holds a user, who is in a class.
func (s Scope) Includes(userID int64, class string) bool {
	return s.Everyone || (s.UserID != 0 && s.UserID == userID) || slices.Contains(s.Classes, class)
}

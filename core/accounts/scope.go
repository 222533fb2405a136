package accounts

import (
	"laurel/core/access"
	"laurel/core/internal/records"
	"laurel/ports"
)

// A scope goes by the class that a student is in now, so their applications move
// with them to the counselor of their new class.

// usersWithin returns the conditions on users that a scope stands for.
func usersWithin(scope access.Scope) []ports.Condition {
	if scope.Everyone {
		return nil
	}
	return []ports.Condition{ports.AnyOf(ports.In("class", scope.Classes), ports.Equal("id", scope.UserID))}
}

// Within returns the condition that keeps another module's query to a scope, for
// documents that name their user in the field.
func Within(tx *records.Tx, scope access.Scope, field string) (ports.Condition, error) {
	if scope.Everyone {
		return ports.AtLeast(field, int64(1)), nil
	}
	if len(scope.Classes) == 0 {
		return ports.Equal(field, scope.UserID), nil
	}
	ids, err := users.Matching(tx, usersWithin(scope)...)
	return ports.In(field, ids), err
}

// RequireWithin refuses an action on one user who is outside the actor's scope.
// The refusal is the same whether or not there is such a user.
func RequireWithin(tx *records.Tx, guard *access.Guard, actor access.Actor, action access.Action, userID int64) error {
	refusal := guard.Require(actor, action, actor.Self(userID))
	if refusal == nil || len(actor.Counsels) == 0 {
		return refusal
	}
	u, _, err := users.Lookup(tx, userID)
	if err != nil {
		return err
	}
	return guard.Require(actor, action, actor.Self(userID), actor.Counselor(u.Class))
}

// Matching returns, to another module, the ids of the users who meet a condition.
func Matching(tx *records.Tx, which ports.Condition) ([]int64, error) {
	return users.Matching(tx, which)
}

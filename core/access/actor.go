// Package access says who is acting and asks the policy what they may do.
//
// Every core service takes an Actor and checks it through the Guard, so the
// API, the pages and the command line cannot disagree.
package access

import "slices"

// Permission is a right that a user holds, directly or through a role.
type Permission string

// The permissions.
const (
	Login       Permission = "login"
	User        Permission = "user"
	Form        Permission = "form"
	Honor       Permission = "honor"
	Scholarship Permission = "scholarship"
	Export      Permission = "export"
	Project     Permission = "project"
	Task        Permission = "task"
	Finance     Permission = "finance"
)

// Permissions returns every permission, in the order in which they are shown.
func Permissions() []Permission {
	return []Permission{Login, User, Form, Honor, Scholarship, Export, Project, Task, Finance}
}

// Values lists the valid values.
func (Permission) Values() []Permission { return Permissions() }

// Actor is whoever makes a request. The zero Actor is an anonymous visitor.
type Actor struct {
	ID          int64
	SessionID   int64
	Permissions []Permission
	// Admin is true for a holder of the admin role.
	Admin bool
	// Counsels are the classes whose counselor the actor is.
	Counsels []string
}

// Operator is the person at the server's command line, or Laurel itself. They
// can open the store anyway, so they hold everything; they are no user.
func Operator() Actor {
	return Actor{Permissions: Permissions(), Admin: true}
}

// Holds reports whether the actor has the permission.
func (a Actor) Holds(permission Permission) bool {
	return slices.Contains(a.Permissions, permission)
}

// Covers reports whether the actor holds all that the other does.
func (a Actor) Covers(other Actor) bool {
	lacks := func(permission Permission) bool { return !a.Holds(permission) }
	return (a.Admin || !other.Admin) && !slices.ContainsFunc(other.Permissions, lacks)
}

// Relation is how an actor stands to the thing acted on, in the policy's words.
// The empty Relation is none.
type Relation string

// If returns the relation if it holds, and otherwise none.
func (r Relation) If(holds bool) Relation {
	if holds {
		return r
	}
	return ""
}

// Self is the relation "self" if the actor is that user.
func (a Actor) Self(userID int64) Relation {
	return Relation("self").If(a.ID != 0 && a.ID == userID)
}

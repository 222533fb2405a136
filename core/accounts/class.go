package accounts

import (
	"maps"
	"slices"
	"time"

	"laurel/core/access"
	"laurel/core/internal/records"
	"laurel/core/scalar"
	"laurel/ports"
)

// Class is the users who have one class, and those who counsel them.
type Class struct {
	// Name is empty for those who are in none.
	Name      string
	MemberIDs []int64
	// Students counts the members who are students and have not left.
	Students int64
	// Counselors leaves out those who cannot sign in.
	Counselors []Counselor
}

// Counselor is a user who counsels some classes.
type Counselor struct {
	access.Actor
	Name string
}

// Classes returns, to another module, every class that has a member or a counselor, by
// name. Of those who have left, it takes only counselors and the users that are named.
func Classes(tx *records.Tx, now time.Time, userIDs []int64) ([]Class, error) {
	byName, counselors := map[string]Class{}, []user(nil)
	err := users.Each(tx, func(u user) error {
		class := byName[u.Class]
		class.Name, class.MemberIDs = u.Class, append(class.MemberIDs, u.ID)
		if u.Type.IsStudent() && !u.HasLeft(now) {
			class.Students++
		}
		if byName[u.Class] = class; len(u.Counsels) > 0 {
			counselors = append(counselors, u)
		}
		return nil
	}, ports.AnyOf(stillHere(now), ports.In("id", userIDs), isCounselor))
	if err != nil {
		return nil, err
	}
	book, err := rolesOf(tx, counselors...)
	for _, u := range counselors {
		for _, name := range u.Counsels {
			if class, actor := byName[name], book.actor(u); actor.Holds(access.Login) {
				class.Name, class.Counselors = name, append(class.Counselors, Counselor{Actor: actor, Name: u.Name})
				byName[name] = class
			}
		}
	}
	return slices.SortedFunc(maps.Values(byName), func(a, b Class) int { return scalar.CompareNames(a.Name, b.Name) }), err
}

var isCounselor = ports.AtLeast(counselCountField, int64(1))

// Uncounseled returns, to another module, the classes that have students and no
// counselor who can sign in. It finds none in a department that has no such counselor.
func Uncounseled(tx *records.Tx, now time.Time) ([]string, error) {
	counselors, err := users.All(tx, isCounselor)
	if err != nil {
		return nil, err
	}
	book, err := rolesOf(tx, counselors...)
	var counseled []string
	for _, u := range counselors {
		if book.actor(u).Holds(access.Login) {
			counseled = append(counseled, u.Counsels...)
		}
	}
	if err != nil || len(counseled) == 0 {
		return nil, err
	}
	classes, err := users.Distinct(tx, "class", func(u user) string { return u.Class }, isStudent, stillHere(now))
	return slices.DeleteFunc(classes, func(class string) bool { return slices.Contains(counseled, class) }), err
}

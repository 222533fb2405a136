package accounts

import (
	"laurel/core/access"
	"laurel/core/internal/records"
	"laurel/ports"
)

// AllowedTo returns the ids of the enabled users whose permissions allow an action of
// the office, so that another module can tell them of work that has come in.
func AllowedTo(tx *records.Tx, guard *access.Guard, action access.Action) ([]int64, error) {
	all, err := roles.All(tx)
	if err != nil {
		return nil, err
	}
	book, empowered := roleBook{}, []ports.Condition{}
	for _, r := range all {
		book[r.ID], empowered = r, append(empowered, ports.Has("role_ids", r.ID))
	}
	for _, permission := range access.Permissions() {
		if permission != access.Login {
			empowered = append(empowered, ports.Has("permissions", string(permission)))
		}
	}
	var ids []int64
	err = users.Each(tx, func(u user) error {
		if !u.Disabled && guard.Allows(book.actor(u), action) {
			ids = append(ids, u.ID)
		}
		return nil
	}, ports.AnyOf(empowered...))
	return ids, err
}

package accounts

import (
	"laurel/core/internal/records"
	"laurel/ports"
)

// EachStudent shows another module the record of each student who has not left,
// without their permissions.
func (s *Service) EachStudent(tx *records.Tx, visit func(User)) error {
	return users.Each(tx, func(u user) error {
		visit(User{ID: u.ID, UserInput: UserInput{Record: u.Record, Profile: u.Profile, Extra: u.Extra}})
		return nil
	}, ofStudents, stillHere(tx.Now.In(s.env.Zone)))
}

// IDsOf returns, by student id, the ids of those of the users that exist.
func IDsOf(tx *records.Tx, studentIDs []string) (map[string]int64, error) {
	found, err := users.All(tx, ports.In("student_id", studentIDs))
	ids := make(map[string]int64, len(found))
	for _, u := range found {
		ids[u.StudentID] = u.ID
	}
	return ids, err
}

// LockMany is Lock for those of the users that exist, in one query.
func LockMany(tx *records.Tx, ids []int64) error {
	found, err := users.ByID(tx, ids)
	if err != nil {
		return err
	}
	for _, id := range ids {
		if _, exists := found[id]; !exists {
			continue
		}
		if err := Lock(tx, id); err != nil {
			return err
		}
	}
	return nil
}

package accounts

import (
	"cmp"
	"context"
	"strings"

	"laurel/core/internal/records"
	"laurel/core/scalar"
	"laurel/ports"
)

// plainLine returns the stored form of a name or a class as it was typed.
func plainLine(typed string) string { return strings.TrimSpace(scalar.Visible(typed)) }

// nameKey is what a name is found by, or "" if that is the name itself.
func nameKey(name string) string {
	if key := scalar.Unspaced(name); key != name {
		return key
	}
	return ""
}

// tidyName migrates a name and a class that were stored with invisible characters, or without a key.
func (u *user) tidyName() bool {
	before := [...]string{u.Name, u.Class, u.NameKey}
	u.Name, u.Class = cmp.Or(plainLine(u.Name), u.Name), plainLine(u.Class)
	u.NameKey = nameKey(u.Name)
	return before != [...]string{u.Name, u.Class, u.NameKey}
}

// tidyStudentIDs migrates the ids that were stored with invisible characters.
// One that would become another user's stays, for the office to merge the two.
func (s *Service) tidyStudentIDs(ctx context.Context, db *records.DB) error {
	var untidy []int64
	err := users.Each(db.View(ctx), func(u user) error {
		if plain := scalar.Plain(u.StudentID); plain != u.StudentID && plain != "" {
			untidy = append(untidy, u.ID)
		}
		return nil
	})
	if err != nil {
		return err
	}
	// One in each commit, since a step does not find its own writes.
	return records.ChangeEach(ctx, db, untidy, 1, s.tidyStudentID)
}

func (s *Service) tidyStudentID(tx *records.Tx, id int64) error {
	u, found, err := users.Lookup(tx, id)
	if err != nil || !found {
		return err
	}
	u.StudentID = scalar.Plain(u.StudentID)
	twin, taken, err := users.First(tx, ports.Equal("student_id", u.StudentID))
	if err != nil {
		return err
	}
	if taken && twin.ID != id {
		s.env.Log.Warn("two users' student ids differ only in invisible characters: delete one, or change its id", "user_id", id, "other_user_id", twin.ID)
		return nil
	}
	return users.Update(tx, &u)
}

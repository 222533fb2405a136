package accounts

import (
	"context"
	"errors"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/records"
	"laurel/core/scalar"
	"laurel/ports"
)

// firstAdmin is the student id of the user whom Bootstrap creates.
const firstAdmin = "admin"

// Bootstrap creates the admin role and the user "admin" with the password, in a
// store that has neither. It reports whether it did.
func (s *Service) Bootstrap(ctx context.Context, password string) (bool, error) {
	existing, err := roles.Count(s.env.DB.View(ctx))
	if err != nil || existing > 0 {
		return false, err
	}
	if err := ValidatePassword(password); err != nil {
		return false, err
	}
	hash, err := s.hash(ctx, password)
	if err != nil {
		return false, err
	}
	err = s.env.DB.Run(ctx, access.Operator(), func(tx *records.Tx) error {
		admins := role{RoleInput: RoleInput{Name: adminRole}}
		if err := roles.Insert(tx, &admins); err != nil {
			return err
		}
		return users.Insert(tx, &user{
			Record:       Record{Name: firstAdmin, StudentID: firstAdmin, Type: Staff},
			Granted:      []access.Permission{access.Login},
			RoleIDs:      []int64{admins.ID},
			PasswordHash: hash,
		})
	})
	if errors.Is(err, fault.ErrDuplicate) {
		return false, nil // another instance was first
	}
	return err == nil, err
}

// Recover is for the operator at the command line: it sets an account's
// password, enables it, and ends its sessions.
func (s *Service) Recover(ctx context.Context, studentID, password string) error {
	if err := ValidatePassword(password); err != nil {
		return err
	}
	hash, err := s.hash(ctx, password)
	if err != nil {
		return err
	}
	return s.env.DB.Run(ctx, access.Operator(), func(tx *records.Tx) error {
		u, found, err := users.First(tx, ports.Equal("student_id", scalar.Plain(studentID)))
		if err != nil {
			return err
		}
		if !found {
			return fault.ErrNotFound.Because("No user has the student id %q.", "没有学号为 %q 的用户。", studentID)
		}
		u.setPassword(hash)
		u.Disabled, u.Granted = false, inOrder(append(u.Granted, access.Login))
		return users.Update(tx, &u)
	})
}

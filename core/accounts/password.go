package accounts

import (
	"context"
	"fmt"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/check"
	"laurel/core/internal/records"
)

const (
	minPassword = 8
	maxPassword = 256
)

// PasswordChange replaces a password that the user knows.
type PasswordChange struct {
	OldPassword string `json:"old_password" secret:"true" example:"a long first password"`
	NewPassword string `json:"new_password" secret:"true" example:"an even longer second one" doc:"8 to 256 characters."`
}

// ValidatePassword reports whether a password is one that accounts may have.
func ValidatePassword(password string) error {
	var problems fault.Problems
	validatePassword(&problems, "password", password)
	return problems.Err()
}

func validatePassword(p *fault.Problems, attribute, password string) {
	check.Required(p, attribute, password)
	if length := utf8.RuneCountInString(password); length > 0 && (length < minPassword || length > maxPassword) {
		p.Invalid(attribute, "must have %d to %d characters", "长度必须为 %d 到 %d 个字符", minPassword, maxPassword)
	}
}

// plainPassword makes a password the same however a keyboard composed it.
func plainPassword(password string) string { return norm.NFKC.String(password) }

func (s *Service) hash(ctx context.Context, password string) (string, error) {
	return s.passwords.Hash(ctx, plainPassword(password))
}

// setPassword also ends every session and voids any one-time code.
func (u *user) setPassword(hash string) {
	u.PasswordHash = hash
	u.Epoch++
}

// ChangePassword sets a new password, and ends the user's other sessions.
func (s *Service) ChangePassword(ctx context.Context, actor access.Actor, id int64, change PasswordChange) error {
	if err := s.env.Guard.Require(actor, ChangePassword, actor.Self(id)); err != nil {
		return err
	}
	var problems fault.Problems
	check.Required(&problems, "old_password", change.OldPassword)
	validatePassword(&problems, "new_password", change.NewPassword)
	if err := problems.Err(); err != nil {
		return err
	}
	known, err := users.Get(s.env.DB.View(ctx), id)
	if err != nil {
		return err
	}
	if known.PasswordHash == "" {
		return errWrongPassword.Because("You have no password here. The department's office can issue a one-time code to set one.",
			"您在本系统中没有密码，可向院系管理员索取激活码来设置。").On("old_password", fault.Custom)
	}
	attempt := guess{account: fmt.Sprint("id ", id), device: fmt.Sprint("session ", actor.SessionID)}
	right, err := s.verify(ctx, attempt, change.OldPassword, known.PasswordHash)
	if err != nil {
		return err
	}
	wrong := errWrongPassword.Because("That is not your present password.", "与您当前的密码不符。").On("old_password", fault.Custom)
	if !right {
		return wrong
	}
	hash, err := s.hash(ctx, change.NewPassword)
	if err != nil {
		return err
	}

	return s.env.DB.Run(ctx, actor, func(tx *records.Tx) error {
		u, err := users.Get(tx, id)
		if err != nil {
			return err
		}
		if u.PasswordHash != known.PasswordHash {
			return wrong
		}
		if err := keepSession(tx, actor.SessionID, u); err != nil {
			return err
		}
		u.setPassword(hash)
		tx.Tell(u.ID, passwordChanged, u.atAddress())
		return users.Update(tx, &u)
	})
}

// keepSession carries one of the user's live sessions into their next epoch.
func keepSession(tx *records.Tx, id int64, u user) error {
	current, found, err := sessions.Lookup(tx, id)
	if err != nil || !found || current.UserID != u.ID || current.Epoch != u.Epoch {
		return err
	}
	current.Epoch++
	return sessions.Update(tx, &current)
}

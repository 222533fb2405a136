package accounts

import (
	"context"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/check"
	"laurel/core/internal/records"
)

// Activation spends a one-time code on a password.
type Activation struct {
	Code     string `json:"code" secret:"true" example:"K7PD-2MXW-Q4TA-ZB3N"`
	Password string `json:"password" secret:"true" example:"a long first password" doc:"8 to 256 characters."`
}

// Activate sets the password of the code's user, ends their sessions, and starts
// a new one.
func (s *Service) Activate(ctx context.Context, activation Activation) (started Session, err error) {
	if err := s.env.Guard.Require(access.Actor{}, Activate); err != nil {
		return Session{}, err
	}
	var problems fault.Problems
	check.Required(&problems, "code", activation.Code)
	validatePassword(&problems, "password", activation.Password)
	if err := problems.Err(); err != nil {
		return Session{}, err
	}
	// Hashing is slow, so strangers without a code are turned away first.
	if _, err := userOfCode(s.env.DB.View(ctx), activation.Code); err != nil {
		return Session{}, err
	}
	hash, err := s.hash(ctx, activation.Password)
	if err != nil {
		return Session{}, err
	}
	err = s.env.DB.Run(ctx, access.Actor{}, func(tx *records.Tx) error {
		u, err := userOfCode(tx, activation.Code)
		if err != nil {
			return err
		}
		tx.ActAs(u.ID)
		if u.PasswordHash != "" {
			tx.Tell(u.ID, passwordChanged, u.atAddress())
		}
		u.setPassword(hash)
		if err := users.Update(tx, &u); err != nil {
			return err
		}
		if err := codes.Remove(tx, u.ID); err != nil {
			return err
		}
		started, err = startSession(tx, u)
		return err
	})
	return started, err
}

// userOfCode returns the user for whom a code is good. Its issuer saw it too, so it
// is good only while they could issue it again: otherwise a code kept from before
// a promotion would be a way to gain permissions.
func userOfCode(tx *records.Tx, text string) (user, error) {
	void := errBadCode.Because("The code is wrong, used, expired or replaced. Ask the department's office for a new one.",
		"激活码错误、已使用、已过期或已被替换，请向院系管理员索取新的激活码。").On("code", fault.Custom)
	stored, found, err := findCode(tx, text)
	if err != nil {
		return user{}, err
	}
	if !found || stored.ExpiresAt <= tx.Now {
		return user{}, void
	}
	people, err := users.ByID(tx, []int64{stored.ID, stored.IssuerID})
	if err != nil {
		return user{}, err
	}
	u := people[stored.ID]
	book, err := rolesOf(tx, u, people[stored.IssuerID])
	if err != nil {
		return user{}, err
	}
	issuer := access.Operator()
	if stored.IssuerID != 0 {
		issuer = book.actor(people[stored.IssuerID])
	}
	if u.Epoch != stored.Epoch || !book.actor(u).Holds(access.Login) || !issuer.Holds(access.User) || !issuer.Covers(book.rights(u)) {
		return user{}, void
	}
	return u, nil
}

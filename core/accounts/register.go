package accounts

import (
	"context"
	"crypto/rand"
	"net/netip"
	"strings"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/records"
)

// Registration signs a guest up, with an email address, a phone number or both.
type Registration struct {
	Name        string `json:"name" example:"Ann Guest"`
	Email       string `json:"email,omitempty" example:"ann@example.org"`
	Phone       string `json:"phone,omitempty" example:"-"`
	Password    string `json:"password" secret:"true" example:"a long first password" doc:"8 to 256 characters."`
	PhoneNumber string `json:"phone_number,omitempty" example:"-" doc:"The same as phone."`
}

// RegistrationOpen reports whether guests may sign up.
func (s *Service) RegistrationOpen() bool { return s.openRegistration }

// Register creates a guest and signs them in.
func (s *Service) Register(ctx context.Context, registration Registration, from netip.Addr) (Session, error) {
	if err := s.env.Guard.Require(access.Actor{}, Register); err != nil {
		return Session{}, err
	}
	if !s.openRegistration {
		return Session{}, errClosed.Because("Accounts here are created by the department's office.", "本系统的账号由院系管理员创建。")
	}
	var problems fault.Problems
	input := UserInput{
		Record:  Record{Name: registration.Name, StudentID: "guest-" + strings.ToLower(rand.Text()[:12]), Type: Guest},
		Profile: Profile{Email: registration.Email, Phone: eitherPhone(&problems, registration.Phone, registration.PhoneNumber)},
	}
	input.validate(&problems)
	if input.Email == "" && input.Phone == "" {
		problems.Add(fault.MissingAttribute, "email", "give an email or a phone", "请提供邮箱或手机号")
	}
	validatePassword(&problems, "password", registration.Password)
	if err := problems.Err(); err != nil {
		return Session{}, err
	}
	hash, err := s.hash(ctx, registration.Password)
	if err != nil {
		return Session{}, err
	}
	studentID, err := records.Do(ctx, s.env.DB, access.Actor{}, func(tx *records.Tx) (string, error) {
		u := user{Granted: []access.Permission{access.Login}, PasswordHash: hash}
		u.describe(input)
		if err := users.Insert(tx, &u); err != nil {
			return "", err
		}
		tx.ActAs(u.ID)
		return u.StudentID, s.addressTyped(tx, user{}, u)
	})
	if err != nil {
		return Session{}, err
	}
	// An ordinary sign-in, so that a repeated request needs no stored token.
	return s.SignIn(ctx, Credentials{StudentID: studentID, Password: registration.Password}, from)
}

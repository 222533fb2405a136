package accounts

import (
	"cmp"
	"context"
	"fmt"
	"net/netip"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/check"
	"laurel/core/internal/records"
	"laurel/ports"
)

// Credentials name an account in one of three ways, and give its password.
type Credentials struct {
	StudentID   string `json:"student_id,omitempty" example:"2016011067"`
	Email       string `json:"email,omitempty" example:"-"`
	Phone       string `json:"phone,omitempty" example:"-"`
	Password    string `json:"password" secret:"true" example:"a long first password"`
	DeviceToken string `json:"device_token,omitempty" example:"-" doc:"From an earlier sign-in on this device."`
	PhoneNumber string `json:"phone_number,omitempty" example:"-" doc:"The same as phone."`
}

// eitherPhone returns the number that an input gives under either of its names.
func eitherPhone(p *fault.Problems, phone, phoneNumber string) string {
	if phone != "" && phoneNumber != "" && phoneKey(check.PlainPhone(phone)) != phoneKey(check.PlainPhone(phoneNumber)) {
		p.Add(fault.Custom, "phone_number", "differs from phone; give only one of them", "与 phone 不一致，请只提供其中一个")
	}
	return cmp.Or(phone, phoneNumber)
}

// account returns the condition on users that the credentials make.
func (c Credentials) account() (ports.Condition, error) {
	var problems fault.Problems
	ways := Handle{StudentID: c.StudentID, Email: c.Email, Phone: eitherPhone(&problems, c.Phone, c.PhoneNumber)}.conditions()
	if len(ways) == 0 {
		problems.Add(fault.MissingAttribute, "student_id", "give a student_id, an email or a phone", "请提供学号、邮箱或手机号")
	} else if len(ways) > 1 {
		problems.Add(fault.Custom, "student_id", "give only one of student_id, email and phone", "学号、邮箱和手机号只能提供一个")
	}
	check.Required(&problems, "password", c.Password)
	if len(problems) > 0 {
		return ports.Condition{}, problems.Err()
	}
	return ways[0], nil
}

// SignIn starts a session for a client at an address. An unknown account, a
// disabled one and a wrong password all look the same.
func (s *Service) SignIn(ctx context.Context, credentials Credentials, from netip.Addr) (Session, error) {
	if err := s.env.Guard.Require(access.Actor{}, SignIn); err != nil {
		return Session{}, err
	}
	named, err := credentials.account()
	if err != nil {
		return Session{}, err
	}
	view := s.env.DB.View(ctx)
	u, _, err := users.First(view, named)
	if err != nil {
		return Session{}, err
	}
	book, err := rolesOf(view, u)
	if err != nil {
		return Session{}, err
	}
	hash := u.PasswordHash
	if !book.actor(u).Holds(access.Login) {
		hash = ""
	}

	attempt := guess{account: fmt.Sprint(named.Field, " ", named.Values[0]), address: addressKey(from), device: knownDevice(u, credentials.DeviceToken)}
	right, err := s.verify(ctx, attempt, credentials.Password, hash)
	if err != nil {
		return Session{}, err
	}
	if !right {
		return Session{}, errCredentials.Because("The account or the password is wrong, or the account is disabled.", "账号或密码不正确，或账号已停用。")
	}
	// The session takes the epoch that was read with the hash, so it is void if
	// the password has changed meanwhile.
	var started Session
	err = s.env.DB.Run(ctx, access.Actor{ID: u.ID}, func(tx *records.Tx) (err error) {
		started, err = startSession(tx, u)
		return err
	})
	return started, err
}

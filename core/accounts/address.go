package accounts

import (
	"context"
	"fmt"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/check"
	"laurel/core/internal/records"
)

// addressMails bounds what one user can have sent to addresses of their choosing.
var addressMails = allowance{name: "address mails for", most: 5, per: records.Day}

// EmailStatus says whether a user's address can be sent codes.
type EmailStatus struct {
	Email     string `json:"email,omitempty" example:"zhangsan@example.edu"`
	Confirmed bool   `json:"confirmed" doc:"True if the office gave the address, or its owner confirmed it."`
}

// EmailConfirmation brings back what was mailed to an address.
type EmailConfirmation struct {
	Token string `json:"token" secret:"true" example:"K7PD-2MXW-Q4TA-ZB3N" doc:"From the link in the mail."`
}

// EmailStatus returns how a user's address stands.
func (s *Service) EmailStatus(ctx context.Context, actor access.Actor, id int64) (EmailStatus, error) {
	if err := s.env.Guard.Require(actor, ReadEmailStatus, actor.Self(id)); err != nil {
		return EmailStatus{}, err
	}
	tx := s.env.DB.View(ctx)
	u, err := users.Get(tx, id)
	if err != nil {
		return EmailStatus{}, err
	}
	trusted, err := trustedAddresses(tx, u)
	return EmailStatus{Email: u.Email, Confirmed: trusted[id]}, err
}

// AskToConfirmEmail mails the link with which a user confirms their address.
func (s *Service) AskToConfirmEmail(ctx context.Context, actor access.Actor, id int64) error {
	if err := s.env.Guard.Require(actor, ConfirmEmail, actor.Self(id)); err != nil {
		return err
	}
	if err := s.requireMail(); err != nil {
		return err
	}
	_, err := records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (none struct{}, err error) {
		u, err := users.Get(tx, id)
		if err != nil {
			return none, err
		}
		if u.Email == "" {
			return none, errNoAddress.Because("Put an email address in the profile first.", "请先在个人资料中填写邮箱。")
		}
		allowed, err := spend(tx, fmt.Sprint(id), addressMails)
		if err == nil && !allowed {
			err = fault.ErrRateExceeded.Because("At most %d such mails are sent in a day. Look in the spam folder, or try again tomorrow.",
				"此类邮件每天最多发送 %d 封。请查看垃圾邮件，或明天再试。", addressMails.most).After(addressMails.per)
		}
		tx.Tell(id, confirmationAsked, u.atAddress())
		return none, err
	})
	return err
}

// ConfirmEmail takes the token only from the account's owner: if they mistyped
// the address, the stranger who got the mail must gain nothing by it.
func (s *Service) ConfirmEmail(ctx context.Context, actor access.Actor, id int64, confirmation EmailConfirmation) (EmailStatus, error) {
	if err := s.env.Guard.Require(actor, ConfirmEmail, actor.Self(id)); err != nil {
		return EmailStatus{}, err
	}
	var problems fault.Problems
	if check.Required(&problems, "token", confirmation.Token); len(problems) > 0 {
		return EmailStatus{}, problems.Err()
	}
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (EmailStatus, error) {
		mailed, found, err := findMailedCode(tx, confirmation.Token)
		if err != nil {
			return EmailStatus{}, err
		}
		if !found || mailed.UserID != id || mailed.Kind != confirmationAsked.Code {
			return EmailStatus{}, errBadCode.Because("The link is expired, replaced, or for another account or address. Ask for a new one in your profile.",
				"链接已过期、已被替换，或属于其他账号或邮箱。请在个人资料中重新获取。").On("token", fault.Custom)
		}
		u, err := users.Get(tx, id)
		if err != nil {
			return EmailStatus{}, err
		}
		u.ConfirmedEmail = u.Email
		return EmailStatus{Email: u.Email, Confirmed: true}, users.Update(tx, &u)
	})
}

// addressTyped is for a step in which a user has written their own address. It
// warns the one that they had, and asks the new one to be confirmed.
func (s *Service) addressTyped(tx *records.Tx, before, after user) error {
	if !s.env.SendsMail || before.Email == after.Email {
		return nil
	}
	trusted, err := trustedAddresses(tx, before)
	if err != nil {
		return err
	}
	if trusted[before.ID] && before.Email != "" {
		tx.Tell(after.ID, addressChanged, before.atAddress())
	}
	if after.Email == "" || after.Email == after.ConfirmedEmail {
		return nil
	}
	allowed, err := spend(tx, fmt.Sprint(after.ID), addressMails)
	if allowed {
		tx.Tell(after.ID, confirmationAsked, after.atAddress())
	}
	return err
}

func (s *Service) requireMail() error {
	if s.env.SendsMail {
		return nil
	}
	return errNoMail.Because("Whoever runs Laurel can name a mail server with LAUREL_SMTP_URL.", "系统维护人员可通过 LAUREL_SMTP_URL 配置邮件服务器。")
}

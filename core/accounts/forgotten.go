package accounts

import (
	"context"
	"fmt"
	"net/netip"
	"time"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/records"
)

// forgottenAnswerTime is longer than the work takes, which differs with whether
// the account exists.
const forgottenAnswerTime = 250 * time.Millisecond

// A whole campus can share one network address.
var (
	resetsFromAddress = allowance{name: "resets from", most: 100, per: 15 * time.Minute}
	resetsInARow      = allowance{name: "resets for", most: 3, per: 15 * time.Minute}
	resetsInADay      = allowance{name: "daily resets for", most: 10, per: records.Day}
)

// ForgottenPassword names an account in one of two ways.
type ForgottenPassword struct {
	StudentID string `json:"student_id,omitempty" example:"2016011067"`
	Email     string `json:"email,omitempty" example:"-" doc:"Instead of student_id."`
}

// AskForPassword mails a link with which to choose a new password, if the account
// has an address that is trusted and has not been asked for too often. The caller
// learns nothing of whether it did.
func (s *Service) AskForPassword(ctx context.Context, forgotten ForgottenPassword, from netip.Addr) error {
	if err := s.env.Guard.Require(access.Actor{}, ForgetPassword); err != nil {
		return err
	}
	var problems fault.Problems
	ways := Handle{StudentID: forgotten.StudentID, Email: forgotten.Email}.conditions()
	if len(ways) == 0 {
		problems.Add(fault.MissingAttribute, "student_id", "give a student_id or an email", "请提供学号或邮箱")
	} else if len(ways) > 1 {
		problems.Add(fault.Custom, "student_id", "give only one of student_id and email", "学号和邮箱只能提供一个")
	}
	if err := problems.Err(); err != nil || !s.env.SendsMail {
		return err
	}
	answerTime := time.After(forgottenAnswerTime)
	defer func() { <-answerTime }()
	_, err := records.Do(ctx, s.env.DB, access.Actor{}, func(tx *records.Tx) (none struct{}, err error) {
		if allowed, err := spend(tx, addressKey(from), resetsFromAddress); err != nil || !allowed {
			return none, err
		}
		u, found, err := users.First(tx, ways...)
		if err != nil || !found {
			return none, err
		}
		if trusted, err := trustedAddresses(tx, u); err != nil || !trusted[u.ID] {
			return none, err
		}
		allowed, err := spend(tx, fmt.Sprint(u.ID), resetsInARow, resetsInADay)
		if allowed {
			tx.Tell(u.ID, resetAsked, u.atAddress())
		}
		return none, err
	})
	return err
}

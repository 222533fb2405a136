package accounts

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"crypto/subtle"
	"encoding/base64"
	"errors"
	"net/url"
	"strings"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/records"
	"laurel/ports"
)

// ErrNoAccount refuses someone whom the campus vouches for, but who is not on the roster or is disabled.
var ErrNoAccount = fault.Define(1121, fault.Forbidden, "This campus account cannot sign in here", "此校园账号无法登录本系统")

var (
	errSignOnFailed = fault.Define(1122, fault.Unauthenticated, "The campus sign-in did not go through", "统一身份认证未完成")
	errSignOnDown   = fault.Define(1123, fault.Unavailable, "The campus sign-in is not working", "统一身份认证暂时不可用")
)

// UseSignOn lets users sign in through their campus, unless the port is nil.
// Call it only while services are being built.
func (s *Service) UseSignOn(campus ports.SignOn) { s.campus = campus }

// HasSignOn reports whether users can sign in through their campus.
func (s *Service) HasSignOn() bool { return s.campus != nil }

// SignOnStart sends a browser to the campus. Laurel stores nothing of it.
type SignOnStart struct {
	URL string
	// State comes back with the browser, and tells its attempts apart.
	State string
	// Secret stays with the browser, which must show it on its return.
	Secret string
}

// NewSignOnAttempt derives all that an attempt needs from one secret. The campus
// sees the state and the nonce, from which the rest cannot be worked out.
func NewSignOnAttempt(returnURL, secret string) ports.SignOnAttempt {
	derive := func(purpose string) string {
		sum := sha256.Sum256([]byte(purpose + " " + secret))
		return base64.RawURLEncoding.EncodeToString(sum[:])
	}
	return ports.SignOnAttempt{ReturnURL: returnURL, State: derive("state"), Nonce: derive("nonce"), Verifier: derive("verifier")}
}

// StartSignOn begins a sign-in that ends at the return address. If it is fresh,
// the campus asks who it is even when it remembers someone.
func (s *Service) StartSignOn(ctx context.Context, returnURL string, fresh bool) (SignOnStart, error) {
	if err := s.requireSignOn(); err != nil {
		return SignOnStart{}, err
	}
	secret := rand.Text()
	attempt := NewSignOnAttempt(returnURL, secret)
	attempt.Fresh = fresh
	address, err := s.campus.LoginURL(ctx, attempt)
	if err != nil {
		return SignOnStart{}, s.signOnFailure(err)
	}
	return SignOnStart{URL: address, State: attempt.State, Secret: secret}, nil
}

// FinishSignOn starts a session for the user whose student id the campus vouches
// for, to the letter. It creates nobody.
func (s *Service) FinishSignOn(ctx context.Context, returnURL, secret string, reply url.Values) (started Session, err error) {
	if err := s.requireSignOn(); err != nil {
		return Session{}, err
	}
	attempt := NewSignOnAttempt(returnURL, secret)
	if secret == "" || subtle.ConstantTimeCompare([]byte(reply.Get("state")), []byte(attempt.State)) != 1 {
		return Session{}, errSignOnFailed.Because("This sign-in is used up or too old, or it was begun in another browser. Start again.",
			"此次登录已使用、已过期，或是在其他浏览器中发起的，请重新登录。")
	}
	studentID, err := s.campus.Identify(ctx, attempt, reply)
	if err != nil {
		return Session{}, s.signOnFailure(err)
	}
	err = s.env.DB.Run(ctx, access.Actor{}, func(tx *records.Tx) error {
		u, err := signOnUser(tx, strings.TrimSpace(studentID))
		if err != nil {
			return err
		}
		if tx.ActAs(u.ID); !u.hasSignedOn() {
			if u.SignedOnAs = u.StudentID; u.PasswordHash == "" {
				u.Epoch++ // an invitation that is lying about must not open the account any more
			}
			if err := users.Update(tx, &u); err != nil {
				return err
			}
		}
		started, err = startSession(tx, u)
		return err
	})
	return started, err
}

func (s *Service) requireSignOn() error {
	if s.campus == nil {
		return fault.ErrNotFound.Because("There is no campus sign-in here. Sign in with a password.", "本系统未启用统一身份认证，请使用密码登录。")
	}
	return s.env.Guard.Require(access.Actor{}, SignIn)
}

func (u user) hasSignedOn() bool { return u.SignedOnAs != "" && u.SignedOnAs == u.StudentID }

func signOnUser(tx *records.Tx, studentID string) (user, error) {
	u, found, err := users.First(tx, ports.Equal("student_id", studentID))
	if err != nil {
		return user{}, err
	}
	book, err := rolesOf(tx, u)
	switch {
	case err != nil:
		return user{}, err
	// These ids are Laurel's own, and whoever has the same one on campus is someone else.
	case !found, u.StudentID == firstAdmin, u.Type == Guest:
		return user{}, ErrNoAccount.Because("You signed in on campus as %s, which is not on this department's roster.",
			"您的校园账号 %s 不在本院系的名单中。", fault.Excerpt(studentID))
	case !book.actor(u).Holds(access.Login):
		return user{}, ErrNoAccount.Because("You signed in on campus as %s, whose account here is disabled.", "您的校园账号 %s 在本系统中已停用。", studentID)
	}
	return u, nil
}

// signOnFailure words the campus's error for a user, and logs it for the operator.
func (s *Service) signOnFailure(err error) error {
	s.env.Log.Warn("a campus sign-in failed", "error", err)
	switch {
	case errors.Is(err, ports.ErrSignOnRefused):
		return errSignOnFailed.Because("The sign-in was cancelled, or the campus did not confirm it. Start again.", "登录已取消，或未得到学校认证系统的确认，请重新登录。").Wrap(err)
	case errors.Is(err, ports.ErrNoSignOnID):
		return ErrNoAccount.Because("The campus did not say what your student or staff id is.", "学校认证系统未提供您的学号或工号。").Wrap(err)
	}
	return errSignOnDown.Because("The campus's sign-in service does not answer as it should. Try again later; passwords still work.",
		"学校认证系统未能正常响应，请稍后重试；密码登录不受影响。").Wrap(err)
}

package web

import (
	"errors"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"

	"laurel/core/accounts"
	"laurel/core/fault"
)

// authenticate leaves the actor anonymous if there is no live session.
func (c *call) authenticate() error {
	token := c.cookie(sessionCookie)
	if token == "" {
		return nil
	}
	if err := c.actAs(token); !errors.Is(err, fault.ErrSignedOut) {
		return err
	}
	return nil
}

func (c *call) actAs(token string) (err error) {
	c.actor, err = c.Accounts.Authenticate(c.ctx, token)
	c.trace.UserID = c.actor.ID
	return err
}

// begin keeps a session that a service started, as in c.begin(c.Accounts.SignIn(…)).
func (c *call) begin(session accounts.Session, err error) error {
	if err != nil {
		return err
	}
	c.setCookie(sessionCookie, session.Token, session.ExpiresAt.In(time.UTC).Sub(c.Now()))
	c.setCookie(deviceCookie, session.DeviceToken, longestLifetime)
	if err := c.actAs(session.Token); err != nil {
		return err
	}
	me, _ := c.me() // without it, the language stays as it is
	c.useLanguage(me.Language)
	return nil
}

// heldPrefix marks the inputs of a form that waits for its sender to sign in again.
const heldPrefix = "held."

// signInFirst stands before a page that needs a session. A form that was sent
// without one travels inside the sign-in form, and is then sent on as it was.
func (c *call) signInFirst() (proceed bool, err error) {
	switch {
	case c.actor.ID != 0:
		if c.posted.Get("do") == signInName { // its sender has signed in meanwhile, in another tab
			c.posted, c.handled = c.heldInputs(), false
		}
		return true, nil
	case c.fromScript():
		return false, fault.ErrSignedOut.Because("Your sign-in has expired. Sign in again in another tab; what you typed stays here.",
			"登录已过期。请在新标签页中重新登录，已填写的内容会保留在此页。")
	case c.posted == nil && c.here() == "/":
		return false, c.redirect("/sign-in")
	case c.posted == nil:
		return false, c.redirect("/sign-in?next=" + url.QueryEscape(c.here()))
	}
	held := c.heldInputs()
	f, signedIn := signInForm(c, c.t("Sign in and continue", "登录并继续"))
	if signedIn {
		c.posted, c.handled = held, false
		return true, nil
	}
	for _, name := range slices.Sorted(maps.Keys(held)) {
		for _, value := range held[name] {
			f.add(hidden(heldPrefix+name, value))
		}
	}
	c.status = http.StatusUnauthorized
	return false, c.show(page{
		Title: c.t("Sign in again", "请重新登录"),
		Lead:  c.t("Your sign-in has expired. What you typed is kept, and is sent as soon as you sign in.", "登录已过期。您填写的内容已保留，登录后将立即提交。"),
	}, "held", newHeldView(c, f))
}

// heldInputs returns the waiting form, without passwords: they never go into a page.
func (c *call) heldInputs() url.Values {
	held := url.Values{}
	for name, values := range c.posted {
		name, wasHeld := strings.CutPrefix(name, heldPrefix)
		if (wasHeld || !c.pressed(signInName)) && !strings.HasSuffix(name, "password") {
			held[name] = values
		}
	}
	return held
}

package web

import (
	"cmp"
	"crypto/rand"
	"errors"
	"net/url"
	"strings"
	"time"

	"laurel/core/accounts"
)

// SignOnCallback is the path to which the campus sends a browser back.
const SignOnCallback = "/sso/callback"

const (
	// Each attempt has a cookie of its own, so that several tabs can sign in at once.
	attemptCookie   = "laurel_sso_"
	attemptLifetime = 24 * time.Hour
	// These two keep the cookies well within the limit on headers.
	maxAttempts  = 4
	maxNextBytes = 1500

	// signedOutCookie makes the campus ask again who it is, since it still remembers
	// whoever signed out of Laurel on a shared computer.
	signedOutCookie = "laurel_signed_out"
)

// signOnAddress starts a campus sign-in that leads on to a page. It is empty where there is none.
func signOnAddress(c *call, next string, fresh bool) string {
	if !c.Accounts.HasSignOn() {
		return ""
	}
	query := url.Values{}
	if next = localPath(next); next != "/" {
		query.Set("next", next)
	}
	if fresh || c.cookie(signedOutCookie) != "" {
		query.Set("fresh", "1")
	}
	return strings.TrimSuffix("/sso/login?"+query.Encode(), "?")
}

// returnURL never rests on the request's Host, which its sender chooses.
func (s *site) returnURL() string {
	return cmp.Or(s.options.SignOnOrigin, s.options.PublicURL) + SignOnCallback
}

func attemptCookieOf(state string) string { return attemptCookie + digest(state) }

func startSignOn(c *call) error {
	next := localPath(c.param("next"))
	start, err := c.Accounts.StartSignOn(c.ctx, c.site.returnURL(), c.param("fresh") != "")
	if err != nil {
		return signOnFailed(c, err, next)
	}
	forgetOldAttempts(c)
	if next = url.QueryEscape(next); len(next) > maxNextBytes {
		next = ""
	}
	c.setCookie(attemptCookieOf(start.State), start.Secret+"."+next, attemptLifetime)
	return c.redirect(start.URL)
}

// forgetOldAttempts makes room for one more. Browsers send the oldest cookies first.
func forgetOldAttempts(c *call) {
	var names []string
	for _, cookie := range c.r.Cookies() {
		if rest, is := strings.CutPrefix(cookie.Name, c.cookieName(attemptCookie)); is {
			names = append(names, attemptCookie+rest)
		}
	}
	for _, name := range names[:max(0, len(names)-maxAttempts+1)] {
		c.setCookie(name, "", expired)
	}
}

func finishSignOn(c *call) error {
	name := attemptCookieOf(c.param("state"))
	secret, next, _ := strings.Cut(c.cookie(name), ".")
	next, _ = url.QueryUnescape(next) // a broken one leads home
	err := c.begin(c.Accounts.FinishSignOn(c.ctx, c.site.returnURL(), secret, c.r.URL.Query()))
	if err != nil {
		return signOnFailed(c, err, localPath(next))
	}
	c.setCookie(name, "", expired)
	c.setCookie(signedOutCookie, "", expired)
	return c.redirect(localPath(next))
}

type signOnFailureView struct {
	Detail string
	// NoAccount is set when trying again with the same account will not help.
	NoAccount       bool
	Contact         string
	Again, Password string
}

// signOnFailed offers both ways in once more, and each still leads to the page that was asked for.
func signOnFailed(c *call, err error, next string) error {
	if !c.Accounts.HasSignOn() {
		return err
	}
	failure, noAccount := c.note(err), errors.Is(err, accounts.ErrNoAccount)
	return c.show(page{Title: c.in(failure.Code.Title)}, "sign-on-failure", signOnFailureView{
		Detail: c.in(failure.Detail), NoAccount: noAccount, Contact: c.site.options.Contact,
		Again: signOnAddress(c, next, noAccount), Password: "/sign-in?next=" + url.QueryEscape(next),
	})
}

// heldView is the sign-in page with a form waiting in it.
type heldView struct {
	Form *form
	// Campus leads through the campus to resumeForm. Meanwhile a script keeps the
	// waiting form in the tab's storage, under Key: Laurel stores nothing for a stranger.
	Campus, Key, Action string
}

func newHeldView(c *call, f *form) heldView {
	key := rand.Text()
	return heldView{Form: f, Key: key, Action: localPath(c.here()), Campus: signOnAddress(c, "/sso/resume?form="+key, false)}
}

// resumeForm is where a script sends the form that waited for a campus sign-in.
func resumeForm(c *call) error {
	return c.show(page{Title: c.t("You are signed in again", "已重新登录")}, "resume", c.param("form"))
}

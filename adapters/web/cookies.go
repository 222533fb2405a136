package web

import (
	"net/http"
	"time"
)

const (
	sessionCookie  = "laurel_session"
	deviceCookie   = "laurel_device"
	languageCookie = "laurel_language"
	noticeCookie   = "laurel_notice"

	// longestLifetime is the longest that browsers keep a cookie.
	longestLifetime = 400 * 24 * time.Hour
	noticeLifetime  = time.Minute
	expired         = -time.Second
)

// cookieName has, over HTTPS, the prefix that keeps a sibling host from setting the cookie.
func (c *call) cookieName(name string) string {
	if c.site.secure(c.r) {
		return "__Host-" + name
	}
	return name
}

func (c *call) cookie(name string) string {
	cookie, err := c.r.Cookie(c.cookieName(name))
	if err != nil {
		return ""
	}
	return cookie.Value
}

func (c *call) setCookie(name, value string, lifetime time.Duration) {
	http.SetCookie(c.w, &http.Cookie{
		Name: c.cookieName(name), Value: value, Path: "/", MaxAge: int(lifetime.Seconds()),
		HttpOnly: true, Secure: c.site.secure(c.r), SameSite: http.SameSiteLaxMode,
	})
}

package app

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"net/url"
	"strings"

	"laurel/adapters/cas"
	"laurel/adapters/oidc"
	"laurel/adapters/web"
	"laurel/core/accounts"
	"laurel/ports"
)

// signOnSettings name the campus's sign-on service, if there is one.
type signOnSettings struct {
	casURL      string
	oidc        oidc.Settings
	idAttribute string
	contact     string
}

func (s *settings) signOnTable() []setting {
	on := &s.signOn
	return []setting{
		{name: "CAS_URL", help: "a CAS 2 or 3 server, such as https://sso.example.edu/cas", read: on.readCAS, verify: s.verifySignOn(&on.casURL)},
		{name: "OIDC_ISSUER", help: "an OpenID Connect provider, as it names itself", read: serverURL(&on.oidc.Issuer), verify: s.verifySignOn(&on.oidc.Issuer)},
		{name: "OIDC_CLIENT_ID", help: "Laurel's id at that provider", read: text(&on.oidc.ClientID), verify: on.withIssuer(&on.oidc.ClientID)},
		{name: "OIDC_CLIENT_SECRET", secret: true, help: "Laurel's secret at that provider", read: text(&on.oidc.ClientSecret), verify: on.withIssuer(&on.oidc.ClientSecret)},
		{name: "OIDC_SCOPES", unset: "profile, if the id is not sub", help: "scopes to ask for beside openid", read: each(on.readScope)},
		{name: "SSO_ID_ATTRIBUTE", unset: "CAS's user, or sub", help: "attribute or claim that holds the student id", read: text(&on.idAttribute)},
		{name: "SSO_CONTACT", help: "how someone who cannot sign on reaches the office", read: text(&on.contact)},
	}
}

func serverURL(into *string) func(string) error {
	return func(value string) error {
		*into = strings.TrimSpace(value)
		address, err := url.Parse(*into)
		if err != nil || (address.Scheme != "http" && address.Scheme != "https") || address.Host == "" || address.User != nil || strings.ContainsAny(value, "?#") {
			return errors.New("is not an http or https URL with no user and no query, such as https://sso.example.edu/cas")
		}
		return nil
	}
}

// readCAS also takes the address of the server's sign-in page, which is the one that people know.
func (s *signOnSettings) readCAS(value string) error {
	return serverURL(&s.casURL)(strings.TrimSuffix(strings.TrimRight(value, "/"), "/login"))
}

func (s *signOnSettings) readScope(scope string) error {
	s.oidc.Scopes = append(s.oidc.Scopes, scope)
	return nil
}

func (s *signOnSettings) withIssuer(value *string) func() error {
	return func() error {
		switch {
		case s.oidc.Issuer != "" && *value == "":
			return errors.New("is needed with LAUREL_OIDC_ISSUER")
		case s.oidc.Issuer == "" && *value != "":
			return errors.New("is of no use without LAUREL_OIDC_ISSUER")
		}
		return nil
	}
}

func (s *settings) verifySignOn(server *string) func() error {
	return func() error {
		host, _, _ := net.SplitHostPort(s.listen) // a wrong one is reported by itself
		address, _ := netip.ParseAddr(host)
		switch {
		case *server == "":
		case s.signOn.casURL != "" && s.signOn.oidc.Issuer != "":
			return errors.New("set only one of LAUREL_CAS_URL and LAUREL_OIDC_ISSUER")
		case s.publicURL == "" && !address.IsLoopback() && host != "localhost":
			return errors.New("needs LAUREL_PUBLIC_URL, to which the campus sends people back")
		}
		return nil
	}
}

// open returns nil if there is no service. It asks nothing of one.
func (s signOnSettings) open() ports.SignOn {
	switch {
	case s.casURL != "":
		return cas.New(s.casURL, s.idAttribute)
	case s.oidc.Issuer != "":
		s.oidc.IDClaim = s.idAttribute
		return oidc.New(s.oidc)
	}
	return nil
}

func (c *checkup) checkSignOn(ctx context.Context) {
	campus, returnURL := c.signOn.open(), c.linkBase()+web.SignOnCallback
	if campus == nil {
		return
	}
	server, variable := c.signOn.casURL, "LAUREL_CAS_URL"
	register := fmt.Sprintf("Ask the campus to allow every service that starts with %s, or correct LAUREL_PUBLIC_URL.", returnURL)
	correct := "Set LAUREL_CAS_URL to the address of the campus's sign-in page, without /login and what follows it."
	if server == "" {
		server, variable = c.signOn.oidc.Issuer, "LAUREL_OIDC_ISSUER"
		register = fmt.Sprintf("Correct LAUREL_OIDC_CLIENT_ID, LAUREL_OIDC_CLIENT_SECRET or LAUREL_PUBLIC_URL, or ask the campus to register the redirect URI %s.", returnURL)
		correct = `Set LAUREL_OIDC_ISSUER to the "issuer" in the provider's /.well-known/openid-configuration, to the last slash.`
	}
	switch err := campus.Check(ctx, accounts.NewSignOnAttempt(returnURL, rand.Text())); {
	case err == nil:
		c.pass(fmt.Sprintf("sign-on: %s, which must send people back to %s", server, returnURL))
	case errors.Is(err, ports.ErrUnavailable):
		c.fail("sign-on", err, "Let this machine reach the server and trust its certificate (SSL_CERT_FILE), or correct "+variable+". Passwords work meanwhile.")
	case errors.Is(err, ports.ErrSignOnRefused):
		c.fail("sign-on", err, register)
	default:
		c.fail("sign-on", err, correct)
	}
	if c.publicURL == "" {
		c.note("sign-on: without LAUREL_PUBLIC_URL it works only in a browser on this machine")
	}
	if strings.HasPrefix(server, "http:") {
		c.note("sign-on: without https in " + variable + ", whoever is on the way to that server can sign in as anyone")
	}
}

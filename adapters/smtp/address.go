package smtp

import (
	"cmp"
	"errors"
	"net"
	"net/netip"
	"net/url"
	"strconv"
	"strings"
)

// Address is a mail server, with the account to use on it.
type Address struct {
	host, port     string
	user, password string
	// implicitTLS is set where the connection is encrypted from its first byte.
	implicitTLS bool
	// loopback is set for a server on this machine, where nobody can listen in.
	loopback bool
}

// ParseAddress reads smtps://USER:PASSWORD@HOST:465 or smtp://USER:PASSWORD@HOST:587.
// The account and the port may be left out. Its errors quote nothing.
func ParseAddress(text string) (Address, error) {
	parsed, err := url.Parse(text)
	if err != nil || (parsed.Scheme != "smtp" && parsed.Scheme != "smtps") || parsed.Hostname() == "" ||
		strings.TrimPrefix(parsed.Path, "/")+parsed.RawQuery+parsed.Fragment != "" {
		return Address{}, errors.New("must be smtps://USER:PASSWORD@HOST:465 or smtp://USER:PASSWORD@HOST:587; " +
			"in the password, write # as %23, / as %2F, ? as %3F and % as %25")
	}
	a := Address{host: parsed.Hostname(), port: cmp.Or(parsed.Port(), "587"), user: parsed.User.Username(), implicitTLS: parsed.Scheme == "smtps"}
	if a.implicitTLS {
		a.port = cmp.Or(parsed.Port(), "465")
	}
	if port, err := strconv.ParseUint(a.port, 10, 16); err != nil || port == 0 {
		return Address{}, errors.New("has a port that is not from 1 to 65535")
	}
	if a.password, _ = parsed.User.Password(); (a.user == "") != (a.password == "") {
		return Address{}, errors.New("must have both a user and a password, or neither")
	}
	ip, _ := netip.ParseAddr(a.host) // a name is no loopback address
	a.loopback = ip.IsLoopback() || strings.EqualFold(a.host, "localhost")
	return a, nil
}

// String names the server, without the account.
func (a Address) String() string { return net.JoinHostPort(a.host, a.port) }

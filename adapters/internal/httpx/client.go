package httpx

import (
	"net/http"
	"net/netip"
	"slices"
	"strings"

	"golang.org/x/text/language"

	"laurel/core/fault"
)

// Language returns the first of the client's languages that Laurel speaks, or English.
func Language(r *http.Request) fault.Language {
	const maxHeader = 256
	header := r.Header.Get("Accept-Language")
	if len(header) > maxHeader {
		return fault.English
	}
	tags, _, _ := language.ParseAcceptLanguage(header) // a header that makes no sense names no language
	for _, tag := range tags {
		switch base, _ := tag.Base(); base.String() {
		case "zh":
			return fault.Chinese
		case "en":
			return fault.English
		}
	}
	return fault.English
}

// ClientAddress returns who sent a request: the nearest hop that is not one of
// the trusted proxies. Anyone can write the hops before that one.
func ClientAddress(r *http.Request, trusted []netip.Prefix) netip.Addr {
	client := parseHop(r.RemoteAddr)
	hops := strings.Split(strings.Join(r.Header.Values("X-Forwarded-For"), ","), ",")
	for _, hop := range slices.Backward(hops) {
		forwarded := parseHop(strings.TrimSpace(hop))
		if !forwarded.IsValid() || !slices.ContainsFunc(trusted, func(proxy netip.Prefix) bool { return proxy.Contains(client) }) {
			break
		}
		client = forwarded
	}
	return client
}

func parseHop(hop string) netip.Addr {
	address, err := netip.ParseAddr(hop)
	if err != nil {
		withPort, _ := netip.ParseAddrPort(hop) // invalid if it is neither
		address = withPort.Addr()
	}
	return address.Unmap().WithZone("")
}

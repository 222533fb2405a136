package oidc

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	openid "github.com/coreos/go-oidc/v3/oidc"
	"golang.org/x/oauth2"

	"laurel/adapters/internal/outbound"
	"laurel/ports"
)

const subject = "sub"

// claims stay as they were written, since a long number would lose digits in a float.
type claims map[string]json.RawMessage

// text returns a claim that is a string, a whole number, or a list of just one.
func (c claims) text(name string) string {
	raw := c[name]
	var list []json.RawMessage
	if json.Unmarshal(raw, &list) == nil && len(list) == 1 {
		raw = list[0]
	}
	var text string
	if json.Unmarshal(raw, &text) != nil && strings.Trim(string(raw), "0123456789") == "" {
		text = string(raw)
	}
	return text
}

// id looks in a verified ID token, and then in userinfo: many tokens hold only sub.
func (p *Provider) id(ctx context.Context, provider *openid.Provider, token *openid.IDToken, tokens *oauth2.Token) (string, error) {
	var given claims
	if err := token.Claims(&given); err != nil {
		return "", refused("the ID token: %.300s", err)
	}
	if party := given.text("azp"); party != "" && party != p.settings.ClientID {
		return "", refused("the ID token was issued to another client")
	}
	if given.text(p.settings.IDClaim) == "" && provider.UserInfoEndpoint() != "" {
		info, err := provider.UserInfo(ctx, oauth2.StaticTokenSource(tokens))
		if err == nil {
			err = info.Claims(&given)
		}
		if err != nil {
			return "", cmp.Or(outbound.Unanswered(err), fmt.Errorf("userinfo: %.100q", err.Error()))
		}
		if info.Subject != token.Subject {
			return "", refused("userinfo is about someone other than the ID token")
		}
	}
	id := given.text(p.settings.IDClaim)
	if id == "" {
		return "", fmt.Errorf("%w: the provider gives no single value of %s; it names %.500s",
			ports.ErrNoSignOnID, p.settings.IDClaim, strings.Join(slices.Sorted(maps.Keys(given)), ", "))
	}
	return id, nil
}

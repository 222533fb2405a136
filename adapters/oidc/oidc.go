// Package oidc signs people on through an OpenID Connect provider, by the code
// flow with PKCE and a nonce.
package oidc

import (
	"cmp"
	"context"
	"crypto/subtle"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"sync/atomic"
	"time"

	openid "github.com/coreos/go-oidc/v3/oidc"
	"golang.org/x/oauth2"

	"laurel/adapters/internal/outbound"
	"laurel/ports"
)

// rediscoverAfter is how long the provider's description of itself is believed.
const rediscoverAfter = time.Hour

// Settings say which provider it is, and who Laurel is to it.
type Settings struct {
	Issuer, ClientID, ClientSecret string
	// IDClaim is the claim that holds a person's id; sub if it is empty.
	IDClaim string
	// Scopes are asked for beside openid. If there are none, a claim other than sub asks for profile.
	Scopes []string
}

// Provider implements ports.SignOn.
type Provider struct {
	settings Settings
	client   *http.Client
	known    atomic.Pointer[discovery]
}

type discovery struct {
	*openid.Provider
	at time.Time
}

// New asks nothing of the provider, so that one that is down does not stop a start.
func New(settings Settings) *Provider {
	if settings.IDClaim = cmp.Or(settings.IDClaim, subject); len(settings.Scopes) == 0 && settings.IDClaim != subject {
		settings.Scopes = []string{"profile"}
	}
	if !slices.Contains(settings.Scopes, openid.ScopeOpenID) {
		settings.Scopes = append([]string{openid.ScopeOpenID}, settings.Scopes...)
	}
	return &Provider{settings: settings, client: outbound.NewClient()}
}

func (p *Provider) discover(ctx context.Context) (*openid.Provider, error) {
	if known := p.known.Load(); known != nil && time.Since(known.at) < rediscoverAfter {
		return known.Provider, nil
	}
	found, err := openid.NewProvider(openid.ClientContext(ctx, p.client), p.settings.Issuer)
	if err != nil {
		// The library quotes a whole error page.
		return nil, cmp.Or(outbound.Unanswered(err), fmt.Errorf("%s does not describe itself as an OpenID provider: %.300q", p.settings.Issuer, err.Error()))
	}
	p.known.Store(&discovery{Provider: found, at: time.Now()})
	return found, nil
}

func (p *Provider) flow(provider *openid.Provider, attempt ports.SignOnAttempt) *oauth2.Config {
	return &oauth2.Config{
		ClientID: p.settings.ClientID, ClientSecret: p.settings.ClientSecret, Scopes: p.settings.Scopes,
		Endpoint: provider.Endpoint(), RedirectURL: attempt.ReturnURL,
	}
}

// LoginURL implements ports.SignOn.
func (p *Provider) LoginURL(ctx context.Context, attempt ports.SignOnAttempt) (string, error) {
	provider, err := p.discover(ctx)
	if err != nil {
		return "", err
	}
	options := []oauth2.AuthCodeOption{openid.Nonce(attempt.Nonce), oauth2.S256ChallengeOption(attempt.Verifier)}
	if attempt.Fresh {
		options = append(options, oauth2.SetAuthURLParam("prompt", "login"))
	}
	return p.flow(provider, attempt).AuthCodeURL(attempt.State, options...), nil
}

// Identify implements ports.SignOn.
func (p *Provider) Identify(ctx context.Context, attempt ports.SignOnAttempt, reply url.Values) (string, error) {
	switch {
	case reply.Has("error"):
		return "", refused("the provider says %.60q: %.200q", reply.Get("error"), reply.Get("error_description"))
	case reply.Get("code") == "":
		return "", refused("the reply has no code")
	case reply.Has("iss") && reply.Get("iss") != p.settings.Issuer:
		return "", refused("the reply is from another issuer")
	}
	ctx = openid.ClientContext(ctx, p.client)
	provider, err := p.discover(ctx)
	if err != nil {
		return "", err
	}
	tokens, err := p.exchange(ctx, provider, attempt, reply.Get("code"))
	if err != nil {
		return "", err
	}
	raw, _ := tokens.Extra("id_token").(string) // none fails to verify
	token, err := provider.Verifier(&openid.Config{ClientID: p.settings.ClientID}).Verify(ctx, raw)
	if err != nil {
		return "", cmp.Or(outbound.Unanswered(err), refused("the ID token: %.300s", err))
	}
	if subtle.ConstantTimeCompare([]byte(token.Nonce), []byte(attempt.Nonce)) != 1 {
		return "", refused("the ID token has the nonce of another attempt")
	}
	return p.id(ctx, provider, token, tokens)
}

var errWrongClient = refused("the provider does not accept the client's id and secret")

// exchange sends the secret in a header and, if the provider will not have it there, in the body.
func (p *Provider) exchange(ctx context.Context, provider *openid.Provider, attempt ports.SignOnAttempt, code string) (*oauth2.Token, error) {
	flow := p.flow(provider, attempt)
	for _, style := range []oauth2.AuthStyle{oauth2.AuthStyleInHeader, oauth2.AuthStyleInParams} {
		flow.Endpoint.AuthStyle = style
		tokens, err := flow.Exchange(ctx, code, oauth2.VerifierOption(attempt.Verifier))
		if err == nil {
			return tokens, nil
		}
		answer, answered := errors.AsType[*oauth2.RetrieveError](err)
		switch {
		case !answered:
			return nil, cmp.Or(outbound.Unanswered(err), fmt.Errorf("the token endpoint: %w", err))
		case answer.ErrorCode == "invalid_client", answer.ErrorCode == "unauthorized_client", answer.Response.StatusCode == http.StatusUnauthorized:
		case answer.ErrorCode != "invalid_grant" && style == oauth2.AuthStyleInHeader:
		default:
			return nil, refused("the token endpoint answers %s, %.60q", answer.Response.Status, answer.ErrorCode)
		}
	}
	return nil, errWrongClient
}

// Check implements ports.SignOn. A provider turns down a wrong client before it
// looks at a made-up code, and shows an error for a return address that it does not know.
func (p *Provider) Check(ctx context.Context, attempt ports.SignOnAttempt) error {
	ctx = openid.ClientContext(ctx, p.client)
	provider, err := p.discover(ctx)
	if err != nil {
		return err
	}
	if _, err = p.exchange(ctx, provider, attempt, attempt.Nonce); errors.Is(err, errWrongClient) || (err != nil && !errors.Is(err, ports.ErrSignOnRefused)) {
		return err
	}
	page, err := p.LoginURL(ctx, attempt)
	if err != nil {
		return err
	}
	status, err := outbound.Peek(ctx, page)
	if err == nil && status >= http.StatusBadRequest {
		err = refused("%s answers %d for the redirect URI %s", provider.Endpoint().AuthURL, status, attempt.ReturnURL)
	}
	return err
}

func refused(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ports.ErrSignOnRefused, fmt.Sprintf(format, args...))
}

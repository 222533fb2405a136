package ports

import (
	"context"
	"errors"
	"net/url"
)

// SignOn is a campus's sign-on service. A browser is sent there, and comes back
// with a reply that the service then vouches for.
//
// The errors wrap ErrUnavailable if the service cannot be reached or is failing.
// They never quote a ticket, a code, a token or a secret.
type SignOn interface {
	// LoginURL returns where to send the browser. It comes back to the attempt's
	// ReturnURL with the parameter "state", which the caller checks.
	LoginURL(ctx context.Context, attempt SignOnAttempt) (string, error)
	// Identify returns, as the service spells it, the id of the person who came
	// back from that attempt with the reply in their query. A reply works once.
	Identify(ctx context.Context, attempt SignOnAttempt, reply url.Values) (string, error)
	// Check tries as much of a sign-on as can be tried without a person.
	Check(ctx context.Context, attempt SignOnAttempt) error
}

// SignOnAttempt is one browser's visit to the service.
type SignOnAttempt struct {
	// ReturnURL has no query.
	ReturnURL string
	// These are 43 URL-safe characters each, which nobody can guess.
	State, Nonce, Verifier string
	// Fresh asks the person to sign in even if the service remembers someone.
	Fresh bool
}

// A SignOn wraps these errors.
var (
	// ErrSignOnRefused means that the service does not vouch for the reply or, in Check, does not accept Laurel.
	ErrSignOnRefused = errors.New("refused")
	// ErrNoSignOnID means that the service vouches for someone, but gives no single id.
	ErrNoSignOnID = errors.New("no id")
)

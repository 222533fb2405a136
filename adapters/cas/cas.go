// Package cas signs people on through a server that speaks CAS 2 or 3.
package cas

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"laurel/adapters/internal/outbound"
	"laurel/ports"
)

// maxTicketBytes is above the 256 characters that the protocol asks clients to take.
const maxTicketBytes = 4096

// Server implements ports.SignOn.
type Server struct {
	base        string
	idAttribute string
	client      *http.Client
}

// New returns the server at an address such as https://sso.example.edu/cas. A
// person's id is the attribute, or their CAS user if that is empty.
func New(address, idAttribute string) *Server {
	return &Server{base: strings.TrimRight(address, "/"), idAttribute: idAttribute, client: outbound.NewClient()}
}

// service carries the state, for which CAS has no parameter. A ticket is good
// only for the service that it was issued to, so it is bound to the attempt.
func service(attempt ports.SignOnAttempt) string {
	return attempt.ReturnURL + "?state=" + attempt.State
}

// LoginURL implements ports.SignOn.
func (s *Server) LoginURL(_ context.Context, attempt ports.SignOnAttempt) (string, error) {
	query := url.Values{"service": {service(attempt)}}
	if attempt.Fresh {
		query.Set("renew", "true")
	}
	return s.base + "/login?" + query.Encode(), nil
}

// Identify implements ports.SignOn.
func (s *Server) Identify(ctx context.Context, attempt ports.SignOnAttempt, reply url.Values) (string, error) {
	ticket := reply.Get("ticket")
	if ticket == "" || len(ticket) > maxTicketBytes {
		return "", fmt.Errorf("%w: the reply has no ticket, or one that is too long", ports.ErrSignOnRefused)
	}
	verdict, err := s.validate(ctx, attempt, ticket)
	if err != nil {
		return "", err
	}
	if len(verdict.Failures) > 0 {
		// The failure's own text often quotes the ticket.
		return "", fmt.Errorf("%w: the CAS server says %.60q", ports.ErrSignOnRefused, verdict.Failures[0].Code)
	}
	return verdict.id(s.idAttribute)
}

// validate asks at the address of either version. Only CAS 3 promises attributes,
// and only CAS 2 is everywhere. Asking where there is no page does not spend the ticket.
func (s *Server) validate(ctx context.Context, attempt ports.SignOnAttempt, ticket string) (verdict, error) {
	paths := []string{"/serviceValidate", "/p3/serviceValidate"}
	if s.idAttribute != "" {
		slices.Reverse(paths)
	}
	query := "?" + url.Values{"service": {service(attempt)}, "ticket": {ticket}}.Encode()
	v, err := s.ask(ctx, s.base+paths[0], query)
	if errors.Is(err, errNotCAS) {
		return s.ask(ctx, s.base+paths[1], query)
	}
	return v, err
}

var errNotCAS = errors.New("does not answer as a CAS server does")

func (s *Server) ask(ctx context.Context, address, query string) (verdict, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address+query, nil)
	if err != nil {
		return verdict{}, outbound.Unanswered(err)
	}
	response, err := s.client.Do(request)
	if err != nil {
		return verdict{}, outbound.Unanswered(err)
	}
	defer response.Body.Close()
	v, err := readVerdict(response.Body)
	if err != nil {
		return verdict{}, fmt.Errorf("%s %w (%s; %w)", address, errNotCAS, response.Status, err)
	}
	return v, nil
}

// Check implements ports.SignOn. A CAS server refuses a made-up ticket in the
// protocol's own words, and shows its page only for a service that it knows.
func (s *Server) Check(ctx context.Context, attempt ports.SignOnAttempt) error {
	verdict, err := s.validate(ctx, attempt, "ST-"+attempt.Nonce)
	if err != nil {
		return err
	}
	if len(verdict.Failures) == 0 {
		return fmt.Errorf("%s accepts a ticket that it never issued", s.base)
	}
	page, err := s.LoginURL(ctx, attempt)
	if err != nil {
		return err
	}
	status, err := outbound.Peek(ctx, page)
	if err == nil && status >= http.StatusBadRequest {
		err = fmt.Errorf("%w: %s/login answers %d when Laurel is the service", ports.ErrSignOnRefused, s.base, status)
	}
	return err
}

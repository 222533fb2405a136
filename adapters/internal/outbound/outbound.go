// Package outbound is how an adapter asks another server while a user waits.
package outbound

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"time"

	"laurel/ports"
)

const (
	timeout        = 10 * time.Second
	maxAnswerBytes = 1 << 20
)

// NewClient returns a client that bounds the time and the size of an answer, and
// takes one of 5xx for none.
func NewClient() *http.Client { return &http.Client{Transport: bounded{}, Timeout: timeout} }

type bounded struct{}

func (bounded) RoundTrip(r *http.Request) (*http.Response, error) {
	response, err := http.DefaultTransport.RoundTrip(r)
	if err != nil {
		return nil, err
	}
	if response.StatusCode >= http.StatusInternalServerError {
		return nil, errors.Join(fmt.Errorf("it answers %s", response.Status), response.Body.Close())
	}
	response.Body = http.MaxBytesReader(nil, response.Body, maxAnswerBytes)
	return response, nil
}

// Unanswered returns a client's error as a ports.ErrUnavailable, without the query,
// which may hold a secret. For an error of any other sort it returns nil.
func Unanswered(err error) error {
	failure, is := errors.AsType[*url.Error](err)
	if !is {
		return nil
	}
	address, _, _ := strings.Cut(failure.URL, "?")
	return fmt.Errorf("%w: %s: %w", ports.ErrUnavailable, address, failure.Err)
}

// Peek returns the status with which a page answers, and follows no redirect.
func Peek(ctx context.Context, address string) (int, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
	if err != nil {
		return 0, err
	}
	client := NewClient()
	client.CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	response, err := client.Do(request)
	if err != nil {
		return 0, Unanswered(err)
	}
	return response.StatusCode, response.Body.Close()
}

// Package httpx is what the API and the pages have in common as HTTP servers.
package httpx

import (
	"math"
	"net/http"
	"strconv"

	"laurel/core/fault"
)

var statuses = map[fault.Kind]int{
	fault.Internal:           http.StatusInternalServerError,
	fault.Malformed:          http.StatusBadRequest,
	fault.Invalid:            http.StatusBadRequest,
	fault.Unauthenticated:    http.StatusUnauthorized,
	fault.Forbidden:          http.StatusForbidden,
	fault.NotFound:           http.StatusNotFound,
	fault.WrongMethod:        http.StatusMethodNotAllowed,
	fault.NotAcceptable:      http.StatusNotAcceptable,
	fault.TooSlow:            http.StatusRequestTimeout,
	fault.Conflict:           http.StatusConflict,
	fault.PreconditionFailed: http.StatusPreconditionFailed,
	fault.TooLarge:           http.StatusRequestEntityTooLarge,
	fault.UnsupportedType:    http.StatusUnsupportedMediaType,
	fault.OutOfRange:         http.StatusRequestedRangeNotSatisfiable,
	fault.Throttled:          http.StatusTooManyRequests,
	fault.Unavailable:        http.StatusServiceUnavailable,
}

// Status returns the HTTP status of a kind of failure.
func Status(kind fault.Kind) int { return statuses[kind] }

// SetRetryAfter tells the client when to try again, if the failure says.
func SetRetryAfter(header http.Header, failure *fault.Error) {
	if failure.RetryAfter > 0 {
		header.Set("Retry-After", strconv.Itoa(int(math.Ceil(failure.RetryAfter.Seconds()))))
	}
}

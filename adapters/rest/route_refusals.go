package rest

import (
	"net/http"
	"slices"

	"laurel/core/access"
)

// refusing adds statuses that the route's service can answer with and that its
// kind of route does not. The tests fail on a status that is not declared.
func (r *route) refusing(statuses ...int) *route {
	r.refusals = append(r.refusals, statuses...)
	return r
}

// refusalsOf lists the statuses with which a route can refuse or fail, in order.
func (s *server) refusalsOf(r *route) []int {
	guarded, changes := s.needsToken(r), r.method != http.MethodGet
	hasBody := r.in != nil || r.uploads != nil
	// A PDF or a ZIP is made on demand, which the present state may not allow.
	made := slices.Contains(r.downloads, "application/pdf") || slices.Contains(r.downloads, "application/zip")

	statuses := slices.Clone(r.refusals)
	for status, possible := range map[int]bool{
		http.StatusBadRequest:                   true,
		http.StatusUnauthorized:                 guarded,
		http.StatusForbidden:                    guarded,
		http.StatusNotFound:                     pathVariable.MatchString(r.path),
		http.StatusNotAcceptable:                r.out != nil && !r.plain,
		http.StatusRequestTimeout:               hasBody,
		http.StatusConflict:                     changes || made,
		http.StatusPreconditionFailed:           changes || r.hasETag(),
		http.StatusRequestEntityTooLarge:        hasBody || r.tabular,
		http.StatusUnsupportedMediaType:         hasBody,
		http.StatusRequestedRangeNotSatisfiable: r.takesRange(),
		http.StatusUnprocessableEntity:          hasBody || r.method == http.MethodPost,
		http.StatusTooManyRequests:              !r.plain,
		http.StatusInternalServerError:          true,
		http.StatusServiceUnavailable:           guarded || !r.plain,
	} {
		if possible {
			statuses = append(statuses, status)
		}
	}
	slices.Sort(statuses)
	return slices.Compact(statuses)
}

func (s *server) needsToken(r *route) bool { return !s.services.Guard.Allows(access.Actor{}, r.action) }

func (r *route) hasETag() bool {
	return r.method != http.MethodDelete && (r.out != nil || (r.downloads != nil && !r.live))
}

// takesRange reports whether the route can send a file, and so a part of one.
func (r *route) takesRange() bool {
	return r.method == http.MethodGet && !r.plain && !r.live && (r.downloads != nil || r.tabular)
}

package rest

import (
	"context"
	"errors"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"laurel/adapters/casbin"
	"laurel/adapters/internal/httpx"
	"laurel/core"
	"laurel/core/access"
	"laurel/core/listing"
	"laurel/policies"
)

type wallClock struct{}

func (wallClock) Now() time.Time { return time.Now() }

// serving builds a server on a table of the test's own, which needs no store.
func serving(t *testing.T, table module) (*server, *strings.Builder, error) {
	authorizer, err := casbin.Load(policies.Files)
	require.NoError(t, err)
	logged := new(strings.Builder)
	log := slog.New(slog.NewTextHandler(logged, nil))
	s := &server{
		services: core.New(core.Ports{Authorizer: authorizer, Clock: wallClock{}}, core.Options{Log: log, Zone: time.UTC}),
		options:  Options{Log: log}, modules: []module{table}, embeds: map[reflect.Type][]embed{},
		limiter: httpx.NewLimiter(0), metrics: newMetrics(),
	}
	resources, err := s.resources()
	s.router = s.route(resources)
	return s, logged, err
}

func fetch(t *testing.T, s *server, target string) *httptest.ResponseRecorder {
	recorder := httptest.NewRecorder()
	s.ServeHTTP(recorder, httptest.NewRequestWithContext(t.Context(), http.MethodGet, target, nil))
	return recorder
}

func TestATableWithAMistakeDoesNotStart(t *testing.T) {
	ok := func(*call) (health, error) { return health{}, nil }
	_, _, err := serving(t, module{routes: []*route{get("/v1/a", "", "", ok)}})
	require.ErrorContains(t, err, "GET /v1/a has no action")
	_, _, err = serving(t, module{routes: []*route{get("/v1/a", readHealth, "", ok), get("/v1/a", readHealth, "", ok)}})
	require.ErrorContains(t, err, "declared twice")
}

func TestABugShowsNoInternals(t *testing.T) {
	s, logged, err := serving(t, module{routes: []*route{
		get("/v1/fails", readHealth, "", func(*call) (health, error) { return health{}, errors.New("inner workings") }),
		get("/v1/panics", readHealth, "", func(*call) (health, error) { panic("inner workings") }),
	}})
	require.NoError(t, err)
	for _, target := range []string{"/v1/fails", "/v1/panics"} {
		logged.Reset()
		response := fetch(t, s, target)
		require.Equal(t, http.StatusInternalServerError, response.Code)
		require.Contains(t, response.Body.String(), `"code":1000`)
		require.NotContains(t, response.Body.String(), "inner workings")
		require.Contains(t, logged.String(), "inner workings")
		require.Contains(t, logged.String(), response.Header().Get("X-Request-Id"))
	}
}

func TestAnEmbedLoadsAPageAtOnce(t *testing.T) {
	type pupil struct {
		TutorID int64 `json:"tutor_id"`
	}
	var loads [][]int64
	s, _, err := serving(t, module{
		routes: []*route{list("/v1/pupils", readHealth, "", listing.Schema{}, func(*call, listing.Query) (listing.Page[pupil], error) {
			return listing.Page[pupil]{Items: []pupil{{1}, {2}, {1}}, Total: 3}, nil
		})},
		embeds: []embed{embedding("tutor", func(p pupil) int64 { return p.TutorID },
			func(_ context.Context, _ access.Actor, ids []int64) (map[int64]health, error) {
				loads = append(loads, ids)
				return map[int64]health{1: {Status: "well"}}, nil
			})},
	})
	require.NoError(t, err)
	require.JSONEq(t, `[{"tutor_id":1,"tutor":{"status":"well"}},{"tutor_id":2},{"tutor_id":1,"tutor":{"status":"well"}}]`,
		fetch(t, s, "/v1/pupils?embed=tutor,tutor").Body.String())
	require.Equal(t, [][]int64{{1, 2, 1}}, loads)
}

func TestANumberParameterMustBeANumber(t *testing.T) {
	s, _, err := serving(t, module{routes: []*route{
		get("/v1/a", readHealth, "", func(*call) (health, error) { return health{}, nil }).taking("per_seat", listing.Number, ""),
	}})
	require.NoError(t, err)
	require.Equal(t, http.StatusOK, fetch(t, s, "/v1/a?per_seat=1.5").Code)
	refused := fetch(t, s, "/v1/a?per_seat=two")
	require.Equal(t, http.StatusBadRequest, refused.Code)
	require.Contains(t, refused.Body.String(), "per_seat: must be a number")
}

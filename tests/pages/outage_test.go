package pages

import (
	"context"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/adapters/casbin"
	"laurel/adapters/pdf"
	"laurel/adapters/rest"
	"laurel/adapters/sqlite"
	"laurel/adapters/web"
	"laurel/core"
	"laurel/internal/quickhash"
	"laurel/ports"
	"laurel/tests/internal/rig"
)

// flakyStore fails the Get that counts its fuse down to zero.
type flakyStore struct {
	ports.Store
	fuse atomic.Int64
}

func (s *flakyStore) Get(ctx context.Context, collection string, id int64) (ports.Document, error) {
	if s.fuse.Add(-1) == 0 {
		return ports.Document{}, ports.ErrUnavailable
	}
	return s.Store.Get(ctx, collection, id)
}

// onFlakyStore serves a stopped server's data again.
func onFlakyStore(t *testing.T, stopped *rig.Server) (*rig.Server, *flakyStore) {
	sound, err := sqlite.Open(t.Context(), filepath.Join(stopped.Dir, "laurel.db"))
	require.NoError(t, err)
	t.Cleanup(func() { assert.NoError(t, sound.Close()) })
	policy, err := casbin.Stock()
	require.NoError(t, err)
	store, log := &flakyStore{Store: sound}, slog.New(slog.DiscardHandler)
	services := core.New(core.Ports{Store: store, Authorizer: policy, Renderer: pdf.New(), Passwords: quickhash.New(), Clock: stopped.Clock}, core.Options{Log: log, Zone: time.UTC})
	require.NoError(t, services.Open(t.Context()))
	pages, err := web.New(services, web.Options{})
	require.NoError(t, err)
	handler, err := rest.New(services, rest.Options{Log: log, Pages: pages})
	require.NoError(t, err)
	listening := httptest.NewServer(handler)
	t.Cleanup(listening.Close)
	return &rig.Server{Site: stopped.Site, URL: listening.URL}, store
}

func TestAFailedReadIsReportedAsOne(t *testing.T) {
	server := start(t, rig.Embedded()...)
	student := server.Student()
	asked := server.Form("apply", J{"type": 7, "content": J{"7": server.Admin.Upload("rules.txt", "Made up.")}}, J{"type": 8})
	open, applied := server.Honor(asked), server.Honor(asked)
	student.Apply(applied, asked, nil, student.Upload("grades.txt", "Made up.")).Is(http.StatusCreated)
	server.Stop()
	server, store := onFlakyStore(t, server)
	visitor := server.Visit(student)

	for _, page := range []string{path("apply", open), path("apply", applied)} {
		for read := int64(1); ; read++ {
			store.fuse.Store(read)
			shown := visitor.Open(page).Lacks("not open to you")
			if store.fuse.Load() > 0 { // the page needs fewer reads
				shown.Is(http.StatusOK).Sees("rules.txt")
				break
			}
			assert.Equal(t, http.StatusServiceUnavailable, shown.Status, "%s, read %d", page, read)
		}
	}
}

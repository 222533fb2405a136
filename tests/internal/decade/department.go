// Package decade builds a made-up department in its first year or a later one, and
// measures what each page and each read of the API costs there.
package decade

import (
	"context"
	"log/slog"
	"net/http"
	"path/filepath"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"laurel/adapters/casbin"
	"laurel/adapters/disk"
	"laurel/adapters/rest"
	"laurel/adapters/sheets"
	"laurel/adapters/sqlite"
	"laurel/adapters/web"
	"laurel/core"
	"laurel/core/access"
	"laurel/core/addon"
	"laurel/core/forms"
	"laurel/internal/quickhash"
	"laurel/internal/teststore"
	"laurel/policies"
	"laurel/ports"
)

const (
	thisYear = 2026
	cohorts  = 5
	password = "correct horse battery"
)

// Size is what a department has in each year. Every student applies for one honor.
type Size struct {
	Students, Classes, Counselors, Reviewers, Honors, Scholarships int
}

// Department serves requests in this process, and runs no chores.
type Department struct {
	*core.Services
	size    Size
	t       testing.TB
	store   *countingStore
	clock   *clock
	handler http.Handler

	office                access.Actor
	counselors, reviewers []access.Actor
	form, letterForm      forms.Form
	// students are those who have not left, the oldest cohort first.
	students []access.Actor
	present  year
	tokens   map[string]string
}

// New returns a department in the middle of its nth year; see holdYear.
func New(t testing.TB, size Size, nth int) *Department {
	t.Helper()
	d := start(t, size, t.TempDir())
	d.live(thisYear - nth + 1)
	d.signIn()
	d.get(office, "/") // the first request fills what is kept in memory
	return d
}

func start(t testing.TB, size Size, dir string) *Department {
	t.Helper()
	store, err := sqlite.Open(t.Context(), filepath.Join(dir, "laurel.db"))
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, store.Close()) })
	blobs, err := disk.Open(filepath.Join(dir, "files"))
	require.NoError(t, err)
	policy, err := casbin.Load(policies.Files)
	require.NoError(t, err)

	d, log := &Department{size: size, t: t, store: &countingStore{Store: store}, clock: new(clock)}, slog.New(slog.DiscardHandler)
	d.Services = core.New(
		core.Ports{Store: d.store, Blobs: blobs, Authorizer: policy, Passwords: quickhash.New(), Clock: d.clock, Sheets: sheets.Sheets{}, Renderer: teststore.NoRenderer{}},
		core.Options{Log: log, Zone: time.UTC, MaxUploadBytes: 1 << 20, Off: addon.All},
	)
	require.NoError(t, d.Open(t.Context()))
	pages, err := web.New(d.Services, web.Options{})
	require.NoError(t, err)
	d.handler, err = rest.New(d.Services, rest.Options{Log: log, Pages: pages})
	require.NoError(t, err)
	return d
}

// live takes the department from its first year to the present one.
func (d *Department) live(first int) {
	d.clock.set(first, time.September, 1)
	d.found(first)
	for number := first; number <= thisYear; number++ {
		d.present = d.holdYear(number)
	}
}

type clock struct{ unix atomic.Int64 }

func (c *clock) Now() time.Time { return time.Unix(c.unix.Load(), 0) }

func (c *clock) set(year int, month time.Month, day int) {
	c.unix.Store(time.Date(year, month, day, 10, 0, 0, 0, time.UTC).Unix())
}

// Reads is what was taken from the store.
type Reads struct{ Documents, Bytes int64 }

type countingStore struct {
	ports.Store
	documents, bytes atomic.Int64
}

func (s *countingStore) Get(ctx context.Context, collection string, id int64) (ports.Document, error) {
	doc, err := s.Store.Get(ctx, collection, id)
	s.note(doc)
	return doc, err
}

func (s *countingStore) Find(ctx context.Context, collection string, query ports.Query) ([]ports.Document, error) {
	docs, err := s.Store.Find(ctx, collection, query)
	s.note(docs...)
	return docs, err
}

func (s *countingStore) note(docs ...ports.Document) {
	s.documents.Add(int64(len(docs)))
	for _, doc := range docs {
		s.bytes.Add(int64(len(doc.Body)))
	}
}

// Count returns what some work reads from the store. The work comes in a new second, so
// that no answer which the store has kept serves a query that names the time.
func (d *Department) Count(work func()) Reads {
	d.clock.unix.Add(1)
	d.store.documents.Store(0)
	d.store.bytes.Store(0)
	work()
	return Reads{Documents: d.store.documents.Load(), Bytes: d.store.bytes.Load()}
}

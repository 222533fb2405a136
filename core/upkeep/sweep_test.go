package upkeep

import (
	"log/slog"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"laurel/adapters/disk"
	"laurel/adapters/sqlite"
	"laurel/core/access"
	"laurel/core/internal/module"
	"laurel/core/internal/records"
	"laurel/core/scalar"
	"laurel/ports"
)

// parcel stands for a module that upkeep has never heard of.
type parcel struct {
	ID        int64          `json:"id"`
	Blobs     []records.Blob `json:"blobs"`
	ExpiresAt scalar.Time    `json:"expires_at,omitempty"`
}

var parcels = &records.Collection[parcel]{
	Name: "parcels", ID: func(p *parcel) *int64 { return &p.ID }, Expires: true,
	Blobs: func(p *parcel) []records.Blob { return p.Blobs },
}

type site struct {
	*Service
	t     *testing.T
	db    *records.DB
	store ports.Store
	now   time.Time
}

func (s *site) Now() time.Time { return s.now }

func newSite(t *testing.T) *site {
	store, err := sqlite.Open(t.Context(), filepath.Join(t.TempDir(), "laurel.db"))
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, store.Close()) })
	blobs, err := disk.Open(t.TempDir())
	require.NoError(t, err)
	s := &site{t: t, store: store, now: time.Now()}
	s.db = records.New(store, blobs, s, nil)
	s.db.Declare(parcels)
	s.Service = New(&module.Env{DB: s.db, Log: slog.New(slog.DiscardHandler)})
	require.NoError(t, s.db.Open(t.Context()))
	return s
}

func (s *site) upload() records.Blob {
	blob, err := s.db.PutBlob(s.t.Context(), strings.NewReader("content"), 100)
	require.NoError(s.t, err)
	return blob
}

func (s *site) keep(p parcel) {
	require.NoError(s.t, s.db.Run(s.t.Context(), access.Operator(), func(tx *records.Tx) error { return parcels.Insert(tx, &p) }))
}

// sweepAfter returns the keys of the blobs that are left.
func (s *site) sweepAfter(days time.Duration) []string {
	s.now = s.now.Add(days * records.Day)
	require.NoError(s.t, s.sweep(s.t.Context()))
	keys, _, err := s.db.StoredBlobs(s.t.Context())
	require.NoError(s.t, err)
	return keys
}

func TestABlobIsSweptAWeekAfterItWasLastSeenInUse(t *testing.T) {
	s := newSite(t)
	abandoned, slow := s.upload(), s.upload()
	require.Len(t, s.sweepAfter(0), 2)
	s.keep(parcel{Blobs: []records.Blob{slow}, ExpiresAt: s.db.Now().Add(7 * records.Day)})

	require.ElementsMatch(t, []string{abandoned.Key, slow.Key}, s.sweepAfter(6))
	require.Equal(t, []string{slow.Key}, s.sweepAfter(2), "its week begins now that its parcel has expired")
	require.Equal(t, []string{slow.Key}, s.sweepAfter(6))
	require.Empty(t, s.sweepAfter(2))
	notes, err := s.store.Count(t.Context(), "orphans", nil)
	require.NoError(t, err)
	require.Zero(t, notes)
}

func TestOnlyExpiredDocumentsAreSwept(t *testing.T) {
	s := newSite(t)
	s.keep(parcel{})
	s.keep(parcel{ExpiresAt: s.db.Now().Add(records.Day)})
	for range 120 {
		s.keep(parcel{ExpiresAt: s.db.Now().Add(time.Hour)})
	}
	s.sweepAfter(1)
	left, err := parcels.All(s.db.View(t.Context()))
	require.NoError(t, err)
	require.Equal(t, []int64{1, 2}, records.IDs(left, func(p parcel) int64 { return p.ID }))
}

func TestNoBlobIsSweptWhileADocumentCannotBeRead(t *testing.T) {
	s := newSite(t)
	blob := s.upload()
	s.sweepAfter(0)
	require.NoError(t, s.store.Commit(t.Context(), []ports.Write{{Kind: ports.Insert, Collection: "parcels", ID: 1, Body: []byte(`{"blobs":"?"}`)}}))
	s.now = s.now.Add(30 * records.Day)
	require.ErrorContains(t, s.sweep(t.Context()), "parcels 1 is damaged")
	content, err := s.db.OpenBlob(t.Context(), blob)
	require.NoError(t, err)
	require.NoError(t, content.Close())
}

// Package audit shows who changed what, when, and from what to what.
//
// It only reads. Entries are written by the layer that commits each change, so
// no module can forget one.
package audit

import (
	"cmp"
	"context"
	"slices"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/module"
	"laurel/core/internal/records"
	"laurel/core/listing"
)

// Read is the action of reading the trail.
const Read access.Action = "audit.read"

// Entry records one change to one resource.
type Entry = records.AuditEntry

// Entries says how the trail can be filtered and sorted.
var Entries = listing.Schema{
	Attributes: slices.Concat(
		listing.Attributes(listing.Integer, "id", "actor_id", "resource_id"),
		listing.Attributes(listing.Text, "resource", "action"),
		listing.Attributes(listing.Time, "time"),
	),
	Order: []string{"-time", "-id"},
}

// Service reads the audit trail.
type Service struct{ env *module.Env }

// New returns the service.
func New(env *module.Env) *Service { return &Service{env: env} }

// Noun names the kind of record that an entry's resource stands for.
func (s *Service) Noun(resource string) fault.Text { return s.env.DB.Noun(resource) }

// List returns entries, the newest first unless the query says otherwise.
func (s *Service) List(ctx context.Context, actor access.Actor, q listing.Query) (listing.Page[Entry], error) {
	if err := s.env.Guard.Require(actor, Read); err != nil {
		return listing.Page[Entry]{}, err
	}
	tx := s.env.DB.View(ctx)
	page, err := records.AuditTrail.List(tx, Entries, q)
	return page, cmp.Or(err, records.FillInArrays(tx, page.Items))
}

// Get returns one entry.
func (s *Service) Get(ctx context.Context, actor access.Actor, id int64) (Entry, error) {
	if err := s.env.Guard.Require(actor, Read); err != nil {
		return Entry{}, err
	}
	tx := s.env.DB.View(ctx)
	entry, err := records.AuditTrail.Get(tx, id)
	one := []Entry{entry}
	err = cmp.Or(err, records.FillInArrays(tx, one))
	return one[0], err
}

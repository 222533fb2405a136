package allocation

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/honors"
	"laurel/core/internal/records"
	"laurel/core/scalar"
	"laurel/ports"
)

// draftLifetime bounds what pinning and banning pile up: each makes a new plan.
const draftLifetime = 90 * 24 * time.Hour

// PlanState says whether a plan's awards have been made.
type PlanState string

// The states.
const (
	Draft   PlanState = "draft"
	Applied PlanState = "applied"
)

// Values lists the valid values.
func (PlanState) Values() []PlanState { return []PlanState{Draft, Applied} }

// PlanSummary is a plan without its details.
type PlanSummary struct {
	ID int64 `json:"id"`
	PlanInput
	State     PlanState   `json:"state"`
	Count     int         `json:"count" example:"1" doc:"Of its awards."`
	Total     int64       `json:"total" example:"800000" doc:"In cents."`
	CreatedAt scalar.Time `json:"created_at"`
	AppliedAt scalar.Time `json:"applied_at,omitempty" example:"-"`
	ExpiresAt scalar.Time `json:"expires_at,omitempty" doc:"When a draft is deleted."`
}

type plan struct {
	PlanSummary
	Snapshot records.Blob `json:"snapshot"`
}

// snapshot is a plan's details. It grows with the students, so it is a blob of gzipped JSON.
type snapshot struct {
	basis
	Places        []place        `json:"places"`     // by student
	MainObstacles []mainObstacle `json:"hindrances"` // by fund
	Changes       []Change       `json:"changes,omitempty"`
}

var plans = &records.Collection[plan]{
	Name:    "allocation_plans",
	Noun:    fault.Text{EN: "allocation plan", ZH: "分配方案"},
	ID:      func(p *plan) *int64 { return &p.ID },
	Indexes: []ports.Index{records.Index("year")},
	Blobs:   func(p *plan) []records.Blob { return []records.Blob{p.Snapshot} },
	Expires: true,
}

func (s *Service) putSnapshot(ctx context.Context, snap *snapshot) (records.Blob, error) {
	var packed bytes.Buffer
	packer, err := gzip.NewWriterLevel(&packed, gzip.BestSpeed)
	if err != nil {
		return records.Blob{}, err
	}
	if err := errors.Join(json.NewEncoder(packer).Encode(snap), packer.Close()); err != nil {
		return records.Blob{}, err
	}
	return s.env.DB.PutBlob(ctx, &packed, int64(packed.Len()))
}

func (s *Service) dataOf(ctx context.Context, p plan) (*planData, error) {
	endTurn, err := s.opening.Take(ctx)
	if err != nil {
		return nil, err
	}
	defer endTurn()
	packed, err := s.env.DB.OpenBlob(ctx, p.Snapshot)
	if err != nil {
		return nil, err
	}
	defer packed.Close()
	var snap snapshot
	unpacker, err := gzip.NewReader(packed)
	if err == nil {
		err = json.NewDecoder(unpacker).Decode(&snap)
	}
	if err != nil {
		return nil, fmt.Errorf("reading allocation plan %d: %w", p.ID, err)
	}
	return newPlanData(p.PlanInput, snap), nil
}

// requireScoreAccess keeps an order by score from those who may not read scores.
func (s *Service) requireScoreAccess(actor access.Actor, in PlanInput) error {
	if in.RankBy != ByScore {
		return nil
	}
	return s.env.Guard.Require(actor, honors.ExamineApplications)
}

func (s *Service) loadPlan(tx *records.Tx, actor access.Actor, action access.Action, id int64) (plan, error) {
	if err := s.env.Guard.Require(actor, action); err != nil {
		return plan{}, err
	}
	p, err := plans.Get(tx, id)
	if err != nil {
		return plan{}, err
	}
	return p, s.requireScoreAccess(actor, p.PlanInput)
}

func (s *Service) loadPlanData(tx *records.Tx, actor access.Actor, action access.Action, id int64) (plan, *planData, error) {
	p, err := s.loadPlan(tx, actor, action, id)
	if err != nil {
		return plan{}, nil, err
	}
	d, err := s.dataOf(tx.Context(), p)
	return p, d, err
}

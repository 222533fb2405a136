package records

import (
	"bytes"
	"encoding/json"
	"reflect"
	"slices"

	"laurel/core/fault"
	"laurel/core/internal/plainjson"
	"laurel/core/scalar"
	"laurel/ports"
)

// AuditEntry records one change to one document.
type AuditEntry struct {
	ID   int64       `json:"id"`
	Time scalar.Time `json:"time"`
	// ActorID is 0 for a change made at the command line or by Laurel itself.
	ActorID    int64  `json:"actor_id,omitempty"`
	Action     string `json:"action" example:"update" doc:"create, update or delete."`
	Resource   string `json:"resource" example:"users"`
	ResourceID int64  `json:"resource_id"`
	// Before and After hold only the attributes that differ.
	Before json.RawMessage `json:"before,omitempty" example:"{\"gpa\":91}" doc:"The changed attributes as they were."`
	After  json.RawMessage `json:"after,omitempty" example:"{\"gpa\":93.3}" doc:"The changed attributes as they became."`

	// arrays stands for some of them in the store; see FillInArrays.
	arrays map[string]arrayChange
}

// AuditTrail is written by every step, in the same commit as its change.
var AuditTrail = &Collection[AuditEntry]{
	Name:      "audit",
	Noun:      fault.Text{EN: "audit entry", ZH: "操作记录"},
	ID:        func(e *AuditEntry) *int64 { return &e.ID },
	Indexes:   []ports.Index{Index("time"), Index("actor_id", "time"), Index("resource", "resource_id")},
	Owner:     &Owner[AuditEntry]{Kind: History, UserID: func(e *AuditEntry) int64 { return e.ActorID }},
	Spread:    spreadArrays,
	Unaudited: true,
}

var redacted = json.RawMessage(`"[secret]"`)

type auditing struct{ secrets []string }

func (c *Collection[T]) auditing() *auditing {
	if c.Unaudited {
		return nil
	}
	return &auditing{secrets: c.Secrets}
}

// ActAs credits the step's changes to a user who has proved who they are within
// it, as by a one-time code.
func (tx *Tx) ActAs(userID int64) { tx.actor.ID = userID }

func (tx *Tx) record(e *entry) error {
	if e.audit == nil || (e.stored == nil && e.body == nil) {
		return nil
	}
	change := AuditEntry{Time: tx.Now, ActorID: tx.actor.ID, Resource: e.collection, ResourceID: e.id, Before: e.stored, After: e.body}
	switch {
	case e.stored == nil:
		change.Action = "create"
	case e.body == nil:
		change.Action = "delete"
	default:
		change.Action = "update"
	}
	if change.Action == "update" || len(e.audit.secrets) > 0 {
		if err := change.keepDifference(e.audit.secrets); err != nil {
			return err
		}
	}
	return AuditTrail.Insert(tx, &change)
}

// keepDifference drops the attributes on which two whole documents agree, keeps
// only the change of a long array, and masks secrets.
func (e *AuditEntry) keepDifference(secrets []string) (err error) {
	var sides [2]map[string]json.RawMessage
	for i, body := range [][]byte{e.Before, e.After} {
		if body != nil {
			if err := json.Unmarshal(body, &sides[i]); err != nil {
				return err
			}
		}
	}
	for name, old := range sides[0] {
		if !sameJSON(old, sides[1][name]) {
			change, shorter := changeOf(old, sides[1][name])
			if !shorter || slices.Contains(secrets, name) {
				continue
			}
			if e.arrays == nil {
				e.arrays = map[string]arrayChange{}
			}
			e.arrays[name] = change
		}
		delete(sides[0], name)
		delete(sides[1], name)
	}
	var encoded [2]json.RawMessage
	for i, side := range sides {
		for _, name := range secrets {
			if side[name] != nil {
				side[name] = redacted
			}
		}
		if len(side) > 0 {
			if encoded[i], err = plainjson.Marshal(side); err != nil {
				return err
			}
		}
	}
	e.Before, e.After = encoded[0], encoded[1]
	return nil
}

func sameJSON(a, b json.RawMessage) bool {
	var x, y any
	return bytes.Equal(a, b) || (json.Unmarshal(a, &x) == nil && json.Unmarshal(b, &y) == nil && reflect.DeepEqual(x, y))
}

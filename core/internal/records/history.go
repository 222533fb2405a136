package records

import (
	"context"
	"encoding/json"

	"laurel/core/access"
	"laurel/core/internal/plainjson"
	"laurel/core/request"
	"laurel/ports"
)

const (
	// A history that takes less than one in so many parts of the quota stays whole.
	keptHistoryParts = 10_000
	// maxKeptValue is the longest value that a trimmed history keeps.
	maxKeptValue = 1 << 10
)

var removed = json.RawMessage(`"[removed]"`)

// TrimHistory takes the long values out of the audit entries of a document that
// has been deleted, or deleting it would free none of its owner's quota. Who
// changed which attribute, and when, stays.
func (c *Collection[T]) TrimHistory(ctx context.Context, db *DB, id, ownerID int64) error {
	ctx = request.Unconditional(ctx)
	quota, err := db.View(ctx).QuotaOf(ownerID)
	if err != nil || quota == 0 {
		return err
	}
	history := func(from int64) []ports.Condition {
		return []ports.Condition{ports.Equal("resource", c.Name), ports.Equal("resource_id", id), ports.AtLeast("id", from)}
	}
	kept := int(min(quota/keptHistoryParts, scanBytes))
	if first, err := db.store.Find(ctx, AuditTrail.Name, ports.Query{Where: history(1), MaxBytes: kept}); err != nil || sizeOf(first) <= kept {
		return err
	}
	for from := int64(1); from != 0; {
		// A page at a time, since a history can be as large as a quota.
		next, err := Do(ctx, db, access.Operator(), func(tx *Tx) (int64, error) {
			page, err := AuditTrail.Find(tx, ports.Query{Limit: rewriteBatch, MaxBytes: scanBytes, Where: history(from)})
			if err != nil || len(page) == 0 {
				return 0, err
			}
			for _, entry := range page {
				if err := trimEntry(tx, entry); err != nil {
					return 0, err
				}
			}
			return page[len(page)-1].ID + 1, nil
		})
		if from = next; err != nil {
			return err
		}
	}
	return nil
}

func trimEntry(tx *Tx, entry AuditEntry) (err error) {
	for _, side := range []*json.RawMessage{&entry.Before, &entry.After} {
		if len(*side) <= maxKeptValue {
			continue
		}
		var attributes map[string]json.RawMessage
		if err := json.Unmarshal(*side, &attributes); err != nil {
			return err
		}
		for name, value := range attributes {
			if len(value) > maxKeptValue {
				attributes[name] = removed
			}
		}
		if *side, err = plainjson.Marshal(attributes); err != nil {
			return err
		}
	}
	for name, change := range entry.arrays {
		if change.size() > maxKeptValue {
			entry.arrays[name] = arrayChange{}
		}
	}
	return AuditTrail.Update(tx, &entry)
}

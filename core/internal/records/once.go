package records

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"slices"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/plainjson"
	"laurel/core/request"
	"laurel/core/scalar"
)

const receiptLifetime = Day

// receipt remembers the result of a change that has an idempotency key.
type receipt struct {
	ID          int64           `json:"id"`
	UserID      int64           `json:"user_id,omitempty"`
	Key         string          `json:"key"`
	Fingerprint string          `json:"fingerprint"`
	Result      json.RawMessage `json:"result"`
	ExpiresAt   scalar.Time     `json:"expires_at"`
}

var receipts = &Collection[receipt]{
	Name:      "receipts",
	ID:        func(r *receipt) *int64 { return &r.ID },
	Owner:     &Owner[receipt]{Kind: Receipts, UserID: func(r *receipt) int64 { return r.UserID }},
	Unaudited: true,
	Expires:   true,
}

// Digest hashes a name, and derives from the hash an id under which a document
// can be found without an index. Store the digest too and compare it: ids can clash.
func Digest(name string) (id int64, digest string) {
	sum := sha256.Sum256([]byte(name))
	return int64(binary.BigEndian.Uint64(sum[:])%scalar.MaxInteger) + 1, hex.EncodeToString(sum[:])
}

// Do is Run for a step with a result, and a request calls it at most once.
//
// If the request has an idempotency key, the result is stored in the same
// commit, and a repeat returns it without running the step. So the result must
// survive a trip through JSON and hold no secret, and whatever depends on stored
// state must be checked inside the step.
func Do[T any](ctx context.Context, db *DB, actor access.Actor, step func(*Tx) (T, error)) (T, error) {
	var result, none T
	run := func(tx *Tx) (err error) {
		result, err = step(tx)
		return err
	}
	if once := request.TermsOf(ctx).Once; once != nil {
		run = onlyOnce(once, &result, run)
	}
	if err := db.Run(ctx, actor, run); err != nil {
		return none, err
	}
	return result, nil
}

// onlyOnce reads the receipt first, so a step that is refused because its twin
// has just succeeded is found stale, and runs again as a replay.
func onlyOnce[T any](once *request.Once, result *T, step func(*Tx) error) func(*Tx) error {
	return func(tx *Tx) error {
		id, digest := Digest(fmt.Sprint(tx.actor.ID, " ", once.Key))
		earlier, found, err := receipts.Lookup(tx, id)
		if err != nil {
			return err
		}
		if !found || earlier.ExpiresAt < tx.Now {
			if err := step(tx); err != nil {
				return err
			}
			return keepReceipt(tx, once, receipt{ID: id, UserID: tx.actor.ID, Key: digest}, result)
		}
		if err := requireSameRequest(tx, once, earlier, digest); err != nil {
			return err
		}
		var stored T
		err = json.Unmarshal(earlier.Result, &stored)
		*result, once.Replayed = stored, true
		return err
	}
}

func requireSameRequest(tx *Tx, once *request.Once, earlier receipt, digest string) (err error) {
	same := earlier.Fingerprint == once.Fingerprint()
	if slowlyHashed := len(earlier.Fingerprint) != len(once.Fingerprint()); once.Secret && slowlyHashed {
		if same, err = tx.db.passwords.Verify(tx.ctx, once.Fingerprint(), earlier.Fingerprint); err != nil {
			return err
		}
	}
	if !same || earlier.Key != digest {
		return fault.ErrKeyReused.Because(
			"This Idempotency-Key was already used for a different request. Use a new key.",
			"此 Idempotency-Key 已用于另一个不同的请求，请换用新的键。")
	}
	return nil
}

func keepReceipt(tx *Tx, once *request.Once, r receipt, result any) (err error) {
	r.Fingerprint, r.ExpiresAt = once.Fingerprint(), tx.Now.Add(receiptLifetime)
	if once.Secret {
		if r.Fingerprint, err = tx.db.passwords.Hash(tx.ctx, r.Fingerprint); err != nil {
			return err
		}
	}
	if r.Result, err = plainjson.Marshal(result); err != nil {
		return err
	}
	if err := receipts.Save(tx, &r); err != nil {
		return err
	}
	// First in the commit, so that a twin is found stale before it is found a duplicate.
	last := len(tx.written) - 1
	tx.written = slices.Concat(tx.written[last:], tx.written[:last])
	return nil
}

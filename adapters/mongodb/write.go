package mongodb

import (
	"context"
	"fmt"

	"go.mongodb.org/mongo-driver/v2/bson"
	"go.mongodb.org/mongo-driver/v2/mongo/options"

	"laurel/ports"
)

const sequencesCollection = "_sequences"

type sequence struct {
	Name string `bson:"_id"`
	Last int64  `bson:"last"`
}

// write is a ports.Write with the document that an insert or update would store.
type write struct {
	ports.Write
	document bson.Raw
}

// address is where a document is.
type address struct {
	collection string
	id         int64
}

func (w write) address() address { return address{w.Collection, w.ID} }

// Commit implements ports.Store.
func (s *Store) Commit(ctx context.Context, writes []ports.Write) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	encoded := make([]write, len(writes))
	for i, w := range writes {
		document, err := documentAfter(w)
		if err != nil {
			return fmt.Errorf("mongodb: %s %d: %w", w.Collection, w.ID, err)
		}
		encoded[i] = write{Write: w, document: document}
	}
	return s.mode.commit(ctx, encoded)
}

func documentAfter(w ports.Write) (bson.Raw, error) {
	if err := checkName(w.Collection); err != nil {
		return nil, err
	}
	stamp := ports.Stamp{Revision: 1}
	switch w.Kind {
	case ports.Insert:
	case ports.Update:
		stamp = ports.Stamp{Revision: w.Expect.Revision + 1, Holds: w.Expect.Holds}
	case ports.Delete, ports.Hold:
		return nil, nil
	default:
		return nil, fmt.Errorf("unknown kind of write %d", w.Kind)
	}
	body, err := parseBody(w.Body)
	if err != nil {
		return nil, err
	}
	return encode(w.ID, stamp, body)
}

// NextID implements ports.Store.
func (s *Store) NextID(ctx context.Context, name string, n int64) (int64, error) {
	if err := ctx.Err(); err != nil {
		return 0, err
	}
	var counter sequence
	err := s.run(context.WithoutCancel(ctx), func(ctx context.Context) error {
		return s.mode.increment(ctx, func(ctx context.Context) error {
			return s.db.Collection(sequencesCollection).FindOneAndUpdate(ctx, one(idField, name), one("$inc", one("last", n)),
				options.FindOneAndUpdate().SetUpsert(true).SetReturnDocument(options.After)).Decode(&counter)
		})
	})
	if err != nil {
		return 0, err
	}
	return counter.Last - n + 1, nil
}

package mongodb

import (
	"context"
	"maps"
	"slices"

	"go.mongodb.org/mongo-driver/v2/bson"
	"go.mongodb.org/mongo-driver/v2/mongo"

	"laurel/ports"
)

// change is a write that has been found sound. Its BSON is part of the record
// of a pending commit, which a later release may have to finish.
type change struct {
	Kind       ports.WriteKind `bson:"kind"`
	Collection string          `bson:"collection"`
	ID         int64           `bson:"id"`
	// Before is the zero stamp for an insert.
	Before   ports.Stamp `bson:"before"`
	Document bson.Raw    `bson:"document,omitempty"`
	// moreHolds are those of the other commits in a transaction.
	moreHolds int64
}

// kindOrder lets the driver send a collection's changes as three commands. Deletes
// only free unique keys and inserts only take them, so only updates have to keep
// their order among themselves.
var kindOrder = []ports.WriteKind{ports.Delete, ports.Hold, ports.Update, ports.Insert}

// apply writes the changes. Collections with holds come first: another instance
// is likeliest to conflict there, and then little has been sent in vain.
func (s *Store) apply(ctx context.Context, changes []change) error {
	models := map[string][]mongo.WriteModel{}
	var held []string
	for _, kind := range kindOrder {
		for _, c := range changes {
			if c.Kind != kind {
				continue
			}
			models[c.Collection] = append(models[c.Collection], s.model(c))
			if kind == ports.Hold && !slices.Contains(held, c.Collection) {
				held = append(held, c.Collection)
			}
		}
	}
	slices.Sort(held)
	others := slices.DeleteFunc(slices.Sorted(maps.Keys(models)), func(name string) bool { return slices.Contains(held, name) })
	for _, collection := range slices.Concat(held, others) {
		if _, err := s.db.Collection(collection).BulkWrite(ctx, models[collection]); err != nil {
			return err
		}
	}
	return nil
}

func (s *Store) model(c change) mongo.WriteModel {
	filter := one(idField, storedID(c.ID))
	if !s.server.ferret {
		// Should this write be delayed until it has been made again, it does nothing.
		filter = append(filter, bson.E{Key: revisionField, Value: c.Before.Revision}, bson.E{Key: holdsField, Value: c.Before.Holds})
	}
	switch c.Kind {
	case ports.Insert:
		return mongo.NewInsertOneModel().SetDocument(c.Document)
	case ports.Update:
		return mongo.NewReplaceOneModel().SetFilter(filter).SetReplacement(c.Document)
	case ports.Delete:
		return mongo.NewDeleteOneModel().SetFilter(filter)
	default:
		return mongo.NewUpdateOneModel().SetFilter(filter).SetUpdate(one("$set", one(holdsField, c.Before.Holds+1+c.moreHolds)))
	}
}

// reapply writes those of the changes that have not been made yet.
func (s *Store) reapply(ctx context.Context, changes []change) error {
	addresses := make([]address, len(changes))
	for i, c := range changes {
		addresses[i] = address{c.Collection, c.ID}
	}
	current, err := s.load(ctx, addresses)
	if err != nil {
		return err
	}
	return s.apply(ctx, slices.DeleteFunc(changes, func(c change) bool {
		return current[address{c.Collection, c.ID}].stamp != c.Before
	}))
}

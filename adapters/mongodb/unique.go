package mongodb

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"go.mongodb.org/mongo-driver/v2/bson"
	"go.mongodb.org/mongo-driver/v2/mongo/options"

	"laurel/ports"
)

// maxKeysAsked is the longest list of values that FerretDB is given to compare
// every document with. For more, fetching all keys is quicker.
const maxKeysAsked = 200

// uniqueKey is a document's values for the fields of one unique index.
type uniqueKey struct {
	collection string
	index      int
	values     string
}

// takenKeys follows the unique keys through a commit. They are checked here, and
// not left to the server, because a pending commit must be sure to succeed.
type takenKeys struct {
	store *Store
	taken map[uniqueKey]bool
}

// keysOf returns the keys that a document has: none where it lacks a field.
func (s *Store) keysOf(collection string, document bson.Raw) []uniqueKey {
	if document == nil {
		return nil
	}
	var keys []uniqueKey
indexes:
	for i, fields := range s.uniquesOf(collection) {
		key := uniqueKey{collection: collection, index: i}
		for _, field := range fields {
			switch value := document.Lookup(escapeKey(field)); {
			case value.IsZero(), value.Type == bson.TypeNull:
				continue indexes
			case value.IsNumber():
				key.values += fmt.Sprint(value.AsFloat64(), ",")
			default:
				key.values += fmt.Sprintf("%d%q,", value.Type, value.Value)
			}
		}
		keys = append(keys, key)
	}
	return keys
}

// loadKeys finds which of the keys that the writes newly ask for are in use.
func (s *Store) loadKeys(ctx context.Context, writes []write, current map[address]stored) (takenKeys, error) {
	keys := takenKeys{store: s, taken: map[uniqueKey]bool{}}
	asked := map[string]map[int][]bson.Raw{} // collection → index → documents
	for _, w := range writes {
		had := s.keysOf(w.Collection, current[w.address()].document)
		for _, key := range had {
			keys.taken[key] = true
		}
		for _, key := range s.keysOf(w.Collection, w.document) {
			if slices.Contains(had, key) {
				continue
			}
			if asked[w.Collection] == nil {
				asked[w.Collection] = map[int][]bson.Raw{}
			}
			asked[w.Collection][key.index] = append(asked[w.Collection][key.index], w.document)
		}
	}
	for collection, byIndex := range asked {
		err := s.each(ctx, collection, s.rivals(collection, byIndex), options.Find(), func(raw bson.Raw) error {
			for _, key := range s.keysOf(collection, raw) {
				keys.taken[key] = true
			}
			return nil
		})
		if err != nil {
			return keys, err
		}
	}
	return keys, nil
}

// rivals matches at least every document that shares a key with one of these.
func (s *Store) rivals(collection string, byIndex map[int][]bson.Raw) bson.D {
	var either []bson.D
	for _, index := range slices.Sorted(maps.Keys(byIndex)) {
		if s.server.ferret && len(byIndex[index]) > maxKeysAsked {
			return bson.D{}
		}
		var filter bson.D
		for _, field := range s.uniquesOf(collection)[index] {
			var values bson.A
			for _, document := range byIndex[index] {
				values = append(values, document.Lookup(escapeKey(field)))
			}
			filter = append(filter, bson.E{Key: escapeKey(field), Value: one("$in", values)})
		}
		either = append(either, filter)
	}
	return one("$or", either)
}

// move notes in moved the keys that a write gives up, and those that it asks for.
func (k takenKeys) move(w write, before bson.Raw, moved map[uniqueKey]bool) error {
	if w.Kind == ports.Hold {
		return nil
	}
	for _, key := range k.store.keysOf(w.Collection, before) {
		moved[key] = false
	}
	for _, key := range k.store.keysOf(w.Collection, w.document) {
		if taken, changed := moved[key]; taken || (!changed && k.taken[key]) {
			return &ports.DuplicateError{Collection: w.Collection, Fields: k.store.uniquesOf(w.Collection)[key.index]}
		}
		moved[key] = true
	}
	return nil
}

package mongodb

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"go.mongodb.org/mongo-driver/v2/bson"
	"go.mongodb.org/mongo-driver/v2/mongo/options"

	"laurel/ports"
)

// batchSize spares most queries a second trip; the server's default is 101.
const batchSize = 2000

var errEnough = errors.New("mongodb: enough was read")

// Get implements ports.Store.
func (s *Store) Get(ctx context.Context, collection string, id int64) (ports.Document, error) {
	found, err := s.Find(ctx, collection, ports.Query{Where: []ports.Condition{ports.Equal("id", id)}, Limit: 1})
	if err != nil {
		return ports.Document{}, err
	}
	if len(found) == 0 {
		return ports.Document{}, fmt.Errorf("%s %d: %w", collection, id, ports.ErrNotFound)
	}
	return found[0], nil
}

// Find implements ports.Store.
func (s *Store) Find(ctx context.Context, collection string, query ports.Query) ([]ports.Document, error) {
	filter, badFilter := filterFor(query.Where)
	sort, badSort := sortFor(query.Sort)
	if err := errors.Join(checkName(collection), badFilter, badSort); err != nil {
		return nil, err
	}
	page := options.Find().SetSort(sort).SetSkip(int64(query.Offset)).SetLimit(int64(query.Limit))
	var found []ports.Document
	err := s.read(ctx, func(ctx context.Context) error {
		size := 0
		err := s.each(ctx, collection, filter, page, func(raw bson.Raw) error {
			doc, err := decode(raw)
			if found, size = append(found, doc), size+len(doc.Body); err == nil && query.MaxBytes > 0 && size > query.MaxBytes {
				return errEnough
			}
			return err
		})
		if errors.Is(err, errEnough) {
			return nil
		}
		return err
	})
	if err != nil {
		return nil, fmt.Errorf("mongodb: reading %s: %w", collection, err)
	}
	return found, nil
}

// Count implements ports.Store.
func (s *Store) Count(ctx context.Context, collection string, where []ports.Condition) (count int64, err error) {
	filter, err := filterFor(where)
	if err := errors.Join(checkName(collection), err); err != nil {
		return 0, err
	}
	err = s.read(ctx, func(ctx context.Context) (err error) {
		if len(where) == 0 {
			count, err = s.mode.size(ctx, collection)
		} else {
			count, err = s.db.Collection(collection).CountDocuments(ctx, filter)
		}
		return err
	})
	return count, err
}

// countIDs has the server count in the index of ids; unbidden, it reads every document.
func (s *Store) countIDs(ctx context.Context, collection string) (int64, error) {
	how := options.Count()
	if !s.server.ferret {
		how.SetHint("_id_")
	}
	return s.db.Collection(collection).CountDocuments(ctx, bson.D{}, how)
}

// Snapshot implements ports.Store.
func (s *Store) Snapshot(ctx context.Context, visit func(string, ports.Document) error) (map[string]int64, error) {
	sequences := map[string]int64{}
	var stopped error
	err := s.run(ctx, func(outside context.Context) error {
		return s.mode.freeze(outside, func(ctx context.Context) error {
			// This read fixes the moment, so a collection that the list lacks was empty then.
			err := s.each(ctx, sequencesCollection, bson.D{}, options.Find(), func(raw bson.Raw) error {
				var counter sequence
				err := bson.Unmarshal(raw, &counter)
				sequences[counter.Name] = counter.Last
				return err
			})
			if err != nil {
				return err
			}
			names, err := s.db.ListCollectionNames(outside, one("type", "collection"))
			if err != nil {
				return err
			}
			for _, name := range slices.Sorted(slices.Values(names)) {
				if strings.HasPrefix(name, "_") || checkName(name) != nil {
					continue
				}
				// What has no revision is not Laurel's: an operator's own collection, say.
				err := s.each(ctx, name, one(revisionField, one("$exists", true)), options.Find().SetSort(one(idField, 1)), func(raw bson.Raw) error {
					doc, err := decode(raw)
					if err != nil {
						return fmt.Errorf("%s: %w", name, err)
					}
					stopped = visit(name, doc)
					return stopped
				})
				if err != nil {
					return err
				}
			}
			return nil
		})
	})
	if stopped != nil {
		return nil, stopped
	}
	return sequences, err
}

func (s *Store) read(ctx context.Context, query func(context.Context) error) error {
	return s.run(ctx, func(ctx context.Context) error { return s.mode.read(ctx, query) })
}

// each calls use for every match. The bytes are only good until it returns.
func (s *Store) each(ctx context.Context, collection string, filter bson.D, how *options.FindOptionsBuilder, use func(bson.Raw) error) error {
	cursor, err := s.db.Collection(collection).Find(ctx, filter, how.SetBatchSize(batchSize))
	if err != nil {
		return err
	}
	defer cursor.Close(ctx) //nolint:errcheck // the server also expires cursors
	for cursor.Next(ctx) {
		if err := use(cursor.Current); err != nil {
			return err
		}
	}
	return cursor.Err()
}

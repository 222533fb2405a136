package mongodb

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"go.mongodb.org/mongo-driver/v2/bson"
	"go.mongodb.org/mongo-driver/v2/mongo"
	"go.mongodb.org/mongo-driver/v2/mongo/options"

	"laurel/ports"
)

const namespaceExists = 48

// Prepare implements ports.Store.
func (s *Store) Prepare(ctx context.Context, collections []ports.Collection) error {
	names := make([]string, len(collections))
	for i, collection := range collections {
		if err := checkName(collection.Name); err != nil {
			return err
		}
		names[i] = collection.Name
	}
	if err := s.run(ctx, func(ctx context.Context) error { return s.mode.prepare(ctx, names) }); err != nil {
		return fmt.Errorf("mongodb: preparing: %w", err)
	}
	for _, collection := range collections {
		indexes, err := indexModels(collection)
		if err != nil {
			return err
		}
		// FerretDB would keep indexes up and never read them.
		if !s.server.ferret {
			if err := s.run(ctx, func(ctx context.Context) error { return s.create(ctx, collection.Name, indexes) }); err != nil {
				return fmt.Errorf("mongodb: preparing %s: %w", collection.Name, err)
			}
		}
		s.noteUniques(collection)
	}
	return nil
}

// create makes even a collection without indexes, since a transaction cannot.
func (s *Store) create(ctx context.Context, collection string, indexes []mongo.IndexModel) error {
	if len(indexes) > 0 {
		how := options.CreateIndexes()
		if s.server.transactions {
			how.SetCommitQuorumMajority() // by default, a build waits even for a member that is down
		}
		_, err := s.db.Collection(collection).Indexes().CreateMany(ctx, indexes, how)
		return err
	}
	err := s.db.CreateCollection(ctx, collection)
	if hasCode(err, namespaceExists) {
		return nil
	}
	return err
}

// indexModels gives a unique key an index apart, which is partial to exempt missing
// values, so that queries could seldom use it. For queries there is one in each
// direction of the last field: ids break ties upwards in both, and an index can only
// be read backwards as a whole.
func indexModels(collection ports.Collection) ([]mongo.IndexModel, error) {
	var models []mongo.IndexModel
	for _, index := range collection.Indexes {
		var keys, present bson.D
		for _, name := range index.Fields {
			field, err := storedField(name)
			if err != nil {
				return nil, err
			}
			keys = append(keys, bson.E{Key: field, Value: 1})
			present = append(present, bson.E{Key: field, Value: one("$type", bson.A{"string", "number", "bool"})})
		}
		name := strings.Join(index.Fields, ",")
		if index.Unique {
			models = append(models, mongo.IndexModel{
				Keys: keys, Options: options.Index().SetName("unique:" + name).SetUnique(true).SetPartialFilterExpression(present),
			})
		}
		if slices.Contains(index.Fields, "id") {
			models = append(models, mongo.IndexModel{Keys: keys, Options: options.Index().SetName("index:" + name)})
			continue
		}
		up := append(slices.Clone(keys), bson.E{Key: idField, Value: 1})
		down := slices.Clone(up)
		down[len(keys)-1].Value = -1
		models = append(models,
			mongo.IndexModel{Keys: up, Options: options.Index().SetName("index:" + name)},
			mongo.IndexModel{Keys: down, Options: options.Index().SetName("descending:" + name)})
	}
	return models, nil
}

func (s *Store) noteUniques(collection ports.Collection) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, index := range collection.Indexes {
		known := s.uniques[collection.Name]
		if index.Unique && !slices.ContainsFunc(known, func(fields []string) bool { return slices.Equal(fields, index.Fields) }) {
			s.uniques[collection.Name] = append(known, index.Fields)
		}
	}
}

func (s *Store) uniquesOf(collection string) [][]string {
	s.mu.RLock()
	defer s.mu.RUnlock()
	return s.uniques[collection]
}

package mongodb

import (
	"context"
	"crypto/rand"
	"fmt"

	"go.mongodb.org/mongo-driver/v2/bson"
	"go.mongodb.org/mongo-driver/v2/mongo/options"

	"laurel/ports"
)

// On a replica set, the size of a collection is the sum of its tallies. The server
// can only scan for it, or give an estimate that a crash makes wrong. Each
// transaction inserts a tally of its own, since all would conflict over one counter.
const (
	talliesCollection = "_tallies"
	// mergeEvery is how many tallies a process inserts before it merges all into one.
	mergeEvery = 100
	// mergedID is fixed, so that two merges conflict even where there is nothing to merge.
	mergedID = "merged"
)

type tally struct {
	ID    string           `bson:"_id"`
	Added map[string]int64 `bson:"added"` // by collection
}

// tally notes what the changes add and delete, in their transaction.
func (r *replicated) tally(ctx context.Context, changes []change) error {
	added := map[string]int64{}
	for _, c := range changes {
		switch c.Kind {
		case ports.Insert:
			added[c.Collection]++
		case ports.Delete:
			added[c.Collection]--
		}
	}
	if len(added) == 0 {
		return nil
	}
	if r.tallied.Add(1)%mergeEvery == 0 {
		go func() {
			// If this fails, the sums are as right as before, and the next makes up for it.
			_ = r.store.run(r.open, func(ctx context.Context) error { return r.merge(ctx, nil) })
		}()
	}
	_, err := r.store.db.Collection(talliesCollection).InsertOne(ctx, tally{ID: rand.Text(), Added: added})
	return err
}

func (r *replicated) size(ctx context.Context, collection string) (int64, error) {
	sizes, _, err := r.sumTallies(ctx)
	return sizes[collection], err
}

func (r *replicated) sumTallies(ctx context.Context) (sizes map[string]int64, ids bson.A, err error) {
	sizes, ids = map[string]int64{}, bson.A{}
	err = r.store.each(ctx, talliesCollection, bson.D{}, options.Find(), func(raw bson.Raw) error {
		var t tally
		if err := bson.Unmarshal(raw, &t); err != nil {
			return fmt.Errorf("%w: in %s: %w", errDamaged, talliesCollection, err)
		}
		for collection, n := range t.Added {
			sizes[collection] += n
		}
		ids = append(ids, t.ID)
		return nil
	})
	return sizes, ids, err
}

// merge puts one tally in the place of all, and counts some collections afresh.
func (r *replicated) merge(ctx context.Context, recount []string) error {
	tallies := r.store.db.Collection(talliesCollection)
	return r.transact(ctx, func(ctx context.Context) (int, error) {
		sizes, ids, err := r.sumTallies(ctx)
		if err != nil {
			return 0, err
		}
		// Deleting first keeps other merges from undoing a long count.
		if _, err := tallies.DeleteMany(ctx, one(idField, one("$in", ids))); err != nil {
			return 0, err
		}
		for _, collection := range recount {
			if sizes[collection], err = r.store.countIDs(ctx, collection); err != nil {
				return 0, err
			}
		}
		_, err = tallies.InsertOne(ctx, tally{ID: mergedID, Added: sizes})
		return len(ids) + 1, err
	})
}

// prepare counts the collections that have no tally, or one that the server's
// estimate puts in doubt, as after an operator has deleted a document.
func (r *replicated) prepare(ctx context.Context, collections []string) error {
	err := r.majority.await(ctx, 1, func(ctx context.Context) error { return r.store.create(ctx, talliesCollection, nil) })
	if err != nil {
		return err
	}
	sizes, ids, err := r.sumTallies(ctx)
	if err != nil {
		return err
	}
	var doubtful []string
	plain := r.store.db.Client().Database(r.store.db.Name()) // an estimate has no snapshot
	for _, collection := range collections {
		estimate, err := plain.Collection(collection).EstimatedDocumentCount(ctx)
		if err != nil {
			return err
		}
		if size, known := sizes[collection]; !known || size != estimate {
			doubtful = append(doubtful, collection)
		}
	}
	if len(doubtful) == 0 && len(ids) < mergeEvery {
		return nil
	}
	return retry(ctx, func() (again bool, err error) {
		err = r.merge(ctx, doubtful)
		return isTransient(err), err
	})
}

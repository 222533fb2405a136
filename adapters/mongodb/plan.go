package mongodb

import (
	"context"
	"maps"
	"slices"

	"go.mongodb.org/mongo-driver/v2/bson"
	"go.mongodb.org/mongo-driver/v2/mongo/options"

	"laurel/ports"
)

// maxPointReads is how many documents are fetched from FerretDB one by one
// before a scan for them all is likely to be quicker.
const maxPointReads = 64

// stored is a document as the server has it. The zero value is one that does not exist.
type stored struct {
	stamp    ports.Stamp
	document bson.Raw
}

// planned is what some commits come to.
type planned struct {
	changes []change
	// refusals has, for each commit, nil or the first that its writes would meet in order.
	refusals []error
}

// plan judges commits one after another, and writes nothing. They have no document
// in common that they do more than hold.
func (s *Store) plan(ctx context.Context, commits ...[]write) (planned, error) {
	writes := slices.Concat(commits...)
	addresses := make([]address, len(writes))
	for i, w := range writes {
		addresses[i] = w.address()
	}
	current, err := s.load(ctx, addresses)
	if err != nil {
		return planned{}, err
	}
	keys, err := s.loadKeys(ctx, writes, current)
	if err != nil {
		return planned{}, err
	}
	p := planned{changes: make([]change, 0, len(writes)), refusals: make([]error, len(commits))}
	heldAt := map[address]int{}
	for i, commit := range commits {
		if p.refusals[i] = judge(commit, current, keys); p.refusals[i] != nil {
			continue
		}
		for _, w := range commit {
			if at, held := heldAt[w.address()]; held {
				p.changes[at].moreHolds++
				continue
			}
			if w.Kind == ports.Hold {
				heldAt[w.address()] = len(p.changes)
			}
			p.changes = append(p.changes, change{Kind: w.Kind, Collection: w.Collection, ID: w.ID, Before: current[w.address()].stamp, Document: w.document})
		}
	}
	return p, nil
}

// judge returns a commit's refusal, or else moves its keys.
func judge(writes []write, current map[address]stored, keys takenKeys) error {
	moved := map[uniqueKey]bool{}
	for _, w := range writes {
		before := current[w.address()]
		if isStale(w.Write, before) {
			return &ports.StaleError{Collection: w.Collection, ID: w.ID}
		}
		if err := keys.move(w, before.document, moved); err != nil {
			return err
		}
	}
	maps.Copy(keys.taken, moved)
	return nil
}

func isStale(w ports.Write, before stored) bool {
	switch exists := before.document != nil; w.Kind {
	case ports.Insert:
		return exists
	case ports.Hold:
		return !exists || before.stamp.Revision != w.Expect.Revision
	default:
		return !exists || before.stamp != w.Expect
	}
}

// load returns those of the documents that exist.
func (s *Store) load(ctx context.Context, addresses []address) (map[address]stored, error) {
	wanted := map[string][]string{}
	for _, a := range addresses {
		wanted[a.collection] = append(wanted[a.collection], storedID(a.id))
	}
	found := map[address]stored{}
	for collection, ids := range wanted {
		for _, filter := range s.filtersFor(ids) {
			err := s.each(ctx, collection, filter, options.Find(), func(raw bson.Raw) error {
				id, stamp, err := header(raw)
				found[address{collection, id}] = stored{stamp: stamp, document: slices.Clone(raw)}
				return err
			})
			if err != nil {
				return nil, err
			}
		}
	}
	return found, nil
}

func (s *Store) filtersFor(ids []string) []bson.D {
	if !s.server.ferret || len(ids) > maxPointReads {
		// The bounds spare a scan from comparing each old document with each new id.
		return []bson.D{one(idField, bson.D{{Key: "$gte", Value: slices.Min(ids)}, {Key: "$lte", Value: slices.Max(ids)}, {Key: "$in", Value: ids}})}
	}
	filters := make([]bson.D, len(ids))
	for i, id := range ids {
		filters[i] = one(idField, id)
	}
	return filters
}

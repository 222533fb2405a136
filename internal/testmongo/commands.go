package testmongo

import (
	"cmp"
	"slices"
	"strings"

	"go.mongodb.org/mongo-driver/v2/bson"
)

const (
	defaultBatch  = 101
	maxBatchBytes = 16 << 20
)

type cursor struct {
	rest  []bson.Raw
	batch int
}

func (tx *transaction) run(name string, command bson.Raw) (bson.M, *refusal) {
	database := command.Lookup("$db").StringValue() + "."
	target, _ := command.Index(0).Value().StringValueOK()
	in, exists := tx.data.collections[database+target]
	if !exists {
		in = &collection{documents: map[scalar]*cell{}, uniques: map[string][]string{}, keys: map[string]*cell{}}
	}
	switch name {
	case "buildInfo", "killCursors":
		return bson.M{"ok": 1}, nil
	case "find":
		found := tx.find(in, command.Lookup("filter"))
		sortBy(found, command.Lookup("sort"))
		found = found[min(whole(command, "skip"), len(found)):]
		return tx.open(found[:min(cmp.Or(whole(command, "limit"), len(found)), len(found))], command), nil
	case "getMore":
		return tx.next(command.Lookup(name).Int64(), "nextBatch"), nil
	case "aggregate": // only as the driver counts
		n := len(tx.find(in, command.Lookup("pipeline", "0", "$match")))
		return tx.open([]bson.Raw{marshal(bson.M{"n": n})}, command), nil
	case "count":
		if level, _ := command.Lookup("readConcern", "level").StringValueOK(); level == "snapshot" {
			return nil, errReadConcern
		}
		return bson.M{"ok": 1, "n": len(tx.find(in, bson.RawValue{}))}, nil
	case "listCollections":
		var found []bson.Raw
		for full := range tx.data.collections {
			if name, within := strings.CutPrefix(full, database); within {
				found = append(found, marshal(bson.M{"name": name}))
			}
		}
		return tx.open(found, command), nil
	case "dropDatabase":
		return bson.M{"ok": 1}, nil // no test uses the name again
	}
	if !exists && tx.number != 0 {
		return nil, errNoCollection
	}
	tx.data.collections[database+target] = in
	return tx.change(name, in, command)
}

func (tx *transaction) change(name string, in *collection, command bson.Raw) (bson.M, *refusal) {
	switch name {
	case "create":
		return bson.M{"ok": 1}, nil
	case "createIndexes":
		return each(command.Lookup("indexes"), func(index bson.Raw) *refusal { return tx.index(in, index) })
	case "insert":
		return each(command.Lookup("documents"), func(document bson.Raw) *refusal {
			return tx.replace(in, document.Lookup("_id"), nil, document)
		})
	case "update":
		return each(command.Lookup("updates"), func(u bson.Raw) *refusal {
			_, refused := tx.update(in, u.Lookup("q"), u.Lookup("u").Document(), flag(u, "upsert"))
			return refused
		})
	case "findAndModify":
		after, refused := tx.update(in, command.Lookup("query"), command.Lookup("update").Document(), flag(command, "upsert"))
		return bson.M{"ok": 1, "value": after}, refused
	case "delete":
		return each(command.Lookup("deletes"), func(d bson.Raw) (refused *refusal) {
			for _, document := range tx.find(in, d.Lookup("q")) {
				refused = cmp.Or(refused, tx.replace(in, document.Lookup("_id"), document, nil))
			}
			return refused
		})
	}
	return nil, errUnknown
}

func each(array bson.RawValue, do func(bson.Raw) *refusal) (bson.M, *refusal) {
	statements := valuesOf(array)
	for _, statement := range statements {
		if refused := do(statement.Document()); refused != nil {
			return nil, refused
		}
	}
	return bson.M{"ok": 1, "n": len(statements)}, nil
}

// index passes over all but unique indexes.
func (tx *transaction) index(in *collection, index bson.Raw) (refused *refusal) {
	name := index.Lookup("name").StringValue()
	if !flag(index, "unique") || in.uniques[name] != nil {
		return nil
	}
	for _, field := range elementsOf(index.Lookup("key")) {
		in.uniques[name] = append(in.uniques[name], field.Key())
	}
	for _, document := range tx.find(in, bson.RawValue{}) {
		if key := keyOf(name, in.uniques[name], document); key != "" {
			refused = cmp.Or(refused, tx.write(cellOf(in.keys, key), document, true))
		}
	}
	return refused
}

// update knows replacements, and $set and $inc of top-level fields.
func (tx *transaction) update(in *collection, filter bson.RawValue, update bson.Raw, upsert bool) (bson.Raw, *refusal) {
	var before bson.Raw
	if found := tx.find(in, filter); len(found) > 0 {
		before = found[0]
	} else if !upsert {
		return nil, nil
	}
	after, id := update, filter.Document().Lookup("_id")
	if strings.HasPrefix(update.Index(0).Key(), "$") {
		fields := bson.D{{Key: "_id", Value: id}}
		set := func(key string, value any) {
			fields = append(slices.DeleteFunc(fields, func(e bson.E) bool { return e.Key == key }), bson.E{Key: key, Value: value})
		}
		kept, _ := before.Elements()
		for _, field := range slices.Concat(kept, elementsOf(update.Lookup("$set"))) {
			set(field.Key(), field.Value())
		}
		for _, field := range elementsOf(update.Lookup("$inc")) {
			set(field.Key(), int64(whole(before, field.Key()))+field.Value().AsInt64())
		}
		after = marshal(fields)
	}
	return after, tx.replace(in, id, before, after)
}

func (tx *transaction) open(found []bson.Raw, command bson.Raw) bson.M {
	tx.data.lastCursor++
	tx.data.cursors[tx.data.lastCursor] = &cursor{rest: found, batch: cmp.Or(whole(command, "batchSize"), defaultBatch)}
	return tx.next(tx.data.lastCursor, "firstBatch")
}

func (tx *transaction) next(id int64, name string) bson.M {
	c, batch := tx.data.cursors[id], []bson.Raw{}
	for size := 0; len(c.rest) > 0 && len(batch) < c.batch && size < maxBatchBytes; c.rest = c.rest[1:] {
		batch, size = append(batch, c.rest[0]), size+len(c.rest[0])
	}
	if len(c.rest) == 0 {
		delete(tx.data.cursors, id)
		id = 0
	}
	return bson.M{"ok": 1, "cursor": bson.M{"id": id, "ns": "laurel.x", name: batch, "atClusterTime": bson.Timestamp{T: tx.moment, I: 1}}}
}

func whole(document bson.Raw, field string) int {
	n, _ := document.Lookup(field).AsInt64OK()
	return int(n)
}

func flag(document bson.Raw, field string) bool {
	set, _ := document.Lookup(field).BooleanOK()
	return set
}

func marshal(document any) bson.Raw {
	raw, err := bson.Marshal(document)
	if err != nil {
		panic(err)
	}
	return raw
}

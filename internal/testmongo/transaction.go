package testmongo

import (
	"fmt"
	"slices"

	"go.mongodb.org/mongo-driver/v2/bson"
)

// refusal is an error as the server answers it.
type refusal struct {
	code      int
	message   string
	transient bool
}

var (
	errConflict      = &refusal{112, "WriteConflict", true}
	errNoTransaction = &refusal{251, "NoSuchTransaction", true}
	errDuplicate     = &refusal{11000, "E11000 duplicate key error", false}
	errNoCollection  = &refusal{263, "a transaction with the read concern snapshot cannot create a collection", false}
	errReadConcern   = &refusal{72, "the command does not support the read concern snapshot", false}
	errUnknown       = &refusal{59, "no such command", false}
)

func (r *refusal) reply() bson.M {
	labels := bson.A{}
	if r.transient {
		labels = append(labels, "TransientTransactionError")
	}
	return bson.M{"ok": 0, "code": r.code, "errmsg": r.message, "errorLabels": labels}
}

// data keeps every version of every document, so that any moment can be read.
type data struct {
	now         uint32
	collections map[string]*collection // by DATABASE.NAME
	sessions    map[string]*transaction
	cursors     map[int64]*cursor
	lastCursor  int64
}

type collection struct {
	documents map[scalar]*cell
	uniques   map[string][]string // the fields, by the index's name
	// keys has the entries of the unique indexes, which conflict as documents do.
	keys map[string]*cell
}

// cell is the place of one document.
type cell struct {
	versions []version
	writer   *transaction
	written  bson.Raw // by the writer
}

type version struct {
	since    uint32
	document bson.Raw // nil if it was deleted
}

// transaction reads one moment, and fails if it writes what another has written since.
type transaction struct {
	data               *data
	number             int64
	moment             uint32
	wrote              []*cell
	committed, aborted bool
}

func newData() *data {
	return &data{now: 1, collections: map[string]*collection{}, sessions: map[string]*transaction{}, cursors: map[int64]*cursor{}}
}

func (d *data) begin(command bson.Raw) *transaction {
	moment, _, fixed := command.Lookup("readConcern", "atClusterTime").TimestampOK()
	if !fixed {
		moment = d.now
	}
	return &transaction{data: d, moment: moment}
}

// transactionOf returns nil for a command that belongs to none.
func (d *data) transactionOf(command bson.Raw) *transaction {
	if command.Lookup("autocommit").IsZero() {
		return nil
	}
	session, number := string(command.Lookup("lsid").Value), command.Lookup("txnNumber").Int64()
	if last := d.sessions[session]; last == nil || last.number < number {
		d.abort(last)
		tx := d.begin(command)
		tx.number, tx.aborted = number, command.Lookup("startTransaction").IsZero()
		d.sessions[session] = tx
	}
	return d.sessions[session]
}

func (d *data) abort(tx *transaction) {
	if tx == nil || tx.committed {
		return
	}
	for _, c := range tx.wrote {
		c.writer = nil
	}
	tx.wrote, tx.aborted = nil, true
}

func (d *data) publish(tx *transaction) {
	d.now++
	for _, c := range tx.wrote {
		c.versions, c.writer = append(c.versions, version{d.now, c.written}), nil
	}
	tx.wrote = nil
}

func (tx *transaction) read(c *cell) bson.Raw {
	if c.writer == tx {
		return c.written
	}
	for _, v := range slices.Backward(c.versions) {
		if v.since <= tx.moment {
			return v.document
		}
	}
	return nil
}

// write fails as a duplicate if the cell was to be empty and is not.
func (tx *transaction) write(c *cell, document bson.Raw, empty bool) *refusal {
	if c.writer != tx {
		if c.writer != nil || (len(c.versions) > 0 && c.versions[len(c.versions)-1].since > tx.moment) {
			return errConflict
		}
		c.writer, c.written, tx.wrote = tx, tx.read(c), append(tx.wrote, c)
	}
	if empty && c.written != nil {
		return errDuplicate
	}
	c.written = document
	return nil
}

// replace puts one document in the place of another. Either may be nil.
func (tx *transaction) replace(in *collection, id bson.RawValue, before, after bson.Raw) *refusal {
	if refused := tx.write(cellOf(in.documents, scalarOf(id)), after, before == nil); refused != nil {
		return refused
	}
	for name, fields := range in.uniques {
		had, has := keyOf(name, fields, before), keyOf(name, fields, after)
		var refused *refusal
		if had != has && had != "" {
			refused = tx.write(cellOf(in.keys, had), nil, false)
		}
		if had != has && has != "" && refused == nil {
			refused = tx.write(cellOf(in.keys, has), after, true)
		}
		if refused != nil {
			return refused
		}
	}
	return nil
}

// keyOf is empty where a field is missing: all of Laurel's unique indexes are partial.
func keyOf(index string, fields []string, document bson.Raw) string {
	for _, field := range fields {
		value := scalarOf(document.Lookup(field))
		if value == (scalar{}) {
			return ""
		}
		index += fmt.Sprintf("%#v", value)
	}
	return index
}

func cellOf[K comparable](cells map[K]*cell, key K) *cell {
	if cells[key] == nil {
		cells[key] = new(cell)
	}
	return cells[key]
}

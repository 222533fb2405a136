package coretest

import (
	"bytes"
	"fmt"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/ports"
)

// AssertDamageFound replaces a text in the first document of a collection that holds
// it, expects `laurel check` to say the words, and puts the document back.
func (d *Department) AssertDamageFound(collection, from, to, words string) {
	d.t.Helper()
	for _, doc := range Must(d.Ports.Store.Find(d.Ctx, collection, ports.Query{}))(d.t) {
		if bytes.Contains(doc.Body, []byte(from)) {
			d.overwrite(collection, doc.ID, bytes.Replace(doc.Body, []byte(from), []byte(to), 1))
			assert.Contains(d.t, fmt.Sprint(d.Findings()), words)
			d.overwrite(collection, doc.ID, doc.Body)
			return
		}
	}
	require.FailNow(d.t, "nothing to damage", "%s in %s", from, collection)
}

func (d *Department) overwrite(collection string, id int64, body []byte) {
	d.t.Helper()
	stored := Must(d.Ports.Store.Find(d.Ctx, collection, ports.Query{Where: []ports.Condition{ports.Equal("id", id)}}))(d.t)[0]
	require.NoError(d.t, d.Ports.Store.Commit(d.Ctx, []ports.Write{{Kind: ports.Update, Collection: collection, ID: id, Expect: stored.Stamp, Body: body}}))
}

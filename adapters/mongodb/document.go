package mongodb

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"go.mongodb.org/mongo-driver/v2/bson"

	"laurel/ports"
)

// A stored document is its body with these three fields in front.
const (
	idField       = "_id"
	revisionField = "_revision"
	holdsField    = "_holds"
)

// listField wraps an array that lies directly in another, which FerretDB refuses.
const listField = "_list"

// These are below the server's own limits, so that it never refuses a write of
// a commit that has been promised.
const (
	maxDocumentBytes = 15 << 20
	maxDepth         = 90
)

var errDamaged = errors.New("damaged document")

// storedID spells an id as text that sorts as the number does. It is text
// because FerretDB scans a whole collection for any other _id.
func storedID(id int64) string {
	return fmt.Sprintf("%016d", min(id, 1e16-1))
}

var keyEscaper = strings.NewReplacer("%", "%25", ".", "%2E", "$", "%24", "\x00", "%00")

// escapeKey percent-encodes what a server or this adapter would take for its own.
func escapeKey(key string) string {
	key = keyEscaper.Replace(key)
	if rest, reserved := strings.CutPrefix(key, "_"); reserved {
		return "%5F" + rest
	}
	return key
}

func encode(id int64, stamp ports.Stamp, body bson.D) (bson.Raw, error) {
	head := bson.D{{Key: idField, Value: storedID(id)}, {Key: revisionField, Value: stamp.Revision}, {Key: holdsField, Value: stamp.Holds}}
	raw, err := bson.Marshal(append(head, body...))
	if len(raw) > maxDocumentBytes {
		return nil, fmt.Errorf("the document is larger than %d bytes", maxDocumentBytes)
	}
	return raw, err
}

// header reads the id and the stamp of a stored document.
func header(raw bson.Raw) (id int64, stamp ports.Stamp, err error) {
	text, _ := raw.Lookup(idField).StringValueOK()
	id, err = strconv.ParseInt(text, 10, 64)
	revision, hasRevision := raw.Lookup(revisionField).AsInt64OK()
	holds, hasHolds := raw.Lookup(holdsField).AsInt64OK()
	if err != nil || !hasRevision || !hasHolds {
		return 0, stamp, fmt.Errorf("%w: %s lacks Laurel's _id, _revision or _holds", errDamaged, raw.Lookup(idField))
	}
	return id, ports.Stamp{Revision: revision, Holds: holds}, nil
}

func decode(raw bson.Raw) (ports.Document, error) {
	id, stamp, err := header(raw)
	if err != nil {
		return ports.Document{}, err
	}
	body := jsonWriter{buffer: bytes.NewBuffer(make([]byte, 0, len(raw)))}
	body.scalars = json.NewEncoder(body.buffer)
	body.scalars.SetEscapeHTML(false)
	if err := body.object(raw); err != nil {
		return ports.Document{}, fmt.Errorf("%w: %d: %w", errDamaged, id, err)
	}
	return ports.Document{ID: id, Stamp: stamp, Body: body.buffer.Bytes()}, nil
}

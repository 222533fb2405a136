package records

import (
	"laurel/core/internal/plainjson"
	"laurel/core/scalar"
)

// AsRestored returns a document of a backup as a restored store is to hold it.
func (db *DB) AsRestored(place Place, body []byte) ([]byte, error) {
	for _, collection := range db.declared {
		if collection.name() == place.Collection {
			return collection.restored(place.ID, body, db.Now())
		}
	}
	return body, nil
}

func (c *Collection[T]) restored(id int64, body []byte, now scalar.Time) ([]byte, error) {
	if c.Restored == nil {
		return body, nil
	}
	value, err := c.decode(id, body)
	if err != nil {
		return nil, err
	}
	c.Restored(&value, now)
	return plainjson.Marshal(&value)
}

package mongodb

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"net/url"
	"strings"

	"go.mongodb.org/mongo-driver/v2/bson"
)

// jsonWriter is the reverse of parseBody.
type jsonWriter struct {
	buffer  *bytes.Buffer
	scalars *json.Encoder
}

func (w jsonWriter) object(raw bson.Raw) error {
	elements, err := raw.Elements()
	if err != nil {
		return err
	}
	w.buffer.WriteByte('{')
	start := w.buffer.Len()
	for _, element := range elements {
		if strings.HasPrefix(element.Key(), "_") {
			continue
		}
		if w.buffer.Len() > start {
			w.buffer.WriteByte(',')
		}
		key, err := url.PathUnescape(element.Key())
		if err := errors.Join(err, w.scalar(key)); err != nil {
			return err
		}
		w.buffer.WriteByte(':')
		if err := w.value(element.Value()); err != nil {
			return err
		}
	}
	return w.buffer.WriteByte('}')
}

func (w jsonWriter) array(raw bson.RawArray) error {
	values, err := raw.Values()
	if err != nil {
		return err
	}
	w.buffer.WriteByte('[')
	for i, value := range values {
		if i > 0 {
			w.buffer.WriteByte(',')
		}
		if wrapper, ok := value.DocumentOK(); ok && wrapper.Lookup(listField).Type == bson.TypeArray {
			value = wrapper.Lookup(listField)
		}
		if err := w.value(value); err != nil {
			return err
		}
	}
	return w.buffer.WriteByte(']')
}

func (w jsonWriter) value(value bson.RawValue) error {
	switch value.Type {
	case bson.TypeEmbeddedDocument:
		return w.object(value.Document())
	case bson.TypeArray:
		return w.array(value.Array())
	case bson.TypeString:
		return w.scalar(value.StringValue())
	case bson.TypeInt32, bson.TypeInt64:
		return w.scalar(value.AsInt64())
	case bson.TypeDouble:
		return w.scalar(value.Double())
	case bson.TypeBoolean:
		return w.scalar(value.Boolean())
	case bson.TypeNull:
		return w.scalar(nil)
	}
	return fmt.Errorf("JSON has no %s", value.Type)
}

func (w jsonWriter) scalar(value any) error {
	if err := w.scalars.Encode(value); err != nil {
		return err
	}
	w.buffer.Truncate(w.buffer.Len() - len("\n"))
	return nil
}

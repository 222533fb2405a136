package mongodb

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"

	"go.mongodb.org/mongo-driver/v2/bson"
)

// parseBody turns a JSON object into BSON, keeping the order of its attributes.
func parseBody(body []byte) (bson.D, error) {
	decoder := json.NewDecoder(bytes.NewReader(body))
	decoder.UseNumber()
	value, err := parseValue(decoder, 0)
	if err != nil {
		return nil, err
	}
	object, ok := value.(bson.D)
	if !ok {
		return nil, errors.New("the body is not a JSON object")
	}
	return object, nil
}

func parseValue(decoder *json.Decoder, depth int) (any, error) {
	if depth > maxDepth {
		return nil, fmt.Errorf("the body is nested more than %d deep", maxDepth)
	}
	token, err := decoder.Token()
	if err != nil {
		return nil, err
	}
	switch token {
	case json.Delim('{'):
		return parseObject(decoder, depth)
	case json.Delim('['):
		return parseArray(decoder, depth)
	}
	number, ok := token.(json.Number)
	if !ok {
		return token, nil
	}
	if whole, err := number.Int64(); err == nil {
		return whole, nil
	}
	return number.Float64()
}

func parseObject(decoder *json.Decoder, depth int) (bson.D, error) {
	object, places := bson.D{}, map[string]int{}
	for decoder.More() {
		token, err := decoder.Token()
		if err != nil {
			return nil, err
		}
		key := escapeKey(fmt.Sprint(token))
		value, err := parseValue(decoder, depth+1)
		if err != nil {
			return nil, err
		}
		if place, repeated := places[key]; repeated {
			object[place].Value = value
			continue
		}
		places[key] = len(object)
		object = append(object, bson.E{Key: key, Value: value})
	}
	_, err := decoder.Token()
	return object, err
}

func parseArray(decoder *json.Decoder, depth int) (bson.A, error) {
	array := bson.A{}
	for decoder.More() {
		value, err := parseValue(decoder, depth+2) // it may get a wrapper
		if err != nil {
			return nil, err
		}
		if inner, nested := value.(bson.A); nested {
			value = bson.D{{Key: listField, Value: inner}}
		}
		array = append(array, value)
	}
	_, err := decoder.Token()
	return array, err
}

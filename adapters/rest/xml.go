package rest

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"reflect"
	"regexp"
	"strings"
)

// The elements that are not named after a type or an attribute.
const (
	listElement  = "list"
	itemElement  = "item"
	errorElement = "error"
)

var (
	xmlName      = regexp.MustCompile(`^[a-z][a-z0-9_]*$`)
	wordBoundary = regexp.MustCompile(`([a-z])([A-Z])`)
)

// elementName names a type in XML: FormInput is form_input.
func elementName(t reflect.Type) string {
	if t = elementOf(t); t == reflect.TypeFor[failure]() {
		return errorElement
	}
	return strings.ToLower(wordBoundary.ReplaceAllString(t.Name(), "${1}_${2}"))
}

// toXML respells JSON. A value is an element with the given name, and a list of
// them is <list>. Within it an attribute is an element, an array's elements are
// <item>, and a key that is no XML name, such as a field's id, is <entry key="5">.
func toXML(name string, body []byte) ([]byte, error) {
	root, itemName := name, itemElement
	if body[0] == '[' {
		root, itemName = listElement, name
	}
	decoder := json.NewDecoder(bytes.NewReader(body))
	decoder.UseNumber()
	out := bytes.NewBufferString(xml.Header)
	encoder := xml.NewEncoder(out)
	if err := writeElement(encoder, decoder, root, itemName); err != nil {
		return nil, err
	}
	err := encoder.Close()
	return append(out.Bytes(), '\n'), err
}

func writeElement(encoder *xml.Encoder, decoder *json.Decoder, name, itemName string) error {
	start := xml.StartElement{Name: xml.Name{Local: name}}
	if !xmlName.MatchString(name) {
		start = xml.StartElement{Name: xml.Name{Local: "entry"}, Attr: []xml.Attr{{Name: xml.Name{Local: "key"}, Value: name}}}
	}
	token, err := decoder.Token()
	if err != nil {
		return err
	}
	opening, nested := token.(json.Delim)
	if !nested {
		return encoder.EncodeElement(token, start)
	}
	if err := encoder.EncodeToken(start); err != nil {
		return err
	}
	for decoder.More() {
		child := itemName
		if opening == '{' {
			key, err := decoder.Token()
			if err != nil {
				return err
			}
			child = key.(string)
		}
		if err := writeElement(encoder, decoder, child, itemElement); err != nil {
			return err
		}
	}
	if _, err := decoder.Token(); err != nil {
		return err
	}
	return encoder.EncodeToken(start.End())
}

package cas

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/htmlindex"

	"laurel/ports"
)

// verdict is what a server says of a ticket. A failure too comes with HTTP 200.
type verdict struct {
	XMLName  xml.Name `xml:"serviceResponse"`
	Failures []struct {
		Code string `xml:"code,attr"`
	} `xml:"authenticationFailure"`
	Successes []element `xml:"authenticationSuccess"`
}

type element struct {
	XMLName  xml.Name
	Name     string    `xml:"name,attr"`
	Value    string    `xml:"value,attr"`
	Text     string    `xml:",chardata"`
	Children []element `xml:",any"`
}

func readVerdict(body io.Reader) (v verdict, err error) {
	data, err := io.ReadAll(body)
	if err != nil {
		return v, err
	}
	// Some servers send names in GBK without saying so. An id is readable all the same.
	if !utf8.Valid(data) && !declaresOtherEncoding(data) {
		data = bytes.ToValidUTF8(data, []byte("\ufffd"))
	}
	decoder := xml.NewDecoder(bytes.NewReader(data))
	decoder.CharsetReader = func(label string, input io.Reader) (io.Reader, error) {
		encoding, err := htmlindex.Get(label)
		if err != nil {
			return nil, err
		}
		return encoding.NewDecoder().Reader(input), nil
	}
	if err := decoder.Decode(&v); err != nil {
		return v, err
	}
	if len(v.Failures) == 0 && len(v.Successes) != 1 {
		return v, errors.New("it is neither a failure nor one success")
	}
	return v, nil
}

func declaresOtherEncoding(data []byte) bool {
	declaration, _, declared := bytes.Cut(bytes.ToLower(data), []byte("?>"))
	return declared && bytes.Contains(declaration, []byte("encoding")) && !bytes.Contains(declaration, []byte("utf-8"))
}

// id returns the one value of an attribute of a success, or its user.
func (v verdict) id(attribute string) (string, error) {
	var names, values []string
	for _, e := range v.Successes[0].Children {
		found := []element{e}
		if e.XMLName.Local == "attributes" && attribute != "" {
			found = e.Children
		}
		for _, e := range found {
			// Servers write <uid>7</uid>, or <attribute name="uid" value="7"/>, or both.
			name, value := e.XMLName.Local, strings.TrimSpace(cmp.Or(e.Value, e.Text))
			if name == "attribute" && attribute != "" {
				name = e.Name
			}
			if names = append(names, name); strings.EqualFold(name, cmp.Or(attribute, "user")) && value != "" {
				values = append(values, value)
			}
		}
	}
	if values = slices.Compact(values); len(values) != 1 {
		slices.Sort(names)
		return "", fmt.Errorf("%w: the CAS server gives %d values of %s; it names %.500s",
			ports.ErrNoSignOnID, len(values), cmp.Or(attribute, "user"), strings.Join(slices.Compact(names), ", "))
	}
	return values[0], nil
}

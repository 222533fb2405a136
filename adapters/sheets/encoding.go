package sheets

import (
	"bytes"
	"cmp"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"

	"laurel/ports"
)

const byteOrderMark = "\ufeff"

// codePages are Windows' names for encodings, where the web has others.
var codePages = map[string]string{"cp932": "shift_jis", "cp936": "gbk", "cp949": "euc-kr", "cp950": "big5"}

var chineseInUTF8 = regexp.MustCompile(`\p{Han}{2}`)

// decoded is a file's text with the name of its encoding.
type decoded struct {
	text, encoding string
	guessed        bool
}

// decode goes by the file's byte-order mark, then by the encoding that was asked
// for, then by the one that its tags declare. Otherwise it takes only a reading that makes sense.
func decode(file []byte, asked string, tagged bool) (decoded, error) {
	named := encodingNamed(asked)
	if asked != "" && named == nil {
		return decoded{}, &ports.EncodingError{Unknown: true}
	}
	if order, wide := utf16Order(file); wide {
		if text, ok := decodeAs(unicode.UTF16(order, unicode.IgnoreBOM), file); ok {
			return decoded{text: text, encoding: "UTF-16"}, nil
		}
		return decoded{}, refusal(ports.SheetDamaged)
	}
	valid, invalid, firstBad := utf8Census(file)
	if named != nil && !bytes.HasPrefix(file, []byte(byteOrderMark)) {
		if text, ok := decodeAs(named, file); ok {
			return decoded{text: text, encoding: asked}, nil
		}
		if invalid == 0 {
			return decoded{}, &ports.EncodingError{Likely: []string{"UTF-8"}}
		}
		return decoded{}, &ports.EncodingError{Likely: namesOf(readings(file))}
	}
	if invalid == 0 && !onlyLooksLikeUTF8(file, valid) {
		return decoded{text: strings.TrimPrefix(string(file), byteOrderMark), encoding: "UTF-8"}, nil
	}
	if declared := declaredEncoding(file); tagged && encodingNamed(declared) != nil && !strings.HasPrefix(strings.ToLower(declared), "utf") {
		if text, ok := decodeAs(encodingNamed(declared), file); ok {
			return decoded{text: text, encoding: declared}, nil
		}
	}
	if valid <= invalid && looksCyrillic(file) {
		return decoded{}, &ports.EncodingError{Likely: append([]string{"Windows-1251"}, namesOf(readings(file))...)}
	}
	// What is mostly UTF-8 is that with some damage, unless it is so short that chance can explain it.
	if found := readings(file); len(found) > 0 && (valid <= invalid || valid <= fewCharacters && found[0].alone && !chineseInUTF8.Match(file)) {
		return choose(found)
	}
	return decoded{}, badLine(file, firstBad)
}

func badLine(file []byte, offset int) error {
	return &ports.SheetError{Fault: ports.SheetUnknownEncoding, Row: 1 + bytes.Count(file[:offset], []byte("\n"))}
}

// encodingNamed returns nil for a name that it does not know.
func encodingNamed(name string) encoding.Encoding {
	named, _ := htmlindex.Get(cmp.Or(codePages[strings.ToLower(name)], name))
	if named == simplifiedchinese.GBK {
		return simplifiedchinese.GB18030 // which holds it, and is often called by its name
	}
	return named
}

func decodeAs(e encoding.Encoding, file []byte) (string, bool) {
	text, err := e.NewDecoder().String(string(file))
	return strings.TrimPrefix(text, byteOrderMark), err == nil && !strings.ContainsRune(text, utf8.RuneError)
}

// utf16Order goes by the byte-order mark, or else by where the zero bytes are.
func utf16Order(file []byte) (order unicode.Endianness, wide bool) {
	var zeros [2]int
	head := file[:min(len(file), 1024)]
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case bytes.HasPrefix(file, []byte("\xff\xfe")):
		return unicode.LittleEndian, true
	case bytes.HasPrefix(file, []byte("\xfe\xff")), zeros[0] > max(zeros[1], len(head)/8):
		return unicode.BigEndian, true
	}
	return unicode.LittleEndian, zeros[1] > len(head)/8
}

// utf8Census counts the characters beyond ASCII, and the bytes that are none.
func utf8Census(file []byte) (valid, invalid, firstBad int) {
	for at := 0; at < len(file); {
		r, size := utf8.DecodeRune(file[at:])
		if r == utf8.RuneError && size == 1 {
			if invalid++; invalid == 1 {
				firstBad = at
			}
		} else if size > 1 {
			valid++
		}
		at += size
	}
	return valid, invalid, firstBad
}

package sheets

import (
	"encoding/binary"
	"unicode/utf16"
)

// records reads the stream of an .xls file. Each record has a type, a length and
// a body, and a long one goes on in records of the type Continue.
type records struct {
	rest []byte
	kind int
	// body is what is left of the present record.
	body []byte
	// short is set once something was missing. All that is read from then on is zero.
	short bool
}

func (r *records) next() bool {
	if r.short || len(r.rest) < 4 {
		return false
	}
	end := 4 + int(binary.LittleEndian.Uint16(r.rest[2:]))
	if end > len(r.rest) {
		return false
	}
	r.kind, r.body, r.rest = int(binary.LittleEndian.Uint16(r.rest)), r.rest[4:end], r.rest[end:]
	return true
}

// more reports whether the record has bytes left, and moves on to its continuation if need be.
func (r *records) more() bool {
	for len(r.body) == 0 {
		if len(r.rest) < 2 || binary.LittleEndian.Uint16(r.rest) != recordContinue || !r.next() {
			return false
		}
	}
	return !r.short
}

func (r *records) uint8() int {
	if !r.more() {
		r.short = true
		return 0
	}
	value := r.body[0]
	r.body = r.body[1:]
	return int(value)
}

func (r *records) uint16() int    { return r.uint8() | r.uint8()<<8 }
func (r *records) uint32() int    { return r.uint16() | r.uint16()<<16 }
func (r *records) uint64() uint64 { return uint64(r.uint32()) | uint64(r.uint32())<<32 }

func (r *records) skip(n int) {
	for n > 0 && r.more() {
		step := min(n, len(r.body))
		r.body, n = r.body[step:], n-step
	}
	r.short = r.short || n > 0
}

// text reads a string of so many characters, with its flags and its formatting.
func (r *records) text(length int) string {
	const wide, phonetic, rich = 1, 4, 8
	flags, trailing := r.uint8(), 0
	if flags&rich != 0 {
		trailing += 4 * r.uint16()
	}
	if flags&phonetic != 0 {
		trailing += r.uint32()
	}
	units := make([]uint16, 0, min(length, len(r.body)))
	for len(units) < length && !r.short {
		switch {
		case len(r.body) == 0: // a continuation says anew how wide its characters are
			flags = r.uint8()
		case flags&wide != 0:
			units = append(units, uint16(r.uint16()))
		default:
			units = append(units, uint16(r.uint8()))
		}
	}
	r.skip(trailing)
	return string(utf16.Decode(units))
}

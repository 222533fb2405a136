package matching

import (
	"iter"
	"math/bits"
)

const wordBits = 64

// Set holds indexes of funds, a bit for each.
type Set []uint64

// NewSet returns an empty set for so many funds.
func NewSet(funds int) Set { return make(Set, (funds+wordBits-1)/wordBits) }

// Add puts a fund in the set.
func (s Set) Add(fund int) { s[fund/wordBits] |= 1 << (fund % wordBits) }

// Has reports whether a fund is in the set.
func (s Set) Has(fund int) bool { return s[fund/wordBits]&(1<<(fund%wordBits)) != 0 }

// All visits the funds in order.
func (s Set) All() iter.Seq[int] { return s.between(0, len(s)*wordBits) }

// between visits the funds from first up to, but not including, end.
func (s Set) between(first, end int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for w := first / wordBits; w*wordBits < end; w++ {
			for word := s[w] & span(w, first, end); word != 0; word &= word - 1 {
				if !yield(w*wordBits + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// keep drops the funds that between would not visit.
func (s Set) keep(first, end int) {
	for w := range s {
		s[w] &= span(w, first, end)
	}
}

// span returns the bits of a word that stand for the funds from first up to end.
func span(w, first, end int) uint64 {
	below := func(fund int) uint64 { return 1<<max(0, fund-w*wordBits) - 1 }
	return below(end) &^ below(first)
}

// tally is the union of sets that come and go. It counts each fund in binary, with
// a Set for each digit, so that one operation counts 64 funds.
type tally struct {
	digits []Set
	union  Set
}

func (t *tally) add(s Set) {
	if t.union == nil {
		t.union = make(Set, len(s))
	}
	for w, carry := range s {
		t.union[w] |= carry
		for d := 0; carry != 0; d++ {
			if d == len(t.digits) {
				t.digits = append(t.digits, make(Set, len(s)))
			}
			t.digits[d][w], carry = t.digits[d][w]^carry, t.digits[d][w]&carry
		}
	}
}

func (t *tally) remove(s Set) {
	for w, borrow := range s {
		t.union[w] = 0
		for _, digit := range t.digits {
			digit[w], borrow = digit[w]^borrow, borrow&^digit[w]
			t.union[w] |= digit[w]
		}
	}
}

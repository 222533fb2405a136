package sqlite

import "math/bits"

// idSet has a bit for each id, in words of 64, since ids mostly come in runs.
type idSet struct {
	words map[int64]uint64
	size  int64
}

func setOf(ids []int64) idSet {
	set := idSet{words: map[int64]uint64{}}
	for len(ids) > 0 {
		at := ids[0] >> 6
		before := set.words[at]
		word := before
		for ; len(ids) > 0 && ids[0]>>6 == at; ids = ids[1:] {
			word |= 1 << (ids[0] & 63)
		}
		set.words[at] = word
		set.size += int64(bits.OnesCount64(word &^ before))
	}
	return set
}

func (s *idSet) has(id int64) bool { return s.words[id>>6]&(1<<(id&63)) != 0 }

func (s *idSet) add(id int64) {
	if !s.has(id) {
		s.words[id>>6] |= 1 << (id & 63)
		s.size++
	}
}

func (s *idSet) remove(id int64) {
	if s.has(id) {
		s.words[id>>6] &^= 1 << (id & 63)
		s.size--
	}
}

func (s *idSet) bytes() int { return 32 * len(s.words) }

package roster

import (
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"laurel/core/scalar"
)

// idShape is what ids of one kind have in common: S001 and T417 have the same, and 2024 and S01 others.
type idShape struct {
	// pattern has three bits for each run of digits, of letters of one sort, or of signs.
	pattern uint64
	// length is 0 for an id with no digit, since words vary in length.
	length int
}

func shapeOf(id string) idShape {
	var shape idShape
	for _, r := range id {
		class := uint64(1)
		switch {
		case unicode.IsDigit(r):
			class = 2
		case unicode.IsUpper(r):
			class = 3
		case unicode.IsLower(r):
			class = 4
		case unicode.IsLetter(r):
			class = 5
		}
		if shape.length++; shape.pattern&7 != class {
			shape.pattern = shape.pattern<<3 | class
		}
	}
	if !hasDigit(id) {
		shape.length = 0
	}
	return shape
}

// idCensus is what a table's ids look like.
type idCensus struct {
	counts map[idShape]int
	// usual is the commonest shape among rows that look like people, and from and to are its first and last row.
	usual    idShape
	from, to int
}

func (s *rowClassifier) countIDs() idCensus {
	const voters = 100
	c, votes := idCensus{counts: map[idShape]int{}, from: -1, to: -1}, map[idShape]int{}
	shapes := make([]idShape, len(s.rows))
	for i, row := range s.rows {
		id := cellText(row.WorksheetRow, s.key)
		if id == "" {
			continue
		}
		shape := shapeOf(id)
		shapes[i] = shape
		c.counts[shape]++
		if i%(1+len(s.rows)/voters) != 0 || isHint(id, "") || labelOf(id) != nil && !isNumbered(id) {
			continue
		}
		if name := cellText(row.WorksheetRow, s.name); s.name < 0 || s.couldBeName(name) && labelOf(name) == nil {
			if votes[shape]++; votes[shape] > votes[c.usual] {
				c.usual = shape
			}
		}
	}
	for i, shape := range shapes {
		if len(votes) > 0 && shape == c.usual {
			if c.to = i; c.from < 0 {
				c.from = i
			}
		}
	}
	return c
}

// isUnlike reports whether an id has neither the usual shape nor the number next to a neighbor's, as 10 has after 9.
func (s *rowClassifier) isUnlike(i int, id string) bool {
	if s.ids.from < 0 || shapeOf(id) == s.ids.usual {
		return false
	}
	return (i == 0 || !follows(cellText(s.rows[i-1].WorksheetRow, s.key), id)) &&
		(i+1 == len(s.rows) || !follows(id, cellText(s.rows[i+1].WorksheetRow, s.key)))
}

// isLikeOthers reports whether an id has digits, and the shape that is usual among several.
func (s *rowClassifier) isLikeOthers(id string) bool {
	return hasDigit(id) && shapeOf(id) == s.ids.usual && s.ids.counts[s.ids.usual] > 1
}

// isOutside reports whether a row stands before or after all those with the usual id.
func (s *rowClassifier) isOutside(i int) bool {
	return s.ids.from >= 0 && (i < s.ids.from || i > s.ids.to)
}

// isCount reports whether a cell could be a number of the table's rows.
func (s *rowClassifier) isCount(cell string) bool {
	count, err := strconv.Atoi(cell)
	return err == nil && cell[0] > '0' && count <= len(s.rows)
}

func splitNumber(id string) (word, number string) {
	word = strings.TrimRight(id, "0123456789")
	return word, id[len(word):]
}

func follows(earlier, later string) bool {
	word, number := splitNumber(earlier)
	n, err := strconv.Atoi(number)
	return err == nil && later == word+strconv.Itoa(n+1)
}

var (
	endsInDate    = regexp.MustCompile(`\d{4}[-/.]\d{1,2}[-/.]\d{1,2}$`)
	endsInNumeral = regexp.MustCompile(`[^第][一二三四五六七八九十甲乙丙丁]$`)
)

// isNumbered reports whether an id is words with a serial number after them, such as
// "统计系01", "MAX 003" or "外聘一", but not "合计42" or "Page 2".
func isNumbered(id string) bool {
	word, number := splitNumber(id)
	if number == "" {
		return hasHan(id) && endsInNumeral.MatchString(id) && (labelOf(id) == nil || isTitle(id))
	}
	text := phrase(id)
	switch {
	case sentence(text), examples(text), isDate(id):
		return false
	case labelOf(id) == nil:
		return true
	case endsInDate.MatchString(id), footer(text), amount(text), plainTotal.MatchString(simplify(letters(word))):
		return false
	}
	return id == scalar.Unspaced(id) || len(strings.Fields(id)) == 2 && (len(number) > 2 || number[0] == '0')
}

package roster

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"laurel/core/fault"
	"laurel/core/internal/check"
)

// few is as many ids of one shape as may be stray rows. More are a second kind of people.
const few = 3

var (
	// blank is how a form shows what goes in a cell: in brackets, or as a type with its size.
	blank = shape("<[{(【《", `^(?:<.*>|\[.*\]|\{.*\}|\(.*\)|【.*】|《.*》|[a-z]+2? ?\(\d+(?:, ?\d+)?\))$`)
	// size is a length that is asked for.
	size = shape("0123456789", `^\d+(?:-\d+)?[ -]?(?:digit|char|letter)`)
	// exampleMark says no more than that its row is an example.
	exampleMark = regexp.MustCompile(`^\(?(?:(?:填写)?[示样范举]?例|example|sample)(?:行|数据| row)?\)?(?:$|[\s\d:,.]*$|.*(?:删|勿|参考|delete|remove|overwrite|replace))`)
	// familyFirst is a name such as "Sample, Tom".
	familyFirst = regexp.MustCompile(`^\pL+, ?\p{Lu}[\pL .'-]*$`)
	// participle is what was done to a sheet, as in "Approved".
	participle = regexp.MustCompile(`^\p{Lu}\pL{4,}(?:ed|ED)$`)
)

// isHint reports whether an id and a name describe what belongs in their columns.
func isHint(id, name string) bool {
	id, name = phrase(id), phrase(name)
	return size(id) || blank(id) && (name == "" || blank(name)) || blank(name) && hasDigit(name) && !hasDigit(id)
}

// leading judges one of the first rows, where hints and examples stand.
func (s *rowClassifier) leading(i int, id, name string) *fault.Text {
	if m := s.words.match(name); !s.isLikeOthers(id) && isHint(id, name) ||
		i < s.ids.from && m.is(Name) && m.rank == usualRank && !isNumbered(id) && s.isUnlike(i, id) {
		return &hintRow
	}
	if !isCode(id) {
		return nil
	}
	if plainHint.MatchString(phrase(name)) {
		return &hintRow
	}
	if examples(phrase(id)) || examples(phrase(name)) && !familyFirst.MatchString(name) {
		return &exampleRow
	}
	for column, cell := range s.rows[i].Cells {
		switch text := phrase(cell); {
		case s.imports(column), !examples(text), isPartOf(cell, name), familyFirst.MatchString(cell) && !exampleMark.MatchString(text):
		case exampleMark.MatchString(text):
			return &exampleRow
		case !s.stored(id):
			s.unsure = append(s.unsure, s.rows[i].Number)
		}
	}
	return nil
}

// isPartOf reports whether a word is in a name, as a user name often is.
func isPartOf(word, name string) bool {
	return letters(word) != "" && strings.Contains(letters(name), letters(word))
}

// labelled judges a row with a code for an id, whose name may be the label of that number.
func (s *rowClassifier) labelled(i int, id, name string) *fault.Text {
	unlike, edge := s.isUnlike(i, id), i <= s.ids.from || i >= s.ids.to
	if !unlike && !edge {
		return nil
	}
	reason, text, named := labelOf(name), phrase(name), s.couldBeName(name)
	m := s.words.match(name)
	isHeader := m.attribute != nil && !m.is(Name)
	if reason == nil && !isHeader || s.hasPersonalValue(s.rows[i].WorksheetRow, false) {
		return nil
	}
	switch {
	case reason == &totalRow && !named && (isHeader || neverName(text) && !isWords(text)):
		return reason
	case !unlike:
	case isNumbered(id) && !check.IsDigits(id) && !endsInDate.MatchString(id) && s.isFull(i) && s.ids.counts[shapeOf(id)] <= few && !sentence(text): // a guest called 计平均
	case reason == &totalRow && !named && (s.isOutside(i) || s.ids.counts[s.ids.usual] > 1):
		return reason
	case !s.isOutside(i):
	case reason != nil && (sentence(text) || endsInDate.MatchString(id) && !isWords(name) || s.countsRun(id)):
		return reason
	case isHeader && isWords(name), !named && !isTitle(name) && s.name < s.key, !named && isDate(id):
		return &noteRow
	}
	return nil
}

// isFull reports whether a row has more than an id and a name, and as much as the first with the usual id.
func (s *rowClassifier) isFull(i int) bool {
	cells := filled(s.rows[i].WorksheetRow)
	return cells > 2 && cells >= filled(s.rows[s.ids.from].WorksheetRow)
}

// countsRun reports whether a cell is the number of rows with the usual id.
func (s *rowClassifier) countsRun(cell string) bool {
	return cell == strconv.Itoa(s.ids.counts[s.ids.usual])
}

// flagUnlikeID has the last word on a row that nothing has spoken against. If its id is unlike the others and
// it has none of their values, it is imported with a warning, or refused if it also reads like a note.
func (s *rowClassifier) flagUnlikeID(i int, id, name string) {
	row := &s.rows[i]
	if len(row.Problems) > 0 || name == "" || !s.isUnlike(i, id) || slices.Contains(s.strange[max(0, len(s.strange)-1):], row.Number) {
		return
	}
	named := s.couldBeName(name)
	usual, alike := s.ids.counts[s.ids.usual], s.ids.counts[shapeOf(id)]
	isFigure := s.isCount(id) && s.ids.usual.length > len(id)+1 || endsInDate.MatchString(id)
	switch {
	case s.hasPersonalValue(row.WorksheetRow, false), named && isPartOf(id, name):
		return
	case isFigure, !named && (alike <= few || !hasDigit(id)):
	case !hasDigit(id) && s.first >= 0:
		if i > s.first && i < s.last && !s.lacksWhatOthersHave(row.WorksheetRow) {
			return
		}
	case usual < 2, alike > few, !s.isOutside(i), s.isFull(i) && i > s.ids.to:
		return
	}
	switch {
	case s.stored(id):
	case s.first >= 0 && i > s.ids.to && s.lacksWhatOthersHave(row.WorksheetRow) && participle.MatchString(id) && !strings.HasSuffix(id, "med"): // not Mohamed
		s.refuse(i, id)
	default:
		s.strange = append(s.strange, row.Number)
	}
}

func (s *rowClassifier) refuse(i int, id string) {
	s.rows[i].Problems.Invalid(StudentID, "“%s” is unlike the other ids, and the row may be a header or a note; if so delete it, and if it is a person add them by hand first",
		"“%s”与其他学号不同，此行可能是表头或备注；如是请删除此行，如确为人员请先手动添加", fault.Excerpt(id))
}

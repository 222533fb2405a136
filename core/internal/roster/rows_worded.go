package roster

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"laurel/core/fault"
	"laurel/core/scalar"
	"laurel/ports"
)

// withWords judges a row whose id is no code: "admin", "交换生01", or "合计".
func (s *rowClassifier) withWords(i int, id, name string) *fault.Text {
	row := s.rows[i].WorksheetRow
	if _, kind := row.Cell(s.key); kind == ports.ErrorCell || kind == ports.UncalculatedCell || failure.MatchString(id) {
		return nil // it is refused for that
	}
	reason, named := labelOf(id), s.couldBeName(name)
	if first, _ := lead(row); reason == nil && (!named || sentence(phrase(first))) {
		reason = labelOf(first)
	}
	// "李主任" is a name beside an id, but "系主任" before one is a label.
	titled := isTitle(name) && (s.key < s.name || hasDigit(id) || !startsWithTitle(name))
	named = named || titled && s.key < s.name && labelOf(id) == nil && !startsWithTitle(name)
	switch {
	case reason == &exampleRow, id != "" && strings.Trim(id+name, "xX×*") == "" && len(id) > 2:
		return &exampleRow
	case isNumbered(id) && (named || titled || s.isLikeOthers(id) && filled(row) > 1 && !countsPeople(name)):
		return nil
	case named && (s.isUserName(id, name) || s.isLikeOthers(id) && !sentence(phrase(id)) || s.hasPersonalValue(row, false)):
		return nil
	case reason != nil:
		return reason
	case !hasDigit(id) && s.isCount(name) && s.ids.from >= 0 && !s.hasPersonalValue(row, false):
		return &totalRow
	case name != "" && !named && isWords(id), countsPeople(name), plainHint.MatchString(phrase(name)):
		return cmp.Or(labelOf(name), &noteRow)
	case letters(id+name) == "", s.spansSheet(row), filled(row) == 1 && s.first >= 0 && isWords(id):
		return &noteRow
	case s.table.HeaderRow == 0 && i < s.first && (headerWord.MatchString(phrase(id)) || s.namesColumns(row) > 0):
		return &repeatedHeader
	case named && s.first >= 0 && !hasDigit(id):
		s.flagWordedID(i, id, name)
	}
	return nil
}

// isUserName reports whether a word that could be a label, such as "max" or
// "dean", is an id. It is among others of its kind, in lower case, or part of the name.
func (s *rowClassifier) isUserName(id, name string) bool {
	if isWords(id) || sentence(id) || s.table.HeaderRow == 0 && labelOf(id) == nil {
		return false
	}
	same := strings.EqualFold(id, name) && labelOf(id) == &hintRow
	return !same && (s.first < 0 || id == strings.ToLower(id) || labelOf(id) != nil && strings.Contains(phrase(name), phrase(id)))
}

// flagWordedID deals with a row that has a name, and words where the others have
// numbers. It is refused if it stands where headers and notes do and looks like
// one, and otherwise imported with a warning.
func (s *rowClassifier) flagWordedID(i int, id, name string) {
	row, before := s.rows[i].WorksheetRow, i < s.first
	initial, _ := utf8.DecodeRuneInString(id)
	mayBeHeader := before && !slices.ContainsFunc(row.Cells, hasDigit) &&
		(s.table.HeaderRow == 0 && (isWords(id) || unicode.IsUpper(initial) || initial > unicode.MaxASCII) || isCapitals(id+name) && hasHan(cellText(s.rows[s.first].WorksheetRow, s.name)))
	if !mayBeHeader && !isWords(id) || s.stored(id) {
		return
	}
	const longestName = 4
	isProse := len(strings.Fields(id)) > 2 || before && hasHan(name) && name == scalar.Unspaced(name) && utf8.RuneCountInString(name) > longestName
	if mayBeHeader || (before || i > s.last) && !s.sharesValues(row) && (isProse || s.lacksWhatOthersHave(row)) {
		s.refuse(i, id)
		return
	}
	s.strange = append(s.strange, row.Number)
}

// isCapitals reports whether text reads as a database's names for columns do, such as XH and XM.
func isCapitals(text string) bool { return strings.Trim(text, "ABCDEFGHIJKLMNOPQRSTUVWXYZ_") == "" }

// sharesValues reports whether a row has a number, or a value that the first person has too.
func (s *rowClassifier) sharesValues(row ports.WorksheetRow) bool {
	for i := range row.Cells {
		if text := cellText(row, i); text != "" && s.imports(i) && (holdsData(text) || text == cellText(s.rows[s.first].WorksheetRow, i)) {
			return true
		}
	}
	return false
}

// lacksWhatOthersHave reports whether the row has only an id and a name, where the first and last person have more.
func (s *rowClassifier) lacksWhatOthersHave(row ports.WorksheetRow) bool {
	return filled(row) == 2 && filled(s.rows[s.first].WorksheetRow) > 2 && filled(s.rows[s.last].WorksheetRow) > 2
}

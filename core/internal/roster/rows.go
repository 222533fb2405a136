package roster

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"laurel/core/fault"
	"laurel/core/scalar"
	"laurel/ports"
)

// leadingRows is how many rows after the header may hold hints and examples in any shape.
const leadingRows = 3

// rowClassifier tells the people of a table from its other rows.
//
// Most rows have a code for an id and are people at a glance. Any other is a
// person too, unless something speaks against it: it holds a label where a value
// belongs, it is one cell across the sheet, or it lacks what all the others have.
// An id that a stored user has settles most doubts.
type rowClassifier struct {
	*reader
	table  *Table
	header []ports.WorksheetRow
	rows   []Row
	// key and name are columns; name is -1 if there is none.
	key, name int
	merges    *merges
	// first and last are the rows between which the ids have digits, if most do. Otherwise both are -1.
	first, last int
	// strange collects the rows that are taken as people although their ids are unlike the others.
	strange []int
	// unsure collects those that are taken as people although a cell speaks against it.
	unsure []int
	ids    idCensus
}

func (r *reader) newRowClassifier(t *Table, header []ports.WorksheetRow, rows []Row, merged *merges) *rowClassifier {
	s := &rowClassifier{reader: r, table: t, header: header, rows: rows, key: t.columnOf(StudentID), name: max(t.columnOf(Name), t.columnOf(givenName)), merges: merged, first: -1, last: -1}
	codes, words := 0, 0
	for i, row := range rows {
		switch id := cellText(row.WorksheetRow, s.key); {
		case isCode(id), hasDigit(id) && (labelOf(id) == nil || isNumbered(id)) && filled(row.WorksheetRow) > 1:
			if codes, s.last = codes+1, i; s.first < 0 {
				s.first = i
			}
		case id != "" && !isWords(id) && labelOf(id) == nil && r.words.match(id).attribute == nil:
			words++
		case hasHan(id) && labelOf(id) == nil && filled(row.WorksheetRow) > 1 && r.words.match(id).attribute == nil:
			words++
		}
	}
	if words > codes {
		s.first, s.last = -1, -1
	}
	s.ids = s.countIDs()
	return s
}

// sort marks a row as skipped, or gives it a problem, unless it is a person.
func (s *rowClassifier) sort(i int) {
	row := &s.rows[i]
	id, name := cellText(row.WorksheetRow, s.key), cellText(row.WorksheetRow, s.name)
	if !isCode(id) && s.isHeader(i, id) {
		return
	}
	if id == "" {
		row.Skipped = s.withoutID(row, name)
		return
	}
	var reason *fault.Text
	if i < leadingRows {
		reason = s.leading(i, id, name)
	}
	switch {
	case reason != nil:
	case isPlaceholder(id) && s.couldBeName(name) && !s.stored(id):
		s.withPlaceholder(row, id, name)
		return
	case isCode(id):
		reason = s.withCode(i, id, name)
	default:
		reason = s.withWords(i, id, name)
	}
	if reason == nil {
		s.flagUnlikeID(i, id, name)
	}
	// A user called "2人" is a total that was once imported, and no reason to import it again.
	if reason != nil && (labelOf(id) != nil && name != "" && !s.couldBeName(name) || !s.stored(id)) {
		row.Skipped = reason
	}
}

// withPlaceholder judges an id that can mean "none". It is a user name if it is a word of
// the name, as "na" is of Li Na, and may be one among other user names.
func (s *rowClassifier) withPlaceholder(row *Row, id, name string) {
	isWord := letters(id) == strings.ToLower(id) && !hasHan(id)
	switch {
	case isWord && slices.ContainsFunc(strings.Fields(name), func(word string) bool { return sameTitle(word, id) }):
	case isWord && s.first < 0 && shapeOf(id) == s.ids.usual:
		s.unsure = append(s.unsure, row.Number)
	default:
		row.Problems.Missing(StudentID)
	}
}

func (s *rowClassifier) stored(id string) bool { return s.Stored != nil && s.Stored(id) }

// lead returns a row's first cell that is not empty, and its column.
func lead(row ports.WorksheetRow) (string, int) {
	for i := range row.Cells {
		if text := cellText(row, i); text != "" {
			return text, i
		}
	}
	return "", -1
}

// isHeader deals with a header among the people, as sheets have that were printed or pasted together.
func (s *rowClassifier) isHeader(i int, id string) bool {
	row := &s.rows[i]
	if slices.ContainsFunc(s.header, func(line ports.WorksheetRow) bool { return slices.Equal(line.Cells, row.Cells) }) {
		row.Skipped = &repeatedHeader
		return true
	}
	if slices.ContainsFunc(row.Cells, holdsData) && !s.words.match(id).is(StudentID) {
		return false
	}
	same, moved, unknown, namesID := 0, 0, 0, false
	for at, cell := range row.Cells {
		var column Column
		if at < len(s.table.Columns) {
			column = s.table.Columns[at]
		}
		m := s.words.match(cell)
		namesID = namesID || m.is(StudentID)
		switch {
		case cellText(row.WorksheetRow, at) == "":
		case sameTitle(cell, column.Header), m.attribute != nil && m.attribute == column.Attribute:
			same++
		case m.attribute != nil:
			moved++
		case holdsData(cell):
			return false
		default:
			unknown++
		}
	}
	idIsHeader := s.words.match(id).is(StudentID) || sameTitle(id, s.table.Columns[s.key].Header)
	switch {
	case s.table.HeaderRow == 0 && i <= max(s.first, 0) && (same+moved > 1 || idIsHeader && (hasHan(id) || s.first >= 0)):
	case namesID && moved > 0 && same+moved > 1:
		row.Problems.Invalid("file", "the row is a second header, with other columns; give all lists the same columns, or each a sheet of its own",
			"此行是另一个表头，且各列与前面不同；请统一各列，或把每份名单放在单独的工作表中")
		return true
	case idIsHeader && (same > 1 || unknown == 0 || hasHan(id)), id == "" && same > 0 && unknown+moved == 0, same > 1 && unknown == 0:
	default:
		return false
	}
	row.Skipped = &repeatedHeader
	return true
}

// withCode judges a row whose id looks like one.
func (s *rowClassifier) withCode(i int, id, name string) *fault.Text {
	row := s.rows[i].WorksheetRow
	first, at := lead(row)
	// A total may have its count in the id's column.
	if count, err := strconv.Atoi(id); err == nil && count <= len(s.rows) && id[0] != '0' && plainTotal.MatchString(simplify(letters(first))) {
		return &totalRow
	}
	if strings.ContainsAny(name, "计計") && plainTotal.MatchString(simplify(letters(name))) || countsPeople(name) {
		return &totalRow
	}
	if name != "" {
		return s.labelled(i, id, name)
	}
	if _, kind := row.Cell(s.key); s.spansSheet(row) || (kind == ports.DateCell || isDate(id)) && filled(row) == 1 {
		return &noteRow
	}
	if at < s.key && s.name >= 0 && !isCode(first) && filled(row) == 2 {
		return labelOf(first)
	}
	return nil
}

func isDate(text string) bool {
	_, ok := scalar.ParseDate(text)
	return ok
}

// countsPeople reports whether a cell reads like "30人" or "30 students".
func countsPeople(cell string) bool {
	return (strings.HasPrefix(cell, "共") || cell != "" && hasDigit(cell[:1])) && amount(phrase(cell))
}

// withoutID judges a row that has none. One that is taken for a person is refused for that.
func (s *rowClassifier) withoutID(row *Row, name string) *fault.Text {
	first, at := lead(row.WorksheetRow)
	named := s.couldBeName(name)
	switch reason := labelOf(first); {
	case named && (at == s.name || s.imports(at) && reason != &totalRow && filled(row.WorksheetRow) > 2): // "Max", or a department called 教务处
	case reason == &totalRow, reason != nil && (!named || !s.hasPersonalValue(row.WorksheetRow, true)):
		return reason
	}
	values := 0
	for column := range row.Cells {
		if text := cellText(row.WorksheetRow, column); s.imports(column) && text != "" && !isPlaceholder(text) {
			values++
		}
	}
	switch key := letters(name); {
	case values == 0:
		return &emptyRow
	case key == "studenttest" || key == "teststudent": // learning platforms add one to every course
		return &exampleRow
	case s.spansSheet(row.WorksheetRow), filled(row.WorksheetRow) == 1 && (isDate(first) || at != s.name && !holdsData(first)):
		return &noteRow
	case named || s.hasPersonalValue(row.WorksheetRow, false):
		return nil
	}
	for _, cell := range row.Cells {
		if reason := labelOf(cell); reason != nil {
			return reason
		}
	}
	return nil
}

func (s *rowClassifier) imports(column int) bool {
	return column < len(s.table.Columns) && s.table.Columns[column].Attribute != nil
}

// couldBeName is false for an empty cell, a number, and words about the sheet. "Max" and "Dean" are names.
func (s *rowClassifier) couldBeName(cell string) bool {
	text := phrase(cell)
	if !strings.ContainsFunc(text, unicode.IsLetter) || isPlaceholder(text) || hasDigit(text) && isDate(text) || s.words.match(cell).is(Name) {
		return false
	}
	if hasHan(text) {
		return labelOf(cell) == nil
	}
	return !plainHint.MatchString(text) && !neverName(text) && !footer(text) && !amount(text) && !sentence(text)
}

// hasPersonalValue reports whether the row has an email, a phone or a type, or with numbers also a grade.
func (s *rowClassifier) hasPersonalValue(row ports.WorksheetRow, numbers bool) bool {
	for i, c := range s.table.Columns {
		text := cellText(row, i)
		if c.Attribute == nil || text == "" {
			continue
		}
		switch kind := c.Attribute.Kind; {
		case kind == Email && strings.Contains(text, "@") && !isWords(text), kind == Phone && isCode(text) && len(text) > 6, kind == UserType && userType(text) != "",
			numbers && (kind == Number || kind == Rank) && holdsData(text):
			return true
		}
	}
	return false
}

// spansSheet reports whether a row is one cell that is merged over several imported columns.
func (s *rowClassifier) spansSheet(row ports.WorksheetRow) bool {
	m, found := s.merges.across[row.Number]
	covered := 0
	for column := m.Left; found && column <= m.Right; column++ {
		if s.imports(column) {
			covered++
		}
	}
	return covered > 1 && filled(row) == 1
}

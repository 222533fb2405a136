package roster

import (
	"slices"
	"strings"

	"laurel/core/fault"
	"laurel/core/scalar"
	"laurel/ports"
)

// tally collects the rows that a table's warnings name.
type tally struct {
	skipped, hidden, placeholders, turned, largeRanks []int
}

// readRows sorts a table's rows and reads the people's cells.
func (r *reader) readRows(t *Table, sheet ports.Worksheet, h header) {
	body := t.Rows[h.start:]
	merged := newMerges(sheet.Merges, body)
	s := r.newRowClassifier(t, sheet.Rows[h.start:h.end], body, merged)
	var noted tally
	for _, row := range t.Rows[:h.start] {
		if holdsData(cellText(row.WorksheetRow, s.key)) && filled(row.WorksheetRow) > 1 {
			noted.skipped = append(noted.skipped, row.Number)
		}
	}
	width := len(t.Columns)
	if r.Columns != nil {
		width = len(r.Columns)
	}
	for i := range body {
		row := &body[i]
		if s.sort(i); row.Skipped != nil {
			if row.Skipped != &repeatedHeader {
				noted.skipped = append(noted.skipped, row.Number)
			}
			continue
		}
		if t.People++; row.Hidden {
			noted.hidden = append(noted.hidden, row.Number)
		}
		if r.book.Delimited && len(row.Cells) > width && len(row.Problems) == 0 {
			row.Problems.Invalid("file", "the row has more cells than the header; put a value that holds the separator in quotes", "此行的单元格多于表头；含分隔符的值请加引号")
		}
		if len(row.Problems) == 0 && !r.isOverfull() {
			r.readCells(t, row, merged, &noted)
		}
	}
	t.warn(noted.skipped, "Skipped, as not a person: %s.", "%s不是人员，已跳过。")
	t.warn(s.strange, "Imported, although the id is unlike the others: %s.", "%s的学号与其他行不同，仍会导入，请核对。")
	t.warn(s.unsure, "Imported, although it may be an example or have no id: %s.", "%s可能是示例或没有学号，仍会导入，请核对。")
	t.warn(noted.hidden, "Imported, although hidden or filtered out in the sheet: %s.", "%s在表格中被隐藏或筛除，仍会导入。")
	t.warn(noted.placeholders, "Cells that say “-”, “/” or “none” are taken as empty: %s.", "%s中的“-”“/”“无”等按空白处理。")
	t.warn(noted.turned, "Names written as “Family, Given” are put in their usual order: %s.", "%s中“姓, 名”形式的姓名已按通常顺序排列。")
	t.warn(noted.largeRanks, "A rank is as large as a spreadsheet's number for a date; check it: %s.", "%s的排名很大，可能是被表格软件转换成的日期，请核对。")
}

func (t *Table) warn(rows []int, en, zh string) {
	if len(rows) > 0 {
		t.warnings = append(t.warnings, fault.Say(en, zh, someRows(rows)))
	}
}

func (r *reader) readCells(t *Table, row *Row, merged *merges, noted *tally) {
	row.Values = make([]Value, 0, min(len(row.Cells), len(attributes)))
	for i, c := range t.Columns {
		if c.Attribute == nil {
			continue
		}
		raw, kind := merged.cell(row.WorksheetRow, i)
		cell := cell{raw: raw, text: scalar.Plain(raw), kind: kind, from1904: r.book.From1904}
		if cell.text == "" {
			continue
		}
		if c.Attribute.IsNew() || strings.HasPrefix(c.Attribute.Name, "extra.") {
			r.fieldValues, r.fieldBytes = r.fieldValues+1, r.fieldBytes+len(raw)
		}
		if c.Attribute.Kind.takesPlaceholder() && isPlaceholder(cell.text) {
			noted.placeholders = append(noted.placeholders, row.Number)
			continue
		}
		text, wrong := cell.read(c.Attribute.Kind)
		if wrong != nil {
			row.Problems.Invalid(c.Attribute.Name, "%s", "%s", *wrong)
			continue
		}
		value := Value{Attribute: c.Attribute, Text: text, Column: i}
		if value.followPlatform(c.Header) {
			noted.turned = append(noted.turned, row.Number)
		}
		if c.Attribute.Kind == Rank && len(text) == len("46109") && text[0] == '4' && len(t.Rows) < 10_000 {
			noted.largeRanks = append(noted.largeRanks, row.Number)
		}
		row.Values = append(row.Values, value)
	}
	row.joinName()
}

// followPlatform undoes what learning platforms do under headers of their own, and reports whether it turned a name.
func (v *Value) followPlatform(header string) bool {
	switch name := v.Attribute.Name; {
	case name == StudentID && strings.HasPrefix(v.Text, "#") && letters(header) == "orgdefinedid":
		v.Text = v.Text[1:]
	case name == Name && strings.Count(v.Text, ",") == 1 && slices.Contains([]string{"student", "sortablename"}, letters(header)):
		family, given, _ := strings.Cut(v.Text, ",")
		v.Text, v.Composed = fullName(given, family), true
	}
	return v.Composed
}

func fullName(given, family string) string {
	given, family = strings.TrimSpace(given), strings.TrimSpace(family)
	if hasHan(given) && hasHan(family) {
		return family + given
	}
	return strings.TrimSpace(given + " " + family)
}

// joinName replaces the halves of a name with the whole.
func (r *Row) joinName() {
	isPart := func(v Value) bool { return v.Attribute.isNamePart() }
	first := slices.IndexFunc(r.Values, isPart)
	if first < 0 {
		return
	}
	whole := Value{Attribute: r.Values[first].Attribute.Whole(), Text: fullName(r.Text(givenName), r.Text(familyName)), Column: r.Values[first].Column, Composed: true}
	if r.Values = slices.DeleteFunc(r.Values, isPart); r.Text(Name) == "" {
		r.Values = append(r.Values, whole)
	}
}

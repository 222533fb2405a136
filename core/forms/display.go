package forms

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"laurel/core/files"
	"laurel/core/scalar"
	"laurel/ports"
)

// Label names a field for a reader.
func (f Field) Label() string { return cmp.Or(f.Description, f.Key, fmt.Sprint("#", f.ID)) }

// Display returns an answer as text to read, or "". An upload shows as its files'
// names, if they are among the given files.
func (a Answers) Display(field Field, uploads map[int64]files.File) string {
	switch field.Type {
	case Choices:
		return strings.Join(a.Choices(field), "; ")
	case Table:
		var lines []string
		for _, row := range a.Rows(field) {
			lines = append(lines, strings.Join(row, " | "))
		}
		return strings.Join(lines, "\n")
	case Upload:
		var names []string
		for _, id := range a.FileIDs(field) {
			names = append(names, cmp.Or(uploads[id].Name, fmt.Sprint(id)))
		}
		return strings.Join(names, "; ")
	default:
		return a.Text(field)
	}
}

// Uploads returns the ids of the files that answer a form's fields.
func (a Answers) Uploads(form Form) []int64 {
	var ids []int64
	for _, field := range form.Fields {
		ids = append(ids, a.FileIDs(field)...)
	}
	return ids
}

// Cell returns an answer as a cell of a ports.Table.
func (a Answers) Cell(field Field, uploads map[int64]files.File) any {
	text := a.Display(field, uploads)
	if number, ok := scalar.ParseNumber(text); ok && field.Type == Number {
		return number
	}
	if field.Type == Date && text != "" {
		return ports.Day(text)
	}
	return text
}

// Questions lists the fields that take an answer in any of some versions, once
// each, form by form, in the order and the words of the newest that has them.
func Questions(versions map[Edition]Form) []Field {
	newestFirst := slices.SortedFunc(maps.Values(versions), func(a, b Form) int {
		return cmp.Or(cmp.Compare(a.ID, b.ID), cmp.Compare(b.Version, a.Version))
	})
	var questions []Field
	for _, form := range newestFirst {
		for _, field := range form.Fields {
			if field.Type.TakesAnswer() && !slices.ContainsFunc(questions, func(q Field) bool { return q.ID == field.ID }) {
				questions = append(questions, field)
			}
		}
	}
	return questions
}

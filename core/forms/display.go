package forms

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"laurel/core/files"
	"laurel/core/internal/records"
	"laurel/core/scalar"
	"laurel/ports"
)

// Label names a field for a reader.
func (f Field) Label() string { return cmp.Or(f.Description, f.Key, fmt.Sprint("#", f.ID)) }

// Display returns an answer as text to read, or "". An upload shows as its file's
// name, if that is among the given files.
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
		return cmp.Or(uploads[a.FileID(field)].Name, a.Text(field))
	default:
		return a.Text(field)
	}
}

// Uploads returns the ids of the files that answer a form's fields.
func (a Answers) Uploads(form Form) []int64 {
	var ids []int64
	for _, field := range form.Fields {
		if id := a.FileID(field); field.Type == Upload && id != 0 {
			ids = append(ids, id)
		}
	}
	return ids
}

// Paper is a fill with all that it takes to read it.
type Paper struct {
	Fill
	// Form is the version that was answered, and Latest the present one.
	Form, Latest Form
	Uploads      map[int64]files.File
}

// LoadPapers returns fills to another module, which answers for who sees them,
// in a fixed number of queries.
func (s *Service) LoadPapers(tx *records.Tx, fillIDs []int64) (map[int64]Paper, error) {
	found, err := s.LoadFills(tx, fillIDs)
	if err != nil {
		return nil, err
	}
	var editions []Edition
	for _, f := range found {
		editions = append(editions, f.Edition())
	}
	versions, err := s.loadForms(tx, editions)
	if err != nil {
		return nil, err
	}
	var fileIDs []int64
	for _, f := range found {
		fileIDs = append(fileIDs, f.Answers.Uploads(versions[f.Edition()])...)
	}
	uploads, err := s.files.LoadMany(tx, fileIDs)
	papers := make(map[int64]Paper, len(found))
	for id, f := range found {
		papers[id] = Paper{Fill: f, Form: versions[f.Edition()], Latest: versions[Edition{f.FormID, Latest}], Uploads: uploads}
	}
	return papers, err
}

// Anonymous returns the paper's answers without those to identifying fields,
// whether they were marked so then or are now.
func (p Paper) Anonymous() Answers {
	kept := p.Answers.within(p.Form)
	for _, field := range slices.Concat(p.Form.Fields, p.Latest.Fields) {
		if field.Identifying {
			delete(kept, field.answerKey())
		}
	}
	return kept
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
// each, in the order and the words of the newest that has them.
func Questions(versions map[Edition]Form) []Field {
	newestFirst := slices.SortedFunc(maps.Values(versions), func(a, b Form) int { return cmp.Compare(b.Version, a.Version) })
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

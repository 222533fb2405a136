package forms

import (
	"slices"

	"laurel/core/files"
	"laurel/core/internal/records"
)

// Change is one answer that differs between two states of a fill, as text to read.
type Change struct {
	FieldID  int64  `json:"field_id" example:"5"`
	Question string `json:"question" example:"请填写您的科创经历"`
	Before   string `json:"before,omitempty" example:"我设计了一台收音机。"`
	After    string `json:"after,omitempty" example:"我设计了两台收音机。"`
}

// Changes lists the answers that differ, in the order of the later form and then
// those to the questions that it no longer has.
func Changes(before, after Paper) []Change {
	questions := slices.Clone(after.Form.Fields)
	for _, field := range before.Form.Fields {
		if _, kept := after.Form.Field(field.ID); !kept {
			questions = append(questions, field)
		}
	}
	var changes []Change
	for _, field := range questions {
		if key := field.answerKey(); !sameAnswer(before.Answers[key], after.Answers[key]) {
			changes = append(changes, Change{FieldID: field.ID, Question: field.Label(), Before: before.display(field.ID), After: after.display(field.ID)})
		}
	}
	return changes
}

func (p Paper) display(fieldID int64) string {
	field, asked := p.Form.Field(fieldID)
	if !asked {
		return ""
	}
	return p.Answers.Display(field, p.Uploads)
}

// Snapshot is a fill's answers at one moment, for another module to store. It
// names the uploads, but does not keep their owner from deleting them.
type Snapshot struct {
	FormID      int64        `json:"form_id"`
	FormVersion int64        `json:"form_version"`
	Answers     Answers      `json:"fill_content"`
	Uploads     []files.File `json:"uploads,omitempty"`
}

// Matches reports whether a fill says the same.
func (s Snapshot) Matches(f Fill) bool { return s.FormID == f.FormID && s.Answers.equal(f.Answers) }

// Snapshot copies a fill, within another module's step.
func (s *Service) Snapshot(tx *records.Tx, f Fill) (Snapshot, error) {
	form, err := s.LoadForm(tx, f.FormID, f.FormVersion)
	if err != nil {
		return Snapshot{}, err
	}
	ids := f.Answers.Uploads(form)
	uploads, err := s.files.LoadMany(tx, ids)
	snapshot := Snapshot{FormID: f.FormID, FormVersion: f.FormVersion, Answers: f.Answers}
	for _, id := range ids {
		snapshot.Uploads = append(snapshot.Uploads, uploads[id])
	}
	return snapshot, err
}

// LoadSnapshot makes a snapshot readable. If its form is gone, it has no answers.
func (s *Service) LoadSnapshot(tx *records.Tx, snapshot Snapshot) (Paper, error) {
	answered := Edition{FormID: snapshot.FormID, Version: snapshot.FormVersion}
	versions, err := s.loadForms(tx, []Edition{answered})
	paper := Paper{Form: versions[answered], Latest: versions[Edition{snapshot.FormID, Latest}], Uploads: map[int64]files.File{}}
	paper.Answers = snapshot.Answers.within(paper.Form)
	for _, file := range snapshot.Uploads {
		paper.Uploads[file.ID] = file
	}
	return paper, err
}

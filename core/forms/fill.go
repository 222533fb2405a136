package forms

import (
	"maps"
	"slices"

	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/files"
	"laurel/core/internal/records"
	"laurel/core/scalar"
	"laurel/ports"
)

// maxFillBytes bounds a fill that grows over many edits.
const maxFillBytes = 1 << 20

// Fill is one user's answers to one version of a form.
type Fill struct {
	ID          int64       `json:"id"`
	UserID      int64       `json:"user_id"`
	FormID      int64       `json:"form_id"`
	FormVersion int64       `json:"form_version"`
	Answers     Answers     `json:"fill_content" example:"{\"5\":\"我设计了一台收音机。\"}" doc:"Keyed by field id."`
	Draft       bool        `json:"draft,omitempty" doc:"A draft may be incomplete."`
	CreatedAt   scalar.Time `json:"created_at"`
	UpdatedAt   scalar.Time `json:"updated_at"`
}

// Edition names the version of the form that the fill answers.
func (f Fill) Edition() Edition { return Edition{FormID: f.FormID, Version: f.FormVersion} }

type fill struct {
	Fill
	FileIDs []int64 `json:"file_ids,omitempty"`
}

var fills = &records.Collection[fill]{
	Name:    FillCollection,
	Noun:    fault.Text{EN: "fill", ZH: "填写记录"},
	ID:      func(f *fill) *int64 { return &f.ID },
	Indexes: []ports.Index{records.Index("user_id"), records.Index("form_id"), records.Index("draft", "form_id")},
	Owner:   &records.Owner[fill]{Kind: records.Fills, UserID: func(f *fill) int64 { return f.UserID }},
	Refs: []records.Ref[fill]{
		records.RefTo(accounts.Collection, "user_id", func(f *fill) int64 { return f.UserID }),
		records.RefTo(FormCollection, "form_id", func(f *fill) int64 { return f.FormID }),
		records.RefsTo(files.Collection, "file_ids", func(f *fill) []int64 { return f.FileIDs }),
	},
}

// answer makes the given answers those of the fill, if they fit the form.
func (s *Service) answer(tx *records.Tx, f *fill, form Form, given Answers) error {
	var problems fault.Problems
	f.FormID, f.FormVersion, f.Answers, f.FileIDs = form.ID, form.Version, Answers{}, nil
	unread, size := maps.Clone(given), 0
	for _, field := range form.Fields {
		key := field.answerKey()
		delete(unread, key)
		r := reading{field: field, attribute: "fill_content." + key, draft: f.Draft, problems: &problems}
		stored := r.answer(given[key])
		if stored == nil {
			r.unanswered()
			continue
		}
		f.Answers[key], size = stored, size+len(stored)
		for _, id := range f.Answers.FileIDs(field) {
			f.FileIDs = append(f.FileIDs, id)
			if err := s.checkUpload(tx, r, f.UserID, id); err != nil {
				return err
			}
		}
	}
	for _, key := range slices.Sorted(maps.Keys(unread)) {
		problems.Add(fault.MissingResource, "fill_content."+fault.Excerpt(key),
			"version %d of form %d has no such field", "第 %d 版表单 %d 没有此字段", form.Version, form.ID)
	}
	if size > maxFillBytes {
		problems.Invalid("fill_content", "is larger than %d bytes in all", "总大小超过了 %d 字节", maxFillBytes)
	}
	return problems.Err()
}

func (r reading) unanswered() {
	switch {
	case !r.field.Required || !r.field.Type.TakesAnswer() || r.draft || r.problems.Has(r.attribute):
	case r.field.Description == "":
		r.problems.Missing(r.attribute)
	default:
		r.problems.Add(fault.MissingAttribute, r.attribute, "“%s” needs an answer", "“%s”为必填项", fault.Excerpt(r.field.Description))
	}
}

func (s *Service) checkUpload(tx *records.Tx, r reading, userID, fileID int64) error {
	file, own, err := s.files.Own(tx, r.problems, r.attribute, userID, fileID)
	switch {
	case !own:
	case r.field.MaxLen > 0 && file.Size > r.field.MaxLen:
		r.invalid("the file %q has %d bytes, and at most %d are allowed", "文件 %q 有 %d 字节，最多允许 %d 字节", file.Name, file.Size, r.field.MaxLen)
	case file.Size < r.field.MinLen:
		r.invalid("the file %q has %d bytes, and at least %d are needed", "文件 %q 只有 %d 字节，至少需要 %d 字节", file.Name, file.Size, r.field.MinLen)
	}
	return err
}

// within returns the answers to those fields that the form has.
func (a Answers) within(form Form) Answers {
	kept := Answers{}
	for _, field := range form.Fields {
		if answer, given := a[field.answerKey()]; given {
			kept[field.answerKey()] = answer
		}
	}
	return kept
}

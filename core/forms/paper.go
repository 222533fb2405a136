package forms

import (
	"slices"

	"laurel/core/files"
	"laurel/core/internal/records"
)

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

// Trial reads a user's answers to the latest version of a form as a draft fill,
// for another module to show. It stores nothing.
func (s *Service) Trial(tx *records.Tx, userID, formID int64, answers Answers) (Paper, error) {
	latest, err := s.LoadForm(tx, formID, Latest)
	if err != nil {
		return Paper{}, err
	}
	f := fill{Fill: Fill{UserID: userID, Draft: true, CreatedAt: tx.Now, UpdatedAt: tx.Now}}
	if err := s.answer(tx, &f, latest, answers); err != nil {
		return Paper{}, err
	}
	uploads, err := s.files.LoadMany(tx, f.FileIDs)
	return Paper{Fill: f.Fill, Form: latest, Latest: latest, Uploads: uploads}, err
}

package forms

import (
	"errors"

	"laurel/core/files"
	"laurel/core/internal/records"
	"laurel/ports"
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

// Size is the length of the answers as JSON, in bytes.
func (a Answers) Size() (size int) {
	for _, answer := range a {
		size += len(answer)
	}
	return size
}

// AnswerBytes returns the size of some fills' answers, without holding them all. It stops counting above most.
func AnswerBytes(tx *records.Tx, fillIDs []int64, most int) (size int, err error) {
	enough := errors.New("counted enough")
	err = fills.Each(tx, func(f fill) error {
		if size += f.Answers.Size(); size > most {
			return enough
		}
		return nil
	}, ports.In("id", fillIDs))
	if errors.Is(err, enough) {
		return size, nil
	}
	return size, err
}

// Anonymous returns the paper's answers without those to identifying fields,
// whether they were marked so then or are now.
func (p Paper) Anonymous() Answers {
	kept := p.Answers.within(p.Form)
	kept.dropIdentifying(p.Form)
	kept.dropIdentifying(p.Latest)
	return kept
}

func (a Answers) dropIdentifying(form Form) {
	for _, field := range form.Fields {
		if field.Identifying {
			delete(a, field.answerKey())
		}
	}
}

// Veiled returns the paper as a blind reviewer sees it: Anonymous, also by the
// marks of any other versions that it is shown beside, and with no file's name.
func (p Paper) Veiled(beside ...Form) Paper {
	p.Answers = p.Anonymous()
	for _, form := range beside {
		p.Answers.dropIdentifying(form)
	}
	veiled := map[int64]files.File{}
	for _, id := range p.Answers.Uploads(p.Form) {
		veiled[id] = p.Uploads[id].Veiled()
	}
	p.Uploads = veiled
	return p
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

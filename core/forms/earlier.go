package forms

import (
	"context"
	"encoding/json"
	"slices"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/internal/records"
	"laurel/core/scalar"
	"laurel/ports"
)

// earlierFills is how many of a user's latest fills are searched for answers.
const earlierFills = 40

// EarlierAnswers is what a new fill can start from.
type EarlierAnswers struct {
	Answers   Answers     `json:"fill_content" example:"{\"5\":\"我设计了一台收音机。\"}" doc:"For the form's latest version. Each is valid, but some may be missing."`
	UpdatedAt scalar.Time `json:"updated_at,omitempty" doc:"When the newest of them was written."`
}

// EarlierAnswers answers a form from the user's fills of forms of the same type.
// Each question takes its answer from the latest fill that was asked it, so one
// that the user has since left blank stays blank.
func (s *Service) EarlierAnswers(ctx context.Context, actor access.Actor, userID, formID int64) (EarlierAnswers, error) {
	if err := s.env.Guard.Require(actor, ListFills, actor.Self(userID)); err != nil {
		return EarlierAnswers{}, err
	}
	tx := s.env.DB.View(ctx)
	if err := accounts.Require(tx, userID); err != nil {
		return EarlierAnswers{}, err
	}
	asked, err := s.LoadForm(tx, formID, Latest)
	if err != nil {
		return EarlierAnswers{}, err
	}
	papers, err := s.latestPapers(tx, userID, asked.Type)
	earlier := EarlierAnswers{Answers: Answers{}}
	for _, field := range asked.Fields {
		for _, paper := range papers {
			twin, found := paper.Form.twinOf(field)
			if !found {
				continue
			}
			if answer := paper.carry(twin, field); answer != nil {
				earlier.Answers[field.answerKey()], earlier.UpdatedAt = answer, max(earlier.UpdatedAt, paper.UpdatedAt)
			}
			break
		}
	}
	return earlier, err
}

// latestPapers returns a user's finished fills of forms of a type, the newest first.
func (s *Service) latestPapers(tx *records.Tx, userID int64, formType FormType) ([]Paper, error) {
	latest, err := fills.Find(tx, ports.Query{
		Where: []ports.Condition{ports.Equal("user_id", userID), ports.Missing("draft")},
		Sort:  []ports.Order{{Field: "updated_at", Descending: true}, {Field: "id", Descending: true}},
		Limit: earlierFills,
	})
	if err != nil {
		return nil, err
	}
	byID, err := s.LoadPapers(tx, records.IDs(latest, func(f fill) int64 { return f.ID }))
	var papers []Paper
	for _, f := range latest {
		if paper := byID[f.ID]; paper.Form.Type == formType {
			papers = append(papers, paper)
		}
	}
	return papers, err
}

// twinOf returns the form's field that asks what another does. Next year's form is
// often a copy, whose fields have new ids but keep their words or their keys.
func (f Form) twinOf(other Field) (Field, bool) {
	for _, same := range []func(Field) bool{
		func(own Field) bool { return own.ID == other.ID },
		func(own Field) bool { return own.Key != "" && own.Key == other.Key },
		func(own Field) bool { return own.Description != "" && own.Description == other.Description },
	} {
		if i := slices.IndexFunc(f.Fields, func(own Field) bool { return own.Type == other.Type && same(own) }); i >= 0 {
			return f.Fields[i], true
		}
	}
	return Field{}, false
}

// carry returns the paper's answer to one field as an answer to another, or nil if
// it does not fit there. Of several files, it keeps those that do.
func (p Paper) carry(from, to Field) json.RawMessage {
	answer := p.Answers[from.answerKey()]
	if to.Type == Upload {
		ids := slices.DeleteFunc(p.Answers.FileIDs(from), func(id int64) bool {
			size := p.Uploads[id].Size
			return size < to.MinLen || (to.MaxLen > 0 && size > to.MaxLen)
		})
		if len(ids) == 0 {
			return nil
		}
		if answer = marshal(ids[0]); to.TakesSeveralFiles() {
			answer = marshal(ids[:min(int64(len(ids)), to.MaxFiles)])
		}
	}
	if to.Type == Table && !slices.Equal(from.Content.Columns, to.Content.Columns) {
		return nil
	}
	var problems fault.Problems
	if answer = (reading{field: to, draft: true, problems: &problems}).answer(answer); len(problems) > 0 {
		return nil
	}
	return answer
}

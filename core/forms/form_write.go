package forms

import (
	"context"
	"fmt"
	"reflect"
	"slices"
	"strconv"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/check"
	"laurel/core/internal/records"
	"laurel/ports"
)

var errFormInUse = fault.Define(1302, fault.Conflict, "The form's type cannot be changed", "表单类型不能修改")

// CreateForm adds a form.
func (s *Service) CreateForm(ctx context.Context, actor access.Actor, input FormInput) (Form, error) {
	return s.CopyForm(ctx, actor, 0, func(blank *FormInput) { *blank = input })
}

// CopyForm adds a form that is what edit makes of another one, or of a blank one
// if there is no other. The form and its fields get ids of their own.
func (s *Service) CopyForm(ctx context.Context, actor access.Actor, sourceID int64, edit func(*FormInput)) (Form, error) {
	if err := s.env.Guard.Require(actor, WriteForms); err != nil {
		return Form{}, err
	}
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (Form, error) {
		source, _, err := forms.Lookup(tx, sourceID)
		if err != nil {
			return Form{}, err
		}
		f := form{Form: Form{FormInput: source.FormInput, Version: 1}}
		edit(&f.FormInput)
		f.Fields = slices.Clone(f.Fields)
		for i := range f.Fields {
			f.Fields[i].ID = 0
		}
		if err := s.complete(tx, actor, &f); err != nil {
			return Form{}, err
		}
		err = forms.Insert(tx, &f)
		return f.Form, err
	})
}

// UpdateForm stores what edit makes of a form: as a new version if it has answers.
func (s *Service) UpdateForm(ctx context.Context, actor access.Actor, id int64, edit func(*FormInput)) (Form, error) {
	if err := s.env.Guard.Require(actor, WriteForms); err != nil {
		return Form{}, err
	}
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (Form, error) {
		before, err := forms.Get(tx, id)
		if err != nil {
			return Form{}, err
		}
		f, err := forms.Get(tx, id) // a copy that shares nothing with before
		if err != nil {
			return Form{}, err
		}
		edit(&f.FormInput)
		f.Fields = slices.Clone(f.Fields)
		if err := s.complete(tx, actor, &f); err != nil {
			return Form{}, err
		}
		if reflect.DeepEqual(f.Form, before.Form) {
			return f.Form, nil
		}
		if f.Type != before.Type {
			if err := s.requireUnused(tx, id); err != nil {
				return Form{}, err
			}
		}
		// A new fill holds its form, so none can slip in after this look.
		_, answered, err := fills.First(tx, ports.Equal("form_id", id))
		if err != nil {
			return Form{}, err
		}
		if answered {
			f.Version++
			earlier := version{FormID: id, Version: before.Version, Form: before.Form, FileIDs: before.FileIDs}
			if err := versions.Insert(tx, &earlier); err != nil {
				return Form{}, err
			}
		}
		return f.Form, forms.Update(tx, &f)
	})
}

func (s *Service) requireUnused(tx *records.Tx, id int64) error {
	for _, use := range s.uses {
		used, err := use.UsesForm(tx, id)
		if err != nil {
			return err
		}
		if used {
			return errFormInUse.Because("An honor or a scholarship uses this form. Copy it instead.", "已有荣誉或奖学金使用此表单，请改为复制一份。").On("type", fault.Custom)
		}
	}
	return nil
}

// DeleteForm removes a form with its earlier versions, unless anything refers to it.
func (s *Service) DeleteForm(ctx context.Context, actor access.Actor, id int64) error {
	if err := s.env.Guard.Require(actor, WriteForms); err != nil {
		return err
	}
	return s.env.DB.Run(ctx, actor, func(tx *records.Tx) error {
		if _, err := forms.Get(tx, id); err != nil {
			return err
		}
		if err := versions.DeleteWhere(tx, ports.Equal("form_id", id)); err != nil {
			return err
		}
		return forms.Delete(tx, id)
	})
}

// complete validates a form and gives its new fields their ids.
func (s *Service) complete(tx *records.Tx, actor access.Actor, f *form) (err error) {
	var problems fault.Problems
	f.validate(&problems)
	if err := tx.Exists(&problems, "template_id", TemplateCollection, f.TemplateID); err != nil {
		return err
	}
	for i := range f.Fields[:min(len(f.Fields), maxFields)] {
		if err := s.checkAttachment(tx, &problems, fmt.Sprintf("fields.%d.content.7", i), actor, &f.Fields[i].Content); err != nil {
			return err
		}
	}
	if err := problems.Err(); err != nil {
		return err
	}
	for i := range f.Fields {
		if f.Fields[i].ID != 0 {
			continue
		}
		if f.Fields[i].ID, err = tx.NextID("fields"); err != nil {
			return err
		}
		f.FieldIDs = append(f.FieldIDs, f.Fields[i].ID)
	}
	f.FileIDs = f.attachments()
	return nil
}

func (f *form) validate(p *fault.Problems) {
	check.RequiredOneOf(p, "type", f.Type)
	check.Line(p, "name", &f.Name, check.MaxName)
	if f.Fields == nil {
		p.Missing("fields")
	}
	if !check.Count(p, "fields", len(f.Fields), maxFields) {
		return
	}
	for i := range f.Fields {
		field, path := &f.Fields[i], fmt.Sprintf("fields.%d.", i)
		field.validate(p, path)
		if field.ID != 0 && !slices.Contains(f.FieldIDs, field.ID) {
			p.Add(fault.MissingResource, path+"id", "this form has no field %d; leave the id out to add a field", "此表单没有字段 %d；新增字段请不要填写 id", field.ID)
		}
		for _, earlier := range f.Fields[:i] {
			if field.ID != 0 && field.ID == earlier.ID {
				p.Add(fault.AlreadyExists, path+"id", "is that of an earlier field", "与前面的字段重复")
			}
			if field.Key != "" && field.Key == earlier.Key {
				p.Add(fault.AlreadyExists, path+"key", "is that of an earlier field", "与前面的字段重复")
			}
		}
	}
}

// checkAttachment lets an admin attach only their own file, or one that is
// attached already: attaching shows a file to everyone.
func (s *Service) checkAttachment(tx *records.Tx, p *fault.Problems, attribute string, actor access.Actor, content *Content) error {
	if content.FileID == "" {
		return nil
	}
	id := content.FileID.Int()
	if id <= 0 {
		p.Invalid(attribute, "must be the id of a file", "必须是文件编号")
		return nil
	}
	content.FileID = FileID(strconv.FormatInt(id, 10))
	if attached, err := isAttached(tx, id); attached || err != nil {
		return err
	}
	_, _, err := s.files.Own(tx, p, attribute, actor.ID, id)
	return err
}

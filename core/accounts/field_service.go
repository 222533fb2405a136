package accounts

import (
	"context"
	"slices"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/check"
	"laurel/core/internal/records"
	"laurel/core/listing"
)

// The actions on the department's fields.
const (
	ReadFields  access.Action = "user_fields.read"
	WriteFields access.Action = "user_fields.write"
)

var errTooManyFields = fault.Define(1120, fault.Conflict, "There are too many fields", "自定义字段过多")

// UserFieldList says how fields can be filtered and sorted.
var UserFieldList = listing.Schema{
	Attributes: []listing.Attribute{{Name: "id", Kind: listing.Integer}, {Name: "key"}, {Name: "name"}, {Name: "type", OneOf: check.Names[FieldType]()}},
	Search:     []string{"name", "key"},
}

// FieldUse names what another module has that rests on a field, such as an honor with a condition on it.
type FieldUse func(tx *records.Tx, field UserField) ([]fault.Text, error)

// AddFieldUse keeps the fields that a module rests on from being deleted or
// redefined. Call it only while services are being built.
func (s *Service) AddFieldUse(use FieldUse) { s.fieldUses = append(s.fieldUses, use) }

// UserFields lists the department's fields.
func (s *Service) UserFields(ctx context.Context, actor access.Actor, q listing.Query) (listing.Page[UserField], error) {
	if err := s.env.Guard.Require(actor, ReadFields); err != nil {
		return listing.Page[UserField]{}, err
	}
	return userFields.List(s.env.DB.View(ctx), UserFieldList, q)
}

// UserField returns one field.
func (s *Service) UserField(ctx context.Context, actor access.Actor, id int64) (UserField, error) {
	if err := s.env.Guard.Require(actor, ReadFields); err != nil {
		return UserField{}, err
	}
	return userFields.Get(s.env.DB.View(ctx), id)
}

// CreateUserField adds a field.
func (s *Service) CreateUserField(ctx context.Context, actor access.Actor, input UserFieldInput) (UserField, error) {
	if err := s.env.Guard.Require(actor, WriteFields); err != nil {
		return UserField{}, err
	}
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (UserField, error) {
		fields, err := LoadFields(tx)
		if err != nil {
			return UserField{}, err
		}
		return fields.add(tx, input)
	})
}

// UpdateUserField stores what edit makes of a field. Its name can always change,
// but its key and type only while nothing rests on it.
func (s *Service) UpdateUserField(ctx context.Context, actor access.Actor, id int64, edit func(*UserFieldInput)) (UserField, error) {
	if err := s.env.Guard.Require(actor, WriteFields); err != nil {
		return UserField{}, err
	}
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (UserField, error) {
		before, err := userFields.Get(tx, id)
		if err != nil {
			return UserField{}, err
		}
		field := before
		edit(&field.UserFieldInput)
		var problems fault.Problems
		if field.validate(&problems); len(problems) > 0 {
			return UserField{}, problems.Err()
		}
		if field.Key != before.Key || field.Type != before.Type {
			if err := s.requireUnused(tx, before, fault.Say("change its key or type", "修改标识或类型")); err != nil {
				return UserField{}, err
			}
		}
		return field, userFields.Update(tx, &field)
	})
}

// DeleteUserField removes a field on which nothing rests.
func (s *Service) DeleteUserField(ctx context.Context, actor access.Actor, id int64) error {
	if err := s.env.Guard.Require(actor, WriteFields); err != nil {
		return err
	}
	return s.env.DB.Run(ctx, actor, func(tx *records.Tx) error {
		field, err := userFields.Get(tx, id)
		if err != nil {
			return err
		}
		if err := s.requireUnused(tx, field, fault.Say("be deleted", "删除")); err != nil {
			return err
		}
		return userFields.Delete(tx, id)
	})
}

func (s *Service) requireUnused(tx *records.Tx, field UserField, change fault.Text) error {
	var resting []fault.Text
	for _, use := range s.fieldUses {
		named, err := use(tx, field)
		if err != nil {
			return err
		}
		resting = append(resting, named...)
	}
	holders, err := users.Count(tx, field.hasValue())
	if err != nil {
		return err
	}
	if holders > 0 {
		resting = slices.Insert(resting, 0, fault.Say("users' values (%d), which you can clear first", "%d 位用户的数据（可先清空）", holders))
	}
	if len(resting) == 0 {
		return nil
	}
	return fault.ErrInUse.Because("The field %s cannot %s while these rest on it: %s.", "字段“%s”不能%s，因为以下内容仍在使用它：%s。", field.Name, change, fault.JoinFirst(resting, len(resting)))
}

// CountFieldValues returns how many users have a value in a field.
func (s *Service) CountFieldValues(ctx context.Context, actor access.Actor, field UserField) (int64, error) {
	if err := s.env.Guard.Require(actor, ListUsers); err != nil {
		return 0, err
	}
	return users.Count(s.env.DB.View(ctx), field.hasValue())
}

// ClearFieldValues takes a field's value from every user. The audit trail keeps what each was.
func (s *Service) ClearFieldValues(ctx context.Context, actor access.Actor, id int64) error {
	if err := s.env.Guard.Require(actor, WriteFields); err != nil {
		return err
	}
	if err := s.env.Guard.Require(actor, UpdateRecord); err != nil {
		return err
	}
	endTurn, err := s.bulk.Take(ctx)
	if err != nil {
		return err
	}
	defer endTurn()
	return s.env.DB.Run(ctx, actor, func(tx *records.Tx) error {
		field, err := userFields.Lock(tx, id)
		if err != nil {
			return err
		}
		holders, err := users.All(tx, field.hasValue())
		if err != nil {
			return err
		}
		book, err := rolesOf(tx, holders...)
		if err != nil {
			return err
		}
		for _, u := range holders {
			if err := requireCovers(actor, u, book); err != nil {
				return err
			}
			delete(u.Extra, field.Key)
			if err := users.Update(tx, &u); err != nil {
				return err
			}
		}
		return nil
	})
}

package rest

import (
	"fmt"

	"laurel/core"
	"laurel/core/accounts"
	"laurel/core/listing"
)

func userFieldModule(s *core.Services) module {
	return module{name: "User fields", routes: []*route{
		list("/v1/user_fields", accounts.ReadFields, "List the department's own fields", accounts.UserFieldList,
			func(c *call, q listing.Query) (listing.Page[accounts.UserField], error) {
				return s.Accounts.UserFields(c.ctx, c.actor, q)
			}),
		create("/v1/user_fields", accounts.WriteFields, "Add a field, whose values are in each user's extra",
			func(f accounts.UserField) string { return fmt.Sprintf("/v1/user_fields/%d", f.ID) },
			func(c *call, in accounts.UserFieldInput) (accounts.UserField, error) {
				return s.Accounts.CreateUserField(c.ctx, c.actor, in)
			}),
		get("/v1/user_fields/{field_id}", accounts.ReadFields, "Get a field",
			func(c *call) (accounts.UserField, error) {
				return s.Accounts.UserField(c.ctx, c.actor, c.id("field_id"))
			}),
		update("/v1/user_fields/{field_id}", accounts.WriteFields, "Edit a field; its key and type only while no value or condition rests on it",
			func(c *call, edit func(*accounts.UserFieldInput)) (accounts.UserField, error) {
				return s.Accounts.UpdateUserField(c.ctx, c.actor, c.id("field_id"), edit)
			}),
		remove("/v1/user_fields/{field_id}", accounts.WriteFields, "Delete a field on which no value or condition rests",
			func(c *call) error { return s.Accounts.DeleteUserField(c.ctx, c.actor, c.id("field_id")) }),
		remove("/v1/user_fields/{field_id}/values", accounts.WriteFields, "Clear a field for every user",
			func(c *call) error { return s.Accounts.ClearFieldValues(c.ctx, c.actor, c.id("field_id")) }),
	}}
}

package tests

func init() {
	accessTables["user fields"] = func(s *scene) []rule {
		s.ids["field_id"] = s.Admin.Post("/user_fields", J{"key": "conduct", "name": "德育分", "type": "number"}).ID()
		return []rule{
			{route: "GET /v1/user_fields", allowed: "user"},
			{route: "POST /v1/user_fields", allowed: "user"},
			{route: "GET /v1/user_fields/{field_id}", allowed: "user"},
			{route: "PUT /v1/user_fields/{field_id}", allowed: "user"},
			{route: "DELETE /v1/user_fields/{field_id}", allowed: "user"},
			{route: "DELETE /v1/user_fields/{field_id}/values", allowed: "user"},
			{route: "PUT /v1/users/{user_id}", allowed: "user", body: J{"extra": J{"conduct": 100}}},
		}
	}
}

package tests

import "laurel/tests/internal/rig"

const pngHeader = "\x89PNG\r\n\x1a\n and the rest of a picture"

func init() {
	accessTables["accounts"] = func(s *scene) []rule {
		photo := rig.File{Name: "me.png", Content: []byte(pngHeader)}
		s.owner.Put("/users/me/photo", photo).Is(204)
		s.ids["role_id"] = s.Admin.Post("/roles", J{"name": "alumni", "permissions": []string{"login"}}).ID()
		s.ids["permission"], s.ids["entry_id"] = "login", s.Admin.Get("/audit").Int("0.id")
		return []rule{
			{route: "POST /v1/sessions", allowed: "everyone"},
			{route: "GET /v1/sessions/current", allowed: "signed-in"},
			{route: "DELETE /v1/sessions/current", allowed: "signed-in"},
			{route: "POST /v1/activations", allowed: "everyone"},
			{route: "POST /v1/registrations", allowed: "everyone"},
			{route: "POST /v1/invitations", allowed: "user"},
			{route: "POST /v1/users/{user_id}/password_resets", allowed: "user"},
			{route: "PUT /v1/users/{user_id}/password", allowed: "owner"},

			{route: "GET /v1/users", allowed: "user counselor"},
			{route: "GET /v1/cohorts", allowed: "user honor scholarship"},
			{route: "POST /v1/users", allowed: "user"},
			{route: "GET /v1/users/{user_id}", allowed: "user owner counselor+theirs"},
			{route: "PUT /v1/users/{user_id}", allowed: "user owner", body: J{"nickname": "n"}},
			{route: "PUT /v1/users/{user_id}", allowed: "user", body: J{"gpa": 100}},
			{route: "PUT /v1/users/{user_id}", allowed: "user", body: J{"counsels": []string{"无61"}}},
			{route: "DELETE /v1/users/{user_id}", allowed: "user"},
			{route: "GET /v1/users/{user_id}/photo", allowed: "signed-in"},
			{route: "PUT /v1/users/{user_id}/photo", allowed: "owner", body: photo},
			{route: "DELETE /v1/users/{user_id}/photo", allowed: "user owner"},

			{route: "GET /v1/roles", allowed: "user"},
			{route: "POST /v1/roles", allowed: "user"},
			{route: "GET /v1/roles/{role_id}", allowed: "user"},
			{route: "PUT /v1/roles/{role_id}", allowed: "user"},
			{route: "DELETE /v1/roles/{role_id}", allowed: "user"},
			{route: "PUT /v1/roles/{role_id}/permissions/{permission}", allowed: "user"},
			{route: "DELETE /v1/roles/{role_id}/permissions/{permission}", allowed: "user"},
			{route: "PUT /v1/users/{user_id}/roles/{role_id}", allowed: "user"},
			{route: "DELETE /v1/users/{user_id}/roles/{role_id}", allowed: "user"},

			{route: "GET /v1/audit", allowed: "admin"},
			{route: "GET /v1/audit/{entry_id}", allowed: "admin"},
			{route: "GET /metrics", allowed: "admin"},
			{route: "GET /healthz", allowed: "everyone"},
			{route: "GET /readyz", allowed: "everyone"},
			{route: "GET /docs", allowed: "everyone"},
			{route: "GET /v1/openapi.json", allowed: "everyone"},
		}
	}
}

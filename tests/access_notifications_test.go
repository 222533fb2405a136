package tests

func init() {
	accessTables["notifications"] = func(s *scene) []rule {
		s.Admin.Post(path("users", s.owner.ID, "scholars"), J{"scholar_id": s.Scholarship(s.Form("thanks"))}).Is(201)
		s.ids["notification_id"] = s.owner.Get("/users/me/notifications").Int("0.id")
		s.Admin.Put(path("users", s.owner.ID), J{"email": "owner@example.edu"}).Is(200)
		s.Admin.Post(path("users", s.owner.ID, "scholars"), J{"scholar_id": s.Scholarship(s.Form("thanks"))}).Is(201)
		s.ids["mail_id"] = s.Admin.Get("/mail").Int("0.id")
		return []rule{
			{route: "GET /v1/users/{user_id}/notifications", allowed: "owner"},
			{route: "DELETE /v1/users/{user_id}/unread_notifications", allowed: "owner"},
			{route: "GET /v1/users/{user_id}/notifications/{notification_id}", allowed: "owner"},
			{route: "PUT /v1/users/{user_id}/notifications/{notification_id}", allowed: "owner", body: J{"read": true}},
			{route: "POST /v1/reminders", allowed: "scholarship export", body: J{"kind": "letters", "year": "2017"}},
			{route: "GET /v1/mail", allowed: "user"},
			{route: "GET /v1/mail/{mail_id}", allowed: "user"},
			{route: "POST /v1/mail/{mail_id}/retry", allowed: "user"},

			{route: "POST /v1/password_resets", allowed: "everyone"},
			{route: "GET /v1/users/{user_id}/email_confirmation", allowed: "user owner"},
			{route: "POST /v1/users/{user_id}/email_confirmation", allowed: "owner"},
			{route: "PUT /v1/users/{user_id}/email_confirmation", allowed: "owner"},
		}
	}
}

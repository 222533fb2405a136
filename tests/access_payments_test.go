package tests

func init() {
	accessTables["acceptance and payments, as a winner"] = func(s *scene) []rule {
		s.ids["scholar_id"] = s.Scholarship(s.Form("thanks"), J{"year": "2032", "amount": 100})
		s.Admin.Post(path("users", s.owner.ID, "scholars"), J{"scholar_id": s.ids["scholar_id"]}).Is(201)
		return []rule{
			{route: "GET /v1/users/{user_id}/scholars/{scholar_id}/acceptance", allowed: "user owner"},
			{route: "PUT /v1/users/{user_id}/scholars/{scholar_id}/acceptance", allowed: "owner", body: J{"accepted": false}},
		}
	}
}

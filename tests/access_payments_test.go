package tests

func init() {
	accessTables["acceptance and payments, as a winner"] = func(s *scene) []rule {
		s.ids["scholar_id"] = s.Scholarship(s.Form("thanks"), J{"year": "2032", "amount": 100})
		s.Admin.Post(path("users", s.owner.ID, "scholars"), J{"scholar_id": s.ids["scholar_id"]}).Is(201)
		s.owner.Put("/users/me", J{"bank_account": "6222000000000009"}).Is(200)
		s.ids["run_id"] = s.Admin.Post("/payment_runs", J{"year": "2032"}).Is(201).Int("id")
		return []rule{
			{route: "GET /v1/payment_runs", allowed: "finance"},
			{route: "POST /v1/payment_runs", allowed: "finance"},
			{route: "GET /v1/payment_runs/{run_id}", allowed: "finance"},
			{route: "PUT /v1/payment_runs/{run_id}", allowed: "finance", body: J{"state": "paid"}},
			{route: "POST /v1/payment_runs/{run_id}/failures", allowed: "finance"},
			{route: "GET /v1/payment_runs/{run_id}/payments", allowed: "finance"},
			{route: "GET /v1/payment_runs/{run_id}/payments", allowed: "finance", query: "?format=xlsx"},
			{route: "GET /v1/payment_runs/{run_id}/payments.pdf", allowed: "finance"},
			{route: "POST /v1/payment_reminders", allowed: "finance"},
			{route: "GET /v1/payment_summary", allowed: "finance scholarship", query: "?year=2032"},
			{route: "GET /v1/payable_awards", allowed: "finance", query: "?year=2032"},
			{route: "GET /v1/users/{user_id}/payments", allowed: "finance owner"},
			{route: "GET /v1/users/{user_id}/scholars/{scholar_id}/acceptance", allowed: "user owner"},
			{route: "PUT /v1/users/{user_id}/scholars/{scholar_id}/acceptance", allowed: "owner", body: J{"accepted": false}},
		}
	}
}

package tests

func init() {
	accessTables["screening"] = func(s *scene) []rule {
		form := s.Form("apply")
		honor := s.Honor(form, J{"screening": true})
		s.ids["honor_id"], s.ids["form_id"] = honor, form.ID
		s.ids["apply_id"] = s.owner.Apply(honor, form, "请考虑我").Is(201).Int("apply_id")
		pass := J{"apply_id": s.ids["apply_id"], "state": "passed"}
		return []rule{
			{route: "GET /v1/users/{user_id}/earlier_answers/{form_id}", allowed: "form owner"},
			{route: "POST /v1/users/{user_id}/applications", allowed: "owner"},
			{route: "GET /v1/applications", allowed: "signed-in"},
			{route: "GET /v1/applications/{apply_id}", allowed: "user+honor counselor+theirs"},
			{route: "PUT /v1/applications/{apply_id}/screening", allowed: "user+honor counselor+theirs"},
			{route: "POST /v1/screenings", allowed: "user+honor counselor+theirs", body: J{"verdicts": []J{pass}}},
			{route: "GET /v1/classes", allowed: "user+honor"},
		}
	}
}

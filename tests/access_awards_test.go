package tests

func init() {
	accessTables["honors"] = func(s *scene) []rule {
		form := s.Form("apply", J{"type": 8})
		honor := s.Honor(form)
		s.ids["honor_id"], s.ids["file_id"] = honor, s.owner.Upload("transcript.txt", "A+")
		s.ids["fill_id"] = s.owner.Apply(honor, form, s.ids["file_id"]).Is(201).Int("fill_id")
		return []rule{
			{route: "GET /v1/honors", allowed: "signed-in"},
			{route: "POST /v1/honors", allowed: "honor"},
			{route: "GET /v1/honors/{honor_id}", allowed: "signed-in"},
			{route: "PUT /v1/honors/{honor_id}", allowed: "honor"},
			{route: "DELETE /v1/honors/{honor_id}", allowed: "honor"},
			{route: "GET /v1/users/{user_id}/honors", allowed: "user owner counselor+theirs"},
			{route: "POST /v1/users/{user_id}/honors", allowed: "owner"},
			{route: "GET /v1/users/{user_id}/honors/{honor_id}", allowed: "user owner counselor+theirs"},
			{route: "PUT /v1/users/{user_id}/honors/{honor_id}", allowed: "user+honor"},
			{route: "DELETE /v1/users/{user_id}/honors/{honor_id}", allowed: "user+honor"},
			{route: "POST /v1/users/{user_id}/honors/{honor_id}/withdrawal", allowed: "owner"},
			{route: "GET /v1/users/{user_id}/forms/{fill_id}", allowed: "form user+honor owner counselor+theirs"},
			{route: "GET /v1/files/{file_id}", allowed: "form user+honor owner counselor+theirs"},
		}
	}

	accessTables["scholarships"] = func(s *scene) []rule {
		form := s.Form("thanks")
		scholarship := s.Scholarship(form)
		s.Admin.Post(path("users", s.owner.ID, "scholars"), J{"scholar_id": scholarship}).Is(201)
		s.ids["scholar_id"] = scholarship
		s.ids["fill_id"] = s.owner.Post(path("users/me/scholars", scholarship, "thankletter"), J{"fill_content": form.Answers("谢谢")}).ID()
		return []rule{
			{route: "GET /v1/scholars", allowed: "signed-in"},
			{route: "POST /v1/scholars", allowed: "scholarship"},
			{route: "GET /v1/scholars/{scholar_id}", allowed: "signed-in"},
			{route: "PUT /v1/scholars/{scholar_id}", allowed: "scholarship"},
			{route: "DELETE /v1/scholars/{scholar_id}", allowed: "scholarship"},
			{route: "GET /v1/scholars/{scholar_id}/recipients", allowed: "scholarship export"},
			{route: "GET /v1/users/{user_id}/scholars", allowed: "user owner"},
			{route: "POST /v1/users/{user_id}/scholars", allowed: "user+scholarship"},
			{route: "GET /v1/users/{user_id}/scholars/{scholar_id}", allowed: "user owner"},
			{route: "DELETE /v1/users/{user_id}/scholars/{scholar_id}", allowed: "user+scholarship"},
			{route: "POST /v1/users/{user_id}/scholars/{scholar_id}/thankletter", allowed: "owner"},
			{route: "GET /v1/users/{user_id}/scholars/{scholar_id}/thankletter", allowed: "scholarship export owner"},
			{route: "PUT /v1/users/{user_id}/scholars/{scholar_id}/thankletter/review", allowed: "scholarship"},
			{route: "GET /v1/users/{user_id}/forms/{fill_id}", allowed: "form scholarship export owner"},
		}
	}
}

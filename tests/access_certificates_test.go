package tests

import "strings"

func init() {
	accessTables["the letterhead and certificates"] = func(s *scene) []rule {
		asked := s.Form("apply")
		s.ids["honor_id"], s.ids["scholar_id"] = s.Honor(asked, J{"year": "2041"}), s.Scholarship(s.Form("thanks"))
		s.owner.Apply(s.ids["honor_id"].(int64), asked, "text").Is(201)
		s.Admin.Put(path("users", s.owner.ID, "honors", s.ids["honor_id"]), J{"state": "success"}).Is(200)
		s.Admin.Post(path("users", s.owner.ID, "scholars"), J{"scholar_id": s.ids["scholar_id"]}).Is(201)
		s.owner.Get(path("users/me/honors", s.ids["honor_id"], "certificate.pdf")).Is(200)
		_, s.ids["code"], _ = strings.Cut(s.Admin.Get("/certificates?year=2041").Strings("", "verify_url")[0], "/verify/")
		return []rule{
			{route: "GET /v1/letterhead", allowed: "signed-in"},
			{route: "PUT /v1/letterhead", allowed: "form"},
			{route: "GET /v1/letterhead/preview.pdf", allowed: "form"},
			{route: "GET /v1/users/{user_id}/honors/{honor_id}/certificate.pdf", allowed: "export owner"},
			{route: "GET /v1/users/{user_id}/scholars/{scholar_id}/certificate.pdf", allowed: "export owner"},
			{route: "GET /v1/honors/{honor_id}/certificates.pdf", allowed: "export"},
			{route: "GET /v1/scholars/{scholar_id}/certificates.pdf", allowed: "export"},
			{route: "GET /v1/certificates", allowed: "export"},
			{route: "GET /v1/certificates/{code}", allowed: "everyone"},
		}
	}
}

package tests

import (
	"regexp"

	"laurel/internal/testkit"
	"laurel/tests/internal/rig"
)

var printedCode = regexp.MustCompile(`/verify/([A-Z2-7]{20})`)

// codeOn reads the code in a certificate's printed address.
func codeOn(s *rig.Server, certificate *rig.Response) string {
	return printedCode.FindStringSubmatch(testkit.TextOf(s.T(), certificate.Is(200).Body))[1]
}

func init() {
	accessTables["the letterhead and certificates"] = func(s *scene) []rule {
		asked := s.Form("apply")
		s.ids["honor_id"], s.ids["scholar_id"] = s.Honor(asked), s.Scholarship(s.Form("thanks"))
		s.owner.Apply(s.ids["honor_id"].(int64), asked, "text").Is(201)
		s.Admin.Put(path("users", s.owner.ID, "honors", s.ids["honor_id"]), J{"state": "success"}).Is(200)
		s.Admin.Post(path("users", s.owner.ID, "scholars"), J{"scholar_id": s.ids["scholar_id"]}).Is(201)
		s.ids["code"] = codeOn(s.Server, s.owner.Get(path("users/me/honors", s.ids["honor_id"], "certificate.pdf")))
		return []rule{
			{route: "GET /v1/letterhead", allowed: "signed-in"},
			{route: "PUT /v1/letterhead", allowed: "form"},
			{route: "GET /v1/letterhead/preview.pdf", allowed: "form"},
			{route: "GET /v1/users/{user_id}/honors/{honor_id}/certificate.pdf", allowed: "export owner"},
			{route: "GET /v1/users/{user_id}/scholars/{scholar_id}/certificate.pdf", allowed: "export owner"},
			{route: "GET /v1/honors/{honor_id}/certificates.pdf", allowed: "export"},
			{route: "GET /v1/scholars/{scholar_id}/certificates.pdf", allowed: "export"},
			{route: "GET /v1/certificates/{code}", allowed: "everyone"},
		}
	}
}

package tests

import "laurel/tests/internal/rig"

func init() {
	accessTables["years"] = func(s *scene) []rule {
		s.Scholarship(s.Form("thanks"), J{"year": "2041"})
		s.ids["year"] = "2041"
		return []rule{
			{route: "GET /v1/years", allowed: "honor scholarship"},
			{route: "GET /v1/years/{year}", allowed: "honor scholarship"},
			{route: "POST /v1/years/{year}/copy", allowed: "honor+scholarship"},
			{route: "POST /v1/years/{year}/actions", allowed: "honor"},
			{route: "POST /v1/years/{year}/actions", allowed: "user+honor", body: J{"action": "decide"}},
			{route: "POST /v1/years/{year}/scholars/actions", allowed: "scholarship"},
			{route: "GET /v1/years/{year}/scholars/sheet", allowed: "export"},
			{route: "POST /v1/scholars/imports", allowed: "scholarship", body: rig.File{Name: "a.csv", Content: []byte("name\nA\n")}},
		}
	}
}

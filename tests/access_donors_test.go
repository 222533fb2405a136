package tests

func init() {
	accessTables["donors' reports"] = func(s *scene) []rule {
		fund := s.Scholarship(s.Form("thanks"), J{"year": "2057"})
		s.Admin.Post(path("users", s.owner.ID, "scholars"), J{"scholar_id": fund}).Is(201)
		s.ids["scholar_id"], s.ids["link_id"] = fund, s.Admin.Post(path("scholars", fund, "donor_links"), nil).Is(201).ID()
		const links, office = "/v1/scholars/{scholar_id}/donor_links", "scholarship+export"
		return []rule{
			{route: "GET /v1/scholars/{scholar_id}/report.pdf", allowed: "export"},
			{route: "GET /v1/donor_reports.zip", query: "?year=2057", allowed: "export"},
			{route: "GET " + links, allowed: office},
			{route: "POST " + links, allowed: office},
			{route: "DELETE " + links, allowed: office},
			{route: "GET " + links + "/{link_id}", allowed: office},
			{route: "DELETE " + links + "/{link_id}", allowed: office},
			{route: "GET /v1/donor_links", allowed: office},
			{route: "POST /v1/donor_links", allowed: office},
		}
	}
}

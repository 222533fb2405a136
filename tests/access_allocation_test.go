package tests

func init() {
	accessTables["allocation plans, as a student whom one would pay"] = func(s *scene) []rule {
		s.Admin.Put(path("users", s.owner.ID), J{"gpa": 90}).Is(200)
		s.ids["scholar_id"] = s.Scholarship(s.Form("thanks"), J{"year": "2031", "amount": 100, "budget": 100})
		s.ids["plan_id"] = s.Admin.Post("/allocation_plans", J{"year": "2031", "rank_by": "gpa"}).Is(201).Int("id")

		var rules []rule
		for _, route := range []string{
			"GET /v1/allocation_plans",
			"POST /v1/allocation_plans",
			"GET /v1/allocation_plans/{plan_id}",
			"DELETE /v1/allocation_plans/{plan_id}",
			"GET /v1/allocation_plans/{plan_id}/awards",
			"GET /v1/allocation_plans/{plan_id}/students",
			"GET /v1/allocation_plans/{plan_id}/students/{user_id}",
			"POST /v1/allocation_plans/{plan_id}/application",
			"DELETE /v1/allocation_plans/{plan_id}/application",
			"POST /v1/scholars/{scholar_id}/recipients",
		} {
			rules = append(rules, rule{route: route, allowed: "user+scholarship"})
		}
		return rules
	}
}

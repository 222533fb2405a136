package tests

func init() {
	accessTables["shares and rounds, as a reviewer"] = func(s *scene) []rule {
		form, reviewers := s.Form("apply"), []int64{s.owner.ID}
		honor := s.Honor(form, J{"reviewer_ids": reviewers})
		applyID := s.Student().Apply(honor, form, "请考虑我").Is(201).Int("apply_id")
		s.Admin.Post(path("honors", honor, "assignments"), J{"per_application": 1}).Is(200)
		round := s.Admin.Post(path("honors", honor, "rounds"), J{"name": "答辩", "apply_ids": []int64{applyID}, "reviewer_ids": reviewers, "weight": 40}).Is(201)
		s.ids["honor_id"], s.ids["apply_id"], s.ids["reviewer_id"], s.ids["round_id"] = honor, applyID, s.owner.ID, round.Int("id")

		won := s.Honor(form, J{"show_scores": true})
		s.owner.Apply(won, form, "请考虑我").Is(201)
		s.Admin.Put(path("users", s.owner.ID, "honors", won), J{"state": "success"}).Is(200)

		rules := []rule{
			{route: "POST /v1/quota_proposals", allowed: "honor"},
			{route: "GET /v1/users/{user_id}/honors/{honor_id}/standing", allowed: "user+honor owner", ids: J{"honor_id": won}},
		}
		for path, methods := range map[string][]string{
			"assignments":                          {"GET", "POST", "DELETE"},
			"assignments/{apply_id}/{reviewer_id}": {"GET", "PUT", "DELETE"},
			"calibration":                          {"GET"},
			"close_calls":                          {"GET"},
			"review_requests":                      {"POST"},
			"shortlist":                            {"GET"},
			"rounds":                               {"GET", "POST"},
			"rounds/{round_id}":                    {"GET", "PUT", "DELETE"},
		} {
			for _, method := range methods {
				rules = append(rules, rule{route: method + " /v1/honors/{honor_id}/" + path, allowed: "user+honor"})
			}
		}
		return rules
	}
}

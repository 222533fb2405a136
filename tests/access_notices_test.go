package tests

import "time"

func init() {
	accessTables["notices, as a student who has objected to one about a scholarship"] = func(s *scene) []rule {
		notice := J{"title": "公示", "scholar_ids": []int64{s.Scholarship(s.Form("thanks"))}, "end_time": time.Now().Add(time.Hour).Unix()}
		s.ids["notice_id"] = s.Admin.Post("/notices", notice).ID()
		s.ids["objection_id"] = s.owner.Post(path("notices", s.ids["notice_id"], "objections"), J{"text": "名单有遗漏。"}).ID()

		const office = "user+scholarship"
		return []rule{
			{route: "GET /v1/notices", allowed: "signed-in"},
			{route: "POST /v1/notices", allowed: office, body: notice},
			{route: "POST /v1/notices", allowed: "user+honor", body: J{"honor_ids": []int64{1}}},
			{route: "GET /v1/notices/{notice_id}", allowed: "signed-in"},
			{route: "PUT /v1/notices/{notice_id}", allowed: office},
			{route: "DELETE /v1/notices/{notice_id}", allowed: office},
			{route: "GET /v1/notices/{notice_id}/entries", allowed: "signed-in"},
			{route: "GET /v1/notices/{notice_id}/notice.pdf", allowed: "signed-in"},
			{route: "GET /v1/notices/{notice_id}/objections", allowed: "signed-in"},
			{route: "POST /v1/notices/{notice_id}/objections", allowed: "signed-in"},
			{route: "GET /v1/notices/{notice_id}/objections/{objection_id}", allowed: "owner " + office},
			{route: "PUT /v1/notices/{notice_id}/objections/{objection_id}", allowed: office},
			{route: "POST /v1/notices/{notice_id}/objections/{objection_id}/withdrawal", allowed: "owner"},
		}
	}
}

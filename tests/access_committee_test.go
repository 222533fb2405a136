package tests

import "laurel/tests/internal/rig"

func init() {
	accessTables["the committee, as a reviewer"] = func(s *scene) []rule {
		form, applicant := s.Form("apply"), s.Student()
		honor := s.Honor(form, J{"reviewer_ids": []int64{s.owner.ID}})
		application := applicant.Apply(honor, form, "请考虑我").Is(201)
		s.ids["honor_id"], s.ids["apply_id"], s.ids["fill_id"] = honor, application.Int("apply_id"), application.Int("fill_id")
		s.owner.Put(path("applications", s.ids["apply_id"], "review"), J{"conflict": true}).Is(200)
		s.Admin.Put(path("honors", honor, "extensions", s.owner.ID), J{"end_time": 4e9}).Is(200)
		return []rule{
			{route: "GET /v1/honors/{honor_id}/extensions", allowed: "honor"},
			{route: "GET /v1/honors/{honor_id}/extensions/{user_id}", allowed: "honor"},
			{route: "PUT /v1/honors/{honor_id}/extensions/{user_id}", allowed: "honor"},
			{route: "DELETE /v1/honors/{honor_id}/extensions/{user_id}", allowed: "honor"},
			{route: "GET /v1/reviews", allowed: "signed-in"},
			{route: "GET /v1/honors/{honor_id}/applications", allowed: "user+honor owner counselor"},
			{route: "GET /v1/applications/{apply_id}", allowed: "user+honor owner"},
			{route: "GET /v1/users/{user_id}/forms/{fill_id}", allowed: "form user+honor owner", ids: J{"user_id": applicant.ID}},
			{route: "GET /v1/applications/{apply_id}/review", allowed: "owner"},
			{route: "PUT /v1/applications/{apply_id}/review", allowed: "owner"},
			{route: "GET /v1/honors/{honor_id}/progress", allowed: "user+honor"},
			{route: "GET /v1/honors/{honor_id}/ranking", allowed: "user+honor"},
			{route: "POST /v1/honors/{honor_id}/decisions", allowed: "user+honor"},
			{route: "POST /v1/honors/{honor_id}/publication", allowed: "user+honor"},
			{route: "POST /v1/users/imports", allowed: "user", body: rig.File{Name: "a.csv", Content: []byte("student_id\nadmin\n")}},
			{route: "GET /v1/users/imports/template", allowed: "user"},
			{route: "GET /v1/reports/awards", query: "?year=2017", allowed: "export"},
			{route: "GET /v1/honors", query: "?format=csv", allowed: "export"},
		}
	}

	accessTables["printing"] = func(s *scene) []rule {
		fund, form := printable(s.Server, stockTemplate(s.Server, "letter-zh"))
		write(s.Server, s.owner, fund, form, "谢谢")
		applyForm := s.Form("apply")
		s.Admin.Put(path("forms", applyForm.ID), J{"template_id": stockTemplate(s.Server, "application")}).Is(200)
		honor := s.Honor(applyForm)
		s.owner.Apply(honor, applyForm, "请考虑我").Is(201)
		s.ids["scholar_id"], s.ids["honor_id"], s.ids["template_id"] = fund, honor, stockTemplate(s.Server, "letter-en")
		s.ids["batch_id"] = finished(s.owner, J{"kind": "files", "file_ids": []int64{s.owner.Upload("a.txt", "a")}}).Int("id")
		return []rule{
			{route: "GET /v1/scholars/{scholar_id}/summary", allowed: "scholarship export"},
			{route: "GET /v1/users/{user_id}/scholars/{scholar_id}/thankletter.pdf", allowed: "scholarship export owner"},
			{route: "GET /v1/users/{user_id}/honors/{honor_id}/application.pdf", allowed: "user+honor owner counselor+theirs"},
			{route: "GET /v1/scholars/{scholar_id}/thankletters.pdf", allowed: "export"},
			{route: "GET /v1/scholars/{scholar_id}/thankletters.zip", allowed: "export"},
			{route: "GET /v1/templates", allowed: "form"},
			{route: "POST /v1/templates", allowed: "form"},
			{route: "GET /v1/templates/{template_id}", allowed: "form"},
			{route: "PUT /v1/templates/{template_id}", allowed: "form"},
			{route: "DELETE /v1/templates/{template_id}", allowed: "form"},
			{route: "GET /v1/templates/{template_id}/preview.pdf", allowed: "form"},
			{route: "GET /v1/batches", allowed: "signed-in"},
			{route: "POST /v1/batches", allowed: "export", body: J{"kind": "thankletters", "year": "2017"}},
			{route: "POST /v1/batches", allowed: "owner", body: J{"kind": "files", "file_ids": []int64{s.owner.Upload("b.txt", "b")}}},
			{route: "GET /v1/batches/{batch_id}", allowed: "owner"},
			{route: "GET /v1/batches/{batch_id}/result", allowed: "owner"},
		}
	}
}

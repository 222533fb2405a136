package tests

import (
	"strings"

	"laurel/tests/internal/rig"
)

// seedAYear adds to seedAllModules what a whole year stores: the department's own
// fields, screening, shares, a stale review, a withdrawal, a round and a plan.
func seedAYear(s *rig.Server) []visit {
	s.Admin.Post("/user_fields", J{"key": "conduct", "name": "德育分", "type": "number"}).Is(201)
	counselor, reviewer, judge := s.Staff(), s.Staff(), s.Staff()
	s.Admin.Put(path("users", counselor.ID), J{"counsels": []string{"虚构1班"}, "language": "zh-CN", "quota_mib": 4096}).Is(200)
	form := s.Form("apply", J{"type": 6, "description": "陈述"}, J{"type": 8, "max_files": 2, "unprinted": true})
	id := s.Honor(form, J{
		"year": "2018", "group_quota": []J{rig.Seats("2018", 1)}, "screening": true, "reviewer_ids": []int64{reviewer.ID}, "aggregate": "calibrated",
		"score_parts": []J{{"source": "extra.conduct", "weight": 1, "max": 20}, {"source": "reviews", "weight": 3}}, "tie_breakers": []string{"-gpa"},
		"eligibility": J{"conditions": []J{{"attribute": "extra.conduct", "min": 10}}},
	})
	honor := path("honors", id)
	var students []*rig.Client
	var applied []*rig.Response
	for i := range 4 {
		student := s.Student(J{"group": "2018", "class": "虚构1班", "gpa": 90 - i, "extra": J{"conduct": 18 - i}})
		application := student.Apply(id, form, "初稿", []int64{student.Upload("a.txt", "a"), student.Upload("b.txt", "b")})
		counselor.Put(path("applications", application.ID(), "screening"), J{"state": "passed", "comment": "虚构的推荐"}).Is(200)
		students, applied = append(students, student), append(applied, application)
	}
	application := func(i int) string { return path("applications", applied[i].ID()) }
	s.Admin.Post(honor+"/assignments", J{"per_application": 1}).Is(200)
	for i := range applied {
		reviewer.Put(application(i)+"/review", J{"scores": J{"overall": 90 - 10*i}}).Is(200)
	}
	students[2].Put(path("users/me/forms", applied[2].Int("fill_id")), J{"fill_content": form.Answers("二稿")}).Is(200)
	students[3].Post(path("users/me/honors", id, "withdrawal"), nil).Is(204)
	s.Admin.Post(honor+"/rounds", J{"name": "答辩", "per_seat": 1, "reviewer_ids": []int64{judge.ID}, "weight": 40}).Is(201)
	judge.Put(application(0)+"/review", J{"scores": J{"overall": 70}}).Is(200)
	s.Admin.Post(honor+"/decisions", nil).Is(200)

	fund := s.Scholarship(s.Form("thanks"), J{"year": "2018", "amount": 500, "budget": 500, "requires_honor_ids": []int64{id}})
	plan := path("allocation_plans", s.Admin.Post("/allocation_plans", J{"year": "2018", "rank_by": "score"}).ID())
	s.Admin.Post(plan+"/application", nil)
	s.Admin.Get(path("users", students[0].ID, "scholars", fund)).Is(200)
	s.Admin.Put("/letterhead", J{"department": "虚构系", "color": "#8C1D2C", "crest_file_id": s.Admin.Upload("crest.png", string(rig.Drawing(1)))}).Is(200)
	s.Admin.Get(path("honors", id, "certificates.pdf")).Is(200)
	_, code, _ := strings.Cut(s.Admin.Get("/certificates?year=2018&number=2018-0001").Strings("", "verify_url")[0], "/verify/")
	s.Admin.Post(path("scholars", fund, "donor_links"), nil).Is(201)
	students[1].Put("/users/me", J{"bank_name": "虚构银行", "bank_account": "6222020200112233446"}).Is(200)
	notice := path("notices", s.Admin.Post("/notices", J{
		"title": "虚构的公示", "honor_ids": []int64{id}, "scholar_ids": []int64{fund}, "public": true, "end_time": s.Clock.Now().AddDate(0, 0, 5).Unix(),
	}).ID())
	objection := students[1].Post(notice+"/objections", J{"text": "虚构的异议", "entry": 1, "file_ids": []int64{students[1].Upload("c.txt", "c")}}).ID()
	s.Admin.Put(notice+path("objections", objection), J{"state": "dismissed", "reply": "虚构的答复"}).Is(200)
	s.Admin.Put(notice, J{"end_time": 1}).Is(200)

	paidOut, winners := bankedWinners(s, "2019", 3)
	winners[2].Put(path("users/me/scholars", paidOut, "acceptance"), J{"accepted": false}).Is(200)
	run := path("payment_runs", s.Admin.Post("/payment_runs", J{"year": "2019"}).ID())
	s.Admin.Put(run, J{"state": "paid", "failed_apply_ids": s.Admin.Get(run+"/payments").Ints("", "apply_id")[:1]}).Is(200)

	s.Admin.Post("/years/2018/copy", J{"to": "2020"}).Is(200)

	var visits []visit
	for _, p := range []string{
		"/user_fields", "/users?class=%E8%99%9A%E6%9E%841%E7%8F%AD", path("users", counselor.ID), honor, honor + "/ranking", honor + "/assignments",
		honor + "/rounds", application(0), application(2), plan, plan + "/awards", path(plan[1:], "students", students[0].ID),
		"/letterhead", "/certificates/" + code, notice, notice + "/objections",
		run, run + "/payments", path("users", winners[2].ID, "scholars", paidOut),
	} {
		visits = append(visits, visit{StudentID: s.Admin.StudentID, Path: p})
	}
	return visits
}

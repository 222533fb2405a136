package browser

import (
	"net/http"
	"time"

	"laurel/tests/internal/rig"
)

// twelveFields has a field of every type. Each text ends in the suffix.
func twelveFields(server *rig.Server, suffix string) rig.Form {
	rules := server.Admin.Upload("Rules"+suffix+".txt", "Made up.")
	return server.Form("apply",
		J{"type": 1, "description": "You can change your answers until the deadline." + suffix},
		J{"type": 7, "description": "Rules" + suffix, "content": J{"7": rules}},
		J{"type": 2, "description": "Credits" + suffix, "required": true, "min_value": 0, "max_value": 300},
		J{"type": 3, "description": "Email" + suffix, "identifying": true},
		J{"type": 4, "description": "Phone" + suffix},
		J{"type": 5, "description": "Motto" + suffix, "max_len": 200},
		J{"type": 6, "description": "Statement" + suffix, "required": true, "min_len": 5, "max_len": 2000},
		J{"type": 8, "description": "Transcript" + suffix},
		J{"type": 9, "description": "Subject" + suffix, "required": true, "content": J{"9": []string{"Circuits" + suffix, "Optics"}}},
		J{"type": 10, "description": "Activities" + suffix, "content": J{"10": []string{"Research" + suffix, "Sport", "Music"}}},
		J{"type": 11, "description": "Graduation" + suffix},
		J{"type": 12, "description": "Prizes" + suffix, "content": J{"12": []string{"Year", "Prize" + suffix}}},
	)
}

// department makes up a department in the middle of its year, and returns a
// visit to every page. Each name and answer in it ends in the suffix.
func department(server *rig.Server, suffix string) []visit {
	admin := server.Admin
	student := func(name string) *rig.Client {
		return server.Student(J{"name": name + suffix, "class": "电61", "gpa": 91.5, "bio": "I build radios." + suffix})
	}
	wang, li := student("王芃"), student("李燚")
	role := admin.Post("/roles", J{"name": "office" + suffix, "permissions": []string{"user", "honor"}}).ID()
	form, thanks := twelveFields(server, suffix), server.Form("thanks")
	admin.Put(path("forms", form.ID), J{"name": "Application" + suffix}).Is(http.StatusOK)
	teacher := server.Student(J{"name": "周老师" + suffix, "type": "staff", "group": nil})
	honor := server.Honor(form, J{
		"name": "学业优秀奖" + suffix, "description": "For the year's best records." + suffix, "group_quota": []J{rig.Seats("2016", 2)},
		"reviewer_ids": []int64{teacher.ID}, "criteria": []J{{"key": "study", "name": "Study" + suffix}, {"key": "research", "name": "Research", "max": 10}},
	})
	open := server.Honor(form, J{"name": "科技创新奖" + suffix})
	var applications []int64
	for _, applicant := range []*rig.Client{wang, li, student("欧阳喆"), student("Łucja Wiśniewska")} {
		applications = append(applications, applicant.Apply(honor, form, nil, nil, 120, "a@example.edu", nil, "Measure twice"+suffix, "我做了一台收音机。"+suffix,
			applicant.Upload("成绩单"+suffix+".txt", "Made up."), "Circuits"+suffix, []string{"Research" + suffix}, "2028-06-30",
			[][]string{{"2025", "一等奖" + suffix}}).ID())
	}
	for i, score := range []int{95, 80, 80} {
		teacher.Put(path("applications", applications[i], "review"), J{"scores": J{"study": score, "research": 8}, "comment": "扎实。" + suffix}).Is(http.StatusOK)
	}
	admin.Put(path("honors", honor, "extensions", li.ID), J{"end_time": time.Now().AddDate(0, 0, 5).Unix()}).Is(http.StatusOK)
	template := admin.Post("/templates", J{"name": "Letterhead" + suffix, "source": `\documentclass{article}\begin{document}` + suffix + `\end{document}`}).ID()
	admin.Put(path("forms", thanks.ID), J{"template_id": admin.Get("/templates?stock=letter-zh").Ints("", "id")[0]}).Is(http.StatusOK)
	fund := server.Scholarship(thanks, J{
		"name": "月桂奖学金" + suffix, "donor": "月桂基金会" + suffix, "amount": 800000, "budget": 4000000, "letter_deadline": time.Now().AddDate(0, 0, 9).Unix(),
	})
	for _, winner := range []*rig.Client{wang, li} {
		admin.Post(path("users", winner.ID, "scholars"), J{"scholar_id": fund}).Is(http.StatusCreated)
	}
	wang.Post(path("users", "me", "scholars", fund, "thankletter"), J{"fill_content": thanks.Answers("感谢您的资助。\ue000" + suffix)}).Is(http.StatusCreated)
	admin.Post("/batches", J{"kind": "thankletters", "year": "2017"}).Is(http.StatusAccepted)

	return []visit{
		{nil, "/sign-in"}, {nil, "/activate"}, {nil, "/register"}, {li, "/sso/resume"},
		{li, "/"}, {li, path("apply", open)}, {li, path("results", "scholarships", fund, "write")},
		{wang, "/results"}, {wang, path("results", "honors", honor)}, {wang, path("results", "scholarships", fund)},
		{wang, "/profile"}, {wang, "/profile/photo"}, {wang, "/profile/password"}, {wang, "/profile/files"}, {wang, "/profile/storage"},
		{wang, "/profile/bank"}, {admin, path("users", wang.ID, "bank")},
		{admin, "/dashboard"}, {admin, "/forms"}, {admin, "/forms/new"}, {admin, path("forms", thanks.ID)},
		{teacher, "/reviews"}, {teacher, path("reviews", honor)}, {teacher, path("reviews", honor, applications[3])},
		{admin, "/honors"}, {admin, "/honors/new"}, {admin, path("honors", honor)}, {admin, path("honors", honor, "applications", applications[0])},
		{admin, path("honors", honor, "extensions")}, {admin, path("honors", honor, "settings")},
		{admin, "/scholarships"}, {admin, "/scholarships/new"}, {admin, path("scholarships", fund)}, {admin, path("scholarships", fund, "settings")},
		{admin, path("scholarships", fund, "letters")}, {admin, path("scholarships", fund, "letters", wang.ID)},
		{admin, "/templates"}, {admin, "/templates/new"}, {admin, path("templates", template)}, {admin, "/downloads"}, {admin, "/downloads/applications"}, {admin, "/users/import"},
		{admin, "/users/graduation"}, {admin, "/users/graduation/cohort?group=2016&type=undergraduate"},
		{admin, "/users"}, {admin, "/users/new"}, {admin, "/users/invitations"}, {admin, path("users", wang.ID)}, {admin, path("users", wang.ID, "edit")},
		{admin, "/roles"}, {admin, "/roles/new"}, {admin, path("roles", role)}, {admin, "/audit?resource=users"},
	}
}

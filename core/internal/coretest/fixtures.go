package coretest

import (
	"fmt"
	"time"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/forms"
	"laurel/core/honors"
	"laurel/core/scalar"
	"laurel/core/scholarships"
)

func changed[T any](value T, changes []func(*T)) T {
	for _, change := range changes {
		change(&value)
	}
	return value
}

// Undergraduates is the cohort of those who entered in a year.
func Undergraduates(group string) accounts.Cohort {
	return accounts.Cohort{Group: group, Type: accounts.Undergraduate}
}

// Student creates a made-up undergraduate of 2024.
func (d *Department) Student(changes ...func(*accounts.UserInput)) access.Actor {
	d.t.Helper()
	n := d.serial.Add(1)
	record := accounts.Record{Name: fmt.Sprint("学生", n), StudentID: fmt.Sprint(2024000000 + n), Group: "2024", Type: accounts.Undergraduate}
	u := Must(d.Accounts.CreateUser(d.Ctx, d.Admin, accounts.NewUser{UserInput: changed(accounts.UserInput{Record: record}, changes)}))(d.t)
	return access.Actor{ID: u.ID, Permissions: u.Permissions}
}

// Staff creates a member of staff who holds login and the permissions.
func (d *Department) Staff(permissions ...access.Permission) access.Actor {
	d.t.Helper()
	return d.Student(func(u *accounts.UserInput) {
		u.Type, u.Group, u.Permissions = accounts.Staff, "", append([]access.Permission{access.Login}, permissions...)
	})
}

// Form creates a form. Without fields it gets one, of several lines.
func (d *Department) Form(formType forms.FormType, fields ...forms.Field) forms.Form {
	d.t.Helper()
	if len(fields) == 0 {
		fields = []forms.Field{{Type: forms.Lines, Required: true, Key: "body", Description: "正文"}}
	}
	return Must(d.Forms.CreateForm(d.Ctx, d.Admin, forms.FormInput{Type: formType, Name: "表单", Fields: fields}))(d.t)
}

// Answers pairs texts with a form's fields, in order.
func Answers(form forms.Form, texts ...string) forms.Answers {
	answers := forms.Answers{}
	for i, text := range texts {
		forms.Set(answers, form.Fields[i], text)
	}
	return answers
}

// Honor creates an honor of 2026 that is open for another day, with five seats
// for the undergraduates of 2024.
func (d *Department) Honor(form forms.Form, changes ...func(*honors.HonorInput)) honors.Honor {
	d.t.Helper()
	now := scalar.At(d.Clock.Now())
	return Must(d.Honors.CreateHonor(d.Ctx, d.Admin, changed(honors.HonorInput{
		Name: "学业优秀奖", Year: "2026", FormID: form.ID, StartTime: now.Add(-time.Hour), EndTime: now.Add(24 * time.Hour),
		GroupQuota: []honors.CohortQuota{{Cohort: Undergraduates("2024"), Quota: 5}},
	}, changes)))(d.t)
}

// Scholarship creates a scholarship of 2026.
func (d *Department) Scholarship(form forms.Form, changes ...func(*scholarships.ScholarshipInput)) scholarships.Scholarship {
	d.t.Helper()
	input := changed(scholarships.ScholarshipInput{Name: "国家奖学金", Year: "2026", FormID: form.ID}, changes)
	return Must(d.Scholarships.CreateScholarship(d.Ctx, d.Admin, input))(d.t)
}

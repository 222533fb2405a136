package demo

import (
	"context"
	"fmt"
	"strings"

	"laurel/core/accounts"
	"laurel/core/forms"
	"laurel/core/honors"
	"laurel/core/scalar"
)

// runScreening opens two honors that share a form and ask for screening. A counselor
// has passed one student's applications and returned another's, and the rest wait.
func (d *department) runScreening(ctx context.Context) (string, error) {
	office, classes := d.staff["office"], []string{d.students[0].Class, d.students[1].Class}
	counselor, err := d.Accounts.CreateUser(ctx, office, accounts.NewUser{UserInput: accounts.UserInput{
		Record: accounts.Record{StudentID: "counselor", Name: "辅导员甲", Type: accounts.Staff}, Counsels: classes,
	}})
	if err != nil {
		return "", err
	}
	form, err := d.Forms.CreateForm(ctx, office, forms.FormInput{Type: forms.Apply, Name: "单项奖申请表 Short application", Fields: unlimited([]forms.Field{
		{Type: forms.Lines, Key: "statement", Description: "个人陈述 Statement", Required: true},
		{Type: forms.Upload, Key: "certificates", Description: "证明材料 Certificates", MaxFiles: 5},
	})})
	if err != nil {
		return "", err
	}
	honorIDs, err := d.openScreenedHonors(ctx, form, "社会工作奖", "志愿公益奖")
	if err != nil {
		return "", err
	}
	// The first student is left to try applying, and the second to try mending.
	verdicts := []honors.VerdictInput{
		{State: honors.Returned, Comment: new("请补充志愿服务时长的证明。 Please add proof of your hours.")},
		{State: honors.Passed, Comment: new("该生热心集体事务，同意推荐。")},
	}
	applicants := d.students[1:7]
	for i, student := range applicants {
		applications, err := d.applyOnce(ctx, student, form, honorIDs)
		if err != nil {
			return "", err
		}
		for j := 0; j < len(applications) && i < len(verdicts); j++ {
			if _, err := d.Honors.Screen(ctx, actorOf(counselor), applications[j].ID, verdicts[i]); err != nil {
				return "", err
			}
		}
	}
	return fmt.Sprintf("%d students who applied for %d honors at once, and their counselor", len(applicants), len(honorIDs)), nil
}

func (d *department) openScreenedHonors(ctx context.Context, form forms.Form, names ...string) (ids []int64, _ error) {
	now := scalar.At(d.Now())
	for _, name := range names {
		h, err := d.Honors.CreateHonor(ctx, d.staff["office"], honors.HonorInput{
			Name: name, Year: d.yearName(), StartTime: now.Add(-week), EndTime: now.Add(3 * week), FormID: form.ID,
			GroupQuota: []honors.CohortQuota{{Cohort: d.students[0].Cohort(), Quota: 2}}, Committee: honors.Committee{Screening: true},
		})
		if err != nil {
			return nil, err
		}
		ids = append(ids, h.ID)
	}
	return ids, nil
}

func (d *department) applyOnce(ctx context.Context, student accounts.User, form forms.Form, honorIDs []int64) ([]honors.Application, error) {
	var certificates []int64
	for _, name := range []string{"获奖证书.txt", "服务证明.txt"} {
		file, err := d.Files.Upload(ctx, actorOf(student), student.ID, name, strings.NewReader("演示数据，纯属虚构。\n"))
		if err != nil {
			return nil, err
		}
		certificates = append(certificates, file.ID)
	}
	answers := forms.Answers{}
	forms.Set(answers, form.Fields[0], pick(d, statements))
	forms.SetFiles(answers, form.Fields[1], certificates)
	return d.Honors.ApplyMany(ctx, actorOf(student), student.ID, honors.NewApplications{HonorIDs: honorIDs, Answers: answers})
}

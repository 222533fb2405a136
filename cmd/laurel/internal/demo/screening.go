package demo

import (
	"context"
	"strings"

	"laurel/core/accounts"
	"laurel/core/forms"
	"laurel/core/honors"
)

// assignCounselor gives the counselor the two classes of the first students.
func (d *department) assignCounselor(ctx context.Context) error {
	counselor, err := d.Accounts.UpdateUser(ctx, d.admin, d.staff["counselor"].ID, func(in *accounts.UserInput) {
		in.Counsels = []string{d.students[0].Class, d.students[1].Class}
	})
	d.staff["counselor"] = actorOf(counselor)
	return err
}

// scheduleScreening has some students apply for the screened honors at once. By day 0 the counselor has
// returned one student's applications and passed another's. The first student is left to try applying.
func (y *awardYear) scheduleScreening(honorIDs []int64) {
	passed := honors.VerdictInput{State: honors.Passed, Comment: new("该生热心集体事务，同意推荐。")}
	returned := honors.VerdictInput{State: honors.Returned, Comment: new("请补充志愿服务时长的证明。 Please add proof of your hours."), Until: y.deadline(14)}
	for i, student := range y.students[1:7] {
		y.on(-5+i/2, func(ctx context.Context) error {
			applications, err := y.applyOnce(ctx, student, honorIDs)
			for _, application := range applications {
				y.applicants[application.ID] = student
				screen := func(day int, verdict honors.VerdictInput) {
					y.on(day, func(ctx context.Context) error {
						_, err := y.Honors.Screen(ctx, y.staff["counselor"], application.ID, verdict)
						return err
					})
				}
				if i == 0 {
					screen(-2, returned)
				}
				if i == 1 {
					screen(-2, passed)
				} else {
					screen(3, passed)
				}
			}
			return err
		})
	}
}

func (d *department) applyOnce(ctx context.Context, student accounts.User, honorIDs []int64) ([]honors.Application, error) {
	var certificates []int64
	for _, name := range []string{"获奖证书.txt", "服务证明.txt"} {
		file, err := d.Files.Upload(ctx, actorOf(student), student.ID, name, strings.NewReader("演示数据，纯属虚构。\n"))
		if err != nil {
			return nil, err
		}
		certificates = append(certificates, file.ID)
	}
	answers := forms.Answers{}
	forms.Set(answers, d.forms.short.Fields[0], pick(d, statements))
	forms.SetFiles(answers, d.forms.short.Fields[1], certificates)
	return d.Honors.ApplyMany(ctx, actorOf(student), student.ID, honors.NewApplications{HonorIDs: honorIDs, Answers: answers})
}

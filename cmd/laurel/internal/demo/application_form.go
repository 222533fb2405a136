package demo

import (
	"cmp"
	"context"
	"fmt"
	"strconv"
	"strings"

	"laurel/core/accounts"
	"laurel/core/forms"
	"laurel/templates"
)

var (
	subjects   = []string{"集成电路", "通信", "信号处理", "光电子"}
	activities = []string{"科研", "学科竞赛", "志愿服务", "文体活动"}
	statements = []string{
		"这一年我把大部分课余时间花在实验室，和同学一起做出了一台能收到气象卫星云图的接收机。",
		"我担任两门专业课的课程助教，每周为低年级同学答疑，也因此把基础重新学扎实了。",
		"暑假里我参加了乡村学校的支教，带孩子们用废旧零件组装收音机。",
		"I rebuilt the lab's antenna range and wrote down how, so that the next student need not guess.",
		"我们小组的低功耗传感器在校级竞赛中获奖，我负责电源部分，把待机功耗降低了 40%。",
	}
)

func (d *department) createForms(ctx context.Context) (err error) {
	if d.forms.application, err = d.applicationForm(ctx); err != nil {
		return err
	}
	if d.forms.chineseLetter, d.forms.englishLetter, err = d.letterForms(ctx); err != nil {
		return err
	}
	d.forms.short, err = d.Forms.CreateForm(ctx, d.staff["office"], forms.FormInput{Type: forms.Apply, Name: "单项奖申请表 Short application", Fields: unlimited([]forms.Field{
		{Type: forms.Lines, Key: "statement", Description: "个人陈述 Statement", Required: true},
		{Type: forms.Upload, Key: "certificates", Description: "证明材料 Certificates", MaxFiles: 5},
	})})
	return err
}

// applicationForm has a field of each of the twelve types.
func (d *department) applicationForm(ctx context.Context) (forms.Form, error) {
	office := d.staff["office"]
	rules, err := d.Files.Upload(ctx, office, office.ID, "评选办法（虚构）.txt", strings.NewReader("本文件为演示数据，内容纯属虚构。\n"))
	if err != nil {
		return forms.Form{}, err
	}
	template, err := d.stockTemplate(ctx, templates.Application)
	if err != nil {
		return forms.Form{}, err
	}
	fields := []forms.Field{
		{Type: forms.Note, Description: "请如实填写。截止前可随时修改。 You can edit your answers until the deadline."},
		{Type: forms.Attachment, Description: "评选办法 Rules", Content: forms.Content{FileID: forms.FileID(fmt.Sprint(rules.ID))}},
		{Type: forms.Email, Key: "email", Description: "联系邮箱 Email", Required: true, Identifying: true},
		{Type: forms.Phone, Key: "phone", Description: "手机 Phone", Identifying: true},
		{Type: forms.Number, Key: "credits", Description: "已修学分 Credits", Required: true, MinValue: new(0.0), MaxValue: new(300.0)},
		{Type: forms.Choice, Key: "subject", Description: "专业方向 Subject", Required: true, Content: forms.Content{Choice: subjects}},
		{Type: forms.Choices, Key: "activities", Description: "课外活动 Activities", Content: forms.Content{Choices: activities}},
		{Type: forms.Line, Key: "motto", Description: "一句话介绍 In one line", MaxLen: 60},
		{Type: forms.Lines, Key: "statement", Description: "个人陈述 Statement", Required: true, MinLen: 20, MaxLen: 2000},
		{Type: forms.Table, Key: "prizes", Description: "获奖情况 Prizes", Content: forms.Content{Columns: []string{"年份", "奖项"}}},
		{Type: forms.Date, Key: "graduation", Description: "预计毕业日期 Graduation"},
		{Type: forms.Upload, Key: "transcript", Description: "成绩单 Transcript", MaxLen: 10 << 20},
	}
	return d.Forms.CreateForm(ctx, office, forms.FormInput{Type: forms.Apply, Name: "荣誉申请表 Application", Fields: unlimited(fields), TemplateID: template})
}

// unlimited spells out the limits that the fields leave open, as the API does.
func unlimited(fields []forms.Field) []forms.Field {
	for i := range fields {
		fields[i].MinLen, fields[i].MaxLen = cmp.Or(fields[i].MinLen, forms.NoLimit), cmp.Or(fields[i].MaxLen, forms.NoLimit)
	}
	return fields
}

func (d *department) applicationAnswers(ctx context.Context, student accounts.User) (forms.Answers, error) {
	answers := forms.Answers{}
	for _, field := range d.forms.application.Fields {
		if !field.Required && d.random.IntN(3) == 0 {
			continue
		}
		switch field.Key {
		case "email":
			forms.Set(answers, field, student.Email)
		case "phone":
			forms.Set(answers, field, fmt.Sprintf("+1 202 555 01%02d", d.random.IntN(100)))
		case "credits":
			forms.Set(answers, field, 40+d.random.Int64N(100))
		case "subject":
			forms.Set(answers, field, pick(d, subjects))
		case "activities":
			forms.Set(answers, field, []string{pick(d, activities), pick(d, activities)})
		case "motto":
			forms.Set(answers, field, pick(d, []string{"先动手，再下结论", "Measure twice, solder once", "把简单的事做好"}))
		case "statement":
			first := d.random.IntN(len(statements))
			forms.Set(answers, field, statements[first]+"\n"+statements[(first+1+d.random.IntN(len(statements)-1))%len(statements)])
		case "prizes":
			forms.Set(answers, field, [][]string{{strconv.Itoa(d.Now().Year()), pick(d, []string{"电子设计竞赛二等奖", "数学建模一等奖", "优秀志愿者"})}})
		case "graduation":
			forms.Set(answers, field, fmt.Sprintf("%d-06-30", d.Now().Year()+1+d.random.IntN(3)))
		case "transcript":
			text := fmt.Sprintf("演示数据，纯属虚构。\nGPA %.1f\n", *student.GPA)
			file, err := d.Files.Upload(ctx, actorOf(student), student.ID, "成绩单.txt", strings.NewReader(text))
			if err != nil {
				return nil, err
			}
			forms.Set(answers, field, file.ID)
		}
	}
	return answers, nil
}

package web

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"slices"

	"laurel/core/fault"
	"laurel/core/honors"
	"laurel/core/letters"
	"laurel/core/listing"
	"laurel/core/scalar"
)

var screeningVerdicts = terms{
	{value: "passed", label: say("Pass", "通过")},
	{value: "returned", label: say("Return", "退回修改")},
	{value: "rejected", label: say("Reject", "不通过")},
}

// stockReasons are added to a comment with the keys 1 to 9.
var stockReasons = []fault.Text{
	say("The transcript is missing, or has no stamp.", "缺少成绩单，或成绩单未盖章。"),
	say("A certificate for something that you list is missing.", "所列奖项或成果缺少证明材料。"),
	say("A file cannot be opened, or is not legible.", "附件无法打开或不清晰。"),
	say("Your grades or ranks differ from the department's record.", "所填成绩或排名与院系记录不符。"),
	say("The statement is incomplete.", "申请陈述不完整。"),
	say("You do not meet this honor's conditions.", "不符合此荣誉的申请条件。"),
}

type screeningDeskView struct {
	Student recordView
	Sheets  []deskSheet
	Form    *form
}

// deskSheet is one set of answers with all the applications that have it, so that it is read once.
type deskSheet struct {
	Applications []deskRow
	Answers      []answerView
	// Printable is set if the reader can open its applications as PDFs.
	Printable bool
}

func screenStudent(c *call) error {
	student, err := c.Accounts.User(c.ctx, c.actor, c.id("id"))
	if err != nil {
		return err
	}
	rows, err := currentApplications(c, student.ID)
	if err != nil {
		return err
	}
	var view screeningDeskView
	if open := slices.DeleteFunc(slices.Clone(rows), func(r deskRow) bool { return !r.MayScreen() }); len(open) > 0 {
		if view.takeVerdict(c, open) {
			notice := c.t("Saved: %s.", "已保存：%s。", student.Name)
			if c.param("apply_id") != "" {
				return c.done(c.here(), notice)
			}
			return goToNextStudent(c, student, notice)
		}
	}
	if view.Student, err = recordOf(c, student); err != nil {
		return err
	}
	mayPrint := c.may(letters.PrintApplication, c.actor.Counselor(student.Class))
	for _, row := range rows {
		if err := view.add(c, row, mayPrint); err != nil {
			return err
		}
	}
	return c.show(page{Title: student.Name, Back: link{Label: c.t("Screening", "初审"), URL: "/screening"}}, "screening-desk", view)
}

// currentApplications returns a student's of their latest year, with any other that
// waits or that the address names.
func currentApplications(c *call, userID int64) ([]deskRow, error) {
	found, err := searchDesk(c, listing.Query{}.Where("user_id", digits(userID)))
	var rows []deskRow
	for _, d := range found.Items {
		if d.Year == found.Items[len(found.Items)-1].Year || d.ToScreen || digits(d.ID) == c.param("apply_id") {
			rows = append(rows, deskRow{d})
		}
	}
	return rows, err
}

func (v *screeningDeskView) add(c *call, row deskRow, mayPrint bool) error {
	for i, sheet := range v.Sheets {
		first := sheet.Applications[0]
		if first.Edition() == row.Edition() && reflect.DeepEqual(first.Answers, row.Answers) && slices.Equal(first.ScreeningChanges, row.ScreeningChanges) {
			v.Sheets[i].Applications = append(v.Sheets[i].Applications, row)
			return nil
		}
	}
	asked, err := c.Forms.Form(c.ctx, c.actor, row.FormID, row.FormVersion)
	if err != nil {
		return err
	}
	sheet := deskSheet{Applications: []deskRow{row}, Printable: mayPrint && asked.TemplateID != 0}
	sheet.Answers, err = layOutAnswers(c, asked.Fields, row.Answers)
	v.Sheets = append(v.Sheets, sheet)
	return err
}

// typedVerdict is what is typed at the desk. A recommendation and a reason have a
// box each, so that the one is never sent to the student as the other.
type typedVerdict struct {
	applyIDs               []int64
	state                  honors.ScreeningState
	recommendation, reason string
	until                  scalar.Time
}

// takeVerdict adds the form for a verdict on some of the applications, and reports whether it was saved.
func (v *screeningDeskView) takeVerdict(c *call, open []deskRow) bool {
	ticked := tickedAtFirst(open, parseID(c.param("apply_id")))
	in := typedVerdict{applyIDs: collect(ticked, func(r deskRow) int64 { return r.ID }), recommendation: sharedRecommendation(ticked)}
	wasRecommended := in.recommendation != ""

	f := c.form("verdict", c.t("Save and open the next", "保存并打开下一位"))
	if c.param("apply_id") != "" {
		f.Submit = c.t("Save", "保存")
	}
	choicesOfIDs(f.fields, "apply_ids", c.t("Applications", "申请"), &in.applyIDs, collect(open, func(r deskRow) option { return option{digits(r.ID), r.Name} }))
	state := choice(f.fields, "state", c.t("Verdict", "初审意见"), &in.state, c.options(screeningVerdicts)).as("radios").wide()
	prose(f.fields, "recommendation", c.t("Recommendation", "推荐意见"), &in.recommendation).when(state, "passed").
		hint(c.t("Optional. The committee reads it.", "可不填。供评审委员会参考。"))
	f.add(&control{Kind: "reasons", Label: c.t("Stock reasons", "常用理由"), Values: collect(stockReasons, c.in), Wide: true}).when(state, "returned", "rejected")
	prose(f.fields, "reason", c.t("What the student is told", "告知学生的理由"), &in.reason).when(state, "returned", "rejected").required()
	deadline(f.fields, "until", c.t("Mend by", "修改期限"), &in.until).when(state, "returned").wide().
		hint(c.t("Three days from now if left empty. It holds after the honor's deadline too.", "留空则为三天后。申请截止后同样有效。"))
	f.restsOn("applications", collect(open, func(r deskRow) string { return fmt.Sprint(r.ID, r.AnswersVersion, r.Screening) }),
		c.t("The student or a colleague has changed these applications. Read them again.", "学生或其他老师修改了这些申请，请重新阅读。"))
	v.Form = f
	return f.updated(func() error {
		verdicts, err := in.verdicts(open, wasRecommended)
		if err != nil {
			return err
		}
		return withControlNames(errorOf(c.Honors.ScreenMany(c.ctx, c.actor, verdicts)), in.state)
	})
}

// tickedAtFirst picks the application that the address names, or else those that wait.
func tickedAtFirst(open []deskRow, named int64) []deskRow {
	for _, wanted := range []func(deskRow) bool{
		func(r deskRow) bool { return r.ID == named },
		func(r deskRow) bool { return r.ToScreen },
		func(r deskRow) bool { return r.ScreeningState == honors.Waiting || len(open) == 1 },
	} {
		if ticked := slices.DeleteFunc(slices.Clone(open), func(r deskRow) bool { return !wanted(r) }); len(ticked) > 0 {
			return ticked
		}
	}
	return nil
}

// sharedRecommendation returns that of the applications' last pass, if they all had the same.
func sharedRecommendation(rows []deskRow) string {
	comments := slices.Compact(collect(rows, func(r deskRow) string {
		if r.LastVerdict == nil || r.LastVerdict.State != honors.Passed {
			return ""
		}
		return r.LastVerdict.Comment
	}))
	if len(comments) != 1 {
		return ""
	}
	return comments[0]
}

func (in typedVerdict) verdicts(open []deskRow, wasRecommended bool) (many honors.NewVerdicts, _ error) {
	var problems fault.Problems
	given := honors.VerdictInput{State: in.state}
	switch {
	case in.state == "":
		problems.Missing("state")
	case in.state != honors.Passed && scalar.Plain(in.reason) == "":
		problems.Missing("reason")
	case in.state != honors.Passed:
		given.Comment = &in.reason
	case in.recommendation != "" || wasRecommended:
		given.Comment = &in.recommendation
	}
	if in.state == honors.Returned {
		given.Until = in.until
	}
	for _, row := range open {
		if given.AnswersVersion = row.AnswersVersion; slices.Contains(in.applyIDs, row.ID) {
			many.Verdicts = append(many.Verdicts, honors.NewVerdict{ApplyID: row.ID, VerdictInput: given})
		}
	}
	if len(many.Verdicts) == 0 {
		problems.Add(fault.MissingAttribute, "apply_ids", "tick at least one", "请至少勾选一项")
	}
	return many, problems.Err()
}

// withControlNames gives the problems of the first of many verdicts the names of the form's controls.
func withControlNames(err error, state honors.ScreeningState) error {
	if !errors.Is(err, fault.ErrInvalid) {
		return err
	}
	controls := map[string]string{"verdicts.0.until": "until", "verdicts.0.state": "state", "verdicts.0.comment": "reason"}
	if state == honors.Passed {
		controls["verdicts.0.comment"] = "recommendation"
	}
	problems := slices.Clone(fault.From(err).Problems)
	for i, problem := range problems {
		problems[i].Attribute = cmp.Or(controls[problem.Attribute], problem.Attribute)
	}
	return cmp.Or(problems.Err(), err)
}

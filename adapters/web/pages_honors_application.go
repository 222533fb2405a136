package web

import (
	"slices"
	"strings"

	"laurel/core/forms"
	"laurel/core/honors"
)

// dossierView is an application as the committee reads it, beside a form.
type dossierView struct {
	honors.Dossier
	Honor   honors.Honor
	Sheet   []answerView
	Opinion []opinion
	// Awaited names the reviewers who have yet to review it, while it is undecided.
	Awaited string
	editView
}

// opinion is a review with its author's name.
type opinion struct {
	honors.Review
	Reviewer string
}

func (c *call) dossierOf(applyID int64) (v dossierView, err error) {
	if v.Dossier, err = c.Honors.Dossier(c.ctx, c.actor, applyID); err != nil {
		return v, err
	}
	if v.Honor, err = c.Honors.Honor(c.ctx, c.actor, v.HonorID); err != nil {
		return v, err
	}
	asked, err := c.Forms.Form(c.ctx, c.actor, v.FormID, v.FormVersion)
	if err != nil {
		return v, err
	}
	if v.UserID == 0 { // withheld, which is not the same as unanswered
		asked.Fields = slices.DeleteFunc(asked.Fields, func(field forms.Field) bool { return field.Identifying })
	}
	v.Sheet, err = c.layOut(asked.Fields, v.Answers)
	return v, err
}

// Rubric is the honor's criteria.
func (v dossierView) Rubric() rubric { return v.Honor.Criteria }

// scoresView is a review's scores with their total, for the template "scores".
type scoresView struct {
	Rubric rubric
	Scores map[string]float64
}

// ScoresOf lays out a review.
func (v dossierView) ScoresOf(scores map[string]float64) scoresView {
	return scoresView{Rubric: v.Rubric(), Scores: scores}
}

func (v dossierView) awaited() []int64 {
	if v.State != honors.Applied {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(v.Honor.ReviewerIDs), func(id int64) bool {
		return id == v.UserID || slices.ContainsFunc(v.Reviews, func(r honors.Review) bool { return r.ReviewerID == id })
	})
}

// guardAnswers makes a form apply only to the answers that were read.
func (v dossierView) guardAnswers(f *form) {
	f.restsOn("answers", v.Answers, f.c.t("The student has changed the answers. Read them again.", "学生修改了申请内容，请重新阅读。"))
}

var decisions = terms{
	{value: "applied", label: say("Undecided", "待定")},
	{value: "success", label: say("Awarded", "获得")},
	{value: "fail", label: say("Not awarded", "未获得")},
}

func showApplication(c *call) error {
	view, err := c.dossierOf(c.id("apply_id"))
	if err != nil {
		return err
	}
	ranking := at("honors", view.HonorID)
	if c.pressed("delete") && c.succeeded(errorOf(c.Honors.DeleteApplication(c.ctx, c.actor, view.UserID, view.HonorID))) {
		return c.done(ranking, c.t("The application is deleted.", "申请已删除。"))
	}
	if c.may(honors.Decide) && view.UserID != c.actor.ID {
		decision := honors.Decision{State: view.State}
		if view.Score != nil && *view.Score != honors.Unscored {
			decision.Score = view.Score
		}
		view.Form = c.form("decision", c.t("Save the decision", "保存结果"))
		choice(view.Form.fields, "state", c.t("Result", "结果"), &decision.State, c.options(decisions)).as("radios").wide()
		optional(view.Form.fields, "score", c.t("Score by hand", "手动评分"), &decision.Score, anyNumber).hint(c.t("It takes the place of the reviewers' score.", "填写后将取代评审得分。"))
		view.guardAnswers(view.Form)
		if view.Form.updated(func() error {
			return errorOf(c.Honors.Decide(c.ctx, c.actor, view.UserID, view.HonorID, func(stored *honors.Decision) { *stored = decision }))
		}) {
			return c.done(ranking, c.t("The decision on %s is saved.", "%s 的结果已保存。", view.StudentName))
		}
	}
	if c.may(honors.DeleteApplications) && view.UserID != c.actor.ID {
		view.Delete = c.t("Delete the application of %s, with its reviews? This cannot be undone.", "确定删除 %s 的申请及其评审意见吗？此操作无法撤销。", view.StudentName)
	}
	people, err := c.Accounts.UsersByID(c.ctx, c.actor, append(collect(view.Reviews, func(r honors.Review) int64 { return r.ReviewerID }), view.Honor.ReviewerIDs...))
	if err != nil {
		return err
	}
	view.Opinion = collect(view.Reviews, func(r honors.Review) opinion { return opinion{Review: r, Reviewer: people[r.ReviewerID].Name} })
	view.Awaited = strings.Join(collect(view.awaited(), func(id int64) string { return people[id].Name }), c.t(", ", "、"))
	p := page{Title: view.StudentName, Back: link{Label: view.Honor.Name, URL: ranking}}
	if err := c.offerPrint(&p, view.Honor, view.UserID); err != nil {
		return err
	}
	return c.show(p, "application", view)
}

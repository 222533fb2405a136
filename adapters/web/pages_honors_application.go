package web

import (
	"slices"

	"laurel/core/forms"
	"laurel/core/honors"
)

// dossierView is an application as the committee reads it, beside a form.
type dossierView struct {
	honors.Dossier
	Honor        honors.Honor
	Sheet        []answerView
	NamedReviews []namedReview
	// Awaited names the reviewers who have yet to review it, while it is undecided.
	Awaited string
	editView
}

// namedReview is a review with its author's name.
type namedReview struct {
	honors.Review
	Reviewer string
}

func dossierOf(c *call, applyID int64) (v dossierView, err error) {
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
	v.Sheet, err = layOutAnswers(c, asked.Fields, v.Answers)
	return v, err
}

// Rubric is that of the round in which the reader reviews it.
func (v dossierView) Rubric() rubric { return v.Honor.Rubric(v.ReviewRound) }

// RoundName is empty for the first round.
func (v dossierView) RoundName(number int) string {
	if number < 2 || number-2 >= len(v.Honor.Rounds) {
		return ""
	}
	return v.Honor.Rounds[number-2].Name
}

// scoresView is a review's scores with their total, for the template "scores".
type scoresView struct {
	Rubric rubric
	Scores map[string]float64
}

// ScoresOf lays out a review.
func (v dossierView) ScoresOf(r honors.Review) scoresView {
	return scoresView{Rubric: v.Honor.Rubric(r.Round), Scores: r.Scores}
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
	view, err := dossierOf(c, c.id("apply_id"))
	if err != nil {
		return err
	}
	ranking := at("honors", view.HonorID)
	if c.pressed("delete") && c.succeeded(errorOf(c.Honors.DeleteApplication(c.ctx, c.actor, view.UserID, view.HonorID))) {
		return c.done(ranking, c.t("The application is deleted.", "申请已删除。"))
	}
	if c.may(honors.Decide) && !view.Recused {
		if view.decide(c) {
			return c.done(ranking, c.t("The decision on %s is saved.", "%s 的结果已保存。", view.StudentName))
		}
	}
	if c.may(honors.DeleteApplications) && !view.Recused {
		view.Delete = c.t("Delete the application of %s, with its reviews? This cannot be undone.", "确定删除 %s 的申请及其评审意见吗？此操作无法撤销。", view.StudentName)
	}
	people, err := c.Accounts.UsersByID(c.ctx, c.actor, append(collect(view.Reviews, func(r honors.Review) int64 { return r.ReviewerID }), view.AwaitedIDs...))
	if err != nil {
		return err
	}
	view.NamedReviews = collect(view.Reviews, func(r honors.Review) namedReview { return namedReview{Review: r, Reviewer: people[r.ReviewerID].Name} })
	view.Awaited = c.join(collect(view.AwaitedIDs, func(id int64) string { return people[id].Name }))
	p := page{Title: view.StudentName, Back: link{Label: view.Honor.Name, URL: ranking}}
	if view.State == honors.Applied && !view.Recused {
		c.offer(&p, honors.ScreenApplications, c.t("Return, pass or reject", "初审或退回"), at("screening", "students", view.UserID)+"?apply_id="+digits(view.ID))
	}
	if err := offerPrint(c, &p, view.Honor, view.UserID); err != nil {
		return err
	}
	return c.show(p, "application", view)
}

// decide adds the form for the result and the score by hand, and reports whether it was saved.
func (v *dossierView) decide(c *call) bool {
	var before *float64
	if v.Score != nil && *v.Score != honors.Unscored {
		before = v.Score
	}
	state, score, renewed := v.State, before, false
	v.Form = c.form("decision", c.t("Save the decision", "保存结果"))
	choice(v.Form.fields, "state", c.t("Result", "结果"), &state, c.options(decisions)).as("radios").wide()
	optional(v.Form.fields, "score", c.t("Score by hand", "手动评分"), &score, anyNumber).hint(v.byHandHint(c.locale))
	if v.Stale {
		checkbox(v.Form.fields, "renewed", c.t("This score still holds", "此评分仍然有效"), &renewed).wide().
			hint(c.t("The answers changed after it was set. It does not count until you tick this or change it.", "申请内容在评分后被修改。勾选此项或修改分数后，手动评分才计入。"))
	}
	v.guardAnswers(v.Form)
	return v.Form.updated(func() error {
		return errorOf(c.Honors.Decide(c.ctx, c.actor, v.UserID, v.HonorID, func(stored *honors.Decision) {
			// Sending a score renews it, so one that was left alone is not sent.
			if stored.State = state; renewed || score == nil || before == nil || *score != *before {
				stored.Score = score
			}
		}))
	})
}

func (v dossierView) byHandHint(l locale) string {
	switch {
	case len(v.Honor.Rounds) > 0:
		return l.t("It takes the place of the first round's score. Further rounds still count.", "填写后将取代第一轮的得分，后续轮次仍按比例计入。")
	case len(v.Honor.ScoreParts) > 0:
		return l.t("It takes the place of the formula's whole score.", "填写后将取代按公式算出的总分。")
	}
	return l.t("It takes the place of the reviewers' score.", "填写后将取代评审得分。")
}

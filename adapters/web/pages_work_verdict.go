package web

import (
	"laurel/core/tasks"
)

func mayJudge(c *call, task tasks.Task, work tasks.Participation) bool {
	return work.UserID != c.actor.ID && c.Tasks.May(c.actor, tasks.JudgeWork, task)
}

// workVerdictForm accepts work by its first button, and sends it back by its second.
func workVerdictForm(c *call, work tasks.Participation, judge func(tasks.Verdict) error) (_ *form, notice string) {
	f := c.form("verdict", c.t("Accept and pay", "通过并付款"))
	f.Question = c.t("Accept the work and pay %s? This cannot be undone.", "确定通过并支付 %s 吗？此操作无法撤销。", money(work.Reward))
	f.Second, notice = c.t("Send it back", "退回"), c.t("The work is sent back.", "已退回。")
	if work.Kind != tasks.Errand {
		f.Second, notice = c.t("Reject the batch", "驳回本批"), c.t("The batch is rejected.", "本批已驳回。")
		f.SecondQuestion = c.t("Reject the batch? It is not paid and cannot be mended: its labels, and any pictures that were gathered for it, are dropped.",
			"确定驳回吗？驳回后不支付报酬，也不能修改重交，本批的标注和采集的图片都将作废。")
	}
	verdict := tasks.Verdict{Accepted: !f.bySecond()}
	var rating int64
	prose(f.fields, "comment", c.t("Comment", "意见"), &verdict.Comment)
	if choiceOfID(f.fields, "rating", c.t("Rating", "评分"), &rating, orNone(c.t("None", "不评分"), stars())); rating != 0 {
		verdict.Rating = &rating
	}
	f.restsOn("work", work.Steps, c.t("The work has changed. Look at it again.", "成果已有改动，请重新查看。"))
	switch {
	case !f.updated(func() error { return judge(verdict) }):
		return f, ""
	case verdict.Accepted:
		return f, c.t("The work is accepted and paid.", "已通过并付款。")
	}
	return f, notice
}

type errandView struct {
	tasks.Participation
	Own     ownWork
	Form    *form
	MayDrop bool
}

func judgeErrand(c *call) error {
	task, _, err := openTask(c)
	if err != nil {
		return err
	}
	work, err := c.Tasks.Participant(c.ctx, c.actor, task.ID, c.id("user_id"))
	if err != nil {
		return err
	}
	if c.pressed("drop") && c.succeeded(c.Tasks.GiveUp(c.ctx, c.actor, task.ID, work.UserID)) {
		return c.done(c.here(), c.t("The place is free again.", "名额已释放。"))
	}
	view := errandView{Participation: work, Own: ownWork{Steps: stepsOf(c, task, &work.Work)}}
	view.MayDrop = c.may(tasks.DropWork) && (work.State == tasks.Working || work.State == tasks.Rejected)
	disputed := work.Rejections > 0 && (work.State == tasks.Rejected || work.State == tasks.Lapsed)
	if (work.State == tasks.Waiting || disputed) && mayJudge(c, task, work) {
		var notice string
		view.Form, notice = workVerdictForm(c, work, func(verdict tasks.Verdict) error {
			return errorOf(c.Tasks.Judge(c.ctx, c.actor, task.ID, work.UserID, verdict))
		})
		if notice != "" {
			return c.done(c.toApprovals().URL, notice)
		}
		if disputed {
			view.Form.Second = ""
		}
	}
	return c.show(page{Title: work.UserName, Back: link{Label: task.Title, URL: at("tasks", task.ID)}}, "errand", view)
}

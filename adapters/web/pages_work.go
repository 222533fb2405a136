package web

import (
	"html/template"

	"laurel/core/addon"
	"laurel/core/listing"
	"laurel/core/tasks"
)

var workStates = terms{
	{"ongoing", say("In progress", "进行中"), waiting},
	{"waiting_examine", say("Awaits approval", "待审核"), plain},
	{"rejected", say("Sent back", "已退回"), bad},
	{"finished", say("Paid", "已结算"), good},
	{"lapsed", say("Lapsed", "已失效"), plain},
}

// homeWork is how many pieces of work the home page lists.
const homeWork = 6

func workPages() module {
	return module{
		name:  "work",
		addon: addon.Tasks,
		routes: []route{
			{path: "/work", serve: listOwnWork},
			{path: "/work/posted", serve: listOwnTasks},
			{path: "/work/approvals", serve: listApprovals},
			{path: "/tasks/{id}/work", serve: listTaskWork},
			{path: "/tasks/{id}/work/{user_id}", serve: judgeErrand},
		},
		menu:  []entry{{group: groupWork, path: "/work", label: say("My work", "我的任务")}},
		terms: map[string]terms{"work_state": workStates},
		home:  workHome,
	}
}

func workPage(c *call) page {
	return page{Title: c.t("My work", "我的任务"), Tabs: []link{
		{Label: c.t("Taken", "我领取的"), URL: "/work"}, {Label: c.t("Posted", "我发布的"), URL: "/work/posted"}, c.toApprovals(),
	}}
}

type workHomeView struct {
	Unfinished []tasks.Participation
	ToApprove  int64
}

func workHome(c *call) (template.HTML, error) {
	mine, err := c.Tasks.WorkOf(c.ctx, c.actor, c.actor.ID, listing.Query{Limit: homeWork}.Where("state", string(tasks.Working), string(tasks.Rejected)))
	if err != nil {
		return "", err
	}
	queue, err := c.Tasks.Approvals(c.ctx, c.actor, listing.Query{Limit: 1})
	if err != nil {
		return "", err
	}
	return c.part("work-home", workHomeView{Unfinished: mine.Items, ToApprove: queue.Total})
}

func listOwnWork(c *call) error {
	me, err := c.me()
	if err != nil {
		return err
	}
	view, err := exported(c, "work", sorted(fetcherOf(c, c.Tasks.WorkOf, me.ID), "-taken_at"), c.stateFilter("state", workStates))
	if err != nil {
		return err
	}
	p := workPage(c)
	if me.Credit > 0 {
		p.Lead = c.t("Level %d · credit %d", "等级 %d · 信用 %d", me.Level, me.Credit)
	}
	if me.AvgComment > 0 {
		p.Lead += " · ★ " + decimal(me.AvgComment)
	}
	return c.show(p, "own-work", view)
}

func showPostedTasks(c *call, p page, fetch fetchFunc[tasks.Task]) error {
	view, err := exported(c, "my_tasks", fetch, c.search(c.t("Title or description", "标题或说明")), c.stateFilter("status", taskStatuses))
	if err != nil {
		return err
	}
	return c.show(p, "posted-tasks", view)
}

func listOwnTasks(c *call) error {
	p := workPage(c)
	p.Actions = []link{{Label: c.t("Post a task", "发布任务"), URL: "/tasks/new"}}
	return showPostedTasks(c, p, fetcherOf(c, c.Tasks.PostedBy, c.actor.ID))
}

func listApprovals(c *call) error {
	view, err := exported(c, "approvals", fetcher(c, c.Tasks.Approvals))
	if err != nil {
		return err
	}
	return c.show(workPage(c), "work-queue", view)
}

func listTaskWork(c *call) error {
	task, p, err := openTask(c)
	if err != nil {
		return err
	}
	view, err := exported(c, "participants", sorted(fetcherOf(c, c.Tasks.Participants, task.ID), "-taken_at"), c.stateFilter("state", workStates))
	if err != nil {
		return err
	}
	if task.Kind != tasks.Errand && c.Tasks.Offers(task.Kind) && view.Total > 0 {
		offerExport(c, "commits", narrowed(fetcher(c, c.Labelling.Commits), "task_id", digits(task.ID))).Label = c.t("Export the batches handed in", "导出已提交的批次")
	}
	return c.show(p, "work-queue", view)
}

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

func (c *call) toApprovals() link {
	return link{Label: c.t("To approve", "待我审核"), URL: "/work/approvals"}
}

func (c *call) workPage() page {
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

func (c *call) workStateFilter() *control {
	return c.filter("state", c.t("State", "状态"), c.options(workStates)...)
}

func listOwnWork(c *call) error {
	me, err := c.me()
	if err != nil {
		return err
	}
	view, err := exported(c, "work", func(q listing.Query) (listing.Page[tasks.Participation], error) {
		q.Sort = []string{"-taken_at"}
		return c.Tasks.WorkOf(c.ctx, c.actor, me.ID, q)
	}, c.workStateFilter())
	if err != nil {
		return err
	}
	p := c.workPage()
	if me.Credit > 0 {
		p.Lead = c.t("Level %d · credit %d", "等级 %d · 信用 %d", me.Level, me.Credit)
	}
	if me.AvgComment > 0 {
		p.Lead += " · ★ " + decimal(me.AvgComment)
	}
	return c.show(p, "own-work", view)
}

func (c *call) showPosted(p page, fetch func(listing.Query) (listing.Page[tasks.Task], error)) error {
	view, err := exported(c, "my_tasks", fetch, c.search(c.t("Title or description", "标题或说明")), c.filter("status", c.t("State", "状态"), c.options(taskStatuses)...))
	if err != nil {
		return err
	}
	return c.show(p, "posted-tasks", view)
}

func listOwnTasks(c *call) error {
	p := c.workPage()
	p.Actions = []link{{Label: c.t("Post a task", "发布任务"), URL: "/tasks/new"}}
	return c.showPosted(p, func(q listing.Query) (listing.Page[tasks.Task], error) {
		return c.Tasks.PostedBy(c.ctx, c.actor, c.actor.ID, q)
	})
}

func listApprovals(c *call) error {
	view, err := exported(c, "approvals", func(q listing.Query) (listing.Page[tasks.Participation], error) {
		return c.Tasks.Approvals(c.ctx, c.actor, q)
	})
	if err != nil {
		return err
	}
	return c.show(c.workPage(), "work-queue", view)
}

func listTaskWork(c *call) error {
	task, p, err := c.task()
	if err != nil {
		return err
	}
	view, err := exported(c, "participants", func(q listing.Query) (listing.Page[tasks.Participation], error) {
		q.Sort = []string{"-taken_at"}
		return c.Tasks.Participants(c.ctx, c.actor, task.ID, q)
	}, c.workStateFilter())
	if err != nil {
		return err
	}
	if task.Kind != tasks.Errand && c.Tasks.Offers(task.Kind) && view.Total > 0 {
		offerExport(c, "commits", narrowed(fetcher(c, c.Labelling.Commits), "task_id", digits(task.ID))).Label = c.t("Export the batches handed in", "导出已提交的批次")
	}
	return c.show(p, "work-queue", view)
}

package web

import (
	"fmt"
	"slices"

	"laurel/core/addon"
	"laurel/core/labelling"
	"laurel/core/listing"
	"laurel/core/scalar"
	"laurel/core/tasks"
)

var taskKinds = terms{
	{value: "errand", label: say("Errand", "普通任务")},
	{value: "collection", label: say("Picture collection", "图片采集")},
	{value: "annotation", label: say("Picture labelling", "图片标注")},
}

var taskStatuses = terms{
	{"pending", say("Not published", "未发布"), waiting},
	{"ongoing", say("Open", "进行中"), good},
	{"finished", say("Finished", "已结束"), plain},
}

func taskPages() module {
	return module{
		name:  "tasks",
		addon: addon.Tasks,
		routes: []route{
			{path: "/tasks", serve: showBoard},
			{path: "/tasks/new", serve: postTask},
			{path: "/tasks/{id}", serve: showTask},
			{path: "/tasks/{id}/settings", serve: editTask},
		},
		menu:  []entry{{group: groupWork, path: "/tasks", label: say("Task board", "任务大厅")}},
		terms: map[string]terms{"task_kind": taskKinds, "task_status": taskStatuses, "gender": genders},
	}
}

func taskKindOptions(c *call) []option {
	return slices.DeleteFunc(c.options(taskKinds), func(o option) bool { return !c.Tasks.Offers(tasks.Kind(o.Value)) })
}

// openTask returns the task that the path names, and the page around it.
func openTask(c *call) (tasks.Task, page, error) {
	task, err := c.Tasks.Task(c.ctx, c.actor, c.id("id"))
	p := page{Title: task.Title, Back: c.toBoard(), Tabs: []link{{Label: c.t("Overview", "概览"), URL: at("tasks", task.ID)}}}
	if c.Tasks.May(c.actor, tasks.Inspect, task) {
		p.Tabs = append(p.Tabs, link{Label: c.t("Work", "参与情况"), URL: at("tasks", task.ID, "work")})
	}
	if task.Kind != tasks.Errand && c.Tasks.Offers(task.Kind) && c.Tasks.May(c.actor, labelling.ReadPictures, task) {
		p.Tabs = append(p.Tabs, link{Label: c.t("Pictures", "图片"), URL: at("tasks", task.ID, "pictures")})
	}
	if c.Tasks.May(c.actor, tasks.Withdraw, task) {
		p.Tabs = append(p.Tabs, link{Label: c.t("Settings", "设置"), URL: at("tasks", task.ID, "settings")})
	}
	return task, p, err
}

func showBoard(c *call) error {
	const leastReward = "reward_for_one_participant_lower"
	view, err := exported(c, "tasks", func(q listing.Query) (listing.Page[tasks.Task], error) {
		if typed := q.Filters[leastReward]; len(typed) > 0 {
			least, ok := parseMoney(typed[0])
			if !ok {
				c.alert = &alert{Title: c.t("The least reward %s.", "最低报酬%s。", cents.complaint)}
			}
			q = q.Where(leastReward, digits(least))
		}
		return c.Tasks.Search(c.ctx, c.actor, q.Where("status", string(tasks.Ongoing)))
	},
		c.search(c.t("Title or description", "标题或说明")), c.filter("kind", c.t("Kind", "类型"), taskKindOptions(c)...),
		c.filter("tags", c.t("Tag", "标签")), c.filter(leastReward, c.t("Least reward", "最低报酬")),
		c.filter("user_limit", c.t("Open to", "参与条件"), option{"any", c.t("Others too", "不限")}).unfiltered(c.t("Me", "我可参与")))
	if err != nil {
		return err
	}
	return c.show(page{
		Title: c.t("Task board", "任务大厅"), Lead: c.t("Small paid jobs on campus. The reward is set aside before a task appears here.", "校园里的有偿小任务。报酬在任务发布时已先行托管。"),
		Actions: []link{{Label: c.t("Post a task", "发布任务"), URL: "/tasks/new"}},
	}, "board", view)
}

type taskView struct {
	tasks.Task
	Work ownWork
	// Takeable is set if the page offers a place; the service has the last word.
	Takeable bool
	Bars     []bar
}

func showTask(c *call) error {
	task, p, err := openTask(c)
	if err != nil {
		return err
	}
	work, answered, err := actOnOwnWork(c, task)
	if answered || err != nil {
		return err
	}
	view := taskView{Task: task, Work: work, Takeable: mayTake(c, task), Bars: []bar{
		{Label: c.t("Places taken", "已领取名额"), Text: fmt.Sprint(task.Participants, " / ", task.Places), Value: task.Participants, Of: task.Places, Tone: waiting},
	}}
	if task.Progress != nil {
		view.Bars = append(view.Bars, bar{Label: c.t("Accepted", "已完成"), Text: digits(*task.Progress) + "%", Value: *task.Progress, Of: 100})
	}
	return c.show(p, "task", view)
}

func mayTake(c *call, task tasks.Task) bool {
	now, mine := scalar.At(c.Now()), task.MyWork
	switch {
	case task.Managed, task.CreatorID == c.actor.ID, task.Status != tasks.Ongoing, !task.Published(now), task.Participants >= task.Places:
		return false
	case !c.Tasks.Offers(task.Kind), task.ClosesAt() != 0 && now > task.ClosesAt():
		return false
	case task.Kind == tasks.Annotation && *task.Size == 0:
		return false
	case mine == nil || mine.State == tasks.Lapsed:
		return true
	}
	return task.Kind != tasks.Errand && mine.State != tasks.Working
}

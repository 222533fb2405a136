package web

import (
	"laurel/core/labels"
	"laurel/core/ledger"
	"laurel/core/listing"
	"laurel/core/organizations"
	"laurel/core/scalar"
	"laurel/core/tasks"
)

var labelShapes = terms{{value: "box", label: say("Box", "矩形框")}, {value: "points", label: say("Points", "关键点")}}

// taskControls are those of every kind of task, each shown for its own. kind is
// the control that holds it.
func taskControls(f *fields, kind *control, in *tasks.TaskInput) {
	c := f.c
	text(f, "title", c.t("Title", "标题"), &in.Title).required().wide()
	prose(f, "description", c.t("Description", "说明"), &in.Description)
	number(f, "participant_number_limit", c.t("Places", "名额"), &in.Places, wholeNumber).required().
		hint(c.t("People, or batches of pictures.", "人数，或图片的批数。"))
	number(f, "reward_for_one_participant", c.t("Reward for each place", "每个名额的报酬"), &in.Reward, cents)
	deadline(f, "receive_end_time", c.t("Can be taken until", "领取截止时间"), &in.ReceiveEndTime)
	deadline(f, "finish_deadline_time", c.t("Work is due", "提交截止时间"), &in.FinishDeadline)
	moment(f, "post_time", c.t("Appears at, if not at once", "定时发布"), &in.PostTime)
	words(f, "tags", c.t("Tags", "标签"), &in.Tags)
	checkbox(f, "hide_contact", c.t("Keep my email and phone off the task", "不在任务中显示我的邮箱和手机号"), &in.HideContact).wide()

	rows(f, "steps", c.t("Steps", "步骤"), c.t("Add a step", "添加步骤"), &in.Steps, func(f *fields, step *tasks.Step) {
		text(f, "title", c.t("Step", "步骤名称"), &step.Title).required()
		text(f, "description", c.t("What to do", "具体要求"), &step.Description).as("cell")
	}).ordered().hint(c.t("They are done in order, and the last hands the work in.", "按顺序完成，最后一步完成即提交。")).when(kind, string(tasks.Errand))
	pictured := []string{string(tasks.Annotation), string(tasks.Gathering)}
	number(f, "batch_size", c.t("Pictures in a batch", "每批图片数"), &in.BatchSize, wholeNumber).hint(c.t("Empty is 10.", "留空则为 10。")).when(kind, pictured...)
	number(f, "assignment_minutes", c.t("Minutes for a batch", "每批限时（分钟）"), &in.AssignmentMinutes, wholeNumber).
		hint(c.t("Empty is 240.", "留空则为 240。")).when(kind, pictured...)
	scheme := rows(f, "formater.tags", c.t("Things to label", "标注对象"), c.t("Add a thing", "添加对象"), &in.Formater.Tags, tagControls)
	scheme.when(kind, pictured...).Alias = "formater"
	if in.Kind == tasks.Errand { // what is hidden is not meant
		in.BatchSize, in.AssignmentMinutes, in.Formater = 0, 0, labels.Scheme{}
	} else {
		in.Steps = nil
	}

	f.heading(c.t("Who may take it", "参与条件")).hint(c.t("What you leave empty is open to all.", "留空表示不限。"))
	number(f, "user_limit.age_lower", c.t("Least age", "最小年龄"), &in.UserLimit.AgeLower, wholeNumber)
	number(f, "user_limit.age_upper", c.t("Greatest age", "最大年龄"), &in.UserLimit.AgeUpper, wholeNumber)
	entryYearChoices(f, "user_limit.grades", c.t("Years of entry", "年级"), &in.UserLimit.Grades)
	words(f, "user_limit.schools", c.t("Schools", "学校"), &in.UserLimit.Schools)
	choices(f, "user_limit.sexes", c.t("Gender", "性别"), &in.UserLimit.Sexes, c.options(genders))
}

func tagControls(f *fields, tag *labels.Tag) {
	c := f.c
	text(f, "name", c.t("Thing", "对象名称"), &tag.Name).required()
	choice(f, "shape", c.t("Shape", "形状"), &tag.Shape, orNone(c.t("Either", "均可"), c.options(labelShapes)))
	text(f, "description", c.t("How to mark it", "标注要求"), &tag.Description).as("cell").required().wide()
	rows(f, "attributes", c.t("Attributes", "属性"), c.t("Add an attribute", "添加属性"), &tag.Attributes, func(f *fields, attribute *labels.Attribute) {
		text(f, "name", c.t("Attribute", "属性名称"), &attribute.Name).required()
		text(f, "description", c.t("What it means", "含义"), &attribute.Description).as("cell").required()
		lines(f, "values", c.t("Values", "可选值"), &attribute.Values).as("cell").hint(c.t("One on each line. Without any, workers type freely.", "每行一个；留空则由标注者自由填写。"))
	})
}

// payerOptions offers the accounts that the actor can pay from, each with its balance.
func payerOptions(c *call) ([]option, error) {
	own, err := c.Ledger.Balance(c.ctx, c.actor, ledger.Account{Holder: ledger.User, ID: c.actor.ID})
	if err != nil {
		return nil, err
	}
	managing := listing.Query{}.Where("status", string(organizations.Admin), string(organizations.Creator))
	managed, err := c.Organizations.Affiliations(c.ctx, c.actor, c.actor.ID, managing)
	if err != nil {
		return nil, err
	}
	options := []option{{Label: c.t("Me (%s)", "本人（%s）", money(own.Balance))}}
	for _, o := range managed.Items {
		shared, err := c.Ledger.Balance(c.ctx, c.actor, ledger.Account{Holder: ledger.Organization, ID: o.ID})
		if err != nil {
			return nil, err
		}
		options = append(options, option{Value: digits(o.ID), Label: c.t("%s (%s)", "%s（%s）", o.OrganizationName, money(shared.Balance))})
	}
	return options, nil
}

// publishingForm sets a task's status by the button that is pressed.
func publishingForm(c *call, in *tasks.TaskInput) *form {
	f := c.form("task", c.t("Publish", "发布"))
	f.Question = c.t("Publish the task? The rewards of all its places are set aside now, and what is not earned comes back.",
		"确定发布吗？全部名额的报酬将立即托管，未支付的部分之后会退回。")
	f.Second, in.Status = c.t("Save without publishing", "保存但不发布"), tasks.Ongoing
	if f.bySecond() {
		in.Status = tasks.Pending
	}
	return f
}

func redirectToSavedTask(c *call, task tasks.Task) error {
	switch {
	case task.Status == tasks.Pending:
		return c.done(at("tasks", task.ID), c.t("The task is saved. Nobody can take it until you publish it.", "任务已保存，发布后才能被领取。"))
	case task.Kind == tasks.Annotation && *task.Size == 0:
		return c.done(at("tasks", task.ID, "pictures"), c.t("The task is published. Now add its pictures.", "任务已发布，请添加图片。"))
	case !task.Published(scalar.At(c.Now())):
		return c.done(at("tasks", task.ID), c.t("The task appears on %s.", "任务将于 %s 开放。", c.when(task.PostTime)))
	}
	return c.done(at("tasks", task.ID), c.t("The task is published.", "任务已发布。"))
}

func postTask(c *call) error {
	payers, err := payerOptions(c)
	if err != nil {
		return err
	}
	in := tasks.TaskInput{Kind: tasks.Errand, Places: 1, OrganizationID: parseID(c.param("organization"))}
	f := publishingForm(c, &in)
	kind := choice(f.fields, "kind", c.t("Kind", "类型"), &in.Kind, taskKindOptions(c))
	choiceOfID(f.fields, "creator_organization_id", c.t("Posted and paid by", "发布和付款方"), &in.OrganizationID, payers)
	taskControls(f.fields, kind, &in)
	var posted tasks.Task
	if f.accepted(func() (err error) { posted, err = c.Tasks.Post(c.once(), c.actor, in); return err }) {
		return redirectToSavedTask(c, posted)
	}
	return c.show(page{Title: c.t("Post a task", "发布任务"), Back: c.toBoard()}, "form", f)
}

type taskSettingsView struct {
	tasks.Task
	Form      *form
	MayFinish bool
	// Own is true for whoever posted it.
	Own bool
}

func editTask(c *call) error {
	task, p, err := openTask(c)
	if err != nil {
		return err
	}
	if !c.Tasks.May(c.actor, tasks.Withdraw, task) {
		return c.Guard.Require(c.actor, tasks.Withdraw)
	}
	become := func(status tasks.Status) bool {
		return c.succeeded(errorOf(c.Tasks.Update(c.ctx, c.actor, task.ID, func(in *tasks.TaskInput) { in.Status = status })))
	}
	hide := func(in *tasks.TaskInput) { in.HideContact = c.pressed("hide-contact") }
	switch {
	case (c.pressed("hide-contact") || c.pressed("show-contact")) && c.succeeded(errorOf(c.Tasks.Update(c.ctx, c.actor, task.ID, hide))):
		return c.saved(c.here())
	case c.pressed("withdraw") && become(tasks.Pending):
		return c.done(c.here(), c.t("The task is withdrawn, and the rewards of its free places are returned.", "任务已撤回，空余名额的报酬已退回。"))
	case c.pressed("finish") && become(tasks.Finished):
		return c.done(at("tasks", task.ID), c.t("The task is finished.", "任务已结束。"))
	case c.pressed("delete") && c.succeeded(c.Tasks.Delete(c.ctx, c.actor, task.ID)):
		return c.done("/tasks", c.t("The task is deleted.", "任务已删除。"))
	}
	edits := c.Tasks.May(c.actor, tasks.Edit, task)
	view := taskSettingsView{Task: task, MayFinish: edits && task.Status != tasks.Finished, Own: edits && task.CreatorID == c.actor.ID}
	if edits && task.Status == tasks.Pending {
		in := task.TaskInput
		view.Form = publishingForm(c, &in)
		taskControls(view.Form.fields, view.Form.add(hidden("kind", string(in.Kind))), &in)
		var edited tasks.Task
		if view.Form.updated(func() (err error) {
			edited, err = c.Tasks.Update(c.ctx, c.actor, task.ID, func(stored *tasks.TaskInput) { *stored = in })
			return err
		}) {
			return redirectToSavedTask(c, edited)
		}
	}
	return c.show(p, "task-settings", view)
}

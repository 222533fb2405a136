package web

import (
	"strings"

	"laurel/core/tasks"
)

// ownWork is what a task's page lets a worker do.
type ownWork struct {
	// Steps are those of an errand, with what the worker has shown for each.
	Steps []stepRow
	// Form takes the next step or, once the work is paid, a rating.
	Form *form
	// MayChange is set while steps can be done, and done again.
	MayChange bool
}

type stepRow struct {
	tasks.Step
	Number int
	// Done is nil for a step that is still to do.
	Done *tasks.Progress
}

// stepsOf pairs an errand's steps with a worker's progress.
func stepsOf(c *call, task tasks.Task, work *tasks.Work) []stepRow {
	steps := task.Steps
	if len(steps) == 0 && task.Kind == tasks.Errand && work != nil {
		steps = []tasks.Step{{Title: c.t("Hand the work in", "提交成果")}}
	}
	rows := make([]stepRow, len(steps))
	for i, step := range steps {
		if rows[i] = (stepRow{Step: step, Number: i + 1}); work != nil && i < len(work.Steps) {
			rows[i].Done = &work.Steps[i]
		}
	}
	return rows
}

// actOnOwnWork acts on a worker's buttons and forms. If it reports true, the request is answered.
func actOnOwnWork(c *call, task tasks.Task) (view ownWork, answered bool, err error) {
	here, mine := at("tasks", task.ID), task.MyWork
	switch {
	case c.pressed("take") && task.Kind != tasks.Errand && c.Tasks.Offers(task.Kind):
		if batch, err := c.Labelling.Assign(c.ctx, c.actor, task.ID); c.succeeded(err) {
			return view, true, c.redirect(at("work", "batches", batch.ID))
		}
	case c.pressed("take") && c.succeeded(errorOf(c.Tasks.Accept(c.once(), c.actor, task.ID))):
		return view, true, c.done(here, c.t("The place is yours.", "您已领取任务。"))
	case c.pressed("give-up") && c.succeeded(c.Tasks.GiveUp(c.ctx, c.actor, task.ID, c.actor.ID)):
		return view, true, c.done("/work", c.t("You have given the place back.", "您已放弃该名额。"))
	}
	view.Steps = stepsOf(c, task, mine)
	var notice string
	switch {
	case mine == nil:
	case mine.State == tasks.Accepted && mine.TaskRating == 0:
		view.Form, notice = feedbackForm(c, task)
	case task.Kind == tasks.Errand && (mine.State == tasks.Working || mine.State == tasks.Rejected):
		view.MayChange = true
		view.Form, notice = stepForm(c, task, view.Steps)
	}
	if notice != "" {
		return view, true, c.done(here, notice)
	}
	return view, false, nil
}

// stepForm takes the first step that is not done, or the earlier one that the address names.
func stepForm(c *call, task tasks.Task, steps []stepRow) (_ *form, notice string) {
	number := min(len(task.MyWork.Steps)+1, len(steps))
	for _, asked := range []string{c.param("step"), c.posted.Get("step")} {
		if n := int(parseID(asked)); n >= 1 && n < number {
			number = n
		}
	}
	step := steps[number-1]
	f, notice := c.form("step", c.t("This step is done", "完成此步")), c.t("The step is recorded.", "此步已记录。")
	if number == len(steps) {
		f.Submit, notice = c.t("Hand the work in", "提交成果"), c.t("Your work is handed in. You are paid once it is accepted.", "成果已提交，审核通过后即可获得报酬。")
	}
	var proof tasks.Proof
	if step.Done != nil {
		proof = step.Done.Proof
	}
	f.heading(c.t("Step %d: %s", "第 %d 步：%s", number, step.Title))
	f.add(hidden("step", digits(int64(number))))
	prose(f.fields, "proof", c.t("What you did", "完成情况"), &proof.Text).completes("off") // or going back would fill in the last step's
	upload(f.fields, "file_id", c.t("A photo or file as proof", "证明材料"), &proof.FileID)
	f.restsOn("steps", task.MyWork.Steps, c.t("You have recorded a step in another window.", "您已在其他窗口中记录了步骤。"))
	if !f.updated(func() error { return errorOf(c.Tasks.FinishStep(c.ctx, c.actor, task.ID, number, proof)) }) {
		notice = ""
	}
	return f, notice
}

// stars offers the ratings, the best first.
func stars() (options []option) {
	const most = 5
	for n := most; n > 0; n-- {
		options = append(options, option{Value: digits(int64(n)), Label: strings.Repeat("★", n) + strings.Repeat("☆", most-n)})
	}
	return options
}

func feedbackForm(c *call, task tasks.Task) (_ *form, notice string) {
	var feedback tasks.Feedback
	f := c.form("feedback", c.t("Rate", "提交评价"))
	choiceOfID(f.fields, "rating", c.t("How was it to work for them?", "您对发布方的评价"), &feedback.Rating, stars())
	if f.accepted(func() error { return errorOf(c.Tasks.Rate(c.ctx, c.actor, task.ID, c.actor.ID, feedback)) }) {
		notice = c.t("Thank you for your rating.", "感谢您的评价。")
	}
	return f, notice
}

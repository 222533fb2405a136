package web

import (
	"encoding/json"

	"laurel/core/fault"
	"laurel/core/labelling"
	"laurel/core/labels"
	"laurel/core/tasks"
)

// hues is how many colours the style sheet has for tags.
const hues = 8

var errUnreadableLabels = fault.Define(1904, fault.Invalid, "The labels could not be read", "无法读取标注数据")

// showBatch is the labelling view for the worker who holds a batch, and the
// review view for everyone else and afterwards.
func showBatch(c *call) error {
	batch, err := c.Labelling.Assignment(c.ctx, c.actor, c.id("id"))
	if err != nil {
		return err
	}
	task, err := c.Tasks.Task(c.ctx, c.actor, batch.TaskID)
	if err != nil {
		return err
	}
	if batch.UserID == c.actor.ID && batch.State == tasks.Working {
		return showLabeller(c, task, batch)
	}
	return showBatchReview(c, task, batch)
}

type labellerView struct {
	labelling.Assignment
	Tags []tagView
	// Setup is the JSON that the script starts from.
	Setup  string
	Intake intakeView
	Form   *form
	// SecondsLeft lets the script warn in time, whatever the device's clock says.
	SecondsLeft int64
	Gathering   bool
}

type tagView struct {
	labels.Tag
	Hue int
	// Key is the digit that chooses the tag, or 0.
	Key int
}

// labelSheet is what the script keeps in the form: the labels so far, by picture id.
type labelSheet struct {
	Labels map[int64][]labels.Label `json:"labels"`
}

func showLabeller(c *call, task tasks.Task, batch labelling.Assignment) error {
	view := labellerView{Assignment: batch, Form: c.form("labels", c.t("Hand the batch in", "提交本批"))}
	view.Form.Question = c.t("Hand the batch in? It cannot be changed afterwards.", "确定提交本批吗？提交后不能再修改。")
	if len(task.Formater.Tags) > 0 {
		if answered, err := view.Form.autosave(); answered {
			return err
		}
	}
	var typed string
	text(view.Form.fields, "sheet", "", &typed).as("hidden")
	if view.Form.accepted(func() error { return handInLabels(c, batch, typed) }) {
		return c.done(at("tasks", task.ID), c.t("Your work is handed in. You are paid once it is accepted.", "成果已提交，审核通过后即可获得报酬。"))
	}
	if c.pressed("delete") && c.succeeded(c.Labelling.Delete(c.ctx, c.actor, parseID(c.posted.Get("id")))) {
		return c.done(c.here(), c.t("The picture is deleted.", "图片已删除。"))
	}
	view.SecondsLeft, view.Gathering = int64(batch.ExpiresAt)-c.Now().Unix(), task.Kind == tasks.Gathering
	if view.Gathering && int64(len(batch.Pictures)) < task.BatchSize {
		intake, answered, err := intakeForm(c, task.ID)
		if answered {
			return err
		}
		if view.Intake = intake; intake.Form.sent { // some of the upload may have been added
			if view.Assignment, err = c.Labelling.Assignment(c.ctx, c.actor, batch.ID); err != nil {
				return err
			}
		}
	}
	for i, tag := range task.Formater.Tags {
		if view.Tags = append(view.Tags, tagView{Tag: tag, Hue: i % hues}); i < 9 {
			view.Tags[i].Key = i + 1
		}
	}
	setup, err := json.Marshal(struct {
		Pictures []labelling.Picture `json:"pictures"`
		Tags     []labels.Tag        `json:"tags"`
	}{view.Pictures, task.Formater.Tags})
	if err != nil {
		return err
	}
	view.Setup = string(setup)
	lead := c.t("%d of at most %d pictures · due %s", "%d 张图片（每批最多 %d 张）· %s 截止", len(view.Pictures), task.BatchSize, c.when(batch.ExpiresAt))
	return c.show(page{Title: task.Title, Lead: lead, Back: link{Label: c.t("The task", "任务详情"), URL: at("tasks", task.ID)}}, "labeller", view)
}

func handInLabels(c *call, batch labelling.Assignment, typed string) error {
	var drawn labelSheet
	if typed != "" && json.Unmarshal([]byte(typed), &drawn) != nil {
		return errUnreadableLabels.Because("Discard the draft and draw them again.", "请丢弃草稿后重新标注。")
	}
	return errorOf(c.Labelling.HandIn(c.once(), c.actor, labelling.NewCommit{
		AssignmentID: batch.ID,
		Result: collect(batch.PictureIDs, func(id int64) labelling.Marked {
			return labelling.Marked{PictureID: id, Tags: drawn.Labels[id]}
		}),
	}))
}

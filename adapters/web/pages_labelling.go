package web

import (
	"strings"

	"laurel/core/addon"
	"laurel/core/content"
	"laurel/core/files"
	"laurel/core/labelling"
	"laurel/core/listing"
	"laurel/core/tasks"
)

var pictureStates = terms{
	{"free", say("In the pool", "待领取"), plain},
	{"assigned", say("With a worker", "已领取"), waiting},
	{"done", say("Accepted", "已完成"), good},
}

func labellingPages() module {
	return module{
		name:  "labelling",
		addon: addon.Labelling,
		routes: []route{
			{path: "/tasks/{id}/pictures", serve: showPictures},
			{path: "/work/batches/{id}", serve: showBatch},
			{path: "/pictures/{id}", data: true, serve: func(c *call) error {
				return c.send(c.Labelling.Open(c.ctx, c.actor, c.id("id"), labelling.Size(c.param("size"))))
			}},
			{path: "/tasks/{id}/pictures.zip", data: true, serve: func(c *call) error {
				packed, err := c.Labelling.Archive(c.ctx, c.actor, c.id("id"), nil)
				return c.streamAs(c.t("Pictures of task %d", "任务 %d 的图片", c.id("id")), packed, err)
			}},
			{path: "/tasks/{id}/dataset", data: true, serve: func(c *call) error {
				packed, err := c.Labelling.Dataset(c.ctx, c.actor, c.id("id"), labelling.Format(c.param("format")))
				return c.streamAs(c.t("Data set of task %d (%s)", "任务 %d 的数据集（%s）", c.id("id"), strings.ToUpper(c.param("format"))), packed, err)
			}},
		},
		terms: map[string]terms{"picture_state": pictureStates, "shape": labelShapes},
	}
}

// intakeView is the form that adds pictures, with what its last upload passed over.
type intakeView struct {
	Form    *form
	Summary string
	Refused []labelling.Refusal
}

// intakeForm adds pictures to a task. If it reports true, the request is answered.
func intakeForm(c *call, taskID int64) (view intakeView, answered bool, err error) {
	var fileID int64
	view.Form = c.form("pictures", c.t("Add the pictures", "添加图片"))
	file := upload(view.Form.fields, "file", c.t("A picture, or a ZIP of many", "单张图片或图片的 ZIP 压缩包"), &fileID).required()
	file.hint(c.t("JPEG, PNG, WebP or HEIC.", "JPEG、PNG、WebP 或 HEIC 格式。")).Accept = pictureTypes + ",.zip"
	var taken labelling.Intake
	if !view.Form.accepted(func() error {
		return c.consumeUpload(fileID, func(file content.Download) (err error) {
			taken, err = c.Labelling.Add(c.ctx, c.actor, taskID, file.Name, file.Body)
			return err
		})
	}) {
		return view, false, nil
	}
	view.Summary = c.t("Added: %d. There already: %d.", "新增 %d 张，已有 %d 张。", len(taken.Added), len(taken.Duplicates))
	if view.Refused = taken.Refused; len(view.Refused) == 0 {
		return view, true, c.done(c.here(), view.Summary)
	}
	file.Value, file.File = "", files.File{} // it is deleted
	return view, false, nil
}

type galleryView struct {
	list[labelling.Picture]
	Intake    intakeView
	TaskID    int64
	HasData   bool
	MayDelete bool
}

func showPictures(c *call) error {
	task, p, err := openTask(c)
	if err != nil {
		return err
	}
	if c.pressed("delete") && c.succeeded(c.Labelling.Delete(c.ctx, c.actor, parseID(c.posted.Get("id")))) {
		return c.done(c.here(), c.t("The picture is deleted.", "图片已删除。"))
	}
	view := galleryView{TaskID: task.ID, MayDelete: c.Tasks.May(c.actor, labelling.DeletePictures, task)}
	if task.Kind == tasks.Annotation && task.Status != tasks.Finished && c.Tasks.May(c.actor, labelling.AddPictures, task) {
		var answered bool
		if view.Intake, answered, err = intakeForm(c, task.ID); answered {
			return err
		}
	}
	view.list, err = exported(c, "pictures", fetcherOf(c, c.Labelling.Pictures, task.ID), c.search(c.t("File name", "文件名")), c.stateFilter("state", pictureStates))
	if err != nil {
		return err
	}
	done, err := c.Labelling.Pictures(c.ctx, c.actor, task.ID, listing.Query{Limit: 1}.Where("state", string(labelling.Done)))
	if err != nil {
		return err
	}
	view.HasData = done.Total > 0 && c.Tasks.May(c.actor, labelling.Export, task)
	return c.show(p, "gallery", view)
}

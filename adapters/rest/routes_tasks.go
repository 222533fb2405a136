package rest

import (
	"fmt"

	"laurel/core"
	"laurel/core/addon"
	"laurel/core/listing"
	"laurel/core/tasks"
)

const taskPath = "/v1/tasks/{task_id}"

// task adds the addresses of a task's previews, which the core does not know.
type task struct {
	tasks.Task
	Pictures []string `json:"pictures,omitempty" example:"-" doc:"The thumbnails of preview_ids."`
}

func withPreviews(t tasks.Task) task {
	shown := task{Task: t}
	for _, id := range t.PreviewIDs {
		shown.Pictures = append(shown.Pictures, picturePath(id)+"?size=thumbnail")
	}
	return shown
}

func oneTask(t tasks.Task, err error) (task, error) { return withPreviews(t), err }

func taskPage(page listing.Page[tasks.Task], err error) (listing.Page[task], error) {
	return listing.Map(page, withPreviews), err
}

func taskModule(s *core.Services) module {
	id := func(c *call) int64 { return c.id("task_id") }
	return module{name: "Tasks", addon: addon.Tasks, routes: []*route{
		list("/v1/tasks", tasks.Search, "Search tasks: those whose user_limit you meet, unless you give another", tasks.SearchList,
			func(c *call, q listing.Query) (listing.Page[task], error) {
				if size := c.integerParameter("size"); size > 0 && c.sheet == "" {
					c.paging = c.paging.resized(int(min(size, maxPageSize)))
					q.Offset, q.Limit = c.paging.offset, c.paging.limit
				}
				return taskPage(s.Tasks.Search(c.ctx, c.actor, q))
			},
		).taking("size", listing.Integer, "Instead of per_page."),
		create("/v1/tasks", tasks.Post, "Post a task, for yourself or an organization",
			func(t task) string { return fmt.Sprintf("/v1/tasks/%d", t.ID) },
			func(c *call, in tasks.TaskInput) (task, error) { return oneTask(s.Tasks.Post(c.ctx, c.actor, in)) }),
		get(taskPath, tasks.Search, "Get a task",
			func(c *call) (task, error) { return oneTask(s.Tasks.Task(c.ctx, c.actor, id(c))) }),
		update(taskPath, tasks.Withdraw, "Withdraw a task; or, as its manager, edit a pending one and publish it",
			func(c *call, edit func(*tasks.TaskInput)) (task, error) {
				return oneTask(s.Tasks.Update(c.ctx, c.actor, id(c), edit))
			}).checkingID("task_id"),
		remove(taskPath, tasks.Delete, "Delete a task that has no live work",
			func(c *call) error { return s.Tasks.Delete(c.ctx, c.actor, id(c)) }),
		list("/v1/users/{user_id}/my_tasks", tasks.ListOwn, "List the tasks that a user has posted", tasks.TaskList,
			func(c *call, q listing.Query) (listing.Page[task], error) {
				return taskPage(s.Tasks.PostedBy(c.ctx, c.actor, c.user(), q))
			}),
		list(organizationPath+"/my_tasks", tasks.ListOwn, "List an organization's tasks", tasks.TaskList,
			func(c *call, q listing.Query) (listing.Page[task], error) {
				return taskPage(s.Tasks.PostedFor(c.ctx, c.actor, c.id("organization_id"), q))
			}),
	}}
}

package rest

import (
	"fmt"
	"net/http"
	"strconv"

	"laurel/core"
	"laurel/core/addon"
	"laurel/core/listing"
	"laurel/core/tasks"
)

func workModule(s *core.Services) module {
	const participant = taskPath + "/participants/{user_id}"
	id := func(c *call) int64 { return c.id("task_id") }
	return module{name: "Work on tasks", addon: addon.Tasks, routes: []*route{
		list(taskPath+"/participants", tasks.Inspect, "List the work on a task", tasks.WorkList,
			func(c *call, q listing.Query) (listing.Page[tasks.Participation], error) {
				return s.Tasks.Participants(c.ctx, c.actor, id(c), q)
			}),
		locating(act(http.MethodPost, taskPath+"/participants", tasks.TakeWork, "Accept an errand",
			func(c *call) (task, error) { return oneTask(s.Tasks.Accept(c.ctx, c.actor, id(c))) }),
			func(t task) string { return fmt.Sprintf("/v1/tasks/%d/participants/%d", t.ID, t.MyWork.UserID) },
		).answering(http.StatusCreated),
		get(participant, tasks.ReadWork, "Get a user's latest work on a task",
			func(c *call) (tasks.Participation, error) {
				return s.Tasks.Participant(c.ctx, c.actor, id(c), c.user())
			}),
		remove(participant, tasks.DropWork, "Give up work, or a batch of pictures, that is not handed in",
			func(c *call) error { return s.Tasks.GiveUp(c.ctx, c.actor, id(c), c.user()) }),
		send(http.MethodPut, taskPath+"/steps/{step}", tasks.DoWork, "Finish a step, counted from 1; the last hands the work in",
			func(c *call, in tasks.Proof) (task, error) {
				step, _ := strconv.Atoi(c.word("step")) // what is no number is no step either
				return oneTask(s.Tasks.FinishStep(c.ctx, c.actor, id(c), step, in))
			}),
		send(http.MethodPut, taskPath+"/finishers/{user_id}", tasks.JudgeWork, "Accept work and pay for it, or reject it",
			func(c *call, in tasks.Verdict) (task, error) {
				return oneTask(s.Tasks.Judge(c.ctx, c.actor, id(c), c.user(), in))
			}),
		send(http.MethodPut, participant+"/rating", tasks.DoWork, "Rate whoever posted a task that paid you",
			func(c *call, in tasks.Feedback) (task, error) {
				return oneTask(s.Tasks.Rate(c.ctx, c.actor, id(c), c.user(), in))
			}),
		list("/v1/users/{user_id}/work", tasks.ReadWork, "List a user's work", tasks.WorkList,
			func(c *call, q listing.Query) (listing.Page[tasks.Participation], error) {
				return s.Tasks.WorkOf(c.ctx, c.actor, c.user(), q)
			}),
		list("/v1/approvals", tasks.JudgeWork, "List the work that waits for your verdict", tasks.WorkList,
			func(c *call, q listing.Query) (listing.Page[tasks.Participation], error) {
				return s.Tasks.Approvals(c.ctx, c.actor, q)
			}),
	}}
}

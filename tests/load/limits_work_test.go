package load

import (
	"fmt"
	"time"
)

const largestPosting = 10_000_000_000_000

func tryProjects(t *trials) {
	t.enrol(t.server, 501, "")
	project := t.create("/v1/projects", `{"topic":"p","leader":%s}`, t.users[0])
	income := func(amount int, date string) request {
		return post("/v1/projects/"+project+"/funding", t.admin, `{"amount":%d,"purpose":"p","date":%q}`, amount, date)
	}
	t.bound("cents in a posting", largestPosting, func(n int) request { return income(n, "1970-01-01") })
	t.try("a date before 1970", 4, income(1, "1969-12-31").expecting(400, "1970"))
	t.try("a date more than a year ahead", 4, income(1, time.Now().AddDate(1, 0, 2).Format(time.DateOnly)).expecting(400, "1970"))
	t.fill("of the largest postings to one account", (1<<53-1)/largestPosting, func(int) request {
		return post("/v1/deposits", t.admin, `{"user_id":%s,"amount":%d}`, t.users[0], largestPosting)
	})

	teams := make([]string, 101)
	for n := range teams {
		teams[n] = "/v1/teams/" + t.create("/v1/teams", `{"title":"t","leader":%s}`, t.users[500])
	}
	t.fill("members of a team besides its leader, with the longest jobs", 499, func(n int) request {
		return post(teams[0]+"/members", t.admin, `{"person_id":%s,"jobs":%q}`, t.users[n], han(1000))
	})
	t.fill("teams on a project", 100, func(n int) request { return post(teams[n]+"/projects", t.admin, `{"project_id":%s}`, project) })
}

func tryTasks(t *trials) {
	task := func(format string, args ...any) request {
		return post("/v1/tasks", t.admin, `{"title":"t","status":"pending","participant_number_limit":1,%s}`, fmt.Sprintf(format, args...))
	}
	t.bound("places", 10_000, func(n int) request { return task(`"participant_number_limit":%d`, n) })
	t.bound("steps", 50, func(n int) request { return task(`"steps":[%s]`, series(n, `{"title":"#"}`)) })
	t.bound("tags of a task", 20, func(n int) request { return task(`"tags":[%s]`, series(n, `"#"`)) })
	t.bound("schools in a user_limit", 100, func(n int) request { return task(`"user_limit":{"schools":[%s]}`, series(n, `"#"`)) })
	t.bound("minutes for a batch", 30*24*60, func(n int) request { return task(`"kind":"collection","assignment_minutes":%d`, n) })
	t.bound("pictures in a batch", 200, func(n int) request { return task(`"kind":"collection","batch_size":%d`, n) })
	rewards := func(cents int) request {
		return task(`"participant_number_limit":10000,"reward_for_one_participant":%d`, cents)
	}
	t.try("rewards of 10^13 cents", 4, rewards(largestPosting/10_000))
	t.try("rewards over 10^13 cents", 4, rewards(largestPosting/10_000+1).expecting(400, "all places"))

	largest := task(`"status":"ongoing","steps":[%s]`, series(50, `{"title":"#","description":"`+letters(10_000)+`"}`))
	t.many("50 tasks of 500 kB", 4, 50, func(int) request { return largest })
	t.try("the board with those tasks", 4, page("/tasks", t.admin))

	t.enrol(t.server, 2000, "")
	club := "/v1/organizations/" + t.create("/v1/organizations", `{"name":"club"}`)
	t.fill("members of an organization besides its creator", 1999, func(n int) request {
		return post(club+"/members", t.admin, `{"email":"s%d@example.edu"}`, n)
	})
	t.fill("further organizations of one user", 49, func(n int) request { return post("/v1/organizations", t.admin, `{"name":"%d"}`, n) })
}

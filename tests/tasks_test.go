package tests

import (
	"maps"
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/tests/internal/rig"
)

func taskWith(changes ...J) J {
	task := J{"title": "开放日引导", "participant_number_limit": 3}
	for _, change := range changes {
		maps.Copy(task, change)
	}
	return task
}

func newTask(poster *rig.Client, changes ...J) int64 {
	return poster.Post("/tasks", taskWith(changes...)).ID()
}

func funded(s *rig.Server, cents int64) *rig.Client {
	poster := s.Student()
	s.Admin.Post("/deposits", J{"user_id": poster.ID, "amount": cents}).Is(201)
	return poster
}

func balanceOf(c *rig.Client) int64 { return c.Get("/users/me/balance").Is(200).Int("balance") }

var (
	pays100  = J{"reward_for_one_participant": 100}
	accepted = J{"accepted": true}
)

func TestTheRoutesOfAnErrand(t *testing.T) {
	s := start(t)
	poster, worker, idler := funded(s, 300), s.Student(), s.Student()
	id := newTask(poster, pays100, J{"steps": []J{{"title": "签到"}}})
	task := path("tasks", id)
	require.Equal(t, []int64{id}, poster.Get("/users/me/my_tasks").Ints("", "id"))
	poster.Put(task, poster.Get(task).Object("")).Is(200)
	poster.Put(task, J{"id": id + 1, "task_id": "x", "status": "pending"}).Is(400).Blames("id", "task_id")
	worker.Put(task, J{"id": id + 1}).Is(403)

	idler.Post(task+"/participants", nil).Is(201)
	require.EqualValues(t, 2, worker.Post(task+"/participants", nil).Is(201).Int("current_participant_number"))
	require.Nil(t, worker.Put(task+"/steps/1", J{"proof": "到了"}).Is(200).Get("participant_ids"))
	require.Subset(t, poster.Get(task).Object(""), J{
		"participant_ids": []any{float64(idler.ID), float64(worker.ID)}, "ongoing_participant_ids": []any{float64(idler.ID)},
		"waiting_examine_participant_ids": []any{float64(worker.ID)}, "escrow": 300.0,
	})
	require.Equal(t, "到了", poster.Get("/approvals").String("0.steps.0.proof"))
	verdict := task + path("finishers", worker.ID)
	poster.Put(verdict, J{"comment": "?", "rating": 6}).Is(400).Blames("accepted", "rating")
	require.Equal(t, []int64{worker.ID}, poster.Put(verdict, J{"accepted": true, "rating": 4}).Is(200).Ints("finished_participant_ids", ""))
	require.Subset(t, poster.Get(task+path("participants", worker.ID)).Object(""), J{"avg_comment": 4.0, "credit": 1.0, "level": 1.0})
	idler.Delete(task + "/participants/me").Is(204)

	later := []int64{newTask(poster), newTask(poster)}
	require.Equal(t, later[1:], worker.Get("/tasks?sort=id&size=2&page=2").Ints("", "id"))
	worker.Get("/tasks?sexes=robot").Is(400)
	poster.Delete(task).Is(204)
}

// The races stay here, where they also run on MongoDB.
func TestFiftyPeopleRaceForThreePlaces(t *testing.T) {
	s := start(t)
	poster := funded(s, 300)
	task := path("tasks", newTask(poster, pays100))
	crowd := make([]*rig.Client, 50)
	for i := range crowd {
		crowd[i] = s.Student()
	}
	require.Equal(t, map[int]int{201: 3, 409: 47}, rig.Together(50, func(i int) *rig.Response { return crowd[i].Post(task+"/participants", nil) }))
	require.Equal(t, 3, poster.Get(task+"/participants").Len())
}

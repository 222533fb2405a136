package pages

import "testing"

func TestAPosterHidesTheirContactAndSeesAWorkersRating(t *testing.T) {
	s := start(t)
	poster, worker := s.Student(J{"email": "poster@example.edu"}), s.Student()
	task := path("tasks", poster.Post("/tasks", J{"title": "引导", "participant_number_limit": 2}).ID())
	s.Visit(worker).Open(task).Sees("poster@example.edu")
	s.Visit(poster).Open(task + "/settings").Form("hide-contact").Send().Sees("Show my email and phone")
	s.Visit(worker).Open(task).Lacks("poster@example.edu")

	worker.Post(task+"/participants", nil).Is(201)
	worker.Put(task+"/steps/1", nil).Is(200)
	poster.Put(task+path("finishers", worker.ID), J{"accepted": true, "rating": 4}).Is(200)
	s.Visit(poster).Open(task+path("work", worker.ID)).Sees("1 piece of work accepted so far", "rated 4 of 5")
}

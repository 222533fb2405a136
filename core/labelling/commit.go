package labelling

import (
	"context"
	"fmt"
	"slices"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/internal/records"
	"laurel/core/labels"
	"laurel/core/scalar"
	"laurel/core/tasks"
	"laurel/ports"
)

// CommitState is how a commit stands.
type CommitState string

// The commit states.
const (
	Waiting  CommitState = "waiting"
	Accepted CommitState = "accepted"
	Rejected CommitState = "rejected"
)

// Values lists the valid values.
func (CommitState) Values() []CommitState { return []CommitState{Waiting, Accepted, Rejected} }

// Commit is a batch as it was handed in.
type Commit struct {
	ID       int64 `json:"id"`
	TaskID   int64 `json:"task_id"`
	UserID   int64 `json:"user_id"`
	AuthorID int64 `json:"author_id" doc:"The same as user_id."`
	NewCommit
	State     CommitState `json:"state"`
	Accepted  *bool       `json:"accepted,omitempty" doc:"Left out until there is a verdict."`
	Comment   string      `json:"comment,omitempty" example:"-"`
	CreatedAt scalar.Time `json:"created_at"`
}

// NewCommit hands a batch in.
type NewCommit struct {
	AssignmentID int64    `json:"assignment_id"`
	Result       []Marked `json:"result" doc:"Each picture of the assignment, once."`
}

// Marked is a picture with its labels.
type Marked struct {
	PictureID int64          `json:"picture_id"`
	Tags      []labels.Label `json:"tags" input:"optional" doc:"Empty for a picture with nothing to mark."`
}

var commits = &records.Collection[Commit]{
	Name:    "commits",
	Noun:    fault.Text{EN: "commit", ZH: "提交记录"},
	ID:      func(c *Commit) *int64 { return &c.ID },
	Indexes: []ports.Index{records.Index("task_id", "state"), records.Index("user_id"), records.Index("assignment_id")},
	Refs: []records.Ref[Commit]{
		records.RefTo(accounts.Collection, "user_id", func(c *Commit) int64 { return c.UserID }),
		records.RefTo(tasks.WorkCollection, "assignment_id", func(c *Commit) int64 { return c.AssignmentID }),
	},
}

// HandIn checks a batch against the task's scheme and its pictures' bounds, and
// puts it before the task's managers.
func (s *Service) HandIn(ctx context.Context, actor access.Actor, input NewCommit) (Commit, error) {
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (Commit, error) {
		var problems fault.Problems
		if input.AssignmentID == 0 {
			problems.Missing("assignment_id")
		}
		if err := tx.Exists(&problems, "assignment_id", tasks.WorkCollection, input.AssignmentID); err != nil {
			return Commit{}, err
		}
		if err := problems.Err(); err != nil {
			return Commit{}, err
		}
		w, err := tasks.LoadWork(tx, input.AssignmentID)
		if err != nil {
			return Commit{}, err
		}
		if err := s.env.Guard.Require(actor, tasks.DoWork, actor.Self(w.UserID)); err != nil {
			return Commit{}, err
		}
		t, err := s.pictureTask(tx, actor, w.TaskID)
		if err != nil {
			return Commit{}, err
		}
		if err := s.tasks.HandIn(tx, w); err != nil {
			return Commit{}, err
		}
		batch, err := batchOf(tx, w.ID)
		if err != nil {
			return Commit{}, err
		}
		c := Commit{TaskID: t.ID, UserID: w.UserID, AuthorID: w.UserID, NewCommit: input, State: Waiting, CreatedAt: tx.Now}
		if c.Result, err = checkResult(t.Formater, batch, input.Result); err != nil {
			return Commit{}, err
		}
		err = commits.Insert(tx, &c)
		return c, err
	})
}

func checkResult(scheme labels.Scheme, batch []picture, result []Marked) ([]Marked, error) {
	var problems fault.Problems
	checked, unseen := make([]Marked, len(result)), slices.Clone(batch)
	for i, marked := range result {
		at := slices.IndexFunc(unseen, func(p picture) bool { return p.ID == marked.PictureID })
		if at < 0 {
			problems.Add(fault.MissingResource, fmt.Sprintf("result.%d.picture_id", i),
				"picture %d is not in this assignment, or is listed twice", "图片 %d 不属于此批次或重复出现", marked.PictureID)
			continue
		}
		tags := scheme.Check(&problems, fmt.Sprintf("result.%d.tags", i), marked.Tags, unseen[at].Width, unseen[at].Height)
		checked[i], unseen = Marked{PictureID: marked.PictureID, Tags: tags}, slices.Delete(unseen, at, at+1)
	}
	if len(unseen) > 0 {
		problems.Add(fault.MissingAttribute, "result", "lacks the pictures %v", "缺少图片 %v", idsOf(unseen))
	} else if len(batch) == 0 {
		problems.Add(fault.MissingAttribute, "result", "needs at least one picture; upload them first", "至少需要一张图片，请先上传")
	}
	return checked, problems.Err()
}

package labelling

import (
	"context"

	"laurel/core/access"
	"laurel/core/internal/records"
	"laurel/core/labels"
	"laurel/core/tasks"
)

// Review accepts a commit and pays for it, or returns its pictures to the pool.
func (s *Service) Review(ctx context.Context, actor access.Actor, id int64, verdict tasks.Verdict) (Commit, error) {
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (Commit, error) {
		c, err := commits.Get(tx, id)
		if err != nil {
			return Commit{}, err
		}
		w, err := tasks.LoadWork(tx, c.AssignmentID)
		if err != nil {
			return Commit{}, err
		}
		judged, err := s.tasks.JudgeBatch(tx, actor, w, &verdict)
		if err != nil {
			return Commit{}, err
		}
		if !judged {
			return commits.Hold(tx, id) // so that a twin's verdict, if that was first, is what comes back
		}
		c.State, c.Accepted, c.Comment = Rejected, &verdict.Accepted, verdict.Comment
		if verdict.Accepted {
			c.State = Accepted
			if err := keep(tx, c); err != nil {
				return Commit{}, err
			}
		}
		return c, commits.Update(tx, &c)
	})
}

// keep makes an accepted commit part of the data set.
func keep(tx *records.Tx, c Commit) error {
	batch, err := batchOf(tx, c.AssignmentID)
	if err != nil {
		return err
	}
	tags := map[int64][]labels.Label{}
	for _, marked := range c.Result {
		tags[marked.PictureID] = marked.Tags
	}
	var gathered []int64
	for _, p := range batch {
		if p.GathererID != 0 {
			gathered = append(gathered, p.ID)
		}
		p.State, p.Labels = Done, tags[p.ID]
		if err := pictures.Update(tx, &p); err != nil {
			return err
		}
	}
	return tasks.Restock(tx, c.TaskID, func(stock *tasks.Stock) {
		stock.Labelled += int64(len(batch))
		addToStock(stock, gathered)
	})
}

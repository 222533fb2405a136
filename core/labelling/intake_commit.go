package labelling

import (
	"context"

	"laurel/core/fault"
	"laurel/core/internal/records"
	"laurel/core/tasks"
	"laurel/ports"
)

// commit stores the waiting pictures, and drops those that it leaves out.
func (in *intake) commit(ctx context.Context) error {
	if len(in.waiting) == 0 {
		return nil
	}
	var outcome Intake
	var leftOut []picture
	err := in.env.DB.Run(ctx, in.actor, func(tx *records.Tx) (err error) {
		outcome, leftOut, err = in.insertWaiting(tx)
		return err
	})
	tried := in.waiting
	if in.waiting = nil; err != nil {
		for _, p := range tried {
			for _, blob := range p.blobs() {
				in.env.DB.Discard(ctx, blob, err)
			}
		}
		return err
	}
	in.drop(ctx, leftOut)
	in.result.Added = append(in.result.Added, outcome.Added...)
	in.result.Duplicates = append(in.result.Duplicates, outcome.Duplicates...)
	in.result.Refused = append(in.result.Refused, outcome.Refused...)
	return nil
}

// drop deletes the blobs of pictures that were never committed. No quota counts them.
func (in *intake) drop(ctx context.Context, unused []picture) {
	for _, p := range unused {
		for _, blob := range p.blobs() {
			in.env.DB.DropBlob(ctx, blob)
		}
	}
}

func (in *intake) insertWaiting(tx *records.Tx) (outcome Intake, leftOut []picture, err error) {
	free, workID, err := in.room(tx)
	if err != nil {
		return outcome, nil, err
	}
	known, err := in.knownDigests(tx)
	if err != nil {
		return outcome, nil, err
	}
	var added []int64
	for _, p := range in.waiting {
		switch {
		case known[p.SHA256] != 0:
			outcome.Duplicates = append(outcome.Duplicates, Duplicate{Name: p.Name, PictureID: known[p.SHA256]})
			leftOut = append(leftOut, p)
			continue
		case int64(len(added)) >= free:
			outcome.Refused = append(outcome.Refused, Refusal{Name: p.Name, Reason: fault.Say("The batch or the task is full.", "批次或任务的图片数量已满。")})
			leftOut = append(leftOut, p)
			continue
		case workID == 0:
			p.State = Free
		default:
			p.State, p.WorkID, p.GathererID = Assigned, workID, in.actor.ID
		}
		if err := pictures.Insert(tx, &p); err != nil {
			return outcome, nil, err
		}
		known[p.SHA256], added, outcome.Added = p.ID, append(added, p.ID), append(outcome.Added, p.Picture)
	}
	if workID != 0 {
		return outcome, leftOut, tasks.LockWork(tx, workID)
	}
	return outcome, leftOut, tasks.Restock(tx, in.taskID, func(stock *tasks.Stock) { addToStock(stock, added) })
}

func (in *intake) knownDigests(tx *records.Tx) (map[string]int64, error) {
	var digests []string
	for _, p := range in.waiting {
		digests = append(digests, p.SHA256)
	}
	twins, err := pictures.All(tx, ports.Equal("task_id", in.taskID), ports.In("sha256", digests))
	known := map[string]int64{}
	for _, twin := range twins {
		known[twin.SHA256] = twin.ID
	}
	return known, err
}

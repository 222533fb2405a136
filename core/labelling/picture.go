package labelling

import (
	"fmt"
	"slices"

	"laurel/core/fault"
	"laurel/core/internal/module"
	"laurel/core/internal/records"
	"laurel/core/labels"
	"laurel/core/tasks"
	"laurel/ports"
)

const maxPreviews = 10

// PictureState is where a picture is on its way into a data set.
type PictureState string

// The picture states.
const (
	// Free pictures are in the pool.
	Free PictureState = "free"
	// Assigned pictures are with a worker, or in a commit that awaits its verdict.
	Assigned PictureState = "assigned"
	// Done pictures were in a commit that was accepted.
	Done PictureState = "done"
)

// Values lists the valid values.
func (PictureState) Values() []PictureState { return []PictureState{Free, Assigned, Done} }

// Picture describes a picture as it is served and labelled: upright.
type Picture struct {
	ID          int64        `json:"id"`
	TaskID      int64        `json:"task_id"`
	Name        string       `json:"name" example:"board-01.jpg"`
	Width       int          `json:"width" example:"3024"`
	Height      int          `json:"height" example:"4032"`
	ContentType string       `json:"content_type" example:"image/jpeg"`
	SHA256      string       `json:"sha256" example:"2c26b46b68ffc68ff99b453c1d30413413422d706483bfa0f98a5e886266e7ae" doc:"Of the file as it was uploaded."`
	State       PictureState `json:"state"`
}

type picture struct {
	Picture
	// WorkID is the assignment that holds the picture, or that finished it.
	WorkID int64 `json:"work_id,omitempty"`
	// GathererID is the worker who brought it to a collection.
	GathererID int64          `json:"gatherer_id,omitempty"`
	Labels     []labels.Label `json:"labels,omitempty"`
	// UploaderID is the gatherer, or the manager who added it to the pool.
	UploaderID int64 `json:"uploader_id,omitempty"`

	Upright   records.Blob `json:"upright"`
	Thumbnail records.Blob `json:"thumbnail"`
	// Original is the upload, where that had to be turned.
	Original     records.Blob `json:"original,omitzero"`
	OriginalType string       `json:"original_type,omitempty"`
}

func (p *picture) blobs() []records.Blob {
	return slices.DeleteFunc([]records.Blob{p.Upright, p.Thumbnail, p.Original}, func(b records.Blob) bool { return b.Key == "" })
}

var pictures = &records.Collection[picture]{
	Name: "pictures",
	Noun: fault.Text{EN: "picture", ZH: "图片"},
	ID:   func(p *picture) *int64 { return &p.ID },
	Indexes: []ports.Index{
		records.Unique("task_id", "sha256"), records.Index("task_id"), records.Index("task_id", "state"), records.Index("work_id"),
	},
	Refs: []records.Ref[picture]{
		records.RefTo(tasks.Collection, "task_id", func(p *picture) int64 { return p.TaskID }),
		records.RefTo(tasks.WorkCollection, "work_id", func(p *picture) int64 { return p.WorkID }),
	},
	Blobs: (*picture).blobs,
	Owner: &records.Owner[picture]{Kind: records.Pictures, UserID: func(p *picture) int64 { return p.UploaderID }},
}

func idsOf(batch []picture) []int64 { return records.IDs(batch, func(p picture) int64 { return p.ID }) }

func described(batch []picture) []Picture {
	shown := make([]Picture, len(batch))
	for i, p := range batch {
		shown[i] = p.Picture
	}
	return shown
}

func batchOf(tx *records.Tx, workID int64) ([]picture, error) {
	return pictures.All(tx, ports.Equal("work_id", workID))
}

// addToStock counts pictures into a task's stock.
func addToStock(stock *tasks.Stock, ids []int64) {
	stock.Size += int64(len(ids))
	stock.Previews = append(stock.Previews, ids[:min(len(ids), maxPreviews-len(stock.Previews))]...)
}

// stocksMatchPictures is the module.Invariant that a task's size and progress
// are those of its pictures.
func stocksMatchPictures(tx *records.Tx, report func(module.Breach)) error {
	stocks, err := tasks.Stocks(tx)
	if err != nil {
		return err
	}
	for id, stock := range stocks {
		done, err := pictures.Count(tx, ports.Equal("task_id", id), ports.Equal("state", string(Done)))
		if err != nil {
			return err
		}
		// What is gathered counts only once it is accepted.
		size, err := pictures.Count(tx, ports.Equal("task_id", id), ports.AnyOf(ports.Missing("gatherer_id"), ports.Equal("state", string(Done))))
		if err != nil {
			return err
		}
		if size != stock.Size || done != stock.Labelled {
			report(module.Breach{
				Problem: fmt.Sprintf("task %d counts %d pictures with %d done, but has %d with %d done", id, stock.Size, stock.Labelled, size, done),
				Remedy:  "The store was changed by hand or damaged. Restore a backup; the audit trail shows each change to the pictures.",
			})
		}
	}
	return nil
}

package web

import (
	"slices"

	"laurel/core/labelling"
	"laurel/core/labels"
	"laurel/core/listing"
	"laurel/core/tasks"
)

type batchReviewView struct {
	Work     tasks.Participation
	Pictures []markedPicture
	Form     *form
	Own      bool
}

type markedPicture struct {
	labelling.Picture
	Labels []drawnLabel
}

// drawnLabel is a label as SVG needs it.
type drawnLabel struct {
	labels.Label
	Number, Hue         int
	X, Y, Width, Height float64
}

// Unit is a length that looks the same on every picture, whatever its pixels.
func (p markedPicture) Unit(times float64) float64 {
	return times * float64(max(p.Width, p.Height)) / 100
}

func showBatchReview(c *call, task tasks.Task, batch labelling.Assignment) error {
	work, err := c.Tasks.Work(c.ctx, c.actor, batch.ID)
	if err != nil {
		return err
	}
	commits, err := c.Labelling.Commits(c.ctx, c.actor, listing.Query{}.Where("assignment_id", digits(batch.ID)))
	if err != nil {
		return err
	}
	view := batchReviewView{Work: work, Own: work.UserID == c.actor.ID}
	var commit labelling.Commit
	if len(commits.Items) > 0 {
		commit = commits.Items[0]
	}
	if commit.State == labelling.Waiting && mayJudge(c, task, work) {
		var notice string
		view.Form, notice = workVerdictForm(c, work, func(verdict tasks.Verdict) error {
			return errorOf(c.Labelling.Review(c.ctx, c.actor, commit.ID, verdict))
		})
		if notice != "" {
			return c.done(c.toApprovals().URL, notice)
		}
	}
	view.Pictures = collect(batch.Pictures, func(picture labelling.Picture) markedPicture { return marked(picture, task.Formater, commit) })
	return c.show(page{Title: work.UserName, Back: link{Label: task.Title, URL: at("tasks", task.ID)}}, "batch-review", view)
}

func marked(picture labelling.Picture, scheme labels.Scheme, commit labelling.Commit) markedPicture {
	shown := markedPicture{Picture: picture}
	index := slices.IndexFunc(commit.Result, func(m labelling.Marked) bool { return m.PictureID == picture.ID })
	if index < 0 {
		return shown
	}
	for i, label := range commit.Result[index].Tags {
		left, top, right, bottom := label.Bounds()
		shown.Labels = append(shown.Labels, drawnLabel{
			Label: label, Number: i + 1, Hue: scheme.Index(label.Name) % hues, X: left, Y: top, Width: right - left, Height: bottom - top,
		})
	}
	return shown
}

package tasks

import (
	"cmp"
	"fmt"
	"slices"

	"laurel/core/fault"
	"laurel/core/internal/check"
	"laurel/core/ledger"
	"laurel/core/scalar"
)

const (
	maxPlaces = 10_000
	maxTags   = 20
	maxSteps  = 50

	defaultBatchSize         = 10
	maxBatchSize             = 200
	defaultAssignmentMinutes = 240
	maxAssignmentMinutes     = 30 * 24 * 60
)

func (in *TaskInput) validate(p *fault.Problems) {
	in.Kind = cmp.Or(in.Kind, Errand)
	check.OneOf(p, "kind", in.Kind)
	check.RequiredOneOf(p, "status", in.Status)
	check.RequiredLine(p, "title", &in.Title, check.MaxName)
	check.Prose(p, "description", &in.Description, check.MaxProse)
	in.Tags = check.Words(p, "tags", in.Tags, maxTags)
	if check.Required(p, "participant_number_limit", in.Places); in.Places != 0 {
		check.Between(p, "participant_number_limit", &in.Places, 1, maxPlaces)
	}
	ledger.CheckAmount(p, "reward_for_one_participant", in.Reward, 0)
	if in.Places > 0 && in.Reward > ledger.MaxAmount/in.Places && !p.Has("reward_for_one_participant") {
		p.Invalid("reward_for_one_participant", "comes to more than %s for all places", "所有名额的报酬合计超过了 %s", ledger.Money(ledger.MaxAmount))
	}
	if in.ReceiveEndTime != 0 && in.FinishDeadline != 0 && in.FinishDeadline < in.ReceiveEndTime {
		p.Add(fault.Custom, "finish_deadline_time", "is before receive_end_time", "不能早于 receive_end_time")
	}
	if closes := in.ClosesAt(); closes != 0 && closes < in.PostTime {
		p.Add(fault.Custom, "post_time", "is after the last time to take the task", "不能晚于领取截止时间")
	}
	in.UserLimit.validate(p)
	if in.Kind == Errand {
		in.validateErrand(p)
	} else {
		in.validatePictures(p)
	}
}

func (in *TaskInput) validateErrand(p *fault.Problems) {
	for _, attribute := range []struct {
		name  string
		given bool
	}{{"formater", len(in.Formater.Tags) > 0}, {"batch_size", in.BatchSize != 0}, {"assignment_minutes", in.AssignmentMinutes != 0}} {
		if attribute.given {
			p.Add(fault.Custom, attribute.name, "is for tasks of kind annotation or collection", "仅适用于 annotation 或 collection 类任务")
		}
	}
	if !check.Count(p, "steps", len(in.Steps), maxSteps) {
		return
	}
	in.Steps = slices.Clone(in.Steps)
	for i := range in.Steps {
		check.RequiredLine(p, fmt.Sprintf("steps.%d.title", i), &in.Steps[i].Title, check.MaxName)
		check.Prose(p, fmt.Sprintf("steps.%d.description", i), &in.Steps[i].Description, check.MaxProse)
	}
}

func (in *TaskInput) validatePictures(p *fault.Problems) {
	if len(in.Steps) > 0 {
		p.Add(fault.Custom, "steps", "are for errands", "仅适用于 errand 类任务")
	}
	switch {
	case len(in.Formater.Tags) > 0:
		in.Formater = in.Formater.Validate(p, "formater")
	case in.Kind == Annotation:
		p.Missing("formater")
	default:
		in.Formater.Tags = nil
	}
	in.BatchSize = cmp.Or(in.BatchSize, defaultBatchSize)
	check.Between(p, "batch_size", &in.BatchSize, 1, maxBatchSize)
	in.AssignmentMinutes = cmp.Or(in.AssignmentMinutes, defaultAssignmentMinutes)
	check.Between(p, "assignment_minutes", &in.AssignmentMinutes, 1, maxAssignmentMinutes)
}

// ClosesAt is the last second in which a place can be taken, or 0.
func (in TaskInput) ClosesAt() scalar.Time { return cmp.Or(in.ReceiveEndTime, in.FinishDeadline) }

// validatePublishing refuses a task that nobody could take.
func (in *TaskInput) validatePublishing(p *fault.Problems, now scalar.Time) {
	if attribute := "finish_deadline_time"; passed(in.ClosesAt(), now) {
		if in.ReceiveEndTime != 0 {
			attribute = "receive_end_time"
		}
		p.Add(fault.Custom, attribute, "has already passed", "该时间已过")
	}
}

// passed reports whether there is a deadline and it is over.
func passed(deadline, now scalar.Time) bool { return deadline != 0 && now > deadline }

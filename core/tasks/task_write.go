package tasks

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/records"
	"laurel/core/organizations"
	"laurel/ports"
)

// Post adds a task and, unless it is pending, holds its rewards in escrow.
func (s *Service) Post(ctx context.Context, actor access.Actor, input TaskInput) (Task, error) {
	return s.changed(ctx, actor, func(tx *records.Tx) (int64, error) {
		t := &task{CreatorID: actor.ID, TaskInput: input}
		var problems fault.Problems
		if err := s.requirePoster(tx, &problems, actor, input.OrganizationID); err != nil {
			return 0, err
		}
		t.Status = cmp.Or(t.Status, Ongoing)
		t.validate(&problems)
		s.validateOffered(&problems, t.Kind)
		wanted := t.Status
		switch wanted {
		case Finished:
			problems.Invalid("status", "must be ongoing or pending", "必须是 ongoing 或 pending")
		case Ongoing:
			t.validatePublishing(&problems, tx.Now)
		}
		if err := problems.Err(); err != nil {
			return 0, err
		}
		var err error
		if t.ID, err = tx.NextID(Collection); err != nil {
			return 0, err
		}
		t.Status = Pending
		if err := t.become(wanted, tx.Now); err != nil {
			return 0, err
		}
		return t.ID, s.settle(tx, t)
	})
}

func (s *Service) validateOffered(p *fault.Problems, kind Kind) {
	if !s.Offers(kind) {
		p.Add(fault.Custom, "kind", "picture tasks are switched off here", "本站已停用图片任务")
	}
}

func (s *Service) requirePoster(tx *records.Tx, p *fault.Problems, actor access.Actor, organizationID int64) error {
	if organizationID == 0 {
		return s.env.Guard.Require(actor, Post, Manager)
	}
	relation, err := organizations.Hold(tx, actor, organizationID)
	if errors.Is(err, fault.ErrNotFound) {
		p.Add(fault.MissingResource, "creator_organization_id", "there is no organization %d", "组织 %d 不存在", organizationID)
		return nil
	}
	if err != nil {
		return err
	}
	return s.env.Guard.Require(actor, Post, relation)
}

// changed runs a step on a task, and returns the task as the actor then sees it.
func (s *Service) changed(ctx context.Context, actor access.Actor, step func(*records.Tx) (taskID int64, err error)) (Task, error) {
	id, err := records.Do(ctx, s.env.DB, actor, step)
	if err != nil {
		return Task{}, err
	}
	return s.Task(ctx, actor, id)
}

// Update stores what edit makes of a task. Anything but its status and
// hide_contact can change only if the task is pending, before or after.
func (s *Service) Update(ctx context.Context, actor access.Actor, id int64, edit func(*TaskInput)) (Task, error) {
	return s.changed(ctx, actor, func(tx *records.Tx) (int64, error) {
		return id, s.change(tx, id, func(t *task) error {
			if err := s.require(tx, actor, Withdraw, t); err != nil {
				return err
			}
			scratch, err := loadTask(tx, id) // shares nothing with t
			if err != nil {
				return err
			}
			edit(&scratch.TaskInput)
			return s.revise(tx, actor, t, scratch.TaskInput)
		})
	})
}

func (s *Service) revise(tx *records.Tx, actor access.Actor, t *task, input TaskInput) error {
	var problems fault.Problems
	input.validate(&problems)
	if err := s.setHideContact(tx, actor, t, input.HideContact); err != nil {
		return err
	}
	wanted := input.Status
	input.Status = t.Status
	edited, publishing := !records.Same(input, t.TaskInput), wanted == Ongoing && t.Status == Pending
	if edited || (wanted != t.Status && wanted != Pending) {
		if err := s.require(tx, actor, Edit, t); err != nil {
			return err
		}
	}
	if edited && t.Status != Pending && wanted != Pending {
		return errTransition.Because("Only a pending task is edited. Withdraw it first, by setting its status to pending.",
			"只有未发布的任务可以修改，请先撤回任务。")
	}
	if input.Kind != t.Kind {
		problems.Add(fault.Custom, "kind", "cannot change", "不能修改")
	}
	if input.OrganizationID != t.OrganizationID {
		problems.Add(fault.Custom, "creator_organization_id", "cannot change", "不能修改")
	}
	if publishing {
		input.validatePublishing(&problems, tx.Now)
		s.validateOffered(&problems, t.Kind)
	}
	if err := problems.Err(); err != nil {
		return err
	}
	if err := t.requireFairTo(input); err != nil {
		return err
	}
	t.TaskInput = input
	return t.become(wanted, tx.Now)
}

func (s *Service) setHideContact(tx *records.Tx, actor access.Actor, t *task, hide bool) error {
	if hide == t.HideContact {
		return nil
	}
	if err := s.require(tx, actor, Edit, t); err != nil {
		return err
	}
	if !hide && actor.ID != t.CreatorID {
		return fault.ErrForbidden.Because("Only the poster can show their email and phone.", "只有发布者本人可以公开其邮箱和手机号。").On("hide_contact", fault.Custom)
	}
	t.HideContact = hide
	return nil
}

// requireFairTo refuses an edit that would change the terms of work already taken on.
func (t *task) requireFairTo(next TaskInput) error {
	sooner := next.FinishDeadline != 0 && (t.FinishDeadline == 0 || next.FinishDeadline < t.FinishDeadline)
	for _, rule := range []struct {
		attribute string
		broken    bool
	}{
		{"participant_number_limit", next.Places < min(t.Places, t.taken())},
		{"formater", t.taken() > 0 && !records.Same(next.Formater, t.Formater)},
		{"steps", t.Live > 0 && !records.Same(TaskInput{Steps: next.Steps}, TaskInput{Steps: t.Steps})},
		{"batch_size", t.Live > 0 && next.BatchSize != t.BatchSize},
		{"finish_deadline_time", t.Live > 0 && sooner},
	} {
		if rule.broken {
			return errInProgress.Because("This change would alter the terms of work that is already taken.", "这项修改会影响已被领取的工作。").On(rule.attribute, fault.Custom)
		}
	}
	return nil
}

// requireNoOpenTasks is the organizations.Objection of this module.
func requireNoOpenTasks(tx *records.Tx, organizationID int64) error {
	open, err := tasks.Find(tx, ports.Query{Limit: 10, Where: []ports.Condition{
		ports.Equal("creator_organization_id", organizationID), ports.In("status", []string{string(Pending), string(Ongoing)}),
	}})
	if err != nil || len(open) == 0 {
		return err
	}
	var titles []fault.Text
	for _, t := range open {
		title := fmt.Sprintf("%d (%s)", t.ID, fault.Excerpt(t.Title))
		titles = append(titles, fault.Verbatim(title))
	}
	return errOpenTasks.Because("Finish or delete these tasks first: %s.", "请先结束或删除以下任务：%s。", fault.Join(titles))
}

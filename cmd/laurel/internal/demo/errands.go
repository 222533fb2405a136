package demo

import (
	"context"
	"fmt"
	"time"

	"laurel/core/access"
	"laurel/core/ledger"
	"laurel/core/organizations"
	"laurel/core/scalar"
	"laurel/core/tasks"
)

// runTasks founds a club, which posts errands and picture tasks.
func (d *department) runTasks(ctx context.Context) (string, error) {
	founder := actorOf(d.students[0])
	club, err := d.Organizations.Create(ctx, founder, organizations.OrganizationInput{Name: "业余无线电协会", Bio: "每周五晚在系馆活动。（虚构）"})
	if err != nil {
		return "", err
	}
	for i, student := range d.students[4:9] {
		membership := organizations.NewMembership{Email: student.Email}
		if i == 0 {
			membership.Status = organizations.Admin
		}
		if _, err := d.Organizations.AddMember(ctx, founder, club.ID, membership); err != nil {
			return "", err
		}
	}
	for _, deposit := range []ledger.NewTransfer{{OrganizationID: club.ID, Amount: 300_000, Note: "社团年度经费"}, {UserID: d.students[1].ID, Amount: 10_000, Note: "充值"}} {
		if _, err := d.Ledger.Record(ctx, d.admin, ledger.Deposit, deposit); err != nil {
			return "", err
		}
	}

	errands := []tasks.TaskInput{
		{Title: "实验室开放日引导", Description: "带参观者走一圈，大约一小时。", Tags: []string{"志愿", "周末"}, Places: 6, Reward: 4000,
			Steps: []tasks.Step{{Title: "签到", Description: "九点前到一楼大厅。"}, {Title: "引导", Description: "结束后写下接待人数。"}}},
		{Title: "整理元器件柜", Description: "按阻值分类并贴好标签。", Tags: []string{"实验室"}, Places: 4, Reward: 3000},
		{Title: "Proofread our English handbook", Description: "About twelve pages.", Tags: []string{"English"}, Places: 4, Reward: 6000},
	}
	for i, input := range errands {
		task, err := d.post(ctx, founder, club.ID, input)
		if err != nil {
			return "", err
		}
		// One worker is paid, one waits, and one has only begun.
		for stage := range 3 {
			if err := d.work(ctx, founder, task, actorOf(d.students[1+i+10*stage]), stage); err != nil {
				return "", err
			}
		}
	}
	summary := fmt.Sprintf("a club with %d paid errands", len(errands))
	if !d.Tasks.Offers(tasks.Annotation) {
		return summary, nil
	}
	drawn, err := d.runLabelling(ctx, founder, club.ID)
	return fmt.Sprintf("%s, and %d pictures to label", summary, drawn), err
}

func (d *department) post(ctx context.Context, poster access.Actor, clubID int64, input tasks.TaskInput) (tasks.Task, error) {
	const day = 24 * time.Hour
	now := scalar.At(d.Now())
	input.OrganizationID, input.ReceiveEndTime, input.FinishDeadline = clubID, now.Add(21*day), now.Add(28*day)
	return d.Tasks.Post(ctx, poster, input)
}

func (d *department) work(ctx context.Context, poster access.Actor, task tasks.Task, worker access.Actor, stage int) error {
	if _, err := d.Tasks.Accept(ctx, worker, task.ID); err != nil || stage == 2 {
		return err
	}
	for n := range max(1, len(task.Steps)) {
		if _, err := d.Tasks.FinishStep(ctx, worker, task.ID, n+1, tasks.Proof{Text: "已完成。"}); err != nil {
			return err
		}
	}
	if stage == 1 {
		return nil
	}
	_, err := d.Tasks.Judge(ctx, poster, task.ID, worker.ID, tasks.Verdict{Accepted: true, Comment: "谢谢！", Rating: new(4 + d.random.Int64N(2))})
	return err
}

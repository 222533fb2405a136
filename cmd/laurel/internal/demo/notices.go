package demo

import (
	"context"

	"laurel/core/accounts"
	"laurel/core/notices"
)

const noticeDays = 7

// posting is a notice, and the objection to it if there is one.
type posting struct {
	day                      int
	title                    string
	honorIDs, scholarshipIDs []int64
	objector                 accounts.User
	objection, reply         string
}

func (y *awardYear) scheduleNotice(p posting) {
	var notice notices.Notice
	var objection notices.Objection
	y.on(p.day, func(ctx context.Context) (err error) {
		notice, err = y.Notices.Post(ctx, y.staff["office"], notices.NoticeInput{
			Title: y.name() + " 年度" + p.title, Remarks: "如有异议，请在公示期内提出。（演示数据，纯属虚构）",
			HonorIDs: p.honorIDs, ScholarshipIDs: p.scholarshipIDs, EndTime: y.deadline(p.day + noticeDays), Public: true,
		})
		return err
	})
	if p.objection == "" {
		return
	}
	y.on(p.day+2, func(ctx context.Context) (err error) {
		objection, err = y.Notices.Object(ctx, actorOf(p.objector), notice.ID, notices.ObjectionInput{Text: p.objection})
		return err
	})
	y.on(p.day+4, func(ctx context.Context) error {
		_, err := y.Notices.Answer(ctx, y.staff["office"], notice.ID, objection.ID, func(v *notices.ObjectionVerdict) { v.State, v.Reply = notices.Dismissed, p.reply })
		return err
	})
}

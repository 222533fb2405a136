package years

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"laurel/core/access"
	"laurel/core/honors"
	"laurel/core/internal/records"
	"laurel/core/request"
)

// step is an action on one honor: what it will do, and the call that does it.
type step struct {
	HonorOutcome
	commit func(context.Context) error

	moment
	service *Service
	tx      *records.Tx
	actor   access.Actor
	in      YearAction
	honor   honors.Honor
	year    record
}

func (st *step) prepare() error {
	return map[HonorAction]func() error{
		Close: st.close, Assign: st.assign, Decide: st.decide, Publish: st.publish, Reschedule: st.reschedule, Delete: st.delete,
	}[st.in.Action]()
}

func (st *step) skip(en, zh string, args ...any) error {
	st.Result, st.Message = Needless, st.say(en, zh, args...)
	return nil
}

func (st *step) note(count int, en, zh string) {
	if count > 0 {
		st.Notes = append(st.Notes, st.say(en, zh, count))
	}
}

// doubt keeps those of the honor's waits that come before one kind.
func (st *step) doubt(b honors.Backlog, own WaitKind) {
	order := own.Values()
	st.Doubts = slices.DeleteFunc(st.honorWaits(st.honor, b, st.year), func(w Wait) bool { return slices.Index(order, w.Kind) >= slices.Index(order, own) })
}

// plan settles the step, unless it is held back for its doubts. The token stands for
// the kinds of those and for the facts.
func (st *step) plan(message string, facts any, commit func(context.Context) error) {
	if st.in.OnlyReady && len(st.Doubts) > 0 {
		st.HonorOutcome = HonorOutcome{HonorID: st.HonorID, Name: st.Name, Result: NotReady, Doubts: st.Doubts, Message: st.say("It is left as it is.", "暂不处理。")}
		return
	}
	var kinds []WaitKind
	for _, w := range st.Doubts {
		kinds = append(kinds, w.Kind)
	}
	st.Result, st.Message, st.Token, st.commit = Done, message, tokenOf(st.in.Action, st.HonorID, kinds, facts), commit
}

func (st *step) close() error {
	h := st.honor
	b, err := st.service.honors.Backlog(st.tx, h)
	if err != nil {
		return err
	}
	var ending int64
	if st.in.EndExtensions {
		ending = b.Extensions
	} else if b.Extensions > 0 {
		st.Notes = []string{st.say("Students whose extension runs on: %d, the last until %s.", "%d 名获准延期的学生仍可申请，最晚至 %s。", b.Extensions, st.clock(b.ExtendedUntil))}
	}
	var message string
	switch {
	case st.now < h.StartTime:
		return st.skip("It opens only at %s.", "申请 %s 才开始。", st.clock(h.StartTime))
	case st.now <= h.EndTime:
		message = st.say("It closes now, and not at %s. ", "立即截止（原定 %s）。", st.clock(h.EndTime))
	case ending == 0:
		return st.skip("It closed at %s.", "已于 %s 截止。", st.clock(h.EndTime))
	}
	if ending > 0 {
		message += st.say("Extensions that end now: %d.", "%d 名学生的延期立即结束。", ending)
	}
	st.plan(strings.TrimSpace(message), ending, func(ctx context.Context) error {
		return st.service.honors.Close(ctx, st.actor, h.ID, st.in.EndExtensions)
	})
	return nil
}

func (st *step) assign() error {
	h := st.honor
	if len(h.ReviewerIDs) == 0 || !h.CountsReviews() {
		return st.skip("It has no reviewers whose scores count.", "没有需要计分的评审人。")
	}
	forecast, err := st.service.honors.Forecast(st.tx, h.ID)
	if err != nil {
		return err
	}
	if forecast.Undecided == 0 {
		return st.skip("No application waits for a review.", "没有待评审的申请。")
	}
	order := honors.ShareOut{PerApplication: cmp.Or(st.in.PerApplication, h.ReviewersToShare()), DryRun: true}
	order.Calibrate = st.in.Calibrate && h.Aggregate == honors.Mean && !forecast.Reviewed && forecast.Success+forecast.Fail == 0 && order.PerApplication < len(h.ReviewerIDs)
	shares, err := st.service.honors.ShareOut(st.tx.Context(), st.actor, h.ID, order)
	if err != nil {
		return err
	}
	if shares.Added+shares.Removed == 0 && order.PerApplication == h.PerApplication && !order.Calibrate {
		return st.skip("Every application has its reviewers.", "每份申请均已有评审人。")
	}
	// Later applications only take another sharing out, so they are no reason to wait.
	st.note(int(forecast.Unscreened+forecast.Mending), "Applications that have yet to pass screening, and will need sharing out again: %d.", "另有 %d 份申请尚未通过初审，通过后须再次分配。")
	if st.now <= max(h.EndTime, forecast.ExtendedUntil) {
		st.Notes = append(st.Notes, st.say("More applications may come, and will need sharing out again.", "可能还会有新的申请，届时须再次分配。"))
	}
	if shares.Groups > 1 && (order.Calibrate || h.Aggregate == honors.Calibrated) {
		st.note(shares.Groups, "The reviewers fall into %d groups that share no application, so calibration cannot compare them.", "评审人分为 %d 组，各组之间没有共同评审的申请，无法相互校准。")
	}
	if h.PerApplication == 0 && forecast.Reviewed && order.PerApplication < len(h.ReviewerIDs) {
		st.Doubts = []Wait{{Kind: ForReviews, Message: st.say("Its reviewers have begun to read every application.", "评审人已开始按“每人评全部申请”的方式评审。")}}
	}
	message := st.say("Reviewers for each application: %d. Reviews given out: %d. Taken back: %d.", "每份申请 %d 位评审人；新分配 %d 次评审，收回 %d 次。", order.PerApplication, shares.Added, shares.Removed)
	if order.DryRun = false; order.Calibrate {
		message += st.say(" Its scores are calibrated.", "评分将经过校准。")
	}
	st.plan(message, []any{order, shares.Added, shares.Removed}, func(ctx context.Context) error {
		_, err := st.service.honors.ShareOut(ctx, st.actor, h.ID, order)
		return err
	})
	return nil
}

func (st *step) decide() error {
	forecast, err := st.service.honors.Forecast(st.tx, st.HonorID)
	if err != nil {
		return err
	}
	outcome := forecast.Outcome
	st.doubt(forecast.Backlog, ForDecision)
	if err := st.nameReviewers(forecast.Reviews); err != nil {
		return err
	}
	st.Decision, st.CloseCalls = &outcome, forecast.CloseCalls
	st.note(len(outcome.Tied), "Tied for the last seats, and left to be decided by hand: %d.", "%d 人在末位名额上并列，保持待定，须逐一评定。")
	st.note(len(outcome.Rejected)+len(outcome.Returned)-int(forecast.Mending), "Applications that screening has kept out: %d.", "%d 份申请未通过初审，不参加排名。")
	if len(outcome.Success)+len(outcome.Fail) == 0 {
		return st.skip("The ranking has nothing to decide.", "没有可按排名评定的申请。")
	}
	if !st.honor.Held() {
		st.Notes = append(st.Notes, st.say("Students see these results at once.", "学生将立即看到结果。"))
	}
	if err := st.nameWinners(forecast.Ranking, func(row honors.Standing) bool { return slices.Contains(outcome.Success, row.ApplyID) }); err != nil {
		return err
	}
	facts := []any{slices.Sorted(slices.Values(outcome.Success)), slices.Sorted(slices.Values(outcome.Fail)), st.honor.Held()}
	st.plan(st.say("Awarded: %d. Not awarded: %d.", "%d 人获得，%d 人未获得。", len(outcome.Success), len(outcome.Fail)), facts, func(ctx context.Context) error {
		_, err := st.service.honors.DecideAsShown(ctx, st.actor, st.HonorID, outcome)
		return err
	})
	return nil
}

func (st *step) publish() error {
	if !st.honor.Held() {
		return st.skip("Its results are not held.", "结果并未保密，无需公布。")
	}
	forecast, err := st.service.honors.Forecast(st.tx, st.HonorID)
	if err != nil {
		return err
	}
	st.doubt(forecast.Backlog, ForPublication)
	if err := st.nameWinners(forecast.Ranking, func(row honors.Standing) bool { return row.State == honors.Success }); err != nil {
		return err
	}
	shown := resultsOf(forecast.Ranking)
	st.plan(st.say("Students see their results. Awarded: %d. Not awarded: %d.", "向学生公布结果：%d 人获得，%d 人未获得。", forecast.Success, forecast.Fail), shown, func(ctx context.Context) error {
		terms := request.TermsOf(ctx)
		unchanged := func(ctx context.Context) error {
			again, err := st.service.honors.Forecast(st.service.env.DB.View(ctx), st.HonorID)
			switch {
			case err == nil && !maps.Equal(shown, resultsOf(again.Ranking)):
				return notAsShown()
			case err == nil && terms.Check != nil:
				return terms.Check(ctx)
			}
			return err
		}
		_, err := st.service.honors.Publish(request.With(ctx, request.Terms{Check: unchanged}), st.actor, st.HonorID)
		return err
	})
	return nil
}

func resultsOf(ranking []honors.Standing) map[int64]honors.State {
	results := map[int64]honors.State{}
	for _, row := range ranking {
		if row.State != honors.Applied {
			results[row.ApplyID] = row.State
		}
	}
	return results
}

func (st *step) reschedule() error {
	h := st.honor
	start, end := cmp.Or(st.in.StartTime, h.StartTime), cmp.Or(st.in.EndTime, h.EndTime)
	if start == h.StartTime && end == h.EndTime {
		return st.skip("It has these dates already.", "时间未变。")
	}
	if h.EndTime < st.now && st.now <= end {
		st.Notes = []string{st.say("It has closed, and takes applications again.", "此荣誉已截止，修改后将重新接受申请。")}
	}
	message := st.say("It runs from %s to %s, and not from %s to %s.", "申请时间改为 %s 至 %s（原为 %s 至 %s）。", st.clock(start), st.clock(end), st.clock(h.StartTime), st.clock(h.EndTime))
	st.plan(message, []any{start, end}, func(ctx context.Context) error {
		_, err := st.service.honors.UpdateHonor(ctx, st.actor, h.ID, func(in *honors.HonorInput) { in.StartTime, in.EndTime = start, end })
		return err
	})
	return nil
}

func (st *step) delete() error {
	st.plan(st.say("It is deleted.", "删除此荣誉。"), nil, func(ctx context.Context) error { return st.service.honors.DeleteHonor(ctx, st.actor, st.HonorID) })
	return nil
}

func (st *step) nameWinners(ranking []honors.Standing, wins func(honors.Standing) bool) error {
	ranking = slices.DeleteFunc(slices.Clone(ranking), func(row honors.Standing) bool { return !wins(row) })
	people, err := st.service.accounts.LoadMany(st.tx, records.IDs(ranking, func(row honors.Standing) int64 { return row.UserID }))
	for _, row := range ranking {
		st.Winners = append(st.Winners, HonorWinner{ApplyID: row.ApplyID, UserID: row.UserID, StudentID: people[row.UserID].StudentID, StudentName: people[row.UserID].Name})
	}
	return err
}

// nameReviewers rewords the doubt about reviews, to say who owes how many.
func (st *step) nameReviewers(owed map[int64]int64) error {
	at := slices.IndexFunc(st.Doubts, func(w Wait) bool { return w.Kind == ForReviews })
	if at < 0 {
		return nil
	}
	ids := slices.Sorted(maps.Keys(owed))
	people, err := st.service.accounts.LoadMany(st.tx, ids)
	names := make([]string, len(ids))
	for i, id := range ids {
		names[i] = st.say("%s (%d)", "%s（%d 份）", people[id].Name, owed[id])
	}
	st.Doubts[at].Message = st.say("Reviews still to come from %s.", "尚未完成评审：%s。", strings.Join(names, st.say(", ", "、")))
	return err
}

package years

import (
	"slices"
	"time"

	"laurel/core/fault"
	"laurel/core/honors"
	"laurel/core/scalar"
	"laurel/core/scholarships"
)

// Wait is something that an honor or a scholarship waits for.
type Wait struct {
	Kind    WaitKind    `json:"kind" example:"reviews"`
	Count   int64       `json:"count,omitempty" example:"12"`
	Until   scalar.Time `json:"until,omitempty" example:"-" doc:"When it ends by itself."`
	Message string      `json:"message" example:"Reviews still to come: 12."`
}

// WaitKind is what is waited for.
type WaitKind string

// The kinds for honors, and then for scholarships, in the order in which they are met.
const (
	ForOpening     WaitKind = "opening"
	ForDeadline    WaitKind = "deadline"
	ForExtensions  WaitKind = "extensions"
	ForScreening   WaitKind = "screening"
	ForMending     WaitKind = "mending"
	ForAssignment  WaitKind = "assignment"
	ForReviews     WaitKind = "reviews"
	ForScores      WaitKind = "scores"
	ForRound       WaitKind = "round"
	ForDecision    WaitKind = "decision"
	ForTies        WaitKind = "ties"
	ForPublication WaitKind = "publication"

	ForHonors     WaitKind = "honors"
	ForAllocation WaitKind = "allocation"
	ForLetters    WaitKind = "letters"
	ForReading    WaitKind = "reading"
)

// Values lists the valid values.
func (WaitKind) Values() []WaitKind {
	return []WaitKind{
		ForOpening, ForDeadline, ForExtensions, ForScreening, ForMending, ForAssignment, ForReviews, ForScores, ForRound, ForDecision, ForTies, ForPublication,
		ForHonors, ForAllocation, ForLetters, ForReading,
	}
}

// Status is the first thing that an honor or a scholarship waits for, or Finished.
type Status string

// Finished is the status of one that waits for nothing.
const Finished Status = "finished"

// Values lists the valid values.
func (Status) Values() (all []Status) {
	for _, kind := range WaitKind("").Values() {
		all = append(all, Status(kind))
	}
	return append(all, Finished)
}

func statusOf(waits []Wait) Status {
	if len(waits) == 0 {
		return Finished
	}
	return Status(waits[0].Kind)
}

// moment is when, where and in which language a year is looked at.
type moment struct {
	now      scalar.Time
	zone     *time.Location
	language fault.Language
}

func (m moment) clock(t scalar.Time) string { return t.In(m.zone).Format("2006-01-02 15:04") }

func (m moment) say(en, zh string, args ...any) string {
	return fault.Say(en, zh, args...).In(m.language)
}

// waitList collects waits.
type waitList struct {
	moment
	waits []Wait
}

func (l *waitList) add(w Wait, en, zh string, args ...any) {
	w.Message = l.say(en, zh, args...)
	l.waits = append(l.waits, w)
}

// addCount adds a wait for a number of things, if there are any.
func (l *waitList) addCount(kind WaitKind, count int64, en, zh string) {
	if count > 0 {
		l.add(Wait{Kind: kind, Count: count}, en, zh, count)
	}
}

func (m moment) honorWaits(h honors.Honor, b honors.Backlog, year record) []Wait {
	l := waitList{moment: m, waits: []Wait{}}
	switch {
	case m.now < h.StartTime:
		l.add(Wait{Kind: ForOpening, Until: h.StartTime}, "Applications open at %s.", "申请将于 %s 开始。", m.clock(h.StartTime))
	case m.now <= h.EndTime:
		l.add(Wait{Kind: ForDeadline, Until: h.EndTime}, "Applications are open until %s.", "申请将于 %s 截止。", m.clock(h.EndTime))
	}
	if b.ExtendedUntil > h.EndTime {
		l.add(Wait{Kind: ForExtensions, Count: b.Extensions, Until: b.ExtendedUntil},
			"Students with an extension: %d, the last until %s.", "有 %d 名学生获准延期，最晚至 %s。", b.Extensions, m.clock(b.ExtendedUntil))
	}
	l.addCount(ForScreening, b.Unscreened, "Applications to screen: %d.", "%d 份申请待初审。")
	l.addCount(ForMending, b.Mending, "Returned applications that can still be mended: %d.", "%d 份申请被退回，仍可修改。")
	if h.PerApplication == 0 && len(h.ReviewerIDs) > honors.UsualReviewers && len(h.Rounds) == 0 && len(b.Reviews) > 0 && !b.Reviewed {
		l.add(Wait{Kind: ForAssignment}, "The reviews are not shared out, so all %d reviewers have every application.", "尚未分配评审任务，%d 位评审人每人都要评全部申请。", len(h.ReviewerIDs))
	}
	l.addCount(ForAssignment, b.Unassigned, "Applications that are short of reviewers: %d.", "%d 份申请的评审人不足。")
	var owed int64
	for _, count := range b.Reviews {
		owed += count
	}
	if owed > 0 {
		l.add(Wait{Kind: ForReviews, Count: owed}, "Reviews still to come: %d. Reviewers who are not done: %d.", "还差 %d 次评审，%d 位评审人尚未完成。", owed, len(b.Reviews))
	}
	l.addCount(ForScores, b.StaleScores, "Scores by hand that are older than the answers: %d.", "%d 份申请在手动评分后被修改。")
	l.addCount(ForScores, int64(len(b.Outcome.Unscored)), "Applications without a score: %d.", "%d 份申请没有得分。")
	decidable := int64(len(b.Outcome.Success) + len(b.Outcome.Fail))
	if decidable > 0 && b.Success == 0 && len(h.Rounds) == 0 && slices.Contains(year.RoundHonorIDs, h.ID) {
		l.add(Wait{Kind: ForRound}, "It was copied from an honor that had a further round, and has none yet.", "此荣誉往年设有后续轮次（如答辩），本年度尚未设置。")
	}
	l.addCount(ForDecision, decidable, "Applications that the ranking can decide: %d.", "%d 份申请可按排名评定。")
	l.addCount(ForTies, int64(len(b.Outcome.Tied)), "Tied for the last seats, and to be decided by hand: %d.", "%d 人在末位名额上并列，须逐一评定。")
	if h.Held() {
		l.add(Wait{Kind: ForPublication}, "The results are held from students.", "结果尚未向学生公布。")
	}
	return l.waits
}

// fundWaits takes the honors that are not finished.
func (m moment) fundWaits(fund scholarships.Scholarship, b scholarships.Backlog, unfinished map[int64]bool) []Wait {
	l := waitList{moment: m, waits: []Wait{}}
	if b.SeatsUsed == 0 {
		awaited := slices.DeleteFunc(slices.Clone(fund.RequiresHonorIDs), func(id int64) bool { return !unfinished[id] })
		l.addCount(ForHonors, int64(len(awaited)), "Required honors whose results are not out: %d.", "所需的 %d 项荣誉尚未公布结果。")
		l.add(Wait{Kind: ForAllocation}, "Nobody has it yet.", "尚未分配。")
	}
	l.addCount(ForLetters, b.LettersMissing, "Letters still to come: %d.", "还差 %d 封感谢信。")
	l.addCount(ForReading, b.LettersUnread, "Letters to read: %d.", "%d 封感谢信待审核。")
	return l.waits
}

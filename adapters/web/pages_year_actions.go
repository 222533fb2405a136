package web

import (
	"slices"
	"strings"

	"laurel/core/fault"
	"laurel/core/honors"
	"laurel/core/scalar"
	"laurel/core/years"
)

// honorActions words each action: its button, what it does, and, for a number of
// honors, the button that confirms it and the notice after it.
var honorActions = map[years.HonorAction]struct{ button, lead, confirm, done fault.Text }{
	years.Close: {
		say("Close now", "立即截止"), say("Nobody can apply or change an application afterwards.", "截止后，学生不能再提交或修改申请。"),
		say("Close them (%d)", "确认截止（%d 项）"), say("Honors closed: %d.", "已截止 %d 项荣誉。"),
	},
	years.Assign: {
		say("Share out the reviews", "分配评审任务"), say("Each reviewer is told of their share. What is scored already stays.", "评审人会收到通知。已完成的评分保持不变。"),
		say("Share them out (%d)", "确认分配（%d 项）"), say("Honors shared out: %d.", "已为 %d 项荣誉分配评审任务。"),
	},
	years.Decide: {
		say("Decide by the ranking", "按排名评定"), say("Each cohort's seats are filled from the top. A tie for the last seat is left to you.", "各年级按排名从高到低授予；末位并列的留待您逐一评定。"),
		say("Decide them (%d)", "确认评定（%d 项）"), say("Honors decided: %d.", "已评定 %d 项荣誉。"),
	},
	years.Publish: {
		say("Publish the results", "公布结果"), say("Each student gets one message with all their results. This cannot be undone.", "每名学生会收到一条包含其全部结果的消息。此操作无法撤销。"),
		say("Publish them (%d)", "确认公布（%d 项）"), say("Honors published: %d.", "已公布 %d 项荣誉的结果。"),
	},
	years.Reschedule: {
		say("Change the dates", "修改申请时间"), say("A time that you leave empty stays as each honor has it.", "留空的时间保持各荣誉的原值。"),
		say("Change them (%d)", "确认修改（%d 项）"), say("Honors changed: %d.", "已修改 %d 项荣誉的申请时间。"),
	},
	years.Delete: {
		say("Delete", "删除"), say("An honor that has applications, or that a scholarship requires, cannot be deleted.", "已有申请或被奖学金引用的荣誉不能删除。"),
		say("Delete them (%d)", "确认删除（%d 项）"), say("Honors deleted: %d.", "已删除 %d 项荣誉。"),
	},
}

type honorActionView struct {
	Form *form
	// Done has the honors that the action changes, Left those that it cannot or should not, and Needless the rest.
	Done, Left, Needless []outcomeRow
}

type outcomeRow struct {
	years.HonorOutcome
	URL string
}

func (v *honorActionView) sort(c *call, outcomes []years.HonorOutcome) {
	v.Done, v.Left, v.Needless = nil, nil, nil
	for _, outcome := range outcomes {
		group := &v.Left
		switch {
		case outcome.Result == years.Done:
			group = &v.Done
		case outcome.Result == years.Needless && len(outcome.Doubts)+len(outcome.Notes) == 0:
			group = &v.Needless
		}
		*group = append(*group, outcomeRow{outcome, honorAddress(c, outcome.HonorID)})
	}
}

func actOnHonors(c *call) error {
	chosen, err := chosenYear(c)
	if err != nil {
		return err
	}
	in := years.YearAction{Action: years.HonorAction(c.param("action")), HonorIDs: idsIn(c, "ids")}
	words, known := honorActions[in.Action]
	if !known {
		return noSuchPage()
	}
	if err := c.Guard.Require(c.actor, in.Action.Needs()); err != nil {
		return err
	}
	p := page{Title: c.in(words.button), Lead: c.in(words.lead), Back: backOr(c, c.toHonors(chosen.Year))}
	v, doubtful := honorActionView{Form: c.form("action", "")}, false
	actionControls(v.Form.fields, &in)
	also := checkbox(v.Form.fields, "doubtful", c.t("Include the honors that are not ready", "包括尚未就绪的荣誉"), &doubtful).wide().
		hint(c.t("What is missing may change who wins.", "尚未完成的事项可能改变获奖结果。"))
	in.OnlyReady = !doubtful
	if v.Form.previewed(func() (token, label string, err error) {
		if in.Action == years.Reschedule && !v.Form.sent {
			return "", "", nil
		}
		dry := in
		dry.DryRun = true
		outcomes, err := c.Years.Act(c.ctx, c.actor, chosen.Year, dry, c.language)
		v.sort(c, outcomes)
		return strings.Join(collect(v.Done, func(row outcomeRow) string { return digits(row.HonorID) + ":" + row.Token }), ","), c.t(words.confirm.EN, words.confirm.ZH, len(v.Done)), err
	}, func(shown string) error {
		outcomes, err := c.Years.Act(c.once(), c.actor, chosen.Year, asShown(in, shown), c.language)
		v.sort(c, outcomes)
		return err
	}) {
		notice := c.t(words.done.EN, words.done.ZH, len(v.Done))
		if len(v.Left) > 0 { // changed in the moment between the check and its own step
			notice += " " + c.t("Left as they were, since they changed meanwhile: %d.", "另有 %d 项因情况有变而未处理。", len(v.Left))
		}
		return c.done(p.Back.URL, notice)
	}
	if !doubtful && !slices.ContainsFunc(v.Left, func(row outcomeRow) bool { return row.Result == years.NotReady }) {
		v.Form.drop(also)
	}
	return c.show(p, "honor-actions", v)
}

// asShown narrows an action to the honors that its preview said it would change.
func asShown(in years.YearAction, shown string) years.YearAction {
	in.HonorIDs = nil
	for pair := range strings.SplitSeq(shown, ",") {
		id, token, _ := strings.Cut(pair, ":")
		in.HonorIDs, in.Tokens = append(in.HonorIDs, parseID(id)), append(in.Tokens, token)
	}
	return in
}

func actionControls(f *fields, in *years.YearAction) {
	c := f.c
	switch in.Action {
	case years.Close:
		checkbox(f, "end_extensions", c.t("End students' extensions too", "同时结束学生的个别延期"), &in.EndExtensions).wide()
	case years.Assign:
		var each *int64
		optional(f, "per_application", c.t("Reviewers for each application", "每份申请的评审人数"), &each, wholeNumber).
			hint(c.t("If empty, each honor keeps its number, or gets %d.", "留空则沿用各荣誉原有的人数，首次分配为 %d 人。", honors.UsualReviewers))
		if each != nil {
			in.PerApplication = int(*each)
		}
		in.Calibrate = true
		checkbox(f, "calibrate", c.t("Calibrate the scores (recommended)", "校准评审人的宽严差异（推荐）"), &in.Calibrate).wide()
	case years.Reschedule:
		moment(f, "start_time", c.t("Opens", "开始时间"), &in.StartTime)
		deadline(f, "end_time", c.t("Closes", "截止时间"), &in.EndTime)
	}
}

// honorsAction is the address of the preview of an action on all of a year's honors, or on some.
func honorsAction(c *call, year string, action years.HonorAction, ids ...int64) string {
	more := []string{"action", string(action), "back", c.here()}
	if len(ids) > 0 {
		more = append(more, "ids", joinIDs(ids))
	}
	return inYear("/honors/actions", year, more...)
}

// closeNow leads from one honor to closing it, while it is open.
func closeNow(c *call, h honors.Honor) []link {
	if now := scalar.At(c.Now()); now < h.StartTime || now > h.EndTime || !c.may(years.ActOnHonors) {
		return nil
	}
	return []link{{Label: c.in(honorActions[years.Close].button), URL: honorsAction(c, h.Year, years.Close, h.ID)}}
}

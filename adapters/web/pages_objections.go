package web

import (
	"errors"
	"slices"
	"strings"

	"laurel/core/allocation"
	"laurel/core/fault"
	"laurel/core/notices"
	"laurel/core/years"
)

var objectionStates = terms{
	{"open", say("Open", "待处理"), waiting},
	{"upheld", say("Upheld", "异议成立"), good},
	{"dismissed", say("Dismissed", "异议不成立"), plain},
	{"withdrawn", say("Withdrawn", "已撤回"), plain},
}

// objectionsPage also serves an objector after the notice has ended, and then returns no notice.
func objectionsPage(c *call) (page, notices.Notice, error) {
	n, err := c.Notices.Notice(c.ctx, c.actor, c.id("id"))
	if errors.Is(err, notices.ErrEnded) {
		return page{Title: c.t("My objections", "我的异议"), Lead: c.t("The notice has ended.", "公示已结束。")}, n, nil
	}
	p := noticePage(c, n)
	p.Tabs[1].Current = true
	return p, n, err
}

type objectionsView struct {
	list[notices.Objection]
	// Office is set for a reader who answers objections, and Listed for one who is on the notice.
	Office, Listed bool
}

func listObjections(c *call) error {
	p, n, err := objectionsPage(c)
	if err != nil {
		return err
	}
	view := objectionsView{Office: managesNotice(c, n), Listed: slices.ContainsFunc(slices.Concat(n.Entries, n.Removed), func(e notices.NoticeEntry) bool { return e.Mine })}
	view.list, err = exported(c, "objections", fetcherOf(c, c.Notices.Objections, c.id("id")), c.search(c.t("Words in it", "异议内容")), c.stateFilter("state", objectionStates))
	if err != nil {
		return err
	}
	if n.Up {
		c.offer(&p, notices.Object, c.t("Raise an objection", "提出异议"), at("notices", n.ID, "objections", "new"))
	}
	return c.show(p, "objections", view)
}

func entryChoice(f *fields, n notices.Notice, number *int) *control {
	c := f.c
	options := collect(n.Entries, func(e notices.NoticeEntry) option {
		parts := slices.DeleteFunc([]string{e.Name, e.Class, e.StudentID, e.Award}, func(part string) bool { return part == "" })
		return option{Value: digits(int64(e.Number)), Label: strings.Join(parts, " · ")}
	})
	return choiceOfID(f, "entry", c.t("It is about", "异议对象"), number, orNone(c.t("The whole notice, or several winners", "整份名单或多名获奖人"), options)).wide()
}

func raiseObjection(c *call) error {
	n, err := c.Notices.Notice(c.ctx, c.actor, c.id("id"))
	if err != nil {
		return err
	}
	in := notices.ObjectionInput{Entry: int(parseID(c.param("entry")))}
	f := c.form("objection", c.t("Send the objection", "提交异议"))
	entryChoice(f.fields, n, &in.Entry)
	prose(f.fields, "text", c.t("What is wrong", "异议内容"), &in.Text).required().
		hint(c.t("Give facts that the office can check. Nobody whom you name can read this, so do not address it to anyone by name.",
			"请写明可供核实的事实。文中提到姓名的人都看不到此异议，因此称呼老师时请不要写全名。"))
	uploads(f.fields, "file_ids", c.t("Evidence", "证明材料"), &in.FileIDs, notices.MaxFiles)
	var raised notices.Objection
	if f.accepted(func() (err error) { raised, err = c.Notices.Object(c.once(), c.actor, n.ID, in); return err }) {
		return c.done(at("notices", n.ID, "objections", raised.ID), c.t("Your objection is sent. You will be told the answer.", "异议已提交，答复后会通知您。"))
	}
	return c.show(page{
		Title: c.t("Raise an objection", "提出异议"), Back: link{Label: n.Title, URL: at("notices", n.ID)},
		Lead: c.t("The office sees your name and what you write. Nobody on the notice does, and nobody whom you name.", "院系管理员可以看到您的姓名和异议内容；公示名单中的人和您在异议中提到的人都看不到。"),
	}, "form", f)
}

type objectionView struct {
	notices.Objection
	Notice notices.Notice
	Own    bool
	Files  []shownFile
	Awards []objectedAward
	Form   *form
	// Refill leads to filling the seat of a scholarship that was taken back, before the correction is posted.
	Refill link
}

// AnyStands reports whether one of the awards is still held.
func (v objectionView) AnyStands() bool {
	return slices.ContainsFunc(v.Awards, func(a objectedAward) bool { return a.Stands })
}

// objectedAward is an award in question, with its page.
type objectedAward struct {
	notices.ObjectionSubject
	URL string
}

func showObjection(c *call) error {
	o, err := c.Notices.Objection(c.ctx, c.actor, c.id("id"), c.id("objection_id"))
	if err != nil {
		return err
	}
	p, n, err := objectionsPage(c)
	if err != nil {
		return err
	}
	if c.pressed("withdraw") && c.succeeded(errorOf(c.Notices.Withdraw(c.ctx, c.actor, o.NoticeID, o.ID))) {
		return c.done(c.here(), c.t("Your objection is withdrawn.", "异议已撤回。"))
	}
	if c.pressed("revoke") && c.succeeded(c.Scholarships.Revoke(c.ctx, c.actor, parseID(c.posted.Get("user_id")), parseID(c.posted.Get("scholar_id")))) {
		return c.done(c.here(), c.t("The scholarship is taken back.", "奖学金已收回。"))
	}
	view := objectionView{Objection: o, Notice: n, Own: o.UserID == c.actor.ID}
	if !view.Own && o.State != notices.Withdrawn {
		var saved bool
		if view.Form, saved = objectionAnswerForm(c, n, o); saved {
			return c.done(c.here(), c.t("Saved. The objector is told of any new answer.", "已保存。如有新的答复，异议人会收到通知。"))
		}
	}
	if view.Files, err = shownFiles(c, o.FileIDs); err != nil {
		return err
	}
	for _, subject := range o.Subjects {
		url, err := pageOfWin(c, subject.Win)
		if err != nil {
			return err
		}
		view.Awards = append(view.Awards, objectedAward{subject, url})
	}
	if view.Refill, err = refillAfter(c, o.Subjects); err != nil {
		return err
	}
	return c.show(p, "objection", view)
}

// refillAfter is empty unless one of the awards is gone, and its scholarship still has that seat free.
func refillAfter(c *call, subjects []notices.ObjectionSubject) (link, error) {
	i := slices.IndexFunc(subjects, func(s notices.ObjectionSubject) bool { return !s.Stands && s.ScholarshipID != 0 })
	if i < 0 || !c.may(allocation.WritePlans) {
		return link{}, nil
	}
	fund, err := c.Scholarships.Scholarship(c.ctx, c.actor, subjects[i].ScholarshipID)
	if errors.Is(err, fault.ErrNotFound) {
		return link{}, nil
	} else if err != nil {
		return link{}, err
	}
	funds, err := c.Years.Scholarships(c.ctx, c.actor, fund.Year, c.language)
	if err != nil || !slices.ContainsFunc(funds, func(f years.ScholarshipStatus) bool { return f.ScholarshipID == fund.ID && freeSeatsOf(f) > 0 }) {
		return link{}, err
	}
	applied, _, err := latestPlans(c, fund.Year)
	refill := refillLink(c, applied)
	if applied.ID == 0 {
		refill.URL = at("scholarships", fund.ID)
	}
	return refill, err
}

// pageOfWin is where the office can take an honor or a scholarship back.
func pageOfWin(c *call, w notices.Win) (string, error) {
	if w.HonorID == 0 {
		return at("scholarships", w.ScholarshipID), nil
	}
	a, err := c.Honors.Application(c.ctx, c.actor, w.UserID, w.HonorID)
	if errors.Is(err, fault.ErrNotFound) {
		return at("honors", w.HonorID), nil
	}
	return at("honors", w.HonorID, "applications", a.ID), err
}

func objectionAnswerForm(c *call, n notices.Notice, o notices.Objection) (f *form, saved bool) {
	verdict, states := notices.ObjectionVerdict{State: o.State, Reply: o.Reply, Entry: o.Entry}, objectionStates[1:3]
	if o.State == notices.Open {
		states = append(terms{{value: "open", label: say("Still looking into it", "仍在核实")}}, states...)
	}
	f = c.form("answer", c.t("Save", "保存"))
	entryChoice(f.fields, n, &verdict.Entry).hint(c.t("While it is open, only this winner's payment waits. With none chosen, everyone's does.",
		"异议处理完毕前，只暂缓此人的发放；未指定则暂缓整份名单的发放。"))
	state := choice(f.fields, "state", c.t("Verdict", "处理结果"), &verdict.State, c.options(states)).as("radios").wide()
	prose(f.fields, "reply", c.t("Reply to the objector", "给异议人的答复"), &verdict.Reply).required().when(state, "upheld", "dismissed")
	return f, f.updated(func() error {
		if verdict.State == notices.Open { // the box is hidden then
			verdict.Reply = ""
		}
		return errorOf(c.Notices.Answer(c.ctx, c.actor, o.NoticeID, o.ID, func(stored *notices.ObjectionVerdict) { *stored = verdict }))
	})
}

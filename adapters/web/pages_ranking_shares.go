package web

import (
	"fmt"
	"slices"
	"strings"

	"laurel/core/honors"
)

type sharesView struct {
	Honor      honors.Honor
	Form       *form
	Unassigned int
	Reviewers  []shareRow
	// Groups names the reviewers of each group, if there are several.
	Groups []string
	// Trial is what sharing out would do, if the reader has asked.
	Trial *honors.Shares
}

type shareRow struct {
	honors.Workload
	Rule string
	// Fit is nil until they have a review that counts.
	Fit *honors.ReviewerOffset
	// Would is their load after the Trial.
	Would int
}

// Offset has its sign.
func (r shareRow) Offset() string {
	return strings.Replace(fmt.Sprintf("%+.1f", r.Fit.Offset), "-", "−", 1)
}

func showShares(c *call) (err error) {
	var v sharesView
	if v.Honor, err = c.Honors.Honor(c.ctx, c.actor, c.id("id")); err != nil {
		return err
	}
	h := v.Honor
	if c.pressed("stop") && c.succeeded(c.Honors.StopSharing(c.ctx, c.actor, h.ID)) {
		return c.done(c.here(), c.t("Every reviewer has every application again.", "已恢复为每位评审人评审全部申请。"))
	}
	progress, err := c.Honors.Progress(c.ctx, c.actor, h.ID)
	if err != nil {
		return err
	}
	if shares, made := v.shareOut(c, progress); made && !v.Form.bySecond() {
		return c.done(c.here(), c.t("Shared out: %d reviews given out and %d taken back. The reviewers are told.", "已分配：新增 %d 项评审任务，收回 %d 项，并已通知评审人。", shares.Added, shares.Removed))
	} else if made {
		v.Trial = &shares
	}
	fit, err := c.Honors.Calibration(c.ctx, c.actor, h.ID)
	if err != nil {
		return err
	}
	v.describe(c.locale, progress, fit)
	offerExport(c, "assignments", fetcherOf(c, c.Honors.Assignments, h.ID))
	return c.show(honorPage(c, h), "shares", v)
}

func (v *sharesView) shareOut(c *call, progress honors.Progress) (shares honors.Shares, made bool) {
	h := v.Honor
	each := int64(h.ReviewersToShare())
	f := c.form("shares", c.t("Share out", "分配评审任务"))
	if h.PerApplication > 0 {
		f.Submit = c.t("Share out again", "重新分配")
	}
	f.Second = c.t("Try it first", "先试算")
	number(f.fields, "per_application", c.t("Reviewers for each application", "每份申请的评审人数"), &each, wholeNumber).required()
	// Proposed for a new honor; one that has scores keeps its aggregate unless the reader says otherwise.
	calibrate := h.PerApplication == 0 && !slices.ContainsFunc(progress.Reviewers, func(w honors.Workload) bool { return w.Reviewed+w.Stale > 0 })
	if calibrate = calibrate && h.Aggregate != honors.Calibrated; h.Aggregate != honors.Calibrated {
		checkbox(f.fields, "calibrate", c.t("Calibrate the scores (recommended)", "校准评审人的宽严差异（推荐）"), &calibrate).wide().
			hint(c.t("Then nobody loses by drawing a harsh reviewer. Reviewers are compared on the applications that they share.", "根据评审人对相同申请的评分进行比较，学生不会因遇到严格的评审人而吃亏。"))
	}
	v.Form = f
	made = f.accepted(func() (err error) {
		shares, err = c.Honors.ShareOut(c.ctx, c.actor, h.ID, honors.ShareOut{PerApplication: int(each), Calibrate: calibrate, DryRun: f.bySecond()})
		return err
	})
	return shares, made
}

func (v *sharesView) describe(l locale, progress honors.Progress, fit honors.Calibration) {
	v.Unassigned = progress.Unassigned
	would, fits, groups := map[int64]int{}, map[int64]*honors.ReviewerOffset{}, make([][]string, fit.Groups)
	if v.Trial != nil {
		for _, one := range v.Trial.Assignments {
			would[one.ReviewerID]++
		}
	}
	for _, reviewer := range fit.Reviewers {
		fits[reviewer.ReviewerID], groups[reviewer.Group-1] = &reviewer, append(groups[reviewer.Group-1], reviewer.ReviewerName)
	}
	if fit.Groups > 1 {
		v.Groups = collect(groups, l.join)
	}
	for _, w := range progress.Reviewers {
		if w.Round == 1 {
			v.Reviewers = append(v.Reviewers, shareRow{Workload: w, Rule: ruleInWords(l, ruleOf(v.Honor, w.ReviewerID)), Fit: fits[w.ReviewerID], Would: would[w.ReviewerID]})
		}
	}
}

func ruleOf(h honors.Honor, reviewerID int64) honors.ReviewerRule {
	if i := slices.IndexFunc(h.ReviewerRules, func(r honors.ReviewerRule) bool { return r.ReviewerID == reviewerID }); i >= 0 {
		return h.ReviewerRules[i]
	}
	return honors.ReviewerRule{ReviewerID: reviewerID}
}

// ruleInWords is empty for a rule that bars nothing.
func ruleInWords(l locale, r honors.ReviewerRule) string {
	var limits []string
	if len(r.Cohorts) > 0 {
		limits = append(limits, l.t("only %s", "仅限%s", l.join(collect(r.Cohorts, l.cohort))))
	}
	if r.Max != nil {
		limits = append(limits, l.t("at most %d", "最多 %d 份", *r.Max))
	}
	if len(r.NotClasses) > 0 {
		limits = append(limits, l.t("not %s", "回避%s", l.join(r.NotClasses)))
	}
	if len(r.NotUserIDs) > 0 {
		limits = append(limits, l.count(int64(len(r.NotUserIDs)), "not %d named student", "not %d named students", "回避 %d 名学生"))
	}
	return strings.Join(limits, l.t("; ", "；"))
}

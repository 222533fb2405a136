package web

import (
	"slices"

	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/honors"
	"laurel/core/listing"
)

var assignmentStates = terms{
	{"waiting", say("To do", "待评审"), waiting},
	{"scored", say("Done", "已评审"), good},
	{"stale", say("Changed: review again", "已修改，需重评"), waiting},
	{"conflict", say("Conflict of interest", "已回避"), plain},
}

// shareView is one reviewer's rule and applications.
type shareView struct {
	Honor     honors.Honor
	Rule, Add *form
	Share     []assignmentRow
}

type assignmentRow struct {
	honors.ReviewAssignment
	Applicant honors.Standing
}

// IsScored assignments cannot be taken back.
func (r assignmentRow) IsScored() bool {
	return r.State == honors.AssignmentScored || r.State == honors.AssignmentStale
}

func showShare(c *call) error {
	h, err := c.Honors.Honor(c.ctx, c.actor, c.id("id"))
	if err != nil {
		return err
	}
	reviewer, err := c.Accounts.User(c.ctx, c.actor, c.id("reviewer_id"))
	if err != nil {
		return err
	}
	if !slices.Contains(h.ReviewerIDs, reviewer.ID) {
		return fault.ErrNotFound.Because("%s is not a reviewer of %s.", "%s不是%s的评审人。", reviewer.Name, h.Name)
	}
	if c.pressed("remove") && c.succeeded(c.Honors.Unassign(c.ctx, c.actor, h.ID, parseID(c.posted.Get("id")), reviewer.ID)) {
		return c.done(c.here(), c.t("It is taken from this reviewer. Share out again to give it to another.", "已从该评审人处收回。重新分配即可交给其他评审人。"))
	}
	v, shares := shareView{Honor: h}, at("honors", h.ID, "shares")
	if v.editRule(c, reviewer.ID) {
		return c.done(shares, c.t("The rule is saved. It takes effect when you share out.", "规则已保存，将在分配评审任务时生效。"))
	}
	if h.PerApplication > 0 {
		ranking, err := c.Honors.Ranking(c.ctx, c.actor, h.ID, listing.Query{})
		if err != nil {
			return err
		}
		if v.add(c, reviewer.ID, ranking.Items) {
			return c.done(c.here(), c.t("The application is added to this share.", "已将该申请分配给此评审人。"))
		}
		if err := v.list(c, reviewer.ID, ranking.Items); err != nil {
			return err
		}
	}
	return c.show(page{Title: reviewer.Name, Back: link{Label: h.Name, URL: shares}}, "share", v)
}

func (v *shareView) editRule(c *call, reviewerID int64) bool {
	rule := ruleOf(v.Honor, reviewerID)
	v.Rule = c.form("rule", c.t("Save the rule", "保存规则"))
	f := v.Rule.fields
	f.heading(c.t("Whom this reviewer may get", "分配规则"))
	optional(f, "max", c.t("At most so many", "最多评审份数"), &rule.Max, wholeNumber).
		hint(c.t("For one who drops out, 0: what they have scored still counts.", "中途退出的评审人填 0，其已完成的评分仍然有效。"))
	words(f, "not_classes", c.t("Not these classes", "回避的班级"), &rule.NotClasses)
	offered := slices.Concat(collect(v.Honor.GroupQuota, func(quota honors.CohortQuota) accounts.Cohort { return quota.Cohort }), rule.Cohorts)
	slices.SortFunc(offered, accounts.Cohort.Compare)
	offered = slices.Compact(offered)
	ticked := collect(rule.Cohorts, cohortKey)
	choices(f, "cohorts", c.t("Only these cohorts", "仅限以下年级"), &ticked, collect(offered, func(cohort accounts.Cohort) option {
		return option{Value: cohortKey(cohort), Label: c.cohort(cohort)}
	})).hint(c.t("With none ticked, any.", "不勾选即不限。"))
	rule.Cohorts = slices.DeleteFunc(offered, func(cohort accounts.Cohort) bool { return !slices.Contains(ticked, cohortKey(cohort)) })
	rows(f, "not_user_ids", c.t("Not these students", "回避的学生"), c.t("Add a student", "添加学生"), &rule.NotUserIDs, func(f *fields, id *int64) {
		person(f, "id", c.t("Student", "学生"), id)
	})
	return v.Rule.updated(func() error {
		return errorOf(c.Honors.UpdateHonor(c.ctx, c.actor, v.Honor.ID, func(stored *honors.HonorInput) {
			stored.ReviewerRules = slices.DeleteFunc(stored.ReviewerRules, func(r honors.ReviewerRule) bool { return r.ReviewerID == reviewerID })
			for _, k := range f.Controls {
				k.Alias = "reviewer_rules." + digits(int64(len(stored.ReviewerRules))) + "." + k.Name
			}
			if ruleInWords(c.locale, rule) != "" {
				stored.ReviewerRules = append(stored.ReviewerRules, rule)
			}
		}))
	})
}

func (v *shareView) add(c *call, reviewerID int64, ranking []honors.Standing) bool {
	var userID int64
	v.Add = c.form("add", c.t("Add to this share", "分配给此评审人"))
	person(v.Add.fields, "user_id", c.t("Applicant", "申请人"), &userID).wide()
	return v.Add.accepted(func() error {
		i := slices.IndexFunc(ranking, func(row honors.Standing) bool { return row.UserID == userID })
		if i < 0 {
			return fault.ErrInvalid.Because("This student has no application under review for %s.", "该学生没有正在评审的%s申请。", v.Honor.Name).On("user_id", fault.Custom)
		}
		return errorOf(c.Honors.Assign(c.ctx, c.actor, v.Honor.ID, ranking[i].ApplyID, reviewerID))
	})
}

func (v *shareView) list(c *call, reviewerID int64, ranking []honors.Standing) error {
	applicants := map[int64]honors.Standing{}
	for _, row := range ranking {
		applicants[row.ApplyID] = row
	}
	share, err := c.Honors.Assignments(c.ctx, c.actor, v.Honor.ID, listing.Query{}.Where("reviewer_id", digits(reviewerID)))
	v.Share = collect(share.Items, func(one honors.ReviewAssignment) assignmentRow {
		return assignmentRow{ReviewAssignment: one, Applicant: applicants[one.ApplyID]}
	})
	return err
}

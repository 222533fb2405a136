package web

import (
	"context"

	"laurel/core/access"
	"laurel/core/eligibility"
	"laurel/core/honors"
)

var aggregates = terms{
	{value: "mean", label: say("The mean", "平均分")},
	{value: "median", label: say("The median", "中位数")},
	{value: "calibrated", label: say("Calibrated for harsh and kind reviewers", "校准：扣除评审人的宽严偏差")},
	{value: "normalized", label: say("Normalized for each reviewer", "按评审人标准化")},
}

func eligibilityControls(f *fields, in *honors.Eligibility, load func(context.Context, access.Actor) (eligibility.Attributes, error)) error {
	c := f.c
	optional(f, "eligibility.min_gpa", c.t("Lowest GPA", "最低学分绩"), &in.MinGPA, anyNumber)
	optional(f, "eligibility.max_class_rank", c.t("Within this rank in class", "班级排名前"), &in.MaxClassRank, wholeNumber)
	optional(f, "eligibility.max_year_rank", c.t("Within this rank in year", "年级排名前"), &in.MaxYearRank, wholeNumber)
	attributes, err := load(c.ctx, c.actor)
	conditionControls(f, attributes, &in.Conditions)
	return err
}

func committeeControls(f *fields, in *honors.Committee) {
	c := f.c
	f.heading(c.t("Review", "评审"))
	reviewerRows(f, &in.ReviewerIDs).hint(c.t("Without reviewers, the office scores each application by hand.", "不设评审人时，由管理员手动评分。"))
	rubricControls(f, &in.Criteria)
	aggregate := choice(f, "aggregate", c.t("Several scores become", "多人评分的汇总方式"), &in.Aggregate, c.options(aggregates)).
		hint(c.t("If the reviews will be shared out, choose “Calibrated”.", "如果评审人将分工评审，建议选择“校准”。"))
	f.add(&control{Kind: "note", Wide: true, Label: c.t(
		"Take care: normalizing is fair only if all reviewers read the same applications. Otherwise it marks down whoever is in a strong share.",
		"注意：只有各评审人评审相同的申请时，标准化才是公平的；否则，与较强申请分在一起的学生会被压低。")}).when(aggregate, string(honors.Normalized))
	checkbox(f, "screening", c.t("Applications must pass screening first", "申请须先通过初审"), &in.Screening).wide().
		hint(c.t("The class's counselor, or the office, screens each one. Only those that pass are reviewed and ranked.", "由班级辅导员或院系初审，通过后才参加评审和排名。"))
	checkbox(f, "blind", c.t("Blind review", "匿名评审"), &in.Blind).wide().
		hint(c.t("Reviewers see no names, and no questions marked as hidden.", "评审人看不到申请人身份，也看不到标记为隐藏的题目。"))
	checkbox(f, "peer_review", c.t("Applicants may judge their own cohort", "允许申请人互评"), &in.PeerReview).wide().
		hint(c.t("Otherwise a reviewer who has applied has no say on the others of their cohort.", "不勾选时，本人也提出申请的评审人须回避同年级的申请。"))
	checkbox(f, "hold_results", c.t("Hold the results until they are published", "公布前对学生保密"), &in.HoldResults).wide()
}

func reviewerRows(f *fields, ids *[]int64) *control {
	c := f.c
	return rows(f, "reviewer_ids", c.t("Committee", "评审人"), c.t("Add a reviewer", "添加评审人"), ids, func(f *fields, id *int64) {
		person(f, "id", c.t("Reviewer", "评审人"), id)
	})
}

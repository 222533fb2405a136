package export

import (
	"reflect"

	"laurel/core/allocation"
	"laurel/core/certificates"
	"laurel/core/fault"
	"laurel/core/honors"
	"laurel/core/notices"
	"laurel/core/payments"
	"laurel/core/scholarships"
	"laurel/core/years"
)

// awardLayouts are those of honors and scholarships.
var awardLayouts = map[reflect.Type]layout{
	reflect.TypeFor[honors.Honor](): {
		title: say("Honors", "荣誉"),
		columns: []column{
			year, honorName, plain("description", "Description", "说明"), plain("start_time", "Opens", "开始时间"),
			plain("end_time", "Closes", "截止时间"), plain("quota", "Seats in all", "总名额"), texts("group_quota", "Seats", "各年级名额", seatsText),
			reviewers, criteria,
			code("aggregate", "aggregate", "Reviews are combined by", "汇总方式"),
			plain("per_application", "Reviews for each application", "每份申请的评审人数"), plain("screening", "Screened", "需初审"), blind,
			plain("hold_results", "Results are held", "暂缓公布结果"), plain("published_at", "Published", "公布时间"),
		},
		without: "eligibility my_end_time peer_review planned_end_time reviewer_rules rounds score_parts show_scores tie_breakers",
	},
	reflect.TypeFor[honors.Application](): {
		title:   say("Applications", "申请记录"),
		columns: []column{year, honorName, appliedAt, result, screening, screeningComment, mendBy, handScore, changed},
	},
	reflect.TypeFor[honors.Dossier](): {
		title: say("Applications", "申请"),
		columns: []column{
			studentID, studentName, class, group, userType, plain("gpa", "GPA", "学分绩"), plain("class_rank", "Rank in class", "班级排名"),
			plain("year_rank", "Rank in year", "年级排名"), year, honorName, applyNumber, appliedAt,
			result, screening, person("screened_by", "Screened by", "初审人"), screeningComment, mendBy,
			plain("ranking_score", "Score", "得分"), handScore, changed, plain("reviewed", "Reviewed by me", "我已评审"),
		},
		without: "answers_version changes files fill_content form_version last_verdict recused review review_round reviews round_over screening_changes to_screen",
	},
	reflect.TypeFor[honors.ClassProgress](): {
		title: say("Classes", "班级初审进度"),
		columns: []column{
			class, plain("counselor_names", "Counselors", "辅导员"), plain("students", "Students", "学生人数"),
			plain("applications", "Applications", "申请数"), plain("waiting", "Not screened", "待初审"), plain("passed", "Passed", "初审通过"),
			plain("returned", "Returned", "已退回"), plain("rejected", "Rejected", "初审未通过"),
		},
		without: "has_counselor",
	},
	reflect.TypeFor[honors.Extension](): {
		title:   say("Extensions", "延期"),
		columns: []column{person("user_id", "Student", "学生"), plain("end_time", "Own deadline", "延期至")},
	},
	reflect.TypeFor[honors.ReviewAssignment](): {
		title: say("Shares of the reviews", "评审分工"),
		columns: []column{
			person("reviewer_id", "Reviewer", "评审人"), applyNumber,
			code("state", "assignment_state", "State", "状态"), plain("by_hand", "Given by hand", "手动指定"),
		},
	},
	reflect.TypeFor[honors.Workload](): {
		title: say("Reviews", "评审进度"),
		columns: []column{
			year, honorName, plain("round_name", "Round", "轮次"), plain("reviewer_name", "Reviewer", "评审人"),
			plain("total", "To review in all", "应评"), plain("reviewed", "Reviewed", "已评"), plain("stale", "To review again", "需重评"),
			plain("conflicts", "Conflicts of interest", "回避"),
		},
		without: "round",
	},
	reflect.TypeFor[honors.RoundProgress](): {
		title: say("Rounds", "评审轮次"),
		columns: []column{
			plain("number", "Round", "轮次"), title, plain("weight", "Weight in percent", "权重（%）"),
			plain("per_seat", "Candidates for each seat", "每个名额的入围人数"), plain("apply_ids", "Application numbers", "入围申请编号"), reviewers,
			criteria, blind, createdAt,
		},
		without: "reviewers",
	},
	reflect.TypeFor[honors.CloseCall](): {
		title: say("Close calls", "临界申请"),
		columns: []column{
			studentName, group, userType, applyNumber, rank, plain("score", "Score", "得分"),
			plain("low", "Could be as low as", "得分下限"), plain("high", "Could be as high as", "得分上限"),
			plain("bar", "Score of the rival", "竞争者得分"), plain("reviews", "Reviews", "已有评审数"),
			plain("awaited", "Reviews to come", "待评审数"), plain("wins", "Within the seats", "拟获得"), plain("close", "Close call", "临界"),
			plain("tied", "Tied", "并列"), plain("disputed", "Reviewers disagree", "评审意见分歧"),
			plain("turns_on_one_review", "Turns on one review", "取决于单份评审"),
		},
		without: "round",
	},
	reflect.TypeFor[scholarships.Award](): {
		title: say("Scholarships", "奖学金记录"),
		columns: []column{
			year, fundName, amount, allocatedAt, acceptance, answeredAt, letterState, letterComment, paymentState,
		},
	},
	reflect.TypeFor[scholarships.Recipient](): {
		title: say("Winners", "获奖名单"),
		columns: []column{
			studentID, studentName, class, group, userType, year, fundName, amount, allocatedAt, acceptance, answeredAt, letterState, letterComment, paymentState,
		},
	},
	reflect.TypeFor[allocation.PlanSummary](): {
		title: say("Plans", "分配方案"),
		columns: []column{
			plain("id", "Plan", "方案编号"), year, code("state", "plan_state", "State", "状态"), code("goal", "plan_goal", "Goal", "目标"),
			code("rank_by", "plan_order", "Ranked by", "排序依据"), plain("max_awards", "Awards for each student at most", "每人最多获奖数"),
			plain("count", "Awards", "获奖人数"), totalAmount, createdAt, plain("applied_at", "Applied", "执行时间"),
		},
		without: "bans based_on expires_at pins",
	},
	reflect.TypeFor[allocation.Placement](): {
		title: say("Plan", "分配方案"),
		columns: []column{
			rank, studentID, studentName, class, group, userType, plain("value", "Ranked by", "排序依据的值"), plain("honors", "Honors", "荣誉"),
			fundName, amount, plain("pinned", "Chosen by hand", "手动指定"), plain("reason", "Reason", "原因"),
		},
	},
	reflect.TypeFor[notices.NoticeSummary](): {
		title: say("Notices", "公示"),
		columns: []column{
			plain("title", "Title", "标题"), plain("years", "Year", "年度"), plain("entry_count", "Winners", "获奖人数"),
			plain("created_at", "Posted", "发布时间"), plain("end_time", "Up until", "截止时间"), plain("up", "Is up", "公示中"),
			plain("open_objections", "Open objections", "待处理异议"), plain("outdated", "Winners have changed", "名单已变动"),
			plain("public_url", "Public link", "公开链接"), plain("remarks", "Remarks", "说明"),
		},
		without: "public",
	},
	reflect.TypeFor[notices.NoticeEntry](): {
		title: say("Notice", "公示名单"),
		columns: []column{
			plain("number", "Number", "序号"), personName, studentID, class, plain("award", "Award", "奖项"), plain("added", "Added", "新增"),
		},
		without: "mine",
	},
	reflect.TypeFor[notices.Objection](): {
		title: say("Objections", "异议"),
		columns: []column{
			plain("objector", "Objector", "提出人"), plain("created_at", "Raised", "提出时间"), plain("entry", "Number on the notice", "所涉名单序号"),
			plain("text", "Objection", "异议内容"), code("state", "objection_state", "State", "状态"), plain("reply", "Reply", "答复"),
			person("answered_by", "Answered by", "答复人"), plain("answered_at", "Answered", "答复时间"),
		},
		without: "subjects unattended",
	},
	reflect.TypeFor[certificates.Certificate](): {
		title: say("Certificates", "证书登记表"),
		columns: []column{
			plain("number", "Number", "证书编号"), year, plain("award", "Award", "奖项"), studentID, personName, class,
			plain("verify_url", "Address to verify it", "验证网址"),
		},
	},
	reflect.TypeFor[payments.PayableAward](): {
		title:   say("Awards to pay", "奖学金发放情况"),
		columns: []column{studentID, studentName, fundName, amount, paymentState, runNumber},
	},
	reflect.TypeFor[payments.Payment](): {
		title: say("Payments", "发放记录"),
		columns: []column{
			studentID, studentName, fundName, amount, plain("bank_name", "Bank", "开户行"), code("state", "payment_state", "State", "状态"),
			runNumber, settledAt,
		},
		without: "bank_account",
	},
	reflect.TypeFor[payments.RunSummary](): {
		title: say("Payment runs", "发放批次"),
		columns: []column{
			plain("id", "Run", "发放批次"), year, code("state", "payment_state", "State", "状态"), plain("count", "Payments", "笔数"),
			totalAmount, money("failed_total", "Failed", "发放失败金额"),
			code("require", "payment_requirement", "Required", "发放条件"), createdAt, settledAt,
		},
	},
	reflect.TypeFor[years.YearSummary](): {
		title:   say("Years", "年度"),
		columns: []column{year, plain("honor_count", "Honors", "荣誉数"), plain("scholar_count", "Scholarships", "奖学金数")},
	},
}

func seatsText(q honors.CohortQuota) fault.Text {
	return fault.Say("%s: %d", "%s %d 名", q.Text(), q.Quota)
}

func criterionText(c honors.Criterion) fault.Text { return say(c.Name, c.Name) }

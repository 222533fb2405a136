package export

import (
	"maps"
	"reflect"
)

// layouts has one for each type of row that a page exports.
var layouts = func() map[reflect.Type]layout {
	all := maps.Clone(awardLayouts)
	maps.Copy(all, officeLayouts)
	maps.Copy(all, moduleLayouts)
	return all
}()

// The columns that several layouts share.
var (
	studentID        = plain("student_id", "Student id", "学号")
	studentName      = plain("student_name", "Name", "姓名")
	class            = plain("class", "Class", "班级")
	group            = plain("group", "Year of entry", "年级")
	userType         = code("type", "user_type", "Type", "类型")
	year             = plain("year", "Year", "年度")
	honorName        = plain("name", "Honor", "荣誉")
	fundName         = plain("name", "Scholarship", "奖学金")
	personName       = plain("name", "Name", "姓名")
	title            = plain("name", "Name", "名称")
	amount           = money("amount", "Amount", "金额")
	balance          = money("balance", "Balance", "余额")
	createdAt        = plain("created_at", "Created", "创建时间")
	moment           = plain("time", "Time", "时间")
	actor            = person("actor_id", "Done by", "操作人")
	note             = plain("note", "Note", "备注")
	rank             = plain("rank", "Rank", "名次")
	appliedAt        = plain("created_at", "Applied", "申请时间")
	result           = code("state", "application_state", "Result", "结果")
	screening        = code("screening_state", "screening_state", "Screening", "初审状态")
	screeningComment = plain("screening_comment", "Comment of the screening", "初审意见")
	mendBy           = plain("screening_until", "To mend by", "修改截止时间")
	handScore        = score("score", "Score set by hand", "手动评分")
	changed          = plain("stale", "Changed since it was scored", "评分后有修改")
	paymentState     = code("payment_state", "payment_state", "Payment", "发放状态")
	runNumber        = plain("run_id", "Run", "发放批次")
	settledAt        = plain("settled_at", "Settled", "办结时间")
	reviewers        = person("reviewer_ids", "Reviewers", "评审人")
	blind            = plain("blind", "Blind review", "匿名评审")
	memberStatus     = code("status", "member_status", "Role", "身份")
	taskKind         = code("kind", "task_kind", "Kind", "类型")
	leader           = person("leader", "Leader", "负责人")
	reversedBy       = plain("reversed_by", "Reversed by entry", "冲正记录编号")
	entryNumber      = plain("id", "Entry number", "记录编号")
	applyNumber      = plain("apply_id", "Application number", "申请编号")
	allocatedAt      = plain("created_at", "Allocated", "分配时间")
	acceptance       = code("acceptance", "acceptance", "Acceptance", "确认状态")
	answeredAt       = plain("answered_at", "Answered", "确认时间")
	letterState      = code("letter_state", "letter_state", "Letter", "感谢信")
	letterComment    = plain("letter_comment", "Comment on the letter", "感谢信审核意见")
	criteria         = texts("criteria", "Criteria", "评分项", criterionText)
	totalAmount      = money("total", "Total", "总金额")
)

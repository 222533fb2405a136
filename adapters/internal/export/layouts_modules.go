package export

import (
	"reflect"

	"laurel/core/labelling"
	"laurel/core/ledger"
	"laurel/core/organizations"
	"laurel/core/projects"
	"laurel/core/tasks"
)

// moduleLayouts are those of projects, tasks and labelling.
var moduleLayouts = map[reflect.Type]layout{
	reflect.TypeFor[projects.Project](): {
		title: say("Projects", "项目"),
		columns: []column{
			plain("topic", "Topic", "课题"), plain("leader_name", "Leader", "负责人"), plain("subject", "Subject code", "学科代码"),
			money("funding", "Funding", "立项经费"), balance, plain("application_date", "Applied", "申请日期"),
			plain("start_date", "Starts", "开始日期"), plain("deadline", "Ends", "结束日期"), plain("closed", "Closed", "已结题"),
			plain("code_uri", "Address of the code", "代码地址"),
		},
		without: "leader",
	},
	reflect.TypeFor[projects.Team](): {
		title: say("Teams", "团队"),
		columns: []column{
			plain("title", "Name", "名称"), leader, person("member_ids", "Members", "成员"), plain("slogan", "Slogan", "口号"),
			plain("description", "Description", "简介"),
		},
	},
	reflect.TypeFor[projects.Member](): {
		title:   say("Members", "团队成员"),
		columns: []column{plain("position", "Position", "排序"), personName, plain("jobs", "Jobs", "分工")},
	},
	reflect.TypeFor[ledger.Entry](): {
		title: say("Statement", "收支明细"),
		columns: []column{
			entryNumber, plain("date", "Date", "日期"), code("kind", "entry_kind", "Kind", "类型"), amount, balance,
			plain("purpose", "Purpose", "用途"), note, actor, plain("time", "Recorded", "记账时间"),
			plain("reverses", "Reverses entry", "所冲正的记录编号"), reversedBy,
		},
		without: "counterpart sequence",
	},
	reflect.TypeFor[ledger.Transfer](): {
		title:   say("Deposits and payouts", "充值与提现"),
		columns: []column{entryNumber, moment, plain("holder_name", "Account", "账户"), amount, balance, note, actor, reversedBy},
	},
	reflect.TypeFor[organizations.Organization](): {
		title:   say("Organizations", "组织"),
		columns: []column{title, plain("bio", "About", "简介"), plain("avg_comment", "Rating", "评分")},
		without: "has_photo members",
	},
	reflect.TypeFor[organizations.Membership](): {
		title:   say("Members", "组织成员"),
		columns: []column{personName, memberStatus},
	},
	reflect.TypeFor[organizations.Affiliation](): {
		title:   say("My organizations", "我的组织"),
		columns: []column{plain("organization_name", "Organization", "组织"), memberStatus},
	},
	reflect.TypeFor[tasks.Task](): {
		title: say("Tasks", "任务"),
		columns: []column{
			plain("title", "Title", "标题"), taskKind, code("status", "task_status", "State", "状态"),
			plain("description", "Description", "说明"), plain("tags", "Tags", "标签"), plain("creator_user_name", "Posted by", "发布人"),
			plain("creator_organization_name", "Organization", "组织"), plain("creator_user_email", "Email", "邮箱"),
			plain("creator_user_phone_number", "Phone", "手机号"), money("reward_for_one_participant", "Reward for each", "每人报酬"),
			money("escrow", "Held for it", "托管金额"), plain("participant_number_limit", "Places", "名额"),
			plain("current_participant_number", "Taken", "已领取"), plain("size", "Pictures", "图片数"),
			plain("progress", "Progress in percent", "进度（%）"), plain("post_time", "Posted", "发布时间"),
			plain("receive_end_time", "To take by", "领取截止时间"), plain("finish_deadline_time", "To finish by", "完成截止时间"),
		},
		without: "assignment_minutes batch_size formater hide_contact managed my_work steps task_name user_limit",
	},
	reflect.TypeFor[tasks.Participation](): {
		title: say("Work", "任务参与记录"),
		columns: []column{
			plain("task_title", "Task", "任务"), taskKind, plain("user_name", "Worker", "参与者"), code("state", "work_state", "State", "状态"),
			money("reward", "Reward", "报酬"), plain("taken_at", "Taken", "领取时间"), plain("expires_at", "To finish by", "完成截止时间"),
			plain("rejections", "Times sent back", "退回次数"), plain("comment", "Comment", "审核意见"),
			plain("rating", "Rating of the worker", "对参与者的评分"), plain("task_rating", "Rating of the task", "对任务的评分"),
		},
		without: "avg_comment credit level steps task_deleted",
	},
	reflect.TypeFor[labelling.Picture](): {
		title: say("Pictures", "图片"),
		columns: []column{
			title, plain("width", "Width", "宽度"), plain("height", "Height", "高度"), code("state", "picture_state", "State", "状态"),
		},
		without: "content_type sha256",
	},
	reflect.TypeFor[labelling.Commit](): {
		title: say("Batches handed in", "已提交的批次"),
		columns: []column{
			plain("id", "Batch", "批次编号"), person("user_id", "Worker", "参与者"), plain("created_at", "Handed in", "提交时间"),
			code("state", "commit_state", "State", "状态"), plain("comment", "Comment", "审核意见"),
		},
		without: "accepted result",
	},
}

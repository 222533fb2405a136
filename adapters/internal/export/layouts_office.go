package export

import (
	"reflect"

	"laurel/core/accounts"
	"laurel/core/audit"
	"laurel/core/fault"
	"laurel/core/files"
	"laurel/core/forms"
	"laurel/core/letters"
	"laurel/core/notifications"
)

// officeLayouts are those of people and of the office's tools.
var officeLayouts = map[reflect.Type]layout{
	reflect.TypeFor[accounts.User](): {
		title:    say("People", "人员名单"),
		isRoster: true,
		columns: []column{
			inRoster("student_id"), inRoster("name"), inRoster("group"), inRoster("type").of("user_type"), inRoster("class"), inRoster("gender").of("gender"),
			inRoster("email"), inRoster("phone"), inRoster("gpa"), inRoster("class_rank"), inRoster("year_rank"), inRoster("extra"),
			inRoster("department"), inRoster("school"), inRoster("birthday"), inRoster("enroll_time"), inRoster("exit_time"),
			inRoster("counsels"), inRoster("bank_name"), inRoster("nickname"), inRoster("bio"), inRoster("achievement"),
		},
		without: "avg_comment credit has_password has_photo language level mail_off permissions quota_mib signed_on",
	},
	reflect.TypeFor[accounts.CohortSize](): {
		title:   say("Cohorts", "年级"),
		columns: []column{group, userType, plain("students", "Students", "学生人数")},
	},
	reflect.TypeFor[accounts.Role](): {
		title:   say("Roles", "角色"),
		columns: []column{title, code("permissions", "permission", "Permissions", "权限")},
	},
	reflect.TypeFor[accounts.UserField](): {
		title:   say("Fields", "自定义字段"),
		columns: []column{title, plain("key", "Key", "标识"), code("type", "user_field_type", "Type", "类型")},
	},
	reflect.TypeFor[audit.Entry](): {
		title: say("Audit trail", "操作记录"),
		columns: []column{
			moment, actor, code("action", "audit_action", "Action", "操作"), plain("resource", "Kind of record", "记录类别"),
			plain("resource_id", "Record number", "记录编号"), plain("before", "Before, as stored (money in cents)", "修改前（原始数据，金额单位为分）"),
			plain("after", "After, as stored (money in cents)", "修改后（原始数据，金额单位为分）"),
		},
	},
	reflect.TypeFor[forms.Form](): {
		title: say("Forms", "表单"),
		columns: []column{
			title, code("type", "form_type", "Type", "类型"), plain("version", "Version", "版本"),
			texts("fields", "Questions", "题目", questionText),
		},
	},
	reflect.TypeFor[forms.Fill](): {
		title: say("Answers", "填写记录"),
		columns: []column{
			plain("form_id", "Form number", "表单编号"), plain("form_version", "Version", "版本"), plain("draft", "Draft", "草稿"), createdAt,
			plain("updated_at", "Changed", "修改时间"), plain("fill_content", "Answers, as stored", "填写内容（原始数据）"),
		},
	},
	reflect.TypeFor[files.File](): {
		title:   say("Files", "文件"),
		columns: []column{title, plain("size", "Size in bytes", "大小（字节）"), plain("created_at", "Uploaded", "上传时间")},
		without: "content_type sha256",
	},
	reflect.TypeFor[letters.Template](): {
		title:   say("Templates", "模板"),
		columns: []column{title, plain("builtin", "Comes with Laurel", "内置"), plain("unverified", "Not yet tried", "未经试排")},
		without: "assets source stock",
	},
	reflect.TypeFor[letters.Batch](): {
		title: say("Downloads", "下载记录"),
		columns: []column{
			code("kind", "batch_kind", "Content", "内容"), year, code("format", "batch_format", "Format", "格式"),
			code("state", "batch_state", "State", "状态"), plain("total", "Pieces", "总份数"), plain("done", "Done", "已完成"),
			plain("error", "Error", "错误"), plain("warnings", "Warnings", "提醒"), createdAt, plain("expires_at", "Kept until", "保留至"),
		},
		without: "error_code language omitted text_only",
	},
	reflect.TypeFor[notifications.Notification](): {
		title: say("Messages", "消息"),
		columns: []column{
			plain("created_at", "Time", "时间"), plain("subject", "Subject", "主题"), plain("body", "Text", "内容"),
			plain("read", "Read", "已读"),
		},
		without: "kind link",
	},
	reflect.TypeFor[notifications.Mail](): {
		title: say("Mail", "邮件"),
		columns: []column{
			plain("created_at", "Time", "时间"), person("user_id", "To", "收件人"), plain("address", "Address", "邮箱"),
			plain("subject", "Subject", "主题"), code("state", "mail_state", "State", "状态"), plain("attempts", "Attempts", "尝试次数"),
			plain("sent_at", "Sent", "发送时间"), plain("error", "Error", "错误"),
		},
	},
}

func questionText(f forms.Field) fault.Text { return say(f.Label(), f.Label()) }

// inRoster is headed by its attribute's name until the accounts give it a roster's header.
func inRoster(attribute string) column { return plain(attribute, attribute, attribute) }

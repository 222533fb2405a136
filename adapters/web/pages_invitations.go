package web

import (
	"cmp"
	"strings"

	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/reports"
)

// codesView shows one-time codes, this once.
type codesView struct {
	Classes []classSlips
	// Address is where they are used.
	Address string
	// Mailed counts those who were sent a link, and so need no slip.
	Mailed int
}

// classSlips start a new sheet of paper, to be handed to one class's monitor.
type classSlips struct {
	Class string
	Slips []slip
}

type slip struct {
	accounts.Code
	QR qrCode
}

func newCodesView(c *call, codes []accounts.Code) (*codesView, error) {
	view := &codesView{Address: c.siteAddress() + "/activate"}
	accounts.SortByClass(codes)
	for _, code := range codes {
		if code.Mailed {
			view.Mailed++
			continue
		}
		drawn, err := newQRCode(c.siteAddress() + code.Path())
		if err != nil {
			return nil, err
		}
		if n := len(view.Classes); n == 0 || view.Classes[n-1].Class != code.Class {
			view.Classes = append(view.Classes, classSlips{Class: code.Class})
		}
		class := &view.Classes[len(view.Classes)-1]
		class.Slips = append(class.Slips, slip{Code: code, QR: drawn})
	}
	return view, nil
}

// The ways in which codes reach people.
const (
	byMail  = "mail"
	onSlips = "slips"
	inSheet = "sheet"
)

var deliveries = terms{
	{value: byMail, label: say("By mail, with slips for those who have no address", "通过邮件发送，没有邮箱的打印纸条")},
	{value: onSlips, label: say("On slips to print, class by class", "按班级打印纸条")},
	{value: inSheet, label: say("In a spreadsheet", "下载表格")},
}

// deliveryChoice asks how codes are to reach people, and returns the answer.
func deliveryChoice(f *fields) string {
	offered := deliveries
	if !f.c.Notifications.SendsMail() {
		offered = offered[1:]
	}
	delivery := offered[0].value
	choice(f, "delivery", f.c.t("How they get their codes", "发放方式"), &delivery, f.c.options(offered)).as("radios").wide()
	return delivery
}

func invite(c *call) error {
	p := page{Title: c.t("Invitations", "发放激活码"), Back: c.toUsers()}
	cohort := cohortIn(c.r.URL.Query())
	var class string
	f := c.form("invite", c.t("Issue the codes", "生成激活码"))
	f.Question = c.t("Issue new codes? Earlier codes of these people that are still unused stop working.", "确定生成新的激活码吗？此前发给这些人且尚未使用的激活码将失效。")
	cohorts := cohortChoice(f.fields, c.t("Cohort", "年级"), &cohort, withoutYear...)
	text(f.fields, "class", c.t("Class", "班级"), &class).hint(c.t("Leave it empty for the whole cohort.", "留空表示整个年级。"))
	if f.reading() && cohorts.Value == "" && strings.TrimSpace(class) == "" {
		f.problems.Add(fault.MissingAttribute, cohorts.Name, "choose a cohort, or type a class", "请选择年级或填写班级")
	}
	delivery := deliveryChoice(f.fields)
	var codes []accounts.Code
	if !f.accepted(func() (err error) {
		codes, err = c.Accounts.InviteAll(c.ctx, c.actor, accounts.Invitation{Group: cohort.Group, Type: cohort.Type, Class: class, Mail: delivery == byMail})
		return err
	}) {
		p.Lead = c.t("Everyone in the cohort or class who has no password yet gets a one-time code, with which they choose one.",
			"为该年级或班级中尚未设置密码的每个人生成一个激活码，供其自行设置密码。")
		if c.Accounts.HasSignOn() {
			p.Lead = c.t("People with a campus account need no code. This gives one to everyone in the cohort or class who has neither signed in nor set a password.",
				"有校园账号的用户不需要激活码。此处为该年级或班级中从未登录且未设置密码的每个人生成一个激活码。")
		}
		return c.show(p, "form", f)
	}
	p.Lead = cmp.Or(class, c.cohort(cohort))
	return deliverCodes(c, p, codes, delivery)
}

func deliverCodes(c *call, p page, codes []accounts.Code, delivery string) error {
	if delivery == inSheet && len(codes) > 0 {
		file, err := c.Accounts.CodeSheet(codes, reports.XLSX, c.siteAddress())
		return c.sendAs(c.t("One-time codes", "激活码"), file, err)
	}
	view, err := newCodesView(c, codes)
	if err != nil {
		return err
	}
	return c.show(p, "invitations", view)
}

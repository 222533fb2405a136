package web

import (
	"fmt"
	"slices"
	"time"

	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/listing"
	"laurel/core/scalar"
)

// inviteTicked is the one action on people that is no accounts.BulkAction.
const inviteTicked accounts.BulkAction = "invite"

// peopleAction is a button above the list of people, with what its preview says of it.
type peopleAction struct {
	action      accounts.BulkAction
	label, lead fault.Text
}

var peopleActions = []peopleAction{
	{inviteTicked, say("Invite", "发激活码"), say("Each gets a one-time code with which to choose a password. Their earlier codes stop working.", "为每人生成一个激活码，供其设置密码。此前的激活码将失效。")},
	{accounts.MoveClass, say("Move to a class", "调整班级"), say("Their applications go to the counselor of the new class.", "其申请将转给新班级的辅导员。")},
	{accounts.MoveCohort, say("Move to a cohort", "调整年级"), say("Applications and awards that they already have stay with the old cohort.", "已有的申请和奖项仍计入原年级。")},
	{accounts.MarkLeft, say("Mark as left", "标记离校"), say("They can still sign in and read their results, but cannot apply.", "离校后仍可登录查看结果，但不能再申请。")},
	{accounts.BringBack, say("Mark as still here", "恢复在校"), say("Their leaving date is cleared.", "将清除其离校日期。")},
	{accounts.Disable, say("Disable", "停用"), say("They are signed out and cannot sign in. Their records stay.", "停用后将退出登录且无法再登录，档案仍会保留。")},
	{accounts.Enable, say("Enable", "启用"), say("They can sign in again.", "启用后可重新登录。")},
	{accounts.GiveRole, say("Give a role", "授予角色"), say("They get all the permissions of the role.", "他们将获得该角色的全部权限。")},
	{accounts.TakeRole, say("Take a role back", "收回角色"), say("They lose the permissions that only this role gave them.", "他们将失去仅由该角色带来的权限。")},
	{accounts.Remove, say("Delete", "删除"), say("This cannot be undone. Whoever has applications, awards or files is kept.", "删除后无法恢复。已有申请、奖项或文件的用户不会被删除。")},
}

func peopleButtons(c *call) (offered []option) {
	for _, a := range peopleActions {
		needs := a.action.Needs()
		if a.action == inviteTicked {
			needs = accounts.ResetPassword
		}
		if c.may(needs) && (a.action != accounts.BringBack || c.param("left") != "") {
			offered = append(offered, option{string(a.action), c.in(a.label)})
		}
	}
	return offered
}

// peoplePreview says whom a change would reach.
type peoplePreview struct {
	Form *form
	// Previewed is set once the change has been tried with the values in the form.
	Previewed bool
	Ticked    int
	Changed   []accounts.User
	Skipped   []skippedPerson
}

type skippedPerson struct {
	accounts.User
	Reason fault.Text
}

// Unchanged counts those who need no change.
func (p peoplePreview) Unchanged() int { return p.Ticked - len(p.Changed) - len(p.Skipped) }

func peoplePreviewOf(c *call, f *form, ticked int, outcome accounts.BulkOutcome) (peoplePreview, error) {
	skippedIDs := collect(outcome.Skipped, func(u accounts.SkippedUser) int64 { return u.UserID })
	people, err := c.Accounts.UsersByID(c.ctx, c.actor, slices.Concat(outcome.Changed, skippedIDs))
	return peoplePreview{
		Form: f, Previewed: true, Ticked: ticked,
		Changed: collect(outcome.Changed, func(id int64) accounts.User { return people[id] }),
		Skipped: collect(outcome.Skipped, func(u accounts.SkippedUser) skippedPerson { return skippedPerson{people[u.UserID], u.Reason} }),
	}, err
}

func actOnPeople(c *call, picked *ticks) error {
	a := peopleActions[slices.IndexFunc(peopleActions, func(a peopleAction) bool { return string(a.action) == picked.Action })]
	p := page{Title: c.in(a.label), Lead: c.in(a.lead), Back: link{Label: c.toUsers().Label, URL: c.here()}}
	if a.action == inviteTicked {
		return invitePeople(c, p, picked)
	}
	change := accounts.BulkChange{UserIDs: picked.IDs, Action: a.action}
	f := picked.form(c.t("Preview", "预览"))
	complete, err := changeControls(f.fields, &change)
	if err != nil {
		return err
	}
	// Only the values that were previewed are saved; any others are previewed first.
	values := fmt.Sprintf("%q", []any{change.ExitTime, change.Class, change.Cohort, digits(change.RoleID)})
	change.DryRun = c.posted.Get("seen") != values
	var outcome accounts.BulkOutcome
	run := func() (err error) {
		ctx := c.ctx
		if !change.DryRun {
			ctx = c.once()
		}
		outcome, err = c.Accounts.ChangeUsers(ctx, c.actor, change)
		return err
	}
	if tried := f.accepted(run) || (!f.sent && complete && c.succeeded(run())); !tried {
		return c.show(p, "people-preview", peoplePreview{Form: f, Ticked: len(picked.IDs)})
	}
	if !change.DryRun {
		return c.done(c.here(), changedNotice(c, outcome))
	}
	f.add(hidden("seen", values))
	if n := int64(len(outcome.Changed)); n > 0 {
		f.Submit = c.t("%s: %s", "%s：%s", p.Title, c.count(n, "%d person", "%d people", "%d 人"))
	}
	view, err := peoplePreviewOf(c, f, len(picked.IDs), outcome)
	if err != nil {
		return err
	}
	return c.show(p, "people-preview", view)
}

// changeControls asks for an action's value, and reports whether it can be previewed without an answer.
func changeControls(f *fields, change *accounts.BulkChange) (complete bool, err error) {
	c := f.c
	switch change.Action {
	case accounts.MarkLeft:
		lastDayControl(f, &change.ExitTime)
	case accounts.MoveClass:
		text(f, "class", c.t("New class", "新班级"), &change.Class).required()
		return false, nil
	case accounts.MoveCohort:
		requiredCohort(f, &change.Cohort, withoutYear...)
		return false, nil
	case accounts.GiveRole, accounts.TakeRole:
		roles, err := c.Accounts.Roles(c.ctx, c.actor, listing.Query{})
		held := slices.DeleteFunc(roles.Items, func(r accounts.Role) bool { return !c.actor.Covers(r.Rights()) })
		options := collect(held, func(r accounts.Role) option { return option{digits(r.ID), r.Name} })
		choiceOfID(f, "role_id", c.t("Role", "角色"), &change.RoleID, orNone(c.t("Choose…", "请选择…"), options)).required()
		return false, err
	default:
	}
	return true, nil
}

// lastDayControl starts at yesterday, so that people leave the lists at once.
func lastDayControl(f *fields, date *scalar.Date) {
	*date = scalar.Date(f.c.Now().AddDate(0, 0, -1).Format(time.DateOnly))
	text(f, "exit_time", f.c.t("Last day", "离校日期"), date).as("date").required().
		hint(f.c.t("They leave the everyday lists once this day is over.", "过了这一天，他们将不再出现在日常名单中。"))
}

func changedNotice(c *call, outcome accounts.BulkOutcome) string {
	return c.count(int64(len(outcome.Changed)), "Done for %d person.", "Done for %d people.", "已处理 %d 人。") + skippedNotice(c, outcome)
}

func skippedNotice(c *call, outcome accounts.BulkOutcome) string {
	if len(outcome.Skipped) == 0 {
		return ""
	}
	return c.count(int64(len(outcome.Skipped)), " %d was left out.", " %d were left out.", "另有 %d 人未能处理。")
}

func invitePeople(c *call, p page, picked *ticks) error {
	f := picked.form(c.t("Issue the codes", "生成激活码"))
	delivery := deliveryChoice(f.fields)
	var codes []accounts.Code
	if f.accepted(func() (err error) {
		codes, err = c.Accounts.InviteUsers(c.ctx, c.actor, picked.IDs, delivery == byMail)
		return err
	}) {
		return deliverCodes(c, p, codes, delivery)
	}
	ids, err := c.Accounts.Invitable(c.ctx, c.actor, picked.IDs)
	if err != nil {
		return err
	}
	view, err := peoplePreviewOf(c, f, len(picked.IDs), accounts.BulkOutcome{Changed: ids})
	if err != nil {
		return err
	}
	p.Lead += c.t(" Whoever can sign in already, or is disabled, gets none.", "已能登录或已停用的用户不会获得激活码。")
	return c.show(p, "people-preview", view)
}

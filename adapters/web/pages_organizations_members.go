package web

import (
	"strings"

	"laurel/core/organizations"
)

var memberStatuses = terms{
	{"member", say("Member", "成员"), plain},
	{"admin", say("Admin", "管理员"), waiting},
	{"creator", say("Creator", "创建者"), good},
}

type organizationView struct {
	organizations.Organization
	// Own is the actor's status, if they are a member; only then are Memberships filled in.
	Own         organizations.Status
	Memberships list[organizations.Membership]
	Form        *form
	Manages     bool
	CanLeave    bool
}

// Outranks reports whether the actor may change or remove a member.
func (v organizationView) Outranks(m organizations.Membership) bool {
	return v.Manages && v.Own.Outranks(m.Status)
}

func showOrganization(c *call) error {
	o, p, err := openOrganization(c)
	if err != nil {
		return err
	}
	memberID := parseID(c.posted.Get("id"))
	switch {
	case c.pressed("leave") && c.succeeded(c.Organizations.RemoveMember(c.ctx, c.actor, o.ID, c.actor.ID)):
		return c.done("/organizations", c.t("You have left the organization.", "您已退出组织。"))
	case c.pressed("remove") && c.succeeded(c.Organizations.RemoveMember(c.ctx, c.actor, o.ID, memberID)):
		return c.done(c.here(), c.t("The member is removed.", "成员已移除。"))
	case c.posted.Has("status") && memberID != 0 && c.succeeded(errorOf(c.Organizations.UpdateMember(c.ctx, c.actor, o.ID, memberID,
		func(in *organizations.Promotion) { in.Status = organizations.Status(c.posted.Get("status")) }))):
		return c.saved(c.here())
	}
	view := organizationView{Organization: o, Own: o.StatusOf(c.actor.ID), Manages: c.Organizations.May(c.actor, organizations.ManageMembers, o)}
	if view.Manages {
		var added bool
		if view.Form, added = membershipForm(c, o); added {
			return c.done(c.here(), c.t("The member is added.", "成员已添加。"))
		}
	}
	if view.Own != "" {
		if view.CanLeave, err = c.Organizations.CanLeave(c.ctx, o, c.actor.ID); err != nil {
			return err
		}
		view.Memberships, err = exported(c, "members", fetcherOf(c, c.Organizations.Members, o.ID))
		if err != nil {
			return err
		}
	}
	return c.show(p, "organization", view)
}

func membershipForm(c *call, o organizations.Organization) (_ *form, added bool) {
	var in organizations.NewMembership
	f := c.form("member", c.t("Add the member", "添加成员"))
	text(f.fields, "email", c.t("Email or phone", "邮箱或手机号"), &in.Email).required().
		hint(c.t("As it stands in their profile.", "须与对方个人资料中的一致。")).Alias = "phone_number"
	choice(f.fields, "status", c.t("Status", "身份"), &in.Status, c.options(memberStatuses[:2]))
	return f, f.accepted(func() error {
		if in.Email != "" && !strings.ContainsAny(in.Email, "@＠") {
			in.Email, in.PhoneNumber = "", in.Email
		}
		return errorOf(c.Organizations.AddMember(c.once(), c.actor, o.ID, in))
	})
}

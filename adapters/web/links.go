package web

// These are the links by which pages lead back to a list.

// backOr is where the address says to return to, or else the link.
func backOr(c *call, usual link) link {
	if back := c.param("back"); back != "" {
		return link{Label: c.t("Back", "返回"), URL: localPath(back)}
	}
	return usual
}

func (l locale) toForms() link { return link{Label: l.t("Forms", "表单"), URL: "/forms"} }

func (l locale) toGraduation() link {
	return link{Label: l.t("Graduation", "毕业离校"), URL: "/users/graduation"}
}

func (l locale) toHonors(year string) link {
	return link{Label: l.t("Honors", "荣誉"), URL: inYear("/honors", year)}
}

func (l locale) toNotices() link { return link{Label: l.t("Notices", "公示"), URL: "/notices"} }

func (l locale) toOrganizations() link {
	return link{Label: l.t("Organizations", "组织"), URL: "/organizations"}
}

func (l locale) toPayments(year string) link {
	return link{Label: l.t("Payments", "奖学金发放"), URL: inYear("/payments", year)}
}

func (l locale) toPlans() link {
	return link{Label: l.t("Allocation plans", "分配方案"), URL: "/plans"}
}

func (l locale) toProjects() link {
	return link{Label: l.t("Projects", "科研项目"), URL: "/projects"}
}

func (l locale) toRoles() link { return link{Label: l.t("Roles", "角色"), URL: "/roles"} }

func (l locale) toScholarships(year string) link {
	return link{Label: l.t("Scholarships", "奖学金"), URL: inYear("/scholarships", year)}
}

func (l locale) toResults() link {
	return link{Label: l.t("My results", "我的结果"), URL: "/results"}
}

func (l locale) toBoard() link { return link{Label: l.t("Task board", "任务大厅"), URL: "/tasks"} }

func (l locale) toTeams() link { return link{Label: l.t("Teams", "科研团队"), URL: "/teams"} }

func (l locale) toTemplates() link {
	return link{Label: l.t("Templates", "打印模板"), URL: "/templates"}
}

func (l locale) toUserFields() link {
	return link{Label: l.t("Own fields", "自定义字段"), URL: "/users/fields"}
}

func (l locale) toUsers() link { return link{Label: l.t("People", "用户"), URL: "/users"} }

func (l locale) toApprovals() link {
	return link{Label: l.t("To approve", "待我审核"), URL: "/work/approvals"}
}

func (l locale) toHome() link { return link{Label: l.t("Home", "首页"), URL: "/"} }

func (l locale) toSignIn() link { return link{Label: l.t("Sign in", "登录"), URL: "/sign-in"} }

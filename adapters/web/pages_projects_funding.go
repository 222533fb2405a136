package web

import (
	"maps"
	"slices"
	"time"

	"laurel/core/ledger"
	"laurel/core/listing"
	"laurel/core/projects"
	"laurel/core/scalar"
)

// chartedMonths is how many of the latest months with spending get a bar.
const chartedMonths = 12

func maySpend(c *call, project projects.Project) bool {
	return !project.Closed && c.Projects.MayOnProject(c.actor, projects.Spend, project)
}

func fundingCharts(c *call, project projects.Project) ([]chart, error) {
	expenses, err := c.Projects.Funding(c.ctx, c.actor, project.ID, listing.Query{}.Where("kind", string(ledger.Expense)))
	var spent int64
	byMonth := map[string]int64{}
	for _, e := range expenses.Items {
		if e.ReversedBy == 0 {
			spent -= e.Amount
			byMonth[string(e.Date[:len("2006-01")])] -= e.Amount
		}
	}
	months := slices.Sorted(maps.Keys(byMonth))
	received := project.Balance + spent
	return []chart{{
		Title: c.t("Money", "经费"), Figure: money(project.Balance), Caption: c.t("left of %s", "剩余，共收到 %s", money(received)),
		Bars: []bar{
			{Label: c.t("Opening grant", "立项经费"), Text: money(project.Funding), Value: project.Funding, Of: received},
			{Label: c.t("Other income", "其他收入"), Text: money(received - project.Funding), Value: received - project.Funding, Of: received},
			{Label: c.t("Spent", "已支出"), Text: money(spent), Value: spent, Of: received, Tone: waiting},
		},
	}, {
		Title: c.t("Spending by month", "每月支出"), Empty: c.t("Nothing is spent yet.", "还没有支出。"),
		Bars: toScale(collect(months[max(0, len(months)-chartedMonths):], func(month string) bar {
			return bar{Label: month, Text: money(byMonth[month]), Value: byMonth[month], Tone: waiting}
		})),
	}}, err
}

type fundingView struct {
	Statement statementView
	Form      *form
}

func showFunding(c *call) error {
	project, p, err := openProject(c)
	if err != nil {
		return err
	}
	var view fundingView
	if maySpend(c, project) {
		var recorded bool
		if view.Form, recorded = movementForm(c, project); recorded {
			return c.done(c.here(), c.t("It is recorded.", "已登记。"))
		}
	}
	view.Statement, err = statementOf(c, "funding", fetcherOf(c, c.Projects.Funding, project.ID))
	if err != nil {
		return err
	}
	if !project.Closed && c.may(projects.Fund) {
		view.Statement.ReverseAt = c.r.URL.Path
	}
	return c.show(p, "funding", view)
}

func movementForm(c *call, project projects.Project) (_ *form, recorded bool) {
	kind, in := ledger.Expense, projects.Movement{Date: scalar.Date(c.Now().Format(time.DateOnly))}
	form := c.form("movement", c.t("Record the expense", "登记支出"))
	f := form.fields
	if c.may(projects.Fund) {
		form.Submit = c.t("Record it", "登记")
		choice(f, "kind", c.t("Kind", "类型"), &kind, c.options(terms{entryKinds.find(string(ledger.Expense)), entryKinds.find(string(ledger.Income))}))
	}
	amount(f, "amount", c.t("Amount", "金额"), &in.Amount).hint(c.t("%s is left.", "当前余额 %s。", money(project.Balance)))
	text(f, "date", c.t("Date", "日期"), &in.Date).as("date")
	text(f, "purpose", c.t("Purpose", "用途"), &in.Purpose).required().wide()
	upload(f, "receipt_file_id", c.t("Receipt", "票据"), &in.ReceiptFileID)
	if kind != ledger.Income {
		in.Amount = -in.Amount
	}
	return form, form.accepted(func() error { return errorOf(c.Projects.Record(c.once(), c.actor, project.ID, in)) })
}

func reverseProjectEntry(c *call) error {
	project, _, err := openProject(c)
	if err != nil {
		return err
	}
	mistake, err := c.Projects.FundingEntry(c.ctx, c.actor, project.ID, c.id("entry_id"))
	if err != nil {
		return err
	}
	back, what := link{Label: project.Topic, URL: at("projects", project.ID, "funding")}, mistake.Purpose+" · "+money(mistake.Amount)+" · "+string(mistake.Date)
	return showReversal(c, back, what, mistake.ReversedBy, func(why ledger.Correction) (ledger.Entry, error) {
		return c.Projects.Reverse(c.once(), c.actor, project.ID, mistake.ID, why)
	})
}

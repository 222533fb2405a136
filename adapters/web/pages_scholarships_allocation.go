package web

import (
	"strings"

	"laurel/core/accounts"
	"laurel/core/honors"
	"laurel/core/listing"
	"laurel/core/scholarships"
)

type allocationView struct {
	list[winnerRow]
	Charts      []chart
	Form, Paste *form
	Candidates  []candidate
	Declined    []scholarships.Recipient
	MayRevoke   bool
	// Here is the address without the row, so that a refusal shows at the top.
	Here string
}

type winnerRow struct {
	scholarships.Recipient
	Cohort accounts.Cohort
}

// candidate has won an honor, and does not have the scholarship yet.
type candidate struct {
	honors.Standing
	Honor string
	// Others are the year's other scholarships that they have.
	Others string
}

func showAllocation(c *call) error {
	fund, err := c.Scholarships.Scholarship(c.ctx, c.actor, c.id("id"))
	if err != nil {
		return err
	}
	if c.pressed("revoke") && c.succeeded(c.Scholarships.Revoke(c.ctx, c.actor, parseID(c.posted.Get("id")), fund.ID)) {
		return c.done(hereAtRow(c, "winner"), c.t("The scholarship is taken back.", "奖学金已收回。"))
	}
	if c.pressed("forget") && c.succeeded(c.Scholarships.ForgetDeclined(c.ctx, c.actor, parseID(c.posted.Get("id")), fund.ID)) {
		return c.done(c.here(), c.t("It is removed.", "记录已删除。"))
	}
	view := allocationView{MayRevoke: c.may(scholarships.Revoke), Here: c.here()}
	if c.may(scholarships.Allocate) {
		if c.pressed("candidate") && c.succeeded(errorOf(
			c.Scholarships.Allocate(c.once(), c.actor, parseID(c.posted.Get("id")), scholarships.Allocation{ScholarshipID: fund.ID}))) {
			return c.done(hereAtRow(c, "candidate"), c.t("The scholarship is allocated.", "奖学金已分配。"))
		}
		var accepted bool
		if view.Form, accepted = winnerForm(c, fund); accepted {
			return c.done(c.here(), c.t("The scholarship is allocated.", "奖学金已分配。"))
		}
		var given int
		if view.Paste, given = pasteForm(c, fund); given > 0 {
			return c.done(c.here(), c.count(int64(given), "The scholarship is allocated to %d student.", "The scholarship is allocated to %d students.", "奖学金已分配给 %d 名学生。"))
		}
		if view.Candidates, err = candidatesFor(c, fund); err != nil {
			return err
		}
	}
	summary, err := c.Scholarships.Summary(c.ctx, c.actor, fund.ID)
	if err != nil {
		return err
	}
	view.Charts = usageCharts(c, summary)
	view.list, err = listed(c, func(q listing.Query) (listing.Page[winnerRow], error) {
		found, err := recipientsOf(c, fund.ID)(q)
		return listing.Map(found, func(r scholarships.Recipient) winnerRow {
			return winnerRow{Recipient: r, Cohort: accounts.Cohort{Group: r.Group, Type: r.Type}}
		}), err
	})
	if err != nil {
		return err
	}
	declined, err := recipientsOf(c, fund.ID)(whoDeclined)
	if err != nil {
		return err
	}
	view.Declined = declined.Items
	p := scholarshipPage(c, fund)
	if view.Total > 0 {
		p.Actions = append(p.Actions, reminderLink(c, scholarships.AcceptanceReminder, fund.Year))
		offerExport(c, "recipients", recipientsOf(c, fund.ID))
	}
	return c.show(p, "allocation", view)
}

// hereAtRow keeps the page's place when a row of a list has gone: the row before it comes into view.
func hereAtRow(c *call, list string) string {
	if row := parseID(c.posted.Get("row")); row > 0 {
		return c.here() + "#" + list + "-" + digits(row-1)
	}
	return c.here()
}

func winnerForm(c *call, fund scholarships.Scholarship) (f *form, accepted bool) {
	var userID int64
	in := scholarships.Allocation{ScholarshipID: fund.ID}
	f = c.form("allocate", c.t("Allocate", "分配"))
	person(f.fields, "user_id", c.t("Student", "学生"), &userID)
	optional(f.fields, "amount", c.t("Amount", "金额"), &in.Amount, cents).hint(c.t("Empty is %s.", "留空则为 %s。", money(fund.Amount)))
	return f, f.accepted(func() error {
		winner, err := c.Accounts.User(c.ctx, c.actor, userID)
		if err != nil {
			return err
		}
		others, err := c.Scholarships.OtherAwards(c.ctx, c.actor, fund, []int64{userID})
		if err != nil {
			return err
		}
		if err := confirmSecondAwards(f, []scholarships.NewRecipient{{StudentName: winner.Name, OtherAwards: others[userID]}}); err != nil {
			return err
		}
		return errorOf(c.Scholarships.Allocate(c.once(), c.actor, userID, in))
	})
}

// candidatesFor suggests the winners of the honors that a scholarship requires, but not those who have declined it.
func candidatesFor(c *call, fund scholarships.Scholarship) ([]candidate, error) {
	if len(fund.RequiresHonorIDs) == 0 || !c.may(honors.ExamineApplications) {
		return nil, nil
	}
	required, err := c.Honors.HonorsByID(c.ctx, c.actor, fund.RequiresHonorIDs)
	if err != nil {
		return nil, err
	}
	recipients, err := recipientsOf(c, fund.ID)(listing.Query{}.Where("acceptance", acceptanceStates.values()...))
	if err != nil {
		return nil, err
	}
	seen := map[int64]bool{}
	for _, r := range recipients.Items {
		seen[r.UserID] = true
	}
	var candidates []candidate
	for _, id := range fund.RequiresHonorIDs {
		winners, err := c.Honors.Ranking(c.ctx, c.actor, id, listing.Query{}.Where("state", string(honors.Success)))
		if err != nil {
			return nil, err
		}
		for _, winner := range winners.Items {
			if !seen[winner.UserID] && !required[id].Held() {
				seen[winner.UserID], candidates = true, append(candidates, candidate{Standing: winner, Honor: required[id].Name})
			}
		}
	}
	others, err := c.Scholarships.OtherAwards(c.ctx, c.actor, fund, collect(candidates, func(k candidate) int64 { return k.UserID }))
	for i := range candidates {
		candidates[i].Others = strings.Join(others[candidates[i].UserID], " · ")
	}
	return candidates, err
}

func usageCharts(c *call, s scholarships.Summary) []chart {
	spent := chart{Title: c.t("Money", "金额"), Figure: money(s.MoneyUsed), Caption: c.t("allocated", "已分配")}
	if s.MoneyLeft != nil {
		spent.Figure, spent.Caption = money(*s.MoneyLeft), c.t("left of %s", "剩余，总预算 %s", money(*s.Budget))
	}
	seats := chart{Title: c.t("Seats", "名额"), Figure: digits(s.SeatsUsed), Caption: c.t("taken", "已分配")}
	if s.SeatsLeft != nil {
		seats.Figure, seats.Caption = digits(*s.SeatsLeft), c.t("left of %d", "剩余，共 %d 个", *s.Quota)
	}
	share := func(label string, used int64, limit *int64, whole int64, format func(int64) string) bar {
		if limit == nil {
			return bar{Label: label, Text: format(used), Value: used, Of: whole}
		}
		return bar{Label: label, Text: format(used) + " / " + format(*limit), Value: used, Of: *limit}
	}
	budget := s.MoneyUsed
	if s.Budget != nil {
		budget = *s.Budget
	}
	for _, cohort := range s.Cohorts {
		spent.Bars = append(spent.Bars, share(c.cohort(cohort.Cohort), cohort.MoneyUsed, cohort.Budget, budget, money))
		seats.Bars = append(seats.Bars, share(c.cohort(cohort.Cohort), cohort.SeatsUsed, cohort.Quota, s.SeatsUsed, digits))
	}
	return []chart{spent, seats}
}

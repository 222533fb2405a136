package web

import (
	"slices"

	"laurel/core/certificates"
	"laurel/core/donors"
	"laurel/core/listing"
	"laurel/core/notices"
	"laurel/core/notifications"
	"laurel/core/payments"
	"laurel/core/years"
)

// These are the stages after the decisions, which a department may well do without.

// optional settles a stage that the year has not begun. It is one of the year's stages if
// the department used it the year before. Otherwise it is offered aside, once it is possible.
func (y yearFacts) optional(s stage, possible bool, usedIn func(year string) (bool, error)) (_ stage, err error) {
	var usual bool
	if previous := y.Previous(); previous != "" {
		usual, err = usedIn(previous)
	}
	switch {
	case usual && possible:
		s.State = stageDue
	case usual:
		s = stage{Name: s.Name, State: stageLater, leadsTo: s.leadsTo}
	case possible:
		s.State = stageUnused
	default:
		s = stage{}
	}
	return s, err
}

// decided reports whether all results are out, and somebody has won.
func (y yearFacts) decided() bool {
	return y.honorsFinished() && y.allocated() && (len(y.status.Scholarships) > 0 || y.honorsWon() > 0)
}

func (y yearFacts) honorsWon() int64 {
	return y.sumOfHonors(func(h years.HonorStatus) *int64 { return h.Success })
}

func honorNoticeStage(y yearFacts) (stage, error) {
	if len(y.status.Honors) == 0 || !y.c.may(notices.PostHonors) {
		return stage{}, nil
	}
	var won []int64
	for _, h := range y.status.Honors {
		if h.Status == years.Finished && h.Success != nil && *h.Success > 0 {
			won = append(won, h.HonorID)
		}
	}
	s := stage{Name: y.c.t("Notice of the honors", "荣誉公示"), Next: link{Label: y.c.t("Post the honors", "公示荣誉"), URL: inYear("/notices/new", y.Year, "of", "honors")}, leadsTo: honorsNoticed}
	return y.noticeStage(s, won, func(n notices.NoticeSummary) []int64 { return n.HonorIDs })
}

func scholarshipNoticeStage(y yearFacts) (stage, error) {
	if len(y.status.Scholarships) == 0 || !y.c.may(notices.PostScholarships) {
		return stage{}, nil
	}
	var won []int64
	for _, fund := range y.status.Scholarships {
		if hasWinners(fund) {
			won = append(won, fund.ScholarshipID)
		}
	}
	s := stage{Name: y.c.t("Notice of the scholarships", "奖学金公示"), Next: link{Label: y.c.t("Post the scholarships", "公示奖学金"), URL: inYear("/notices/new", y.Year)}, leadsTo: scholarshipsNoticed}
	return y.noticeStage(s, won, func(n notices.NoticeSummary) []int64 { return n.ScholarshipIDs })
}

// noticeStage takes the honors or the scholarships that have winners, and which of them a notice lists.
func (y yearFacts) noticeStage(s stage, won []int64, listed func(notices.NoticeSummary) []int64) (stage, error) {
	c := y.c
	postedIn := func(year string) ([]notices.NoticeSummary, error) {
		found, err := c.Notices.Notices(c.ctx, c.actor, listing.Query{}.Where("year", year))
		return slices.DeleteFunc(found.Items, func(n notices.NoticeSummary) bool { return len(listed(n)) == 0 }), err
	}
	posted, err := postedIn(y.Year)
	if err != nil {
		return stage{}, err
	}
	if len(posted) == 0 {
		return y.optional(s, len(won) > 0, func(year string) (bool, error) {
			earlier, err := postedIn(year)
			return len(earlier) > 0, err
		})
	}
	var up, needed []hold
	var ways []link
	for _, n := range posted {
		won = slices.DeleteFunc(won, func(id int64) bool { return slices.Contains(listed(n), id) })
		switch to := (link{Label: n.Title, URL: at("notices", n.ID)}); {
		case n.OpenObjections > 0:
			to.URL += "/objections"
			needed = append(needed, hold{to, c.t("Objections to answer: %d.", "%d 条异议待答复。", n.OpenObjections)})
			ways = append(ways, link{Label: c.t("Answer the objections", "处理异议"), URL: to.URL})
		case n.Outdated:
			needed = append(needed, hold{to, c.t("The awards have changed since it was posted.", "公示后获奖名单有变。")})
			ways = append(ways, link{Label: c.t("Post a correction", "发布更正"), URL: to.URL + "/correction"})
		case n.Up && n.CorrectedByID == 0:
			up = append(up, hold{to, c.t("It is up until %s.", "公示至 %s。", c.when(n.EndTime))})
		}
	}
	upheld, err := c.upheldHolds(posted)
	switch s.addHolds(y, slices.Concat(needed, upheld, up), "/notices"); {
	case len(needed) > 0:
		s.State, s.Next = stageDue, ways[0]
	case len(won) > 0:
		s.State, s.Summary = stageDue, c.t("With winners, and on no notice: %d.", "还有 %d 项已有获奖人，尚未公示。", len(won))
	case len(up) > 0:
		s.State, s.Next = stageRunning, link{}
	default:
		s.State, s.Next = stageDone, link{}
	}
	return s, err
}

// upheldHolds leave the stage's state alone, since the office may well let such an award stand.
func (c *call) upheldHolds(posted []notices.NoticeSummary) (holds []hold, _ error) {
	for _, n := range posted {
		if !c.Notices.Manages(c.actor, n.NoticeInput) {
			continue
		}
		standing, err := c.Notices.UpheldAndStanding(c.ctx, c.actor, n.ID)
		if err != nil {
			return nil, err
		}
		if standing > 0 {
			to := link{Label: n.Title, URL: at("notices", n.ID, "objections")}
			holds = append(holds, hold{to, c.t("Awards that still stand although an objection was upheld: %d.", "%d 个奖项的异议已成立，但尚未收回。", standing)})
		}
	}
	return holds, nil
}

func certificateStage(y yearFacts) (stage, error) {
	c := y.c
	if !c.may(certificates.PrintMany) {
		return stage{}, nil
	}
	s := stage{Name: c.t("Certificates", "证书"), Next: link{Label: c.t("Print the certificates", "打印证书"), URL: inYear("/certificates", y.Year)}}
	printed, err := c.Certificates.Issued(c.ctx, c.actor, y.Year)
	if err != nil {
		return stage{}, err
	}
	winners, _ := y.awarded()
	// Students print their own, so fewer than half do not show that the office prints any.
	if winners += y.honorsWon(); printed == 0 || 2*printed < winners {
		s, err := y.optional(s, y.decided(), func(year string) (bool, error) {
			earlier, err := c.Certificates.Issued(c.ctx, c.actor, year)
			return earlier > 0 && 2*earlier >= winners, err
		})
		return y.after(s, honorsNoticed|scholarshipsNoticed), err
	}
	if s.State, s.Summary = stageDue, c.t("Printed: %d of %d.", "已打印 %d 张，共 %d 张。", min(printed, winners), winners); printed >= winners {
		s.State, s.Next, s.Others = stageDone, link{}, []link{s.Next}
	}
	return y.after(s, honorsNoticed|scholarshipsNoticed), nil
}

func paymentStage(y yearFacts) (stage, error) {
	c := y.c
	if len(y.status.Scholarships) == 0 || !c.may(payments.ReadSummary) {
		return stage{}, nil
	}
	s := stage{Name: c.t("Payment", "发放奖金")}
	if c.may(payments.ReadRuns) {
		s.Next = link{Label: c.t("Pay the winners", "前往发放"), URL: inYear("/payments", y.Year)}
	}
	sums, err := c.Payments.Summary(c.ctx, c.actor, y.Year)
	if err != nil {
		return stage{}, err
	}
	if !sums.InUse {
		s, err = y.optional(s, sums.Unpaid.Count > 0 && s.Next.URL != "", func(year string) (bool, error) {
			earlier, err := c.Payments.Summary(c.ctx, c.actor, year)
			return earlier.InUse, err
		})
		if err != nil || s.State != stageDue {
			return s, err
		}
		return y.askForAccounts(s, sums)
	}
	if sums.Paid.Count > 0 {
		s.Summary += c.t("Paid: %d, with %s. ", "已发放 %d 笔，共 %s。", sums.Paid.Count, c.sum(sums.Paid.Total))
	}
	if sums.Pending.Count > 0 {
		s.Summary += c.t("With the bank: %d. ", "发放中 %d 笔。", sums.Pending.Count)
	}
	if sums.Unpaid.Count > 0 {
		s.Summary += c.t("Unpaid: %d. ", "未发放 %d 笔。", sums.Unpaid.Count)
	}
	switch s.State = stageDue; {
	case sums.Unpaid.Count+sums.Pending.Count == 0:
		s.State, s.Next = stageDone, link{}
	case s.Next.URL == "":
		s.State = stageRunning
	case sums.Pending.Count == 0:
		return y.askForAccounts(s, sums)
	default:
		runs, err := c.runsOf(y.Year)
		if i := slices.IndexFunc(runs, func(r payments.RunSummary) bool { return r.State == payments.RunPending }); i >= 0 {
			s.Next, s.Others = link{Label: c.t("Record the bank's answer", "登记发放结果"), URL: at("payments", "runs", runs[i].ID)}, []link{s.Next}
		}
		return s, err
	}
	return s, nil
}

// askForAccounts settles a payment stage that has awards to pay. Accounts are
// asked for first, so that they come in while the notice is up.
func (y yearFacts) askForAccounts(s stage, sums payments.PaymentSummary) (stage, error) {
	c := y.c
	if !c.may(payments.WriteRuns) {
		return y.after(s, scholarshipsNoticed), nil
	}
	owing, err := c.Notifications.Remind(c.ctx, c.actor, notifications.Reminder{Kind: "accounts", Year: y.Year, DryRun: true})
	if missing := owing.Notified + owing.Skipped; missing > 0 {
		s.Summary += c.t("Winners with no bank account: %d. ", "%d 名获奖学生尚未填写银行账户。", missing)
		switch asking := reminderLink(c, "accounts", y.Year); {
		case !sums.InUse:
			s.Next, s.Others = asking, []link{s.Next}
		case int64(missing) >= sums.Unpaid.Count: // nobody can be paid yet
			s.State, s.Next, s.Others = stageRunning, asking, []link{s.Next}
		default:
			s.Others = []link{asking}
			s = y.after(s, scholarshipsNoticed)
		}
		return s, err
	}
	return y.after(s, scholarshipsNoticed), err
}

func donorStage(y yearFacts) (stage, error) {
	c := y.c
	if len(y.status.Scholarships) == 0 || !c.may(donors.ReadReports) {
		return stage{}, nil
	}
	s := stage{Name: c.t("Donors' reports", "捐赠报告"), Next: link{Label: c.t("Make the donors' reports", "生成捐赠报告"), URL: inYear("/donors", y.Year)}}
	reported, err := c.Donors.Reported(c.ctx, c.actor, y.Year)
	if err != nil {
		return stage{}, err
	}
	made, owed := len(reported), 0
	for _, fund := range y.status.Scholarships {
		if reported[fund.ScholarshipID] == 0 && hasWinners(fund) && fund.Scholarship.Donor != "" {
			owed++
		}
	}
	if made == 0 {
		s, err := y.optional(s, owed > 0, func(year string) (bool, error) {
			earlier, err := c.Donors.Reported(c.ctx, c.actor, year)
			return len(earlier) > 0, err
		})
		return y.after(s, scholarshipsNoticed|lettersRead), err
	}
	if s.State, s.Summary = stageDue, c.t("Scholarships reported on: %d of %d.", "已为 %d 项奖学金生成，共 %d 项。", made, made+owed); owed == 0 {
		s.State, s.Next, s.Others = stageDone, link{}, []link{s.Next}
	}
	return y.after(s, scholarshipsNoticed|lettersRead), nil
}

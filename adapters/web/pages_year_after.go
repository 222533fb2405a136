package web

import (
	"slices"

	"laurel/core/certificates"
	"laurel/core/donors"
	"laurel/core/notifications"
	"laurel/core/payments"
)

// These are the stages after the notices, which a department may well do without.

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
		runs, err := runsOf(c, y.Year)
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

package web

import (
	"math"
	"strings"

	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/honors"
)

// The ways in which the honor's form fills in its cohorts' seats.
const (
	byPercent    = "percent"
	inProportion = "seats"
)

// filledSeats is the seats that a rule gives the form's cohorts, or else why it gives none.
type filledSeats struct {
	Seats []int64
	Note  string
}

// seatRuleControls fills in the quotas that were read, if a rule is chosen. The
// script shows them as the rule is typed, and drops the rule once one is typed over.
func seatRuleControls(f *fields, quotas []honors.CohortQuota) filledSeats {
	c := f.c
	var way string
	var size *float64
	rule := choice(f, "seat_rule", c.t("Fill in the seats", "名额的填写方式"), &way, []option{
		{Label: c.t("By hand", "逐个填写")},
		{Value: byPercent, Label: c.t("A percentage of each cohort", "按各年级人数的百分比")},
		{Value: inProportion, Label: c.t("A number of seats, in proportion", "总名额按人数比例分配")},
	})
	k := optional(f, "seat_number", c.t("Percentage, or seats in all", "百分比或总名额"), &size, percentOrNumber).when(rule, byPercent, inProportion).
		hint(c.t("Such as 10 for 10%% of each cohort, or 40 seats.", "例如 10 表示各年级的 10%%，或总名额 40。"))
	if way == "" {
		return filledSeats{}
	}
	proposal, err := proposeSeats(c, quotas, way, size)
	if err != nil {
		failure := fault.From(err)
		why := failure.Detail
		if len(failure.Problems) > 0 {
			why = failure.Problems[0].Message
		}
		f.form.problems.Invalid(k.Name, "%s", "%s", why)
		return filledSeats{Note: f.form.sentence(c.in(why))}
	}
	var filled filledSeats
	var notes []string
	for i, quota := range proposal.GroupQuota {
		quotas[i].Quota, filled.Seats = quota.Quota, append(filled.Seats, quota.Quota)
		notes = append(notes, c.t("%s: %d of %d", "%s：%d / %d 人", c.cohort(quota.Cohort), quota.Quota, proposal.Students[i]))
	}
	filled.Note = c.t("%s. Seats left over go to the largest remainders.", "%s。不足一个的名额按余数大小分配。", strings.Join(notes, c.t("; ", "；")))
	return filled
}

// percentOrNumber lets a percent sign follow.
var percentOrNumber = notation[float64]{
	format: anyNumber.format, inputMode: anyNumber.inputMode, complaint: anyNumber.complaint,
	parse: func(text string) (float64, bool) { return anyNumber.parse(strings.TrimRight(text, "%％ ")) },
}

func proposeSeats(c *call, quotas []honors.CohortQuota, way string, size *float64) (honors.QuotaProposal, error) {
	rule := honors.QuotaRule{Cohorts: collect(quotas, func(quota honors.CohortQuota) accounts.Cohort { return quota.Cohort })}
	unchosen := len(quotas) == 0
	for _, cohort := range rule.Cohorts {
		unchosen = unchosen || cohort == accounts.Cohort{}
	}
	switch {
	case unchosen:
		return honors.QuotaProposal{}, fault.ErrInvalid.Because("Choose the cohorts first", "请先选择年级")
	case size == nil:
		return honors.QuotaProposal{}, fault.ErrInvalid.Because("Type the percentage or the number of seats", "请填写百分比或总名额")
	case way == byPercent:
		rule.Percent = size
	case *size != math.Trunc(*size):
		return honors.QuotaProposal{}, fault.ErrInvalid.Because("%s", "%s", wholeNumber.complaint)
	default:
		rule.Seats = new(int64(*size))
	}
	return c.Honors.ProposeQuotas(c.ctx, c.actor, rule)
}

// sendQuotas answers the script, which sends the honor's form.
func sendQuotas(c *call) error {
	return c.reply(quotaControls(c.form("honor", "").fields, new([]honors.CohortQuota)))
}

func quotaControls(f *fields, quotas *[]honors.CohortQuota) filledSeats {
	c := f.c
	rows(f, "group_quota", c.t("Cohorts", "年级"), c.t("Add a cohort", "添加年级"), quotas, func(f *fields, quota *honors.CohortQuota) {
		requiredCohort(f, &quota.Cohort)
		number(f, "quota", c.t("Seats", "名额"), &quota.Quota, wholeNumber)
	}).required()
	return seatRuleControls(f, *quotas)
}

package web

import (
	"maps"
	"slices"

	"laurel/core/accounts"
	"laurel/core/honors"
	"laurel/core/listing"
	"laurel/core/scholarships"
)

// tally adds up by cohort.
type tally map[accounts.Cohort]int64

func (t tally) total() (sum int64) {
	for _, n := range t {
		sum += n
	}
	return sum
}

func (t tally) cohorts() []accounts.Cohort {
	return slices.SortedFunc(maps.Keys(t), accounts.Cohort.Compare)
}

func tallyBars(c *call, t tally, format func(int64) string) []bar {
	return toScale(collect(t.cohorts(), func(cohort accounts.Cohort) bar {
		return bar{Label: c.cohort(cohort), Text: format(t[cohort]), Value: t[cohort]}
	}))
}

func honorCharts(c *call, year string) ([]chart, error) {
	if !c.may(honors.ExamineApplications) {
		return nil, nil
	}
	offered, err := c.Honors.Honors(c.ctx, c.actor, listing.Query{}.Where("year", year))
	if err != nil {
		return nil, err
	}
	applied, seats, won := tally{}, tally{}, tally{}
	for _, h := range offered.Items {
		progress, err := c.Honors.Progress(c.ctx, c.actor, h.ID)
		if err != nil {
			return nil, err
		}
		for _, cohort := range progress.Cohorts {
			applied[cohort.Cohort] += cohort.Applications
			seats[cohort.Cohort] += cohort.Quota
			won[cohort.Cohort] += cohort.Success
		}
	}
	empty := c.t("Create an honor for this year, under Honors.", "请在“荣誉”中新建本年度的荣誉。")
	return []chart{{
		Title: c.t("Applications", "申请"), Figure: digits(applied.total()), Empty: empty, Bars: tallyBars(c, applied, digits),
		Caption: c.count(offered.Total, "for %d honor", "for %d honors", "份，来自 %d 项荣誉"),
	}, {
		Title: c.t("Seats", "名额"), Figure: digits(won.total()), Caption: c.t("awarded of %d", "个已授予，共 %d 个", seats.total()), Empty: empty,
		Bars: collect(seats.cohorts(), func(cohort accounts.Cohort) bar {
			return bar{Label: c.cohort(cohort), Text: digits(won[cohort]) + " / " + digits(seats[cohort]), Value: won[cohort], Of: seats[cohort]}
		}),
	}}, nil
}

func scholarshipCharts(c *call, year string) ([]chart, error) {
	if !c.may(scholarships.ListRecipients) {
		return nil, nil
	}
	funds, err := c.Scholarships.Scholarships(c.ctx, c.actor, listing.Query{}.Where("year", year))
	if err != nil {
		return nil, err
	}
	var handedIn []bar
	var written, due int64
	for _, fund := range funds.Items {
		summary, err := c.Scholarships.Summary(c.ctx, c.actor, fund.ID)
		if err != nil {
			return nil, err
		}
		done := summary.SeatsUsed - summary.LettersMissing
		written, due = written+done, due+summary.SeatsUsed
		handedIn = append(handedIn, bar{
			Label: fund.Name, URL: at("scholarships", fund.ID, "letters"),
			Text: digits(done) + " / " + digits(summary.SeatsUsed), Value: done, Of: summary.SeatsUsed,
		})
	}
	empty := c.t("Allocate this year's scholarships, under Scholarships.", "请在“奖学金”中分配本年度的奖学金。")
	return []chart{
		{Title: c.t("Thank-you letters", "感谢信"), Figure: digits(written), Caption: c.t("handed in of %d", "封已收到，应收 %d 封", due), Bars: handedIn, Empty: empty},
	}, nil
}

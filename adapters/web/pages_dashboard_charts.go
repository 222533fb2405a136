package web

import (
	"fmt"
	"slices"

	"laurel/core/accounts"
	"laurel/core/honors"
	"laurel/core/listing"
	"laurel/core/scholarships"
)

// yearFigures are the sums of one year, as far as the reader may see them.
type yearFigures struct {
	name          string
	turnout       honors.Turnout
	money, awards tally
}

func figuresOfYear(c *call, year string) (figures yearFigures, err error) {
	figures = yearFigures{name: year, money: tally{}, awards: tally{}}
	if c.may(honors.ExamineApplications) {
		if figures.turnout, err = c.Honors.Turnout(c.ctx, c.actor, year); err != nil {
			return figures, err
		}
	}
	if !c.may(scholarships.ListRecipients) {
		return figures, nil
	}
	funds, err := c.Scholarships.Scholarships(c.ctx, c.actor, listing.Query{}.Where("year", year))
	for _, fund := range funds.Items {
		summary, err := c.Scholarships.Summary(c.ctx, c.actor, fund.ID)
		if err != nil {
			return figures, err
		}
		for _, used := range summary.Cohorts {
			if used.SeatsUsed > 0 {
				figures.money[used.Cohort] += used.MoneyUsed
				figures.awards[used.Cohort] += used.SeatsUsed
			}
		}
	}
	return figures, err
}

// yearCharts are those that span all honors and scholarships, and look back a year.
func yearCharts(c *call, year string) (charts []chart, err error) {
	years, err := awardYears(c)
	if err != nil {
		return nil, err
	}
	var this, before yearFigures
	if this, err = figuresOfYear(c, year); err != nil {
		return nil, err
	}
	if i := slices.Index(years, year); i >= 0 && i+1 < len(years) {
		if before, err = figuresOfYear(c, years[i+1]); err != nil {
			return nil, err
		}
	}
	if len(this.turnout.AppliedAt) > 0 {
		drawn := newTimeline(this.turnout, before.turnout, c.Now())
		if drawn.Year = year; len(before.turnout.AppliedAt) > 0 {
			drawn.YearBefore = before.name
		}
		charts = append(charts, chart{
			Title: c.t("Applications over time", "申请进度"), Figure: digits(int64(len(this.turnout.AppliedAt))), Timeline: &drawn,
			Caption: c.count(this.turnout.Applicants, "from %d student", "from %d students", "份，来自 %d 名学生"),
		})
	}
	if c.may(scholarships.ListRecipients) {
		charts = append(charts, chart{
			Title: c.t("Money by cohort", "各年级奖金"), Figure: c.sum(this.money.total()), Caption: c.t("allocated", "已分配"), Shares: sharesOf(this),
			Empty: c.t("Allocate this year's scholarships, under Scholarships.", "请在“奖学金”中分配本年度的奖学金。"),
		})
	}
	if pairs := yearPairs(c, this, before); before.name != "" && len(pairs) > 0 {
		charts = append(charts, chart{Title: c.t("%s against %s", "%s 年度与 %s 年度对比", year, before.name), Pairs: pairs})
	}
	return charts, nil
}

// cohortShare is one cohort's part of a ring.
type cohortShare struct {
	accounts.Cohort
	Awards, Money int64
	// From and Percent place it on the ring, and Colour picks one of shareColours.
	From, Percent float64
	Colour        int
}

// shareColours is how many charts.css has.
const shareColours = 8

func sharesOf(year yearFigures) (shares []cohortShare) {
	var from float64
	for i, cohort := range year.money.cohorts() {
		share := cohortShare{Cohort: cohort, Awards: year.awards[cohort], Money: year.money[cohort], From: from, Colour: i % shareColours}
		share.Percent = 100 * float64(share.Money) / float64(max(1, year.money.total()))
		shares, from = append(shares, share), from+share.Percent
	}
	return shares
}

// barPair is one figure in two years.
type barPair struct {
	Label, Change string
	Bars          []bar
}

func yearPairs(c *call, this, before yearFigures) (pairs []barPair) {
	add := func(label string, format func(int64) string, now, then int64) {
		if now == 0 && then == 0 {
			return
		}
		pair := barPair{Label: label, Bars: toScale([]bar{{Label: this.name, Text: format(now), Value: now}, {Label: before.name, Text: format(then), Value: then, Tone: waiting}})}
		if then > 0 && now > 0 && now != then {
			pair.Change = fmt.Sprintf("%+.1f%%", 100*float64(now-then)/float64(then))
		}
		pairs = append(pairs, pair)
	}
	add(c.t("Applications", "申请份数"), digits, int64(len(this.turnout.AppliedAt)), int64(len(before.turnout.AppliedAt)))
	add(c.t("Honors awarded", "授予荣誉"), digits, this.turnout.Won, before.turnout.Won)
	add(c.t("Scholarships awarded", "奖学金人次"), digits, this.awards.total(), before.awards.total())
	add(c.t("Money", "奖金总额"), money, this.money.total(), before.money.total())
	return pairs
}

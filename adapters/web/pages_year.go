package web

import (
	"html/template"
	"slices"

	"laurel/core/honors"
	"laurel/core/scholarships"
	"laurel/core/years"
)

var awardStatuses = terms{
	{"opening", say("Not open yet", "未开始"), plain},
	{"deadline", say("Open", "申请中"), good},
	{"extensions", say("Open by extension", "延期申请中"), good},
	{"screening", say("In screening", "初审中"), waiting},
	{"mending", say("Being mended", "退回修改中"), waiting},
	{"assignment", say("To share out", "待分配评审"), waiting},
	{"reviews", say("In review", "评审中"), waiting},
	{"scores", say("To score", "待评分"), waiting},
	{"round", say("Further round to open", "待设后续轮次"), waiting},
	{"decision", say("To decide", "待评定"), waiting},
	{"ties", say("Tie to settle", "并列待定"), waiting},
	{"publication", say("To publish", "待公布"), waiting},
	{"honors", say("Waits for honors", "等待荣誉结果"), plain},
	{"allocation", say("To allocate", "待分配"), waiting},
	{"letters", say("Letters to come", "待交感谢信"), waiting},
	{"reading", say("Letters to read", "感谢信待审核"), waiting},
	{"finished", say("Finished", "已完成"), plain},
}

func yearPages() module {
	return module{
		name: "year",
		routes: []route{
			{path: "/years/copy", serve: copyYear, action: years.CopyYears},
			{path: "/honors/actions", serve: actOnHonors, action: years.ActOnHonors},
			{path: "/honors/ties", serve: settleTies, action: honors.Decide},
			{path: "/scholarships/actions", serve: actOnScholarships, action: scholarships.WriteScholarships},
			{path: "/scholarships/import", serve: importScholarships, action: scholarships.WriteScholarships},
			{path: "/scholarships/sheet", serve: sendScholarshipSheet, data: true},
		},
		terms: map[string]terms{"award_status": awardStatuses, "stage_state": stageStates},
		home:  yearHome,
	}
}

type yearView struct {
	yearChoice
	// Folded are the first stages, once many are done, so that the next one stays on the screen.
	Folded, Stages []stage
	// Unused leads to the stages that the department has done without so far.
	Unused []link
	// Owed is what the year before has yet to pay.
	Owed *owedYear
}

// yearHome greets those who run the awards with the year, or with how to begin.
func yearHome(c *call) (template.HTML, error) {
	if !c.may(years.ReadYears) {
		return "", nil
	}
	chosen, err := chosenYear(c)
	if err != nil {
		return "", err
	}
	if len(chosen.All) == 0 {
		return gettingStarted(c)
	}
	if !slices.Contains(chosen.All, chosen.Year) {
		chosen.Year, chosen.Tabs = chosen.All[0], chosen.Tabs[1:]
		chosen.Tabs[0].Current = true
	}
	y := yearFacts{c: c, yearChoice: chosen}
	if y.status, err = c.Years.Year(c.ctx, c.actor, chosen.Year, c.language); err != nil {
		return "", err
	}
	view := yearView{yearChoice: chosen}
	if view.Owed, err = owedBefore(c, chosen); err != nil {
		return "", err
	}
	for _, describe := range yearStages {
		switch s, err := describe(y); {
		case err != nil:
			return "", err
		case s.State == stageUnused:
			view.Unused = append(view.Unused, s.Next)
		case s.State != "":
			view.Stages = append(view.Stages, s)
			if s.State != stageDone {
				y.awaited |= s.leadsTo
			}
		}
	}
	if next := slices.IndexFunc(view.Stages, func(s stage) bool { return s.State == stageDue && s.Next.URL != "" }); next >= 0 {
		view.Stages[next].IsNext = true
	}
	if c.may(years.CopyYears) && chosen.Year == chosen.All[0] {
		view.addNextYear(c, y)
	}
	over := slices.IndexFunc(view.Stages, func(s stage) bool { return s.State != stageDone || len(s.Blockers)+len(s.Others) > 0 })
	if over > maxDoneShown {
		view.Folded, view.Stages = view.Stages[:over], view.Stages[over:]
	}
	return c.part("year", view)
}

// addNextYear offers the next year as the last stage once all results are out, and aside until then.
func (v *yearView) addNextYear(c *call, y yearFacts) {
	start := link{Label: c.t("Start the next year", "开始下一年度"), URL: inYear("/years/copy", v.Year)}
	if !y.honorsFinished() || !y.allocated() {
		v.Unused = append(v.Unused, start)
		return
	}
	v.Stages = append(v.Stages, stage{
		Name: c.t("Next year", "下一年度"), State: stageLater, Next: start, IsNext: !slices.ContainsFunc(v.Stages, func(s stage) bool { return s.State != stageDone }),
		Summary: c.t("Every honor and scholarship is made again, with its dates and cohorts moved on.", "复制全部荣誉和奖学金，日期和年级自动顺延。"),
	})
}

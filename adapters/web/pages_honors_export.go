package web

import (
	"laurel/core/honors"
	"laurel/core/listing"
	"laurel/core/reports"
)

func sendRanking(c *call) error {
	ranking, err := c.Honors.Ranking(c.ctx, c.actor, c.id("id"), listing.Query{})
	if err != nil {
		return err
	}
	h, err := c.Honors.Honor(c.ctx, c.actor, c.id("id"))
	if err != nil {
		return err
	}
	var headings []string
	if len(ranking.Items) > 0 {
		headings = c.figureHeadings(c.figuresOf(h, nil, ranking.Items[0].Breakdown))
	}
	return c.send(c.Reports.Export(c.actor, reports.XLSX, reports.Table{
		Name: c.t("Ranking", "排名"),
		Header: append([]string{
			c.t("Cohort", "年级"), c.t("Rank", "名次"), c.t("Student id", "学号"), c.t("Name", "姓名"), c.t("Score", "得分"), c.t("Reviews", "评审数"), c.t("Result", "结果"),
		}, headings...),
		Rows: collect(ranking.Items, func(s honors.Standing) []any {
			var rank, score any
			if s.Score != nil {
				rank, score = int64(s.Rank), *s.Score
			}
			cells := []any{c.cohort(s.Cohort), rank, s.StudentID, s.StudentName, score, int64(s.Reviews), c.label(applicationStates, string(s.State))}
			return append(cells, figureCells(c.figuresOf(h, s.Score, s.Breakdown))...)
		}),
	}))
}

// figureHeadings and figureCells give a part two columns of a spreadsheet, and any other figure one.
func (l locale) figureHeadings(figures []figure) (headings []string) {
	for _, f := range figures {
		if headings = append(headings, f.Label); f.Max > 0 {
			headings = append(headings, l.t("%s: points of %s", "%s折算分（占 %s）", f.Label, f.Note))
		}
	}
	return headings
}

func figureCells(figures []figure) (cells []any) {
	cell := func(number *float64) any {
		if number == nil {
			return nil
		}
		return *number
	}
	for _, f := range figures {
		if cells = append(cells, cell(f.Value)); f.Max > 0 {
			cells = append(cells, cell(f.Points))
		}
	}
	return cells
}

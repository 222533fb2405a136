package reports

import (
	"cmp"
	"context"
	"slices"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/content"
	"laurel/core/fault"
	"laurel/core/honors"
	"laurel/core/internal/records"
	"laurel/core/scalar"
	"laurel/ports"
)

// prize is an honor or a scholarship that one student has won.
type prize struct {
	userID int64
	cohort accounts.Cohort
	name   string
	// scholarshipID is 0 for an honor.
	scholarshipID int64
	amount        int64
}

// Awards returns the sheet for the university: a row for each student and award
// of a year, and totals by cohort and by scholarship. Held results are left out.
func (s *Service) Awards(ctx context.Context, actor access.Actor, year string, format Format) (content.Download, error) {
	if err := s.env.Guard.Require(actor, ReadReports); err != nil {
		return content.Download{}, err
	}
	if year = scalar.Plain(year); year == "" {
		var problems fault.Problems
		problems.Missing("year")
		return content.Download{}, problems.As(fault.ErrBadQuery)
	}
	tx := s.env.DB.View(ctx)
	prizes, byScholarship, err := s.prizesOf(tx, year)
	if err != nil {
		return content.Download{}, err
	}
	people, err := s.accounts.LoadMany(tx, records.IDs(prizes, func(p prize) int64 { return p.userID }))
	if err != nil {
		return content.Download{}, err
	}
	slices.SortStableFunc(prizes, func(a, b prize) int {
		return cmp.Or(a.cohort.Compare(b.cohort), cmp.Compare(people[a.userID].StudentID, people[b.userID].StudentID))
	})
	rows := Table{Name: "获奖名单 Awards", Header: []string{
		"学号 Student ID", "姓名 Name", "班级 Class", "年级 Group", "类型 Type", "类别 Kind", "奖项 Award", "年度 Year", "金额 Amount",
	}}
	for _, p := range prizes {
		kind, amount, u := "荣誉 honor", any(nil), people[p.userID]
		if p.scholarshipID != 0 {
			kind, amount = "奖学金 scholarship", ports.Cents(p.amount)
		}
		rows.Rows = append(rows.Rows, []any{u.StudentID, u.Name, u.Class, p.cohort.Group, typeName(p.cohort), kind, p.name, year, amount})
	}
	return content.Spreadsheet(s.sheets, "awards-"+year, format, rows, byCohort(prizes), byScholarship)
}

func typeName(c accounts.Cohort) string { return c.Type.Text().ZH + " " + c.Type.Text().EN }

func (s *Service) prizesOf(tx *records.Tx, year string) (prizes []prize, totals Table, err error) {
	wins, err := honors.Wins(tx, year)
	if err != nil {
		return nil, totals, err
	}
	for _, win := range wins {
		prizes = append(prizes, prize{userID: win.UserID, cohort: win.Cohort, name: win.HonorName})
	}
	funds, err := s.scholarships.LoadYear(tx, year)
	totals = Table{Name: "按奖学金 By scholarship", Header: []string{"奖学金 Scholarship", "捐赠方 Donor", "人数 Winners", "金额 Amount"}}
	var winners, money int64
	for _, fund := range funds {
		recipients, err := s.scholarships.LoadRecipients(tx, fund.ID)
		if err != nil {
			return nil, totals, err
		}
		var sum int64
		for _, r := range recipients {
			sum += r.Amount
			prizes = append(prizes, prize{
				userID: r.UserID, cohort: accounts.Cohort{Group: r.Group, Type: r.Type}, name: fund.Name, scholarshipID: fund.ID, amount: r.Amount,
			})
		}
		totals.Rows = append(totals.Rows, []any{fund.Name, fund.Donor, int64(len(recipients)), ports.Cents(sum)})
		winners, money = winners+int64(len(recipients)), money+sum
	}
	totals.Rows = append(totals.Rows, []any{"合计 Total", nil, winners, ports.Cents(money)})
	return prizes, totals, err
}

// byCohort takes prizes that are in the order of their cohorts.
func byCohort(prizes []prize) Table {
	table := Table{Name: "按年级 By cohort", Header: []string{"年级 Group", "类型 Type", "荣誉 Honors", "奖学金 Scholarships", "金额 Amount"}}
	var won, funded, money int64
	for i, p := range prizes {
		if money += p.amount; p.scholarshipID == 0 {
			won++
		} else {
			funded++
		}
		if i == len(prizes)-1 || prizes[i+1].cohort != p.cohort {
			table.Rows = append(table.Rows, []any{p.cohort.Group, typeName(p.cohort), won, funded, ports.Cents(money)})
			won, funded, money = 0, 0, 0
		}
	}
	return table
}

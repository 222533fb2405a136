package payments

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"time"

	"laurel/core/access"
	"laurel/core/content"
	"laurel/core/fault"
	"laurel/core/listing"
	"laurel/core/scalar"
	"laurel/ports"
	"laurel/ports/printout"
)

// Grouping says what a line of a sheet stands for.
type Grouping string

// The groupings. The empty one is ByAward.
const (
	ByAward   Grouping = "award"
	ByStudent Grouping = "student"
)

// sheet is the payments of a run by which money has gone or is to go.
type sheet struct {
	run   run
	lines []Payment
	sum   Sum
}

func (s *Service) loadSheet(ctx context.Context, actor access.Actor, runID int64, q listing.Query, by Grouping) (sheet, error) {
	q.Offset, q.Limit = 0, 0
	r, page, err := s.listRun(ctx, actor, runID, q)
	if err != nil {
		return sheet{}, err
	}
	if by != "" && by != ByAward && by != ByStudent {
		var problems fault.Problems
		problems.Invalid("by", "must be award or student, not %q", "必须是 award 或 student，而不是 %q", fault.Excerpt(string(by)))
		return sheet{}, problems.As(fault.ErrBadQuery)
	}
	if r.State == RunCancelled {
		return sheet{}, errSettled.Because("It was cancelled, so it has no sheet: its awards may be in another run by now.",
			"该批次已取消，不再提供发放表：其中的奖学金可能已列入其他批次。")
	}
	lines := slices.DeleteFunc(page.Items, func(p Payment) bool { return !p.stands() })
	if by == ByStudent {
		lines = sumByStudent(lines)
	}
	return sheet{run: r, lines: lines, sum: sumOf(lines)}, nil
}

// sumByStudent can merge a student's lines because a run reads each account once.
func sumByStudent(lines []Payment) (summed []Payment) {
	slices.SortStableFunc(lines, func(a, b Payment) int { return cmp.Compare(a.StudentID, b.StudentID) })
	for _, p := range lines {
		if last := len(summed) - 1; last >= 0 && summed[last].UserID == p.UserID {
			summed[last].Name += "、" + p.Name
			summed[last].Amount += p.Amount
		} else {
			summed = append(summed, p)
		}
	}
	return summed
}

func (s *Service) currency() string { return cmp.Or(s.env.Currency, "CNY") }

// fileName marks the sheet of a paid run, lest it go to the bank a second time.
func (sh sheet) fileName() string {
	name := fmt.Sprintf("payment-run-%s-%d", sh.run.Year, sh.run.ID)
	if sh.run.State == RunPaid {
		return name + "-paid"
	}
	return name
}

// Sheet returns the spreadsheet for the bank: the run's payments that match the query
// and have not failed, and their total.
func (s *Service) Sheet(ctx context.Context, actor access.Actor, runID int64, q listing.Query, by Grouping, format ports.SheetFormat) (content.Download, error) {
	sh, err := s.loadSheet(ctx, actor, runID, q, by)
	if err != nil {
		return content.Download{}, err
	}
	table := ports.Table{Name: "发放表 Payments", Header: []string{
		"姓名 Name", "学号 Student ID", "开户行 Bank", "银行账号 Account", "奖项 Award", "金额 Amount (" + s.currency() + ")",
	}}
	for _, p := range sh.lines {
		table.Rows = append(table.Rows, []any{p.StudentName, p.StudentID, p.BankName, p.BankAccount, p.Name, ports.Cents(p.Amount)})
	}
	table.Rows = append(table.Rows, []any{"合计 Total", nil, nil, nil, nil, ports.Cents(sh.sum.Total)})
	return content.Spreadsheet(s.sheets, sh.fileName(), format, table)
}

// PrintedSheet returns the sheet as a PDF on the letterhead, with boxes to sign. Without
// a language it takes that of its first award's name.
func (s *Service) PrintedSheet(ctx context.Context, actor access.Actor, runID int64, by Grouping, language fault.Language) (content.Download, error) {
	sh, err := s.loadSheet(ctx, actor, runID, listing.Query{}, by)
	if err != nil {
		return content.Download{}, err
	}
	if language == "" && len(sh.lines) > 0 {
		language = fault.LanguageOf(sh.lines[0].Name)
	}
	return s.letterhead.Print(ctx, language, sh.fileName(), sh.document(language, s.currency(), s.env.Zone))
}

func (sh sheet) document(language fault.Language, currency string, zone *time.Location) printout.Document {
	t := language.Say
	table := printout.Table{
		Columns: []printout.Column{
			{Heading: t("No.", "序号"), Align: printout.AlignEnd}, {Heading: t("Name", "姓名")}, {Heading: t("Student id", "学号")},
			{Heading: t("Bank", "开户行")}, {Heading: t("Account", "银行账号")}, {Heading: t("Award", "奖项")},
			{Heading: t("Amount (%s)", "金额（%s）", scalar.Unit(currency)), Align: printout.AlignEnd},
		},
		Total: []string{"", t("Total", "合计"), "", "", "", "", scalar.Money(sh.sum.Total)},
	}
	for i, p := range sh.lines {
		table.Rows = append(table.Rows, []string{strconv.Itoa(i + 1), p.StudentName, p.StudentID, p.BankName, p.BankAccount, p.Name, scalar.Money(p.Amount)})
	}
	day := func(when scalar.Time) string { return when.In(zone).Format(time.DateOnly) }
	about := t("Run %d · made on %s · payments: %d · total: %s", "第 %d 批 · %s 制表 · 共 %d 笔 · 合计 %s",
		sh.run.ID, day(sh.run.CreatedAt), sh.sum.Count, scalar.Sum(sh.sum.Total, currency))
	if sh.run.State == RunPaid {
		about += t(" · paid on %s", " · 已于 %s 发放", day(sh.run.SettledAt))
	}
	var boxes []printout.SignatureBox
	for _, label := range []string{t("Prepared by", "制表人"), t("Checked by", "审核人"), t("Approved by", "院系负责人")} {
		boxes = append(boxes, printout.SignatureBox{Label: label, Prompt: t("Signature and date", "签字、日期")})
	}
	return printout.Document{Landscape: true, Footer: about, Blocks: []printout.Block{
		printout.Title{Text: t("Scholarship payments %s", "%s 年度奖学金发放表", sh.run.Year), Subtitle: about},
		table,
		printout.Signatures{Boxes: boxes},
	}}
}

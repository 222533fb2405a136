package donors

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"laurel/core/access"
	"laurel/core/content"
	"laurel/core/fault"
	"laurel/core/internal/archive"
	"laurel/core/scholarships"
	"laurel/ports/printout"
)

// ReportPDF prints a scholarship's report. An empty language is that of the donor's name.
func (s *Service) ReportPDF(ctx context.Context, actor access.Actor, scholarshipID int64, language fault.Language) (content.Download, error) {
	if err := s.env.Guard.Require(actor, ReadReports); err != nil {
		return content.Download{}, err
	}
	r, err := s.reportOf(ctx, scholarshipID, language)
	if err != nil {
		return content.Download{}, err
	}
	file, err := s.print(ctx, r)
	if err != nil {
		return content.Download{}, err
	}
	return file, s.noteReported(ctx, actor, scholarshipID)
}

func (s *Service) reportOf(ctx context.Context, scholarshipID int64, language fault.Language) (Report, error) {
	tx := s.env.DB.View(ctx)
	fund, err := s.scholarships.LoadScholarship(tx, scholarshipID)
	if err != nil {
		return Report{}, err
	}
	return s.report(tx, []scholarships.Scholarship{fund}, language)
}

// ReportsZIP packs a year's reports, one for each donor, whatever the number of their scholarships.
func (s *Service) ReportsZIP(ctx context.Context, actor access.Actor, year string, language fault.Language) (content.Stream, error) {
	standings, err := s.Overview(ctx, actor, year)
	if err != nil {
		return content.Stream{}, err
	}
	var byDonor [][]scholarships.Scholarship
	var ids []int64
	for _, one := range standings {
		if one.Winners == 0 {
			continue
		}
		if last := len(byDonor) - 1; last < 0 || one.Donor == "" || one.Donor != byDonor[last][0].Donor {
			byDonor = append(byDonor, nil)
		}
		byDonor[len(byDonor)-1], ids = append(byDonor[len(byDonor)-1], one.Scholarship), append(ids, one.ID)
	}
	if len(ids) == 0 {
		return content.Stream{}, errNoWinners.Because("No scholarship of %s has winners yet.", "%s 年度的奖学金都还没有获奖学生。", fault.Excerpt(year))
	}
	return content.Stream{Name: "donor-reports-" + standings[0].Year + ".zip", Type: "application/zip", Write: func(out io.Writer) error {
		packed := archive.New(out, s.env.DB.Now().In(s.env.Zone))
		for _, funds := range byDonor {
			if err := s.pack(ctx, packed, funds, language); err != nil {
				return err
			}
		}
		if err := s.noteReported(ctx, actor, ids...); err != nil {
			return err
		}
		return packed.Close()
	}}, nil
}

// pack prints each report alone, so that no file shares anything with another donor's.
func (s *Service) pack(ctx context.Context, packed *archive.Archive, funds []scholarships.Scholarship, language fault.Language) error {
	r, err := s.report(s.env.DB.View(ctx), funds, language)
	if err != nil {
		return err
	}
	file, err := s.print(ctx, r)
	if err != nil {
		return err
	}
	entry, _, err := packed.Add(cmp.Or(funds[0].Donor, funds[0].Name) + " " + funds[0].Year + ".pdf")
	if err == nil {
		_, err = io.Copy(entry, file.Body)
	}
	return errors.Join(err, file.Body.Close())
}

func (s *Service) print(ctx context.Context, r Report) (content.Download, error) {
	say := r.Language.Say
	blocks := []printout.Block{
		printout.Cover{Title: r.Title, Lines: []string{r.Subtitle, r.Dedication}},
		printout.Title{Text: say("Thank you", "致\u3000谢")},
		printout.Paragraphs{Text: r.Salutation, Flush: true},
		printout.Paragraphs{Text: strings.Join(r.Thanks, "\n")},
		printout.Closing{Date: r.Date},
	}
	for _, gift := range r.Gifts {
		blocks = append(blocks, printout.Heading{Text: say("%s: the winners", "%s获奖名单", gift.Name)}, gift.table(r.Language))
	}
	for _, letter := range r.Letters {
		blocks = append(blocks, letter.blocks()...)
	}
	return s.letterhead.Print(ctx, r.Language, r.Title+" "+r.Subtitle, printout.Document{Footer: r.Title + " · " + r.Subtitle, Blocks: blocks})
}

func (g Gift) table(language fault.Language) printout.Table {
	say := language.Say
	table := printout.Table{Columns: []printout.Column{{Heading: say("No.", "序号"), Align: printout.AlignCenter}, {Heading: say("Name", "姓名")}, {Heading: say("Cohort", "年级")}}}
	if g.Total != "" {
		table.Columns = append(table.Columns, printout.Column{Heading: say("Amount", "金额"), Align: printout.AlignEnd})
		table.Total = []string{say("Total", "合计"), "", "", g.Total}
	}
	for i, winner := range g.Winners {
		table.Rows = append(table.Rows, []string{fmt.Sprint(i + 1), winner.Name, winner.Cohort, winner.Amount}[:len(table.Columns)])
	}
	return table
}

func (l Letter) blocks() []printout.Block {
	var body []printout.Block
	for _, part := range l.Parts {
		if part.Heading != "" {
			body = append(body, printout.Heading{Text: part.Heading})
		}
		for _, paragraph := range part.Paragraphs {
			body = append(body, paragraph)
		}
	}
	title := printout.Title{Text: l.Title, Subtitle: l.Cohort + " · " + l.Scholarship, NewPage: true}
	return slices.Concat([]printout.Block{title}, body, []printout.Block{printout.Paragraphs{Text: l.Name + "\n" + l.Date, Align: printout.AlignEnd}})
}

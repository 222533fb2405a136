package notices

import (
	"cmp"
	"context"
	"slices"
	"strconv"

	"laurel/core/access"
	"laurel/core/content"
	"laurel/core/fault"
	"laurel/core/scalar"
	"laurel/ports/printout"
)

// Print returns a notice as a PDF on the letterhead, for the board. With no language it is in that of its title.
func (s *Service) Print(ctx context.Context, actor access.Actor, id int64, language fault.Language) (content.Download, error) {
	n, err := s.Notice(ctx, actor, id)
	if err != nil {
		return content.Download{}, err
	}
	language = cmp.Or(language, fault.LanguageOf(n.Title))
	return s.letterhead.Print(ctx, language, n.Title, s.document(n, language))
}

func (s *Service) document(n Notice, language fault.Language) printout.Document {
	t := language.Say
	day := func(at scalar.Time) string { return language.Date(at.In(s.env.Zone)) }
	opening := t("The winners are listed below. This notice is up from %s until %s, %s. Until then, anyone in the department can object at %s. An objection is never shown to those whom it concerns.",
		"现将获奖名单公示如下，公示期自%s起至%s %s止。如有异议，请在公示期内登录 %s 提出，异议内容及异议人信息对当事人保密。",
		day(n.CreatedAt), day(n.EndTime), n.EndTime.In(s.env.Zone).Format("15:04"), s.publicURL+"/notices/"+strconv.FormatInt(n.ID, 10))
	blocks := []printout.Block{printout.Title{Text: n.Title}}
	for _, paragraph := range []struct {
		text  string
		holds bool
	}{
		{t("A later notice corrects this one.", "本公示已被更正，请以更正后的公示为准。"), n.CorrectedByID != 0},
		{t("This corrects an earlier notice. A * marks those who are added.", "本公示是对此前公示的更正，新增人员以 * 标出。"), n.CorrectsID != 0},
		{opening, true},
		{n.Remarks, n.Remarks != ""},
	} {
		if paragraph.holds {
			blocks = append(blocks, printout.Paragraphs{Text: paragraph.text})
		}
	}
	for _, group := range Groups(n.Entries) {
		blocks = append(blocks, printout.Heading{Text: t("%s (%d)", "%s（%d 人）", group[0].Award, len(group))}, winnersTable(group, language))
	}
	for _, group := range Groups(n.Removed) {
		blocks = append(blocks, printout.Heading{Text: t("No longer listed: %s", "不再列入：%s", group[0].Award)}, winnersTable(group, language))
	}
	return printout.Document{Footer: n.Title, Blocks: append(blocks, printout.Closing{Date: day(n.CreatedAt)})}
}

// winnersTable sets two winners in each row, since a board has room for few sheets.
func winnersTable(entries []NoticeEntry, language fault.Language) (table printout.Table) {
	for range min(len(entries), 2) {
		for _, heading := range []fault.Text{{EN: "Name", ZH: "姓名"}, {EN: "Class", ZH: "班级"}, {EN: "Student id", ZH: "学号"}} {
			table.Columns = append(table.Columns, printout.Column{Heading: heading.In(language)})
		}
	}
	for pair := range slices.Chunk(entries, 2) {
		row := make([]string, len(table.Columns))
		for i, e := range pair {
			if e.Added {
				e.Name += " *"
			}
			copy(row[3*i:], []string{e.Name, e.Class, e.StudentID})
		}
		table.Rows = append(table.Rows, row)
	}
	return table
}

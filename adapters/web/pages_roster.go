package web

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"laurel/core/accounts"
	"laurel/core/content"
	"laurel/core/fault"
	"laurel/core/reports"
)

// rosterPage is one form: the file, how to read it, and below them the file as it was read.
type rosterPage struct {
	Form *form
	// Settings are the controls above the columns.
	Settings []*control
	Columns  []rosterColumn
	Preview  *accounts.ImportPreview
	Warnings []string
	// Source stands for the sheet that the columns are of, and Shown for all that the preview was made from.
	Source, Shown string

	c                       *call
	fileID                  int64
	options                 accounts.ImportOptions
	sheet, encoding, header *control
}

// rosterColumn is a column's menu.
type rosterColumn struct {
	Key  string
	Menu *control
	// Unasked is the menu's value if nobody has chosen it. Such a value is not sent as a choice.
	Unasked string
	// Gives is the label of the menu's value, or "" for a column that is ignored.
	Gives string
}

func importRoster(c *call) error {
	p := &rosterPage{c: c, Form: c.form("roster", c.t("Preview the changes", "预览变更")), options: accounts.ImportOptions{Remember: true}}
	p.readSettings()
	sent := p.readColumns()
	var result accounts.Import
	// What is imported is what was previewed: after any change there is a new preview first.
	if c.posted.Get("import") == p.digest(sent) && p.Form.accepted(func() error {
		return c.consumeUpload(p.fileID, func(file content.Download) (err error) {
			result, err = c.Accounts.Import(c.ctx, c.actor, file.Body, p.options)
			return err
		})
	}) {
		return c.done("/users", c.t("The roster is imported: %d added, %d updated, %d unchanged.", "名单已导入：新增 %d 人，更新 %d 人，未变 %d 人。",
			result.Created, result.Updated, result.Unchanged))
	}
	if !p.Form.accepted(p.preview) && p.Preview != nil && p.Preview.Refusal != nil && len(p.Preview.Rows) > 0 {
		p.Form.Alert.Lines = append(p.Form.Alert.Lines, alertLine{Text: c.t("Go to the rows", "查看各行"), Anchor: "rows"})
	}
	p.offerSettings()
	return c.show(page{Title: c.t("Import a roster", "导入名单"), Back: c.toUsers()}, "roster", p)
}

func sendRosterTemplate(c *call) error {
	return c.send(c.Accounts.RosterTemplate(c.ctx, c.actor, reports.XLSX, c.language))
}

func (p *rosterPage) readSettings() {
	c, f, o := p.c, p.Form.fields, &p.options
	spreadsheetUpload(f, &p.fileID).hint(c.t(
		"A roster or a grade sheet as you got it: XLSX, XLS, ODS or CSV. Rows are matched on the student id; an empty cell changes nothing.",
		"名单或成绩单可直接上传：XLSX、XLS、ODS 或 CSV。按学号匹配已有用户，空单元格不会改动原值。"))
	cohortChoice(f, c.t("Cohort, where a row has none", "年级（用于未填写的行）"), &o.Cohort, withoutYear...)
	p.Settings = slices.Clone(f.Controls)
	p.sheet = choice(f, "sheet", c.t("Sheet", "工作表"), &o.Sheet, nil)
	p.encoding = choice(f, "encoding", c.t("Encoding", "编码"), &o.Encoding, nil)
	p.header = choiceOfID(f, "header_row", c.t("Header", "表头"), &o.HeaderRow, nil)
	// What was true of one file's bytes says nothing about the next one's.
	if !strings.HasPrefix(c.posted.Get("source"), digits(p.fileID)+" ") {
		o.Encoding, o.HeaderRow, p.encoding.Value, p.header.Value = "", 0, "", ""
	}
}

func (p *rosterPage) source() string {
	return fmt.Sprint(p.fileID, " ", p.options.HeaderRow, " ", p.options.Sheet)
}

// readColumns takes the choices from the menus, and returns all that the menus said.
func (p *rosterPage) readColumns() (sent []accounts.ColumnChoice) {
	posted := p.c.posted
	for i, key := range posted["column"] {
		chosen := accounts.ColumnChoice{Column: key, Attribute: posted.Get("gives." + strconv.Itoa(i))}
		sent = append(sent, chosen)
		// A choice by header also serves the mended file, but one by position only its own sheet.
		if chosen.Attribute != posted.Get("unasked."+strconv.Itoa(i)) && (!strings.HasPrefix(key, "#") || posted.Get("source") == p.source()) {
			p.options.Map = append(p.options.Map, chosen)
		}
	}
	return sent
}

func (p *rosterPage) digest(columns []accounts.ColumnChoice) string {
	return fmt.Sprintf("%.12x", sha256.Sum256(fmt.Appendf(nil, "%q %q %q %q", p.source(), p.options.Cohort, p.options.Encoding, columns)))
}

func (p *rosterPage) read() error {
	return p.c.readUpload(p.fileID, func(file content.Download) error {
		preview, err := p.c.Accounts.PreviewImport(p.c.ctx, p.c.actor, file.Body, p.options, int(parseID(p.c.posted.Get("page"))))
		if err == nil {
			p.Preview = &preview
		}
		return err
	})
}

// preview reads the file, and leaves out what was chosen for a sheet or a column that this one lacks.
func (p *rosterPage) preview() error {
	blames := func(attribute string) bool {
		return p.Preview.Refusal != nil && p.Preview.Refusal.Problems.Has(attribute)
	}
	err := p.read()
	if err == nil && blames("sheet") {
		p.options.Sheet, p.sheet.Value = "", ""
		err = p.read()
	}
	if err == nil && blames("map") {
		p.options.Map = slices.DeleteFunc(p.options.Map, func(chosen accounts.ColumnChoice) bool {
			return !slices.ContainsFunc(p.Preview.Sources, func(source accounts.PreviewColumn) bool { return source.Column == chosen.Column })
		})
		err = p.read()
	}
	if err != nil {
		return err
	}
	p.offerColumns()
	for _, warning := range p.Preview.Warnings {
		p.Warnings = append(p.Warnings, p.c.in(withoutParameters(warning)))
	}
	return p.refusal()
}

// refusal words the preview's for the top of the form. The rows' problems stand in their cells.
func (p *rosterPage) refusal() error {
	refusal := p.Preview.Refusal
	switch {
	case refusal == nil:
		return nil
	case p.Preview.LacksCohort():
		return refusal.Code.Because("The file has new people with no year of entry or no type. Give these below, or check the ids that are marked.",
			"文件中有新用户缺少年级或类型。请在下方填写，或核对标出的学号。")
	case len(refusal.Problems) > 0 && refusal.Problems[0].Row > 0:
		return refusal.Code.Because("Nothing can be imported yet. Mend the marked cells and choose the file again, or change what their columns give.",
			"暂时无法导入。请修改标出的单元格后重新选择文件，或调整对应列的用途。")
	}
	worded := refusal.Code.Because("%s", "%s", withoutParameters(refusal.Detail))
	if refusal.Problems.Has("encoding") {
		return worded.On("encoding", fault.InvalidFormat)
	}
	return worded
}

// offerSettings adds the controls that this file has a use for.
func (p *rosterPage) offerSettings() {
	c, preview := p.c, p.Preview
	if preview == nil {
		return
	}
	if len(preview.Sheets) > 1 || p.options.Sheet != "" {
		p.sheet.Options = []option{{Label: c.t("The first that holds a roster", "第一张含名单的工作表")}, {accounts.AllSheets, c.t("All sheets", "全部工作表")}}
		for _, name := range preview.Sheets {
			// Case is passed over where it has to be, so a sheet that is called "all" can be chosen too.
			p.sheet.Options = append(p.sheet.Options, option{cmp.Or(map[string]string{accounts.AllSheets: "ALL"}[name], name), name})
		}
		p.Settings = append(p.Settings, p.sheet)
	}
	if preview.Encoding != "" || p.options.Encoding != "" || len(preview.Sheets) == 0 {
		p.encoding.Options = orNone(c.t("Automatic", "自动识别"), c.options(encodings))
		if preview.Encoding != "" {
			p.encoding.hint(c.t("Read as %s. Choose another if the names are garbled.", "已按 %s 读取。如有乱码请换一种。", preview.Encoding))
		}
		p.Settings = append(p.Settings, p.encoding)
	}
	if len(preview.Sources) > 0 || p.options.HeaderRow != 0 {
		const choosableRows = 30
		p.header.Options = []option{{Label: c.t("Automatic", "自动识别")}, {strconv.Itoa(accounts.NoHeader), c.t("There is none", "没有表头")}}
		for row := 1; row <= choosableRows; row++ {
			p.header.Options = append(p.header.Options, option{strconv.Itoa(row), c.t("Row %d", "第 %d 行", row)})
		}
		if preview.HeaderRow > 0 {
			p.header.hint(c.t("Read from row %d.", "已按第 %d 行读取。", preview.HeaderRow))
		}
		p.Settings = append(p.Settings, p.header)
	}
}

func (p *rosterPage) offerColumns() {
	c := p.c
	options := []option{{accounts.IgnoreColumn, c.t("Ignore", "不导入")}}
	for _, target := range p.Preview.Targets {
		options = append(options, option{target.Attribute, c.in(target.Label)})
	}
	if c.may(accounts.WriteFields) {
		options = append(options, option{accounts.NewNumberField, c.t("New field: number", "新建数字字段")}, option{accounts.NewTextField, c.t("New field: text", "新建文本字段")})
	}
	var shown []accounts.ColumnChoice
	for i, source := range p.Preview.Sources {
		label := fault.Excerpt(source.Header)
		if position, byPosition := strings.CutPrefix(source.Column, "#"); byPosition && source.Column != source.Header {
			label = strings.TrimSpace(c.t("Column %s", "第 %s 列", position) + " " + label)
		}
		column := rosterColumn{Key: source.Column, Menu: p.Form.add(&control{
			Kind: "select", Name: "gives." + strconv.Itoa(i), Label: label, Hint: source.Example, Value: source.Attribute, Options: options,
		})}
		if !slices.ContainsFunc(p.options.Map, func(chosen accounts.ColumnChoice) bool { return chosen.Column == source.Column }) {
			column.Unasked = source.Attribute
		}
		if at := slices.IndexFunc(options, column.Menu.Chosen); at > 0 {
			column.Gives = options[at].Label
		}
		p.Columns, shown = append(p.Columns, column), append(shown, source.ColumnChoice)
	}
	p.Source, p.Shown = p.source(), p.digest(shown)
}

// Label names an attribute for a row's note.
func (p *rosterPage) Label(attribute string) string {
	for _, target := range p.Preview.Targets {
		if target.Attribute == attribute {
			return p.c.in(target.Label)
		}
	}
	return ""
}

// Value words a stored value: "undergraduate" is a code.
func (p *rosterPage) Value(attribute, value string) string {
	return p.c.label(map[string]terms{"type": userTypes, "gender": genders}[attribute], value)
}

// Turn returns the number of a page of rows before or after this one, or 0 if there is none.
func (p *rosterPage) Turn(by int) int {
	if page := p.Preview.Page + by; page <= p.Preview.Pages {
		return page
	}
	return 0
}

var rowOutcomes = terms{
	{string(accounts.RowAdded), say("New", "新增"), good},
	{string(accounts.RowUpdated), say("Updated", "更新"), waiting},
	{string(accounts.RowUnchanged), say("Unchanged", "未变"), plain},
	{string(accounts.RowSkipped), say("Skipped", "跳过"), plain},
	{string(accounts.RowRefused), say("To mend", "有误"), bad},
}

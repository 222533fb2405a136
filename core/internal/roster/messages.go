package roster

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"laurel/core/fault"
	"laurel/ports"
)

// Why a row is skipped.
var (
	aboveHeader    = label("It stands above the header.", "位于表头之前。")
	repeatedHeader = label("It is a header.", "这是表头。")
	totalRow       = label("It is a total or an average.", "这是合计或统计行。")
	hintRow        = label("It says how to fill in the sheet.", "这是填写提示。")
	exampleRow     = label("It is an example.", "这是示例。")
	noteRow        = label("It is a heading, a note or a line to sign.", "这是标题、备注或签字盖章行。")
	emptyRow       = label("It has no student id, and nothing to import.", "没有学号，也没有可导入的内容。")
)

var errNoID = errors.New("no column gives the student id")

func badFile(en, zh string, args ...any) *fault.Error {
	return fault.ErrInvalid.Because(en, zh, args...).On("file", fault.InvalidFormat)
}

func errEmpty() error { return badFile("The file is empty.", "文件是空的。") }

func errOverfull() error {
	return fault.ErrTooLarge.Because("A roster gives the department's fields at most %d values and %d MiB. Import it in parts.",
		"一份名单最多为自定义字段提供 %d 个值、%d MiB，请分批导入。", maxFieldValues, maxFieldBytes>>20)
}

// Explain words the error of a ports.Sheets or a ports.WorkbookReader.
func Explain(err error) error {
	if flagWordedID, ok := errors.AsType[*ports.EncodingError](err); ok {
		return explainEncoding(flagWordedID)
	}
	refusal, ok := errors.AsType[*ports.SheetError](err)
	if !ok {
		return err
	}
	switch refusal.Fault {
	case ports.SheetOtherFormat:
		return fault.ErrWrongType.Because(
			"The file is not a spreadsheet that Laurel reads: CSV, XLSX, XLS, ODS, or a table in HTML or Excel's XML. If it has a password or is an old .xls from Excel 95, save it as a plain .xlsx.",
			"文件不是可读取的表格（CSV、XLSX、XLS、ODS、HTML 表格或 Excel XML）。如果设有密码或是 Excel 95 的旧版 .xls，请另存为普通的 .xlsx。")
	case ports.SheetUnknownEncoding:
		return badFile("Line %d is not UTF-8, UTF-16, GB18030, Big5 or Windows-1252 text. Choose its encoding, or save the file as XLSX.",
			"第 %d 行不是 UTF-8、UTF-16、GB18030、Big5 或 Windows-1252 编码的文本。请选择编码，或另存为 XLSX。", refusal.Row)
	case ports.SheetTooManyRows:
		return fault.ErrTooLarge.Because("A roster has at most %d rows.", "名单最多 %d 行。", MaxRows)
	case ports.SheetTooLarge:
		return fault.ErrTooLarge.Because(
			"The sheet is too wide, or too large once unpacked: a file has at most 500 columns, 1000 sheets, 200000 rows, 5 million cells and 128 MiB. Keep only the roster in it.",
			"表格列数过多或解压后过大：一个文件最多 500 列、1000 个工作表、200000 行、500 万个单元格、128 MiB。请只保留名单。")
	default:
		return badFile("The file is damaged or cut short.", "文件已损坏或不完整。")
	}
}

func explainEncoding(flagWordedID *ports.EncodingError) error {
	switch {
	case flagWordedID.Unknown:
		return fault.ErrBadQuery.Because("There is no such encoding. Usual ones are UTF-8, GB18030, Big5 and Windows-1252.",
			"没有这种编码。常用的有 UTF-8、GB18030、Big5 和 Windows-1252。").On("encoding", fault.InvalidFormat)
	case len(flagWordedID.Likely) == 0:
		return fault.ErrInvalid.Because("The file is not text in that encoding. Choose another, or save it as XLSX.",
			"文件不是这种编码的文本。请换一种编码，或另存为 XLSX。").On("encoding", fault.InvalidFormat)
	}
	return fault.ErrInvalid.Because("The file's encoding is likely to be %s. Choose the encoding (?encoding=%s), and check the names.",
		"文件的编码可能是 %s。请选择编码（?encoding=%s）并核对姓名。",
		label(strings.Join(flagWordedID.Likely, " or "), strings.Join(flagWordedID.Likely, " 或 ")), flagWordedID.Likely[0]).On("encoding", fault.InvalidFormat)
}

func someRows(numbers []int) fault.Text {
	var items []string
	for _, n := range slices.Compact(numbers) {
		items = append(items, strconv.Itoa(n))
	}
	if len(items) == 1 {
		return fault.Say("row %s", "第 %s 行", items[0])
	}
	return fault.Say("rows %s", "第 %s 行", fault.EnumerateNames(items))
}

func sheetNames(sheets []ports.Worksheet) fault.Text {
	names := make([]string, len(sheets))
	for i, sheet := range sheets {
		names[i] = "“" + fault.Excerpt(sheet.Name) + "”"
	}
	return fault.EnumerateNames(names)
}

func inSheet(name string, message fault.Text) fault.Text {
	return fault.Say("Sheet “%s”: %s", "工作表“%s”：%s", fault.Excerpt(name), message)
}

// addWarnings takes a table's own, and warns once of each column that no one has decided on.
func (r *Roster) addWarnings(t *Table) {
	const most = 1000
	for _, c := range t.Columns {
		if c.Attribute != nil || c.Chosen || letters(c.Header) == "" || len(r.Warnings) >= most {
			continue
		}
		if warning := fault.Say("The column “%s” is not imported.", "“%s”列不会导入。", fault.Excerpt(c.Header)); !slices.Contains(r.Warnings, warning) {
			r.Warnings = append(r.Warnings, warning)
		}
	}
	for _, warning := range t.warnings {
		if len(r.Tables) > 1 {
			warning = inSheet(t.Sheet, warning)
		}
		r.Warnings = append(r.Warnings, warning)
	}
}

func (r *Roster) warnOfFile(book ports.Workbook, sheets []ports.Worksheet, asked string) {
	if book.Guessed {
		r.Warnings = append(r.Warnings, fault.Say("The file is read as %s. Check the names, and choose another encoding if they are wrong.",
			"文件按 %s 编码读取。请核对姓名，如有乱码请换一种编码。", book.Encoding))
	}
	others := slices.DeleteFunc(slices.Clone(sheets), func(s ports.Worksheet) bool {
		return s.Hidden && asked != AllSheets || slices.ContainsFunc(r.Tables, func(t *Table) bool { return t.Sheet == s.Name })
	})
	switch {
	case len(others) == 0:
	case asked == AllSheets:
		r.Warnings = append(r.Warnings, fault.Say("These sheets are hidden, explain the others or hold no roster, and are not imported: %s.",
			"以下工作表是隐藏表、说明页或不含名单，不会导入：%s。", sheetNames(others)))
	default:
		r.Warnings = append(r.Warnings, fault.Say("Only the sheet “%s” is imported, and not %s. Choose all sheets (?sheet=all) to import every roster in the file.",
			"只导入工作表“%s”，不含%s。如需导入文件中的全部名单，请选择“全部工作表”（?sheet=all）。", fault.Excerpt(r.Tables[0].Sheet), sheetNames(others)))
	}
}

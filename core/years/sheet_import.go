package years

import (
	"cmp"
	"context"
	"errors"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/check"
	"laurel/core/internal/records"
	"laurel/core/internal/roster"
	"laurel/core/scalar"
	"laurel/core/scholarships"
	"laurel/ports"
)

// maxSheetBytes bounds the text of a sheet of scholarships, whose cells can hold lists.
const maxSheetBytes = 8 << 20

// ImportOptions say how to import scholarships.
type ImportOptions struct {
	// Year and FormID are for the rows that give none. Where there is one form for letters, that is taken.
	Year     string
	FormID   int64
	Encoding string
	DryRun   bool
	// Token is that of a dry run, to do just what it showed, or nothing.
	Token    string
	Language fault.Language
}

// ScholarshipImport is what an import did, or would do.
type ScholarshipImport struct {
	Created   int              `json:"created" example:"1"`
	Updated   int              `json:"updated" example:"0"`
	Unchanged int              `json:"unchanged" example:"0"`
	Rows      []ScholarshipRow `json:"rows"`
	Warnings  []string         `json:"warnings" example:"[\"The column “备注” is not imported.\"]"`
	Token     string           `json:"token" example:"5f0c2b7e9a41d3c86e0b1a27"`
}

// ScholarshipRow is what becomes of one row.
type ScholarshipRow struct {
	Row           int          `json:"row" example:"2"`
	ScholarshipID int64        `json:"scholar_id,omitempty" doc:"Left out for a new one in a dry run."`
	Name          string       `json:"name" example:"国家奖学金"`
	Year          string       `json:"year" example:"2026"`
	New           bool         `json:"new,omitempty"`
	Changes       []CellChange `json:"changes,omitempty"`
}

// CellChange is a value as an export shows it, before and after.
type CellChange struct {
	Column string `json:"column" example:"Amount for each winner"`
	From   string `json:"from,omitempty" example:"-"`
	To     string `json:"to,omitempty" example:"8000.00"`
}

// Import creates and updates scholarships from a spreadsheet, all or none. A row is
// the scholarship of its year that has its name.
func (s *Service) Import(ctx context.Context, actor access.Actor, file io.Reader, options ImportOptions) (result ScholarshipImport, err error) {
	if err := s.env.Guard.Require(actor, scholarships.WriteScholarships); err != nil {
		return result, err
	}
	var problems fault.Problems
	options.Year = scalar.Plain(options.Year)
	if check.Line(&problems, "year", &options.Year, check.MaxCode); len(problems) > 0 {
		return result, problems.As(fault.ErrBadQuery)
	}
	err = s.accounts.WithWorkbook(ctx, file, options.Encoding, func(book ports.Workbook) (err error) {
		result, err = records.DoOrPreview(ctx, s.env.DB, actor, options.DryRun, func(tx *records.Tx) (ScholarshipImport, error) {
			im := &importer{service: s, tx: tx, options: options, warnings: []string{}}
			if err := im.open(book); err != nil {
				return ScholarshipImport{}, err
			}
			return im.importAll(actor)
		})
		return err
	})
	return result, err
}

// importer is one attempt at an import.
type importer struct {
	*catalogue
	service     *Service
	tx          *records.Tx
	options     ImportOptions
	defaultForm int64

	header   header
	rows     []ports.WorksheetRow
	newCells func() roster.Cells
	cells    roster.Cells
	warnings []string
	problems fault.Problems
}

func (im *importer) warn(en, zh string, args ...any) {
	im.warnings = append(im.warnings, fault.Say(en, zh, args...).In(im.options.Language))
}

// blame names a column as the sheet does. With -1 the row's name stands for the row.
func (im *importer) blame(row, at int, why fault.Text) {
	if at < 0 {
		at = im.header.index(column{attribute: colName})
	}
	problem := fault.Problem{Code: fault.InvalidFormat, Attribute: fault.Excerpt(strings.TrimSpace(im.header.Cells[at])), Row: row, Message: why}
	if len(im.problems) < maxChosen && !slices.Contains(im.problems, problem) {
		im.problems = append(im.problems, problem)
	}
}

func (im *importer) blamed(row int) bool {
	return slices.ContainsFunc(im.problems, func(p fault.Problem) bool { return p.Row == row })
}

// open finds the first sheet that has a header, and in it the rows that are scholarships.
func (im *importer) open(book ports.Workbook) error {
	for _, sheet := range book.Sheets {
		h, at := findHeader(sheet)
		switch {
		case sheet.Err != nil && im.header.columns == nil:
			return roster.Explain(sheet.Err)
		case h.columns == nil || sheet.Hidden:
		case im.header.columns != nil:
			im.warn("The sheet “%s” is not imported.", "工作表“%s”不会导入。", fault.Excerpt(sheet.Name))
		default:
			im.header, im.rows = h, sheet.Rows[at+1:]
			im.newCells = func() roster.Cells { return roster.NewCells(book, sheet, sheet.Rows[at+1:]) }
		}
	}
	switch {
	case im.header.columns == nil:
		return fault.ErrInvalid.Because("The file has no header with a column “Name” or “名称”. Export a year's scholarships to see the columns.",
			"文件中找不到含“名称”列的表头。可先导出某一年度的奖学金，参照其中的列填写。")
	case len(im.rows) > maxChosen:
		return fault.ErrTooLarge.Because("A sheet of scholarships has at most %d rows.", "奖学金表格最多 %d 行。", maxChosen)
	case textBytes(im.rows) > maxSheetBytes:
		return fault.ErrTooLarge.Because("A sheet of scholarships has at most %d MiB of text.", "奖学金表格的内容不能超过 %d MiB。", maxSheetBytes>>20)
	case im.options.Year == "" && !im.header.has(colYear):
		return fault.ErrBadQuery.Because("Give the year, since the sheet has no column for it.", "表格中没有“年度”列，请指定年度。").On("year", fault.MissingAttribute)
	case book.Guessed:
		im.warn("The file was read as %s. Check the names.", "文件已按 %s 编码读取，请核对名称。", book.Encoding)
	}
	im.checkHeader()
	im.rows = slices.DeleteFunc(slices.Clone(im.rows), im.skips)
	if len(im.rows) == 0 && len(im.problems) == 0 {
		return fault.ErrInvalid.Because("The sheet has a header and no scholarship.", "表格中只有表头，没有奖学金。")
	}
	return im.problems.Err()
}

func textBytes(rows []ports.WorksheetRow) (size int) {
	for _, row := range rows {
		for _, cell := range row.Cells {
			size += len(cell)
		}
	}
	return size
}

func (im *importer) checkHeader() {
	for at, col := range im.header.columns {
		title := fault.Excerpt(strings.TrimSpace(im.header.Cells[at]))
		switch first := im.header.index(col); {
		case col.attribute == "" && title != "":
			im.warn("The column “%s” is not imported.", "“%s”列不会导入。", title)
		case col.attribute != "" && first != at:
			im.blame(im.header.Number, at, fault.Say("gives the same as the column “%s”", "与“%s”列重复", fault.Excerpt(im.header.Cells[first])))
		}
	}
	if im.header.isFromAPI() {
		im.warn("This is the API's export of the list, so its amounts are read as cents.", "这是通过接口导出的列表，其中的金额按“分”读取。")
	}
}

// skips tells totals, repeated headers and notes from scholarships.
func (im *importer) skips(row ports.WorksheetRow) bool {
	name, _ := row.Cell(im.header.index(column{attribute: colName}))
	filled := slices.DeleteFunc(slices.Clone(row.Cells), func(cell string) bool { return scalar.Plain(cell) == "" })
	switch name = scalar.Plain(name); {
	case !strings.ContainsFunc(strings.Join(filled, ""), isWritten): // empty, or a line of dashes
	case roster.IsTotal(name), roster.IsTotal(filled[0]), slices.Equal(row.Cells, im.header.Cells),
		roster.IsLabel(filled[0]) && (name == "" || len(im.header.columns) > 1 && strings.Contains(name, ":") && len(filled) < 3):
		im.warn("Row %d is no scholarship, and is skipped: %s", "第 %d 行不是奖学金，已跳过：%s", row.Number, fault.Excerpt(filled[0]))
	default:
		if len(filled) == 1 && len(im.header.columns) > 1 && name != "" {
			im.warn("Row %d has only a name, “%s”. If that is a heading, take it out.", "第 %d 行只有名称“%s”。如果这是小标题，请删除该行。", row.Number, fault.Excerpt(name))
		}
		if row.Hidden {
			im.warn("Row %d is hidden, and is imported all the same.", "第 %d 行已隐藏，仍会导入。", row.Number)
		}
		if width := len(im.header.columns); len(row.Cells) > width && scalar.Plain(strings.Join(row.Cells[width:], "")) != "" {
			im.blame(row.Number, -1, fault.Say("has cells beyond the last header; an amount such as 8,000 may have been split at its comma", "此行在最后一个表头之后还有内容；8,000 这样的金额可能在逗号处被拆开了"))
		}
		return false
	}
	return true
}

func isWritten(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }

// entry is a row with its scholarship before and after.
type entry struct {
	row           ports.WorksheetRow
	before, after scholarships.Scholarship
}

func (im *importer) importAll(actor access.Actor) (_ ScholarshipImport, err error) {
	entries := im.identify()
	years := map[string]bool{}
	for _, e := range entries {
		years[e.before.Year] = true
	}
	for _, year := range slices.Sorted(maps.Keys(years)) {
		if _, err := lockYear(im.tx, year); err != nil {
			return ScholarshipImport{}, err
		}
	}
	if im.catalogue, err = im.service.loadCatalogue(im.tx, actor, im.options.Language, slices.Sorted(maps.Keys(years)), im.numbersNamed()); err != nil {
		return ScholarshipImport{}, err
	}
	if im.defaultForm = im.options.FormID; im.defaultForm == 0 && len(im.forms) == 1 {
		im.defaultForm = im.forms[0].id
	}
	im.match(entries)
	for _, pass := range []func(*entry) error{im.save, im.saveRivals} {
		im.cells = im.newCells()
		for i := range entries {
			if err := im.unlessRefused(entries[i].row.Number, pass(&entries[i])); err != nil {
				return ScholarshipImport{}, err
			}
		}
	}
	if len(im.problems) > 0 {
		slices.SortStableFunc(im.problems, func(a, b fault.Problem) int { return a.Row - b.Row })
		return ScholarshipImport{}, im.problems.Err()
	}
	result := im.result(entries)
	if im.options.Token != "" && im.options.Token != result.Token {
		return ScholarshipImport{}, notAsShown()
	}
	return result, nil
}

// numbersNamed returns whatever may be the id of an honor or a scholarship of another year.
func (im *importer) numbersNamed() (numbers []int64) {
	for _, attribute := range []string{colHonors, colRivals} {
		at := im.header.index(column{attribute: attribute})
		for _, row := range im.rows {
			text, _ := row.Cell(at)
			for digits := range strings.FieldsFuncSeq(scalar.Plain(text), func(r rune) bool { return r < '0' || r > '9' }) {
				if id, err := strconv.ParseInt(digits, 10, 64); err == nil {
					numbers = append(numbers, id)
				}
			}
		}
	}
	return numbers
}

// identify reads each row's name and year.
func (im *importer) identify() []entry {
	im.cells = im.newCells()
	entries := make([]entry, len(im.rows))
	for i, row := range im.rows {
		r, e := rowReader{importer: im, row: row}, &entries[i]
		e.row, e.before.Name, e.before.Year = row, r.typed(im.header.index(column{attribute: colName}), roster.Text), im.options.Year
		if at := im.header.index(column{attribute: colYear}); at >= 0 {
			e.before.Year = cmp.Or(r.typed(at, roster.Code), im.options.Year)
		}
	}
	return entries
}

// match pairs rows with stored scholarships. Several of one name are paired in order.
func (im *importer) match(entries []entry) {
	type key struct{ year, name string }
	stored, firstRow := map[key][]scholarships.Scholarship{}, map[key]int{}
	for _, fund := range im.stored {
		k := key{fund.Year, sameName(fund.Name)}
		stored[k] = append(stored[k], fund)
	}
	for i := range entries {
		e := &entries[i]
		k := key{e.before.Year, sameName(e.before.Name)}
		if len(stored[k]) > 0 {
			e.before, stored[k] = stored[k][0], stored[k][1:]
		} else if firstRow[k] != 0 && k.name != "" {
			im.blame(e.row.Number, -1, fault.Say("is also in row %d", "与第 %d 行重复", firstRow[k]))
		}
		firstRow[k] = cmp.Or(firstRow[k], e.row.Number)
	}
}

func (im *importer) save(e *entry) (err error) {
	in := e.before.ScholarshipInput
	in.GroupQuota = slices.Clone(in.GroupQuota)
	rowReader{im, e.row, e.before}.read(&in)
	switch {
	case im.blamed(e.row.Number):
	case e.before.ID != 0:
		e.after, err = im.service.scholarships.Change(im.tx, e.before.ID, func(stored *scholarships.ScholarshipInput) { *stored = in })
	default:
		e.after, err = im.service.scholarships.Add(im.tx, in)
	}
	if e.before.ID == 0 { // a refused one too, so that those who name it are not blamed
		im.funds.add(e.after.ID, in.Name, in.Year)
	}
	return err
}

func (im *importer) saveRivals(e *entry) (err error) {
	at, rivals := im.header.index(column{attribute: colRivals}), e.before.ExclusiveWith
	if at < 0 {
		return nil
	}
	rowReader{im, e.row, e.before}.readNames(at, im.funds, &rivals)
	if !im.blamed(e.row.Number) && !slices.Contains(rivals, 0) && !slices.Equal(rivals, e.before.ExclusiveWith) {
		e.after, err = im.service.scholarships.Change(im.tx, e.after.ID, func(in *scholarships.ScholarshipInput) { in.ExclusiveWith = rivals })
	}
	return err
}

// unlessRefused puts a scholarship's refusal beside the cells that it is about.
func (im *importer) unlessRefused(row int, err error) error {
	refusal, refused := errors.AsType[*fault.Error](err)
	if !refused {
		return err
	}
	for _, problem := range refusal.Problems {
		at := slices.IndexFunc(im.header.columns, func(col column) bool {
			return col.attribute != "" && strings.HasPrefix(problem.Attribute+".", col.attribute+".") || col.cohort.Type != "" && strings.HasPrefix(problem.Attribute, colQuotaJSON)
		})
		if at >= 0 && im.header.columns[at].cohort.Type != "" {
			at, problem.Message = -1, fault.Say("in the cohorts' columns: %s", "各年级的名额或预算：%s", problem.Message)
		}
		im.blame(row, at, problem.Message)
	}
	if len(refusal.Problems) == 0 {
		im.blame(row, -1, refusal.Detail)
	}
	return nil
}

func (im *importer) result(entries []entry) ScholarshipImport {
	result := ScholarshipImport{Warnings: im.warnings}
	for _, e := range entries {
		row := ScholarshipRow{Row: e.row.Number, ScholarshipID: e.before.ID, Name: e.after.Name, Year: e.after.Year, New: e.before.ID == 0}
		for _, col := range columnsFor(cohortsOf(e.before, e.after)) {
			change := CellChange{Column: col.label().In(im.language), To: im.text(col, e.after)}
			if !row.New || col.attribute == colName {
				change.From = im.text(col, e.before)
			}
			if change.From != change.To {
				row.Changes = append(row.Changes, change)
			}
		}
		switch result.Rows = append(result.Rows, row); {
		case row.New:
			result.Created++
		case len(row.Changes) > 0:
			result.Updated++
		default:
			result.Unchanged++
		}
	}
	result.Token = tokenOf(result.Rows)
	for i, e := range entries {
		if !im.options.DryRun {
			result.Rows[i].ScholarshipID = e.after.ID
		}
	}
	return result
}

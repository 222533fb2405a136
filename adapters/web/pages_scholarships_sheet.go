package web

import (
	"errors"

	"laurel/core/content"
	"laurel/core/fault"
	"laurel/core/forms"
	"laurel/core/reports"
	"laurel/core/years"
)

func sendScholarshipSheet(c *call) error {
	return c.send(c.Years.Sheet(c.ctx, c.actor, c.param("year"), idsIn(c, "ids"), reports.XLSX, c.language))
}

type scholarshipImportView struct {
	Form *form
	years.ScholarshipImport
	// Problems are those of the rows.
	Problems fault.Problems
	Sheet    string
}

func importScholarships(c *call) error {
	chosen, err := chosenYear(c)
	if err != nil {
		return err
	}
	v, options := scholarshipImportView{Form: c.form("import", "")}, years.ImportOptions{Year: chosen.Year, Language: c.language}
	if c.may(reports.ExportLists) {
		v.Sheet = inYear("/scholarships/sheet", chosen.Year)
	}
	f := v.Form.fields
	var fileID int64
	spreadsheetUpload(f, &fileID).hint(c.t(
		"One row for each scholarship. A row changes the scholarship of that name, or adds one. An empty cell empties the value.",
		"每项奖学金一行。名称已存在则更新，否则新增；空单元格会清除原值。"))
	text(f, "year", c.t("Year", "年度"), &options.Year).required()
	if err := formChoice(f, c.t("Form of the letter, where a new row has none", "感谢信表单（用于未填写的新行）"), forms.Thanks, &options.FormID); err != nil {
		return err
	}
	f.Controls[len(f.Controls)-1].Required = false
	choice(f, "encoding", c.t("Encoding", "编码"), &options.Encoding, orNone(c.t("Automatic", "自动识别"), c.options(encodings)))
	read := func(file content.Download) (err error) {
		v.ScholarshipImport, err = c.Years.Import(c.ctx, c.actor, file.Body, options)
		return v.forPeople(err)
	}
	if v.Form.previewed(func() (token, label string, err error) {
		if !v.Form.sent {
			return "", "", nil
		}
		options.DryRun, options.Token = true, ""
		if err = c.readUpload(fileID, read); v.Created+v.Updated == 0 {
			return "", "", err
		}
		return v.Token, c.t("Import", "确认导入"), err
	}, func(token string) error {
		options.Token = token
		return c.consumeUpload(fileID, read)
	}) {
		return c.done(inYear("/scholarships", options.Year), c.t("The scholarships are imported: %d added, %d updated, %d unchanged.", "奖学金已导入：新增 %d 项，更新 %d 项，未变 %d 项。",
			v.Created, v.Updated, v.Unchanged))
	}
	return c.show(page{Title: c.t("Import scholarships", "导入奖学金"), Back: c.toScholarships(chosen.Year)}, "scholarship-import", v)
}

// forPeople moves the rows' problems into a table of their own, and drops hints for the API.
func (v *scholarshipImportView) forPeople(err error) error {
	refusal, refused := errors.AsType[*fault.Error](err)
	switch {
	case !refused:
		return err
	case len(refusal.Problems) > 0 && refusal.Problems[0].Row > 0:
		v.Problems = refusal.Problems
		return refusal.Code.Because("Nothing can be imported yet. Mend the cells that are listed below, and choose the file again.", "暂时无法导入。请修改下面列出的单元格后重新选择文件。")
	}
	return refusal.Code.Because("%s", "%s", withoutParameters(refusal.Detail)).Wrap(refusal.Unwrap())
}

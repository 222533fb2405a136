package web

import (
	"strings"
	"unicode"

	"laurel/core/fault"
	"laurel/core/scholarships"
)

// maxWarned is how many students the question about second awards names.
const maxWarned = 20

// pastedIDs takes a column or a row from a spreadsheet, or a typed list.
func pastedIDs(pasted string) []string {
	return strings.FieldsFunc(pasted, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(",;，；、", r) })
}

// pasteForm gives a scholarship to many students. It reports how many, once it has.
func pasteForm(c *call, fund scholarships.Scholarship) (f *form, given int) {
	var pasted string
	f = c.form("paste", c.t("Give it to them all", "全部授予"))
	prose(f.fields, "student_ids", c.t("A list of ids", "学号列表"), &pasted).required().
		hint(c.t("Paste the column of ids from Excel. Either all of them get it, or nobody does.", "可从 Excel 粘贴学号一列。要么全部授予，要么都不授予。"))
	f.accepted(func() error {
		in := scholarships.NewRecipients{StudentIDs: pastedIDs(pasted), DryRun: true}
		// A refusal is left to the real call, which may be the repeat of one that succeeded.
		if trial, err := c.Scholarships.AddRecipients(c.ctx, c.actor, fund.ID, in); err == nil {
			if err := confirmSecondAwards(f, trial.Recipients); err != nil {
				return err
			}
		}
		in.DryRun = false
		added, err := c.Scholarships.AddRecipients(c.once(), c.actor, fund.ID, in)
		given = added.Created
		return err
	})
	return f, given
}

// confirmSecondAwards asks before a student gets a second scholarship in one year.
func confirmSecondAwards(f *form, winners []scholarships.NewRecipient) error {
	var warnings []fault.Text
	for _, w := range winners {
		if len(w.OtherAwards) > 0 {
			warnings = append(warnings, fault.Say("%s already has %s this year", "%s本年度已获得%s", w.StudentName, strings.Join(w.OtherAwards, " · ")))
		}
	}
	if len(warnings) == 0 {
		return nil
	}
	if more := len(warnings) - maxWarned; more > 0 {
		warnings = append(warnings[:maxWarned], fault.Say("%d more have another too", "另有 %d 人也已获奖", more))
	}
	return f.confirmed(fault.Say("%s. Give this one as well?", "%s。仍要授予此奖学金吗？", fault.Join(warnings)))
}

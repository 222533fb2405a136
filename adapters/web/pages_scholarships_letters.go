package web

import (
	"slices"

	"laurel/core/forms"
	"laurel/core/letters"
	"laurel/core/listing"
	"laurel/core/scholarships"
	"laurel/core/years"
)

func recipientsOf(c *call, scholarshipID int64) fetchFunc[scholarships.Recipient] {
	return sorted(fetcherOf(c, c.Scholarships.Recipients, scholarshipID), "student_id")
}

// nextLetter is the address of the first letter that waits for review, if any does.
func nextLetter(c *call, scholarshipID int64) (string, error) {
	queue, err := recipientsOf(c, scholarshipID)(listing.Query{Limit: 1}.Where("letter_state", string(scholarships.Submitted)))
	if err != nil || len(queue.Items) == 0 {
		return "", err
	}
	return at("scholarships", scholarshipID, "letters", queue.Items[0].UserID), nil
}

// nextLetterAmong is nextLetter for the first of the scholarships that has one.
func nextLetterAmong(c *call, funds []years.ScholarshipStatus) (string, error) {
	for _, fund := range funds {
		if _, unread := waitsOf(fund.WaitsFor, years.ForReading); unread > 0 {
			return nextLetter(c, fund.ScholarshipID)
		}
	}
	return "", nil
}

// letterAfter goes on with a scholarship's letters, and then with the rest of its year's.
func letterAfter(c *call, scholarshipID int64) (string, error) {
	if next, err := nextLetter(c, scholarshipID); err != nil || next != "" {
		return next, err
	}
	fund, err := c.Scholarships.Scholarship(c.ctx, c.actor, scholarshipID)
	if err != nil {
		return "", err
	}
	funds, err := c.Years.Scholarships(c.ctx, c.actor, fund.Year, c.language)
	if err != nil {
		return "", err
	}
	return nextLetterAmong(c, funds)
}

func listLetters(c *call) error {
	fund, err := c.Scholarships.Scholarship(c.ctx, c.actor, c.id("id"))
	if err != nil {
		return err
	}
	view, err := exported(c, "recipients", recipientsOf(c, fund.ID), c.personSearch(), c.filter("letter_state", c.t("Letter", "感谢信"), c.options(letterStates)...))
	if err != nil {
		return err
	}
	next, err := nextLetter(c, fund.ID)
	if err != nil {
		return err
	}
	p := scholarshipPage(c, fund)
	if next != "" {
		c.offer(&p, scholarships.ReviewLetter, c.t("Review the letters", "开始审核"), next)
	}
	asked, err := c.Forms.Form(c.ctx, c.actor, fund.FormID, forms.Latest)
	if err != nil {
		return err
	}
	printable, err := recipientsOf(c, fund.ID)(listing.Query{Limit: 1}.Where("letter_state", string(scholarships.Submitted), string(scholarships.Accepted)))
	if err != nil {
		return err
	}
	if asked.TemplateID != 0 && printable.Total > 0 {
		c.offer(&p, letters.PrintMany, c.t("Print them all", "全部打印"), c.r.URL.Path+"/print")
	}
	owed, err := recipientsOf(c, fund.ID)(listing.Query{Limit: 1}.Where("letter_state", string(scholarships.Missing), string(scholarships.Returned)))
	if err != nil {
		return err
	}
	if owed.Total > 0 {
		p.Actions = append(p.Actions, reminderLink(c, scholarships.LetterReminder, fund.Year))
	}
	unprintable, err := c.Letters.UnprintableLetters(c.ctx, c.actor, fund.ID)
	if err != nil {
		return err
	}
	return c.show(p, "letter-queue", letterQueue{list: view, Unprintable: unprintable, ScholarshipID: fund.ID})
}

var letterVerdicts = terms{{value: "accepted", label: say("Accept it", "通过")}, {value: "returned", label: say("Return it to be changed", "退回修改")}}

func reviewLetter(c *call) error {
	winners, err := recipientsOf(c, c.id("id"))(listing.Query{}.Where("user_id", digits(c.id("user_id"))))
	if err != nil {
		return err
	}
	queue := at("scholarships", c.id("id"), "letters")
	if len(winners.Items) == 0 || winners.Items[0].FillID == 0 {
		return c.done(queue, c.t("That letter is not written yet.", "该感谢信尚未提交。"))
	}
	winner := winners.Items[0]
	view, err := letterOf(c, winner.Award)
	if err != nil {
		return err
	}
	unprintable, err := c.Letters.UnprintableLetters(c.ctx, c.actor, winner.ScholarshipID, winner.UserID)
	if err != nil {
		return err
	}
	if unprintable != nil {
		view.Unprintable = characters(unprintable[0].Characters)
	}
	if c.may(scholarships.ReviewLetter) {
		review := scholarships.Review{State: scholarships.Verdict(scholarships.Accepted)}
		view.Form = c.form("verdict", c.t("Save and open the next", "保存并打开下一封"))
		choice(view.Form.fields, "state", c.t("Decision", "审核结果"), &review.State, c.options(letterVerdicts)).as("radios").wide()
		prose(view.Form.fields, "comment", c.t("Comment for the student", "给学生的意见"), &review.Comment)
		view.Form.restsOn("letter", view.fill.Answers, c.t("The student has changed the letter. Read it again.", "学生修改了感谢信，请重新阅读。"))
		view.Form.restsOn("verdict", []string{string(winner.LetterState), winner.LetterComment},
			c.t("The letter now stands as: %s.", "感谢信的状态现为：%s。", c.label(letterStates, string(winner.LetterState))))
		if view.Form.updated(func() error {
			return errorOf(c.Scholarships.ReviewLetter(c.ctx, c.actor, winner.UserID, winner.ScholarshipID, review))
		}) {
			next, err := letterAfter(c, winner.ScholarshipID)
			if err != nil {
				return err
			}
			if next == "" {
				return c.done(queue, c.t("Saved. No more letters are waiting.", "已保存，没有待审核的感谢信了。"))
			}
			return c.done(next, c.t("The letter of %s is reviewed.", "%s 的感谢信已审核。", winner.StudentName))
		}
	}
	return c.show(page{Title: winner.StudentName, Lead: winner.StudentID, Back: link{Label: winner.Name, URL: queue}}, "letter-review", view)
}

// letterQueue is a page of a scholarship's letters.
type letterQueue struct {
	list[scholarships.Recipient]
	// Unprintable holds the letters of all pages.
	Unprintable   []letters.UnprintableLetter
	ScholarshipID int64
}

// FirstUnprintable returns those that the notice names.
func (q letterQueue) FirstUnprintable() []letters.UnprintableLetter {
	return q.Unprintable[:min(len(q.Unprintable), maxShownLetters)]
}

// UnprintableOf names the characters of a winner's letter that no font has.
func (q letterQueue) UnprintableOf(userID int64) string {
	if i := slices.IndexFunc(q.Unprintable, func(l letters.UnprintableLetter) bool { return l.UserID == userID }); i >= 0 {
		return characters(q.Unprintable[i].Characters)
	}
	return ""
}

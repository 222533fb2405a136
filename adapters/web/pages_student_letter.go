package web

import (
	"errors"

	"laurel/core/fault"
	"laurel/core/forms"
	"laurel/core/scalar"
	"laurel/core/scholarships"
)

// letterView is one winner's thank-you letter.
type letterView struct {
	Scholarship scholarships.Scholarship
	Award       scholarships.Award
	Answers     []answerView
	// PDF is the letter's address, if it is written and its form has a template.
	PDF string
	// Writable is false once it is accepted or too late, or the award is declined.
	Writable bool
	Form     *form
	// Unprintable names the characters that no font has.
	Unprintable string

	asked forms.Form
	fill  forms.Fill
}

func letterOf(c *call, award scholarships.Award) (v letterView, err error) {
	v.Award = award
	if v.Scholarship, err = c.Scholarships.Scholarship(c.ctx, c.actor, award.ScholarshipID); err != nil {
		return v, err
	}
	v.Writable = award.Acceptance != scholarships.AwardDeclined && v.Scholarship.TakesLetter(award.LetterState, scalar.At(c.Now()))
	if v.asked, err = c.Forms.Form(c.ctx, c.actor, v.Scholarship.FormID, forms.Latest); err != nil || award.FillID == 0 {
		return v, err
	}
	if v.fill, err = c.Scholarships.Letter(c.ctx, c.actor, award.UserID, award.ScholarshipID); err != nil {
		return v, err
	}
	if v.asked.TemplateID != 0 {
		v.PDF = at("users", award.UserID, "letters", award.ScholarshipID) + ".pdf"
	}
	v.Answers, err = answersOf(c, v.fill)
	return v, err
}

func ownLetterOf(c *call) (letterView, error) {
	award, err := c.Scholarships.Award(c.ctx, c.actor, c.actor.ID, c.id("id"))
	if errors.Is(err, fault.ErrNotFound) {
		err = fault.ErrNotFound.Because("You do not hold this scholarship. If you were told that you had won it, the office has since taken it back, and can tell you why.",
			"您目前没有这项奖学金。如果此前收到过获奖通知，说明院系已将其收回，如有疑问请联系院系管理员。")
	}
	if err != nil {
		return letterView{}, err
	}
	return letterOf(c, award)
}

func writeLetter(c *call) error {
	view, err := ownLetterOf(c)
	if err != nil {
		return err
	}
	back := link{Label: view.Scholarship.Name, URL: at("results", "scholarships", view.Scholarship.ID)}
	if !view.Writable && c.posted == nil {
		return c.redirect(back.URL)
	}
	view.Form = c.form("letter", c.t("Hand in the letter", "提交感谢信"))
	if answered, err := view.Form.autosave(); answered {
		return err
	}
	letter := scholarships.NewLetter{Answers: questions(view.Form.fields, view.asked.Fields, view.fill.Answers)}
	view.PDF = ""
	if view.asked.TemplateID != 0 {
		view.Form.Second = c.t("Update the preview", "更新预览")
		view.PDF = back.URL + "/proof.pdf"
	}
	if view.Form.bySecond() {
		view.Form.settleDraft(false)
		return c.redirect(c.r.URL.Path)
	}
	view.Unprintable = unprintableInOwnLetter(c, view.Scholarship.ID, letter.Answers)
	if view.Form.updated(func() error {
		if err := confirmUnprintable(view.Form, view.Unprintable); err != nil {
			return err
		}
		return errorOf(c.Scholarships.SubmitLetter(c.once(), c.actor, c.actor.ID, view.Scholarship.ID, letter))
	}) {
		return c.done(back.URL, c.t("Your letter is handed in. You can change it until the office accepts it.", "感谢信已提交，审核通过前仍可修改。"))
	}
	return c.show(page{Title: c.t("Thank-you letter", "感谢信"), Back: back}, "write-letter", view)
}

// sendProof prints what the page for writing a letter shows: the draft, or else the letter.
func sendProof(c *call) error {
	view, err := ownLetterOf(c)
	if err != nil {
		return err
	}
	f := c.form("letter", "")
	if _, err := f.restore(at("results", "scholarships", view.Scholarship.ID, "write")); err != nil {
		return err
	}
	return c.send(c.Letters.Proof(c.ctx, c.actor, view.Scholarship.ID, questions(f.fields, view.asked.Fields, view.fill.Answers)))
}

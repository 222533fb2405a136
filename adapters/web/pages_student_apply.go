package web

import (
	"errors"

	"laurel/core/fault"
	"laurel/core/forms"
	"laurel/core/honors"
	"laurel/core/letters"
	"laurel/core/scalar"
)

// standing is how the actor stands to one honor.
type standing struct {
	Honor honors.Honor
	// Open is true while they may apply, or change an undecided application.
	Open bool
	// Obstacle says how their cohort or grades fall short, if they do.
	Obstacle string
	// Application and Fill are zero until they apply.
	Application honors.Application
	Fill        forms.Fill
}

func (c *call) standing(honorID int64) (s standing, err error) {
	if s.Honor, err = c.Honors.Honor(c.ctx, c.actor, honorID); err != nil {
		return s, err
	}
	s.Open = s.Honor.IsOpen(scalar.At(c.Now()))
	application, err := c.Honors.Application(c.ctx, c.actor, c.actor.ID, honorID)
	if errors.Is(err, fault.ErrNotFound) {
		if refusal := c.Honors.Eligible(c.ctx, c.actor, s.Honor); refusal != nil {
			s.Open, s.Obstacle = false, c.in(fault.From(refusal).Detail)
		}
		return s, nil
	} else if err != nil {
		return s, err
	}
	s.Application, s.Open = application, s.Open && application.State == honors.Applied
	s.Fill, err = c.Forms.Fill(c.ctx, c.actor, c.actor.ID, application.FillID)
	return s, err
}

type applyView struct {
	standing
	Form    *form
	Answers []answerView
}

func apply(c *call) error {
	s, err := c.standing(c.id("id"))
	if err != nil {
		return err
	}
	result := at("results", "honors", s.Honor.ID)
	if !s.Open && s.Application.ID != 0 && c.posted == nil {
		return c.redirect(result)
	}
	asked, err := c.Forms.Form(c.ctx, c.actor, s.Honor.FormID, forms.Latest)
	if err != nil {
		return err
	}
	f := c.form("apply", c.t("Hand in the application", "提交申请"))
	if answered, err := f.autosave(); answered {
		return err
	}
	answers := questions(f.fields, asked.Fields, s.Fill.Answers)
	if f.updated(func() error {
		if s.Application.ID == 0 {
			return errorOf(c.Honors.Apply(c.once(), c.actor, c.actor.ID, honors.NewApplication{HonorID: s.Honor.ID, Answers: answers}))
		}
		return errorOf(c.Forms.UpdateFill(c.ctx, c.actor, c.actor.ID, s.Fill.ID, func(in *forms.FillInput) {
			in.Answers, in.FormVersion = answers, asked.Version
		}))
	}) {
		return c.done(result, c.t("Your application is handed in. You can change it until the deadline.", "申请已提交，截止前仍可修改。"))
	}
	view := applyView{standing: s}
	if s.Open || f.typed != nil { // what was typed too late can still be copied
		view.Form = f
	}
	return c.show(page{Title: s.Honor.Name, Back: link{Label: c.t("Home", "首页"), URL: "/"}}, "apply", view)
}

func showOwnApplication(c *call) error {
	s, err := c.standing(c.id("id"))
	if err != nil {
		return err
	}
	if s.Application.ID == 0 {
		return c.redirect(at("apply", s.Honor.ID))
	}
	if c.pressed("withdraw") && c.succeeded(c.withdraw(s)) {
		return c.done("/", c.t("Your application is withdrawn. Its answers are kept as a draft.", "申请已撤回，填写的内容已存为草稿。"))
	}
	view := applyView{standing: s}
	if view.Answers, err = c.answersOf(s.Fill); err != nil {
		return err
	}
	p := page{Title: s.Honor.Name, Back: c.toResults()}
	if s.Open {
		p.Actions = []link{{Label: c.t("Change my answers", "修改申请"), URL: at("apply", s.Honor.ID)}}
	}
	if err := c.offerPrint(&p, s.Honor, c.actor.ID); err != nil {
		return err
	}
	return c.show(p, "own-application", view)
}

// offerPrint links to an application's PDF, if its form has a template.
func (c *call) offerPrint(p *page, h honors.Honor, userID int64) error {
	asked, err := c.Forms.Form(c.ctx, c.actor, h.FormID, forms.Latest)
	if asked.TemplateID != 0 && c.may(letters.PrintApplication, c.actor.Self(userID)) {
		p.Actions = append(p.Actions, link{Label: c.t("Open as a PDF", "查看 PDF"), URL: at("users", userID, "applications", h.ID) + ".pdf"})
	}
	return err
}

func (c *call) withdraw(s standing) error {
	asked, err := c.Forms.Form(c.ctx, c.actor, s.Fill.FormID, s.Fill.FormVersion)
	if err != nil {
		return err
	}
	if err := c.Honors.Withdraw(c.ctx, c.actor, c.actor.ID, s.Honor.ID); err != nil {
		return err
	}
	f := c.form("apply", "")
	questions(f.fields, asked.Fields, s.Fill.Answers)
	return c.Forms.KeepDraft(c.ctx, c.actor, at("apply", s.Honor.ID), f.shown().Encode())
}

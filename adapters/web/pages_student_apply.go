package web

import (
	"errors"
	"net/http"

	"laurel/adapters/internal/httpx"
	"laurel/core/fault"
	"laurel/core/forms"
	"laurel/core/honors"
	"laurel/core/letters"
	"laurel/core/scalar"
)

// ownApplication is an honor with the actor's application for it, made or not.
type ownApplication struct {
	Honor honors.Honor
	// Open is true while they may apply, or change their application.
	Open        bool
	MayWithdraw bool
	// Obstacle says what stands in the way, other than the dates.
	Obstacle string
	// Application and Fill are zero until they apply.
	Application stagedApplication
	Fill        forms.Fill
}

func ownApplicationFor(c *call, honorID int64) (s ownApplication, err error) {
	if s.Honor, err = c.Honors.Honor(c.ctx, c.actor, honorID); err != nil {
		return s, err
	}
	s.Open = s.Honor.IsOpen(scalar.At(c.Now()))
	own, err := c.Honors.Application(c.ctx, c.actor, c.actor.ID, honorID)
	if errors.Is(err, fault.ErrNotFound) {
		err = s.checkEligible(c)
		return s, err
	} else if err != nil {
		return s, err
	}
	s.Application = stageOf(own, s.Honor, scalar.At(c.Now()))
	frozen, err := c.Honors.Frozen(c.ctx, c.actor, honorID)
	if err != nil {
		return s, err
	}
	if frozen && s.Open && own.State == honors.Applied && !s.Application.Mendable() {
		s.Obstacle = c.t("The committee has begun to decide, so applications can no longer be changed or withdrawn.", "评定已经开始，申请不能再修改或撤回。")
	}
	s.MayWithdraw = s.Open && !frozen
	s.Open = s.Application.Mendable() || (s.MayWithdraw && own.ScreeningState != honors.Returned && own.ScreeningState != honors.Rejected)
	s.Fill, err = c.Forms.Fill(c.ctx, c.actor, c.actor.ID, s.Application.FillID)
	return s, err
}

// checkEligible makes a refusal the obstacle. Any other error says nothing of the student.
func (s *ownApplication) checkEligible(c *call) error {
	err := c.Honors.Eligible(c.ctx, c.actor, s.Honor)
	if err == nil {
		return nil
	}
	refusal := fault.From(err)
	if httpx.Status(refusal.Code.Kind) >= http.StatusInternalServerError {
		return err
	}
	s.Open, s.Obstacle = false, c.in(refusal.Detail)
	return nil
}

type applyView struct {
	ownApplication
	Form     *form
	Answers  []answerView
	Standing *standingView
	// CarriedFrom is set if the form starts from earlier answers.
	CarriedFrom scalar.Time
}

func apply(c *call) error {
	s, err := ownApplicationFor(c, c.id("id"))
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
	if s.Application.Mendable() {
		return mend(c, s, asked)
	}
	f := c.form("apply", c.t("Hand in the application", "提交申请"))
	if answered, err := f.autosave(); answered {
		return err
	}
	view := applyView{ownApplication: s}
	if s.Open && s.Application.ID == 0 {
		if view.CarriedFrom, err = f.startFromEarlier(asked); err != nil {
			return err
		}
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
	if s.Open || f.typed != nil { // what was typed too late can still be copied
		view.Form = f
	}
	return c.show(page{Title: s.Honor.Name, Back: c.toHome()}, "apply", view)
}

func showOwnApplication(c *call) error {
	s, err := ownApplicationFor(c, c.id("id"))
	if err != nil {
		return err
	}
	if s.Application.ID == 0 {
		return c.redirect(at("apply", s.Honor.ID))
	}
	if c.pressed("withdraw") && c.succeeded(s.withdraw(c)) {
		return c.done("/", c.t("Your application is withdrawn. Its answers are kept as a draft.", "申请已撤回，填写的内容已存为草稿。"))
	}
	view := applyView{ownApplication: s}
	if view.Answers, err = answersOf(c, s.Fill); err != nil {
		return err
	}
	if view.Standing, err = ownStandingOf(c, s.Honor, s.Application.State); err != nil {
		return err
	}
	p := page{Title: s.Honor.Name, Back: c.toResults()}
	if s.Open {
		p.Actions = []link{{Label: c.t("Change my answers", "修改申请"), URL: at("apply", s.Honor.ID)}}
	}
	if s.Application.State == honors.Success && !s.Honor.Held() {
		p.Actions = append(ownCertificateLinks(c, s.Honor.Name), p.Actions...)
	}
	if err := offerPrint(c, &p, s.Honor, c.actor.ID); err != nil {
		return err
	}
	return c.show(p, "own-application", view)
}

// offerPrint links to an application's PDF: by its form's template, or else the stock sheet.
func offerPrint(c *call, p *page, h honors.Honor, userID int64) error {
	asked, err := c.Forms.Form(c.ctx, c.actor, h.FormID, forms.Latest)
	address := at("users", userID, "applications", h.ID) + ".pdf"
	if asked.TemplateID == 0 {
		address += "?sheet=true"
	}
	if c.may(letters.PrintApplication, c.actor.Self(userID)) {
		p.Actions = append(p.Actions, link{Label: c.t("Open as a PDF", "查看 PDF"), URL: address})
	}
	return err
}

func (s ownApplication) withdraw(c *call) error {
	asked, err := c.Forms.Form(c.ctx, c.actor, s.Fill.FormID, s.Fill.FormVersion)
	if err != nil {
		return err
	}
	if err := c.Honors.Withdraw(c.ctx, c.actor, c.actor.ID, s.Honor.ID); err != nil {
		return err
	}
	return c.Forms.KeepDraft(c.ctx, c.actor, at("apply", s.Honor.ID), asTyped(c, asked, s.Fill.Answers).Encode())
}

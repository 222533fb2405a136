package web

import (
	"net/url"
	"slices"

	"laurel/core/fault"
	"laurel/core/forms"
	"laurel/core/honors"
	"laurel/core/listing"
	"laurel/core/scalar"
)

// applicable returns the honors that the actor can apply for now, the first to close first.
func applicable(c *call) ([]honors.Honor, error) {
	found, err := c.Honors.Honors(c.ctx, c.actor, listing.Query{Sort: []string{"end_time"}}.Where("eligible", "true"))
	return found.Items, err
}

// sharedForm is the page, and the place of the draft, for applying for several honors with one form.
func sharedForm(formID int64) string { return at("apply", "forms", formID) }

// nextForm returns the page on which to begin applying for some of the open honors,
// or "" if none of them is open. Those of other forms follow from there.
func nextForm(open []honors.Honor, wanted []string) string {
	open = slices.DeleteFunc(slices.Clone(open), func(h honors.Honor) bool { return !slices.Contains(wanted, digits(h.ID)) })
	switch len(open) {
	case 0:
		return ""
	case 1:
		return at("apply", open[0].ID)
	}
	return sharedForm(open[0].FormID) + "?" + url.Values{"honor_id": collect(open, func(h honors.Honor) string { return digits(h.ID) })}.Encode()
}

// applyForTicked takes the ticks of the home page.
func applyForTicked(c *call) error {
	open, err := applicable(c)
	if err != nil {
		return err
	}
	if next := nextForm(open, c.r.URL.Query()["honor_id"]); next != "" {
		return c.redirect(next)
	}
	return c.done("/", c.t("Tick the honors that you want to apply for.", "请先勾选要申请的荣誉。"))
}

type applyManyView struct {
	Form *form
	// Later names the ticked honors that have other forms.
	Later []string
	// CarriedFrom is set if the form starts from earlier answers.
	CarriedFrom scalar.Time
}

func applyForMany(c *call) error {
	open, err := applicable(c)
	if err != nil {
		return err
	}
	var view applyManyView
	var sharing []option
	var ticked []int64
	var later []string
	wanted := c.r.URL.Query()["honor_id"]
	for _, h := range open {
		switch isWanted := slices.Contains(wanted, digits(h.ID)); {
		case h.FormID == c.id("id"):
			if sharing = append(sharing, option{digits(h.ID), c.t("%s (closes %s)", "%s（%s 截止）", h.Name, c.when(h.Deadline()))}); isWanted {
				ticked = append(ticked, h.ID)
			}
		case isWanted:
			later, view.Later = append(later, digits(h.ID)), append(view.Later, h.Name)
		}
	}
	if len(sharing) == 0 && c.posted == nil {
		return c.done("/", c.t("No honor with that form is open to you now.", "目前没有使用该申请表且您可申请的荣誉。"))
	}
	asked, err := c.Forms.Form(c.ctx, c.actor, c.id("id"), forms.Latest)
	if err != nil {
		return err
	}
	f := c.form("apply", c.t("Hand in the applications", "提交申请"))
	if answered, err := f.autosave(); answered {
		return err
	}
	if view.CarriedFrom, err = f.startFromEarlier(asked); err != nil {
		return err
	}
	if !f.sent && f.typed != nil && len(ticked) > 0 { // the ticks just made, not those of a draft
		f.typed["honor_ids"] = collect(ticked, digits)
	}
	choicesOfIDs(f.fields, "honor_ids", c.t("Apply for", "申请的荣誉"), &ticked, sharing).required().
		hint(c.t("Each gets its own copy of your answers, which you can change separately later.", "每项申请各自保存一份填写内容，之后可以分别修改。"))
	answers := questions(f.fields, asked.Fields, nil)
	if f.accepted(func() error {
		if len(ticked) == 0 {
			return fault.ErrInvalid.Because("Tick at least one honor.", "请至少勾选一项荣誉。").On("honor_ids", fault.MissingAttribute)
		}
		return errorOf(c.Honors.ApplyMany(c.once(), c.actor, c.actor.ID, honors.NewApplications{HonorIDs: ticked, Answers: answers}))
	}) {
		notice := c.count(int64(len(ticked)), "%d application is handed in.", "%d applications are handed in.", "已提交 %d 份申请。")
		if next := nextForm(open, later); next != "" {
			return c.done(next, notice+" "+c.t("The next has another form.", "接下来的荣誉使用另一份申请表。"))
		}
		return c.done("/", notice)
	}
	view.Form = f
	return c.show(page{Title: c.t("Apply for several honors", "同时申请多项荣誉"), Back: c.toHome()}, "apply-many", view)
}

// startFromEarlier fills a form that has nothing typed from the actor's earlier
// answers, as a draft would, and returns when those were written. Call it after
// autosave and before adding controls.
func (f *form) startFromEarlier(asked forms.Form) (scalar.Time, error) {
	c := f.c
	if f.typed != nil || c.rereading != nil {
		return 0, nil
	}
	earlier, err := c.Forms.EarlierAnswers(c.ctx, c.actor, c.actor.ID, asked.ID)
	if err != nil || len(earlier.Answers) == 0 {
		return 0, err
	}
	f.typed = asTyped(c, asked, earlier.Answers)
	return earlier.UpdatedAt, nil
}

// asTyped returns answers as a browser would send them.
func asTyped(c *call, asked forms.Form, answers forms.Answers) url.Values {
	scratch := c.form("answers", "")
	questions(scratch.fields, asked.Fields, answers)
	return scratch.shown()
}

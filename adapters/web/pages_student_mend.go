package web

import (
	"reflect"
	"slices"

	"laurel/core/forms"
	"laurel/core/honors"
	"laurel/core/listing"
	"laurel/core/scalar"
)

// applicationStages are how an application stands, in its student's words.
var applicationStages = slices.Concat(terms{
	{"screening", say("Awaiting screening", "待初审"), waiting},
	{"returned", say("Returned: please mend", "已退回，请修改"), bad},
	{"lapsed", say("Returned, and not mended in time", "已退回，逾期未修改"), plain},
	{"rejected", say("Did not pass screening", "初审未通过"), plain},
	{"passed", say("Passed screening, under review", "初审通过，评审中"), waiting},
}, applicationStates)

// stagedApplication is one of the actor's own, with its value among applicationStages.
type stagedApplication struct {
	honors.Application
	Stage string
}

func stageOf(a honors.Application, h honors.Honor, now scalar.Time) stagedApplication {
	stage := string(a.ScreeningState)
	switch {
	case a.State != honors.Applied, a.ScreeningState == honors.Waiting && !h.Screening:
		stage = string(a.State)
	case a.ScreeningState == honors.Waiting:
		stage = "screening"
	case a.ScreeningState == honors.Returned && now > a.ScreeningUntil:
		stage = "lapsed"
	}
	return stagedApplication{Application: a, Stage: stage}
}

// Mendable reports whether the application is returned and can still be mended.
func (a stagedApplication) Mendable() bool { return a.Stage == "returned" }

// withStages also returns the honors that the applications are for.
func withStages(c *call, applications []honors.Application) ([]stagedApplication, map[int64]honors.Honor, error) {
	byID, err := c.Honors.HonorsByID(c.ctx, c.actor, collect(applications, func(a honors.Application) int64 { return a.HonorID }))
	return collect(applications, func(a honors.Application) stagedApplication { return stageOf(a, byID[a.HonorID], scalar.At(c.Now())) }), byID, err
}

// returnedAlike returns the actor's other applications that can be mended and say what a fill does.
func returnedAlike(c *call, fill forms.Fill) ([]stagedApplication, error) {
	returned, err := c.Honors.Applications(c.ctx, c.actor, c.actor.ID, listing.Query{}.Where("screening_state", string(honors.Returned)))
	if err != nil {
		return nil, err
	}
	fills, err := c.Forms.FillsByID(c.ctx, c.actor, collect(returned.Items, func(a honors.Application) int64 { return a.FillID }))
	if err != nil {
		return nil, err
	}
	staged, _, err := withStages(c, returned.Items)
	return slices.DeleteFunc(staged, func(a stagedApplication) bool {
		other := fills[a.FillID]
		return !a.Mendable() || other.ID == fill.ID || other.FormID != fill.FormID || !reflect.DeepEqual(other.Answers, fill.Answers)
	}), err
}

// mend is the page apply for an application that is returned.
func mend(c *call, s ownApplication, asked forms.Form) error {
	alike, err := returnedAlike(c, s.Fill)
	if err != nil {
		return err
	}
	f := c.form("apply", c.t("Hand it in again", "重新提交"))
	if answered, err := f.autosave(); answered {
		return err
	}
	answers := questions(f.fields, asked.Fields, s.Fill.Answers)
	others := collect(alike, func(a stagedApplication) int64 { return a.HonorID })
	if len(alike) > 0 || f.typed.Has("honor_ids") {
		choicesOfIDs(f.fields, "honor_ids", c.t("Mend these in the same way", "同时修改以下申请"), &others,
			collect(alike, func(a stagedApplication) option { return option{digits(a.HonorID), a.Name} })).
			hint(c.t("They were returned too, with the same answers.", "这些申请的内容相同，也已被退回。"))
	}
	// A draft may tick one that has been mended since.
	others = slices.DeleteFunc(others, func(id int64) bool {
		return !slices.ContainsFunc(alike, func(a stagedApplication) bool { return a.HonorID == id })
	})
	if f.updated(func() error { return c.Honors.Mend(c.once(), c.actor, append([]int64{s.Honor.ID}, others...), answers) }) {
		return c.done(at("results", "honors", s.Honor.ID), c.t("Your changes are handed in, and wait to be screened.", "修改已提交，请等待再次初审。"))
	}
	view := mendView{ownApplication: s, Form: f, Closed: !s.Honor.IsOpen(scalar.At(c.Now()))}
	view.Others = slices.DeleteFunc(alike, func(a stagedApplication) bool { return a.ScreeningComment == s.Application.ScreeningComment })
	return c.show(page{Title: s.Honor.Name, Back: c.toHome()}, "mend", view)
}

type mendView struct {
	ownApplication
	// Others are mended along with it, and were returned with another comment.
	Others []stagedApplication
	Form   *form
	// Closed is set once the honor's own deadline is past.
	Closed bool
}

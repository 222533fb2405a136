package web

import (
	"cmp"
	"html/template"
	"maps"
	"slices"
	"time"

	"laurel/core/accounts"
	"laurel/core/forms"
	"laurel/core/honors"
	"laurel/core/listing"
	"laurel/core/scalar"
	"laurel/core/scholarships"
)

// newsLifetime is how long after applying, or being awarded, a result stays on the home page.
const newsLifetime = 180 * 24 * time.Hour

type studentHomeView struct {
	Awards  []homeAward
	Decided []honors.Application
	Open    []openHonor
	// LeftOn is set for a student who has left.
	LeftOn scalar.Date
}

type homeAward struct {
	scholarships.Award
	// Owed is set while the winner owes a letter, which is due at Deadline.
	Owed     bool
	Deadline scalar.Time
}

type openHonor struct {
	honors.Honor
	Applied, Drafted bool
}

func studentHome(c *call) (template.HTML, error) {
	applications, awards, err := c.resultsOf(c.actor.ID)
	if err != nil {
		return "", err
	}
	var view studentHomeView
	me, err := c.me()
	if err != nil {
		return "", err
	}
	if me.HasLeft(c.Now()) && (me.Type == accounts.Undergraduate || me.Type == accounts.Graduate) {
		view.LeftOn = me.ExitTime
	}
	news := scalar.At(c.Now()).Add(-newsLifetime)
	for _, award := range awards {
		if award.LetterState != scholarships.Missing && award.LetterState != scholarships.Returned {
			if award.CreatedAt > news {
				view.Awards = append(view.Awards, homeAward{Award: award})
			}
			continue
		}
		fund, err := c.Scholarships.Scholarship(c.ctx, c.actor, award.ScholarshipID)
		if err != nil {
			return "", err
		}
		view.Awards = slices.Insert(view.Awards, 0, homeAward{Award: award, Owed: true, Deadline: fund.LetterDeadline})
	}
	view.Decided = slices.DeleteFunc(slices.Clone(applications), func(a honors.Application) bool { return a.State == honors.Applied || a.CreatedAt <= news })
	open, err := c.openHonors(applications)
	if err != nil {
		return "", err
	}
	for _, h := range open {
		if slices.ContainsFunc(applications, func(a honors.Application) bool { return a.HonorID == h.ID && a.State != honors.Applied }) {
			continue
		}
		var draft forms.Draft
		if draft, err = c.Forms.Draft(c.ctx, c.actor, at("apply", h.ID)); err != nil {
			return "", err
		}
		applied := slices.ContainsFunc(applications, func(a honors.Application) bool { return a.HonorID == h.ID })
		view.Open = append(view.Open, openHonor{Honor: h, Applied: applied, Drafted: draft.Text != ""})
	}
	return c.part("student-home", view)
}

// openHonors returns those that the actor can apply for now or has applied for
// and that are still open to them, the first to close first.
func (c *call) openHonors(applications []honors.Application) ([]honors.Honor, error) {
	eligible, err := c.Honors.Honors(c.ctx, c.actor, listing.Query{}.Where("eligible", "true"))
	if err != nil {
		return nil, err
	}
	sought, err := c.Honors.HonorsByID(c.ctx, c.actor, collect(applications, func(a honors.Application) int64 { return a.HonorID }))
	open := slices.DeleteFunc(slices.AppendSeq(eligible.Items, maps.Values(sought)), func(h honors.Honor) bool { return !h.IsOpen(scalar.At(c.Now())) })
	slices.SortFunc(open, func(a, b honors.Honor) int {
		return cmp.Or(cmp.Compare(a.Deadline(), b.Deadline()), cmp.Compare(a.ID, b.ID))
	})
	return open, err
}

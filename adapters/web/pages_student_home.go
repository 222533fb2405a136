package web

import (
	"cmp"
	"html/template"
	"slices"
	"strings"
	"time"

	"laurel/core/accounts"
	"laurel/core/forms"
	"laurel/core/honors"
	"laurel/core/scalar"
)

// newsLifetime is how long after applying, or being awarded, a result stays on the home page.
const newsLifetime = 180 * 24 * time.Hour

// closedLifetime is how long the home page still says that an honor has closed.
const closedLifetime = 30 * 24 * time.Hour

type studentHomeView struct {
	Awards  []ownAward
	Decided []honors.Application
	Pending []stagedApplication
	Open    []openHonor
	NotOpen []closedHonor
	// LeftOn is set for a student who has left.
	LeftOn scalar.Date
}

// HasAwardOf reports whether the page shows a scholarship of a year.
func (v *studentHomeView) HasAwardOf(year string) bool {
	return slices.ContainsFunc(v.Awards, func(a ownAward) bool { return a.Year == year })
}

type openHonor struct {
	honors.Honor
	// Draft is the page that has a draft for it, if any has.
	Draft string
}

type closedHonor struct{ Name, Why string }

func studentHome(c *call) (template.HTML, error) {
	applications, awards, err := resultsOf(c, c.actor.ID)
	if err != nil {
		return "", err
	}
	var view studentHomeView
	me, err := c.me()
	if err != nil {
		return "", err
	}
	if me.HasLeft(c.Now()) && me.Type.IsStudent() {
		view.LeftOn = me.ExitTime
	}
	news := scalar.At(c.Now()).Add(-newsLifetime)
	own, err := ownAwards(c, awards)
	if err != nil {
		return "", err
	}
	for _, award := range own {
		if award.Owed() {
			view.Awards = slices.Insert(view.Awards, 0, award)
		} else if award.CreatedAt > news {
			view.Awards = append(view.Awards, award)
		}
	}
	view.Decided = slices.DeleteFunc(slices.Clone(applications), func(a honors.Application) bool { return a.State == honors.Applied || a.CreatedAt <= news })
	if err := cmp.Or(view.addPending(c, applications), view.addOffers(c, me, applications)); err != nil {
		return "", err
	}
	return c.part("student-home", &view)
}

// addPending lists the undecided applications, those to be mended first.
func (v *studentHomeView) addPending(c *call, applications []honors.Application) error {
	staged, byID, err := withStages(c, applications)
	news := scalar.At(c.Now()).Add(-newsLifetime)
	for _, a := range staged {
		switch {
		case a.Mendable():
			v.Pending = slices.Insert(v.Pending, 0, a)
		case a.State == honors.Applied && byID[a.HonorID].Deadline() > news:
			v.Pending = append(v.Pending, a)
		}
	}
	return err
}

// addOffers sorts the honors that the actor has not applied for into those that are
// open to them and, for a student, the other present ones.
func (v *studentHomeView) addOffers(c *call, me accounts.User, applications []honors.Application) error {
	all, err := c.Honors.Honors(c.ctx, c.actor, ofCurrentHonors)
	if err != nil {
		return err
	}
	slices.SortStableFunc(all.Items, func(a, b honors.Honor) int { return cmp.Compare(a.Deadline(), b.Deadline()) })
	now, studies := scalar.At(c.Now()), v.LeftOn == "" && me.Type.IsStudent()
	for _, h := range all.Items {
		if h.Deadline() < now.Add(-closedLifetime) || slices.ContainsFunc(applications, func(a honors.Application) bool { return a.HonorID == h.ID }) {
			continue
		}
		why, err := whyNot(c, h)
		switch {
		case err != nil:
			return err
		case why == "":
			v.Open = append(v.Open, openHonor{Honor: h})
		case studies:
			v.NotOpen = append(v.NotOpen, closedHonor{Name: h.Name, Why: why})
		}
	}
	return v.findDrafts(c)
}

// whyNot says what keeps the actor from applying for an honor, or "".
func whyNot(c *call, h honors.Honor) (string, error) {
	s, now := ownApplication{Honor: h}, scalar.At(c.Now())
	switch err := s.checkEligible(c); {
	case err != nil || s.Obstacle != "":
		return s.Obstacle, err
	case now < h.StartTime:
		return c.t("Applications open at %s.", "申请将于 %s 开始。", c.when(h.StartTime)), nil
	case now > h.Deadline():
		return c.t("Applications closed at %s.", "申请已于 %s 截止。", c.when(h.Deadline())), nil
	}
	return "", nil
}

// findDrafts looks for each open honor's own draft, and then for one that it shares.
func (v *studentHomeView) findDrafts(c *call) error {
	shared := map[int64]forms.Draft{}
	for i, h := range v.Open {
		own, err := c.Forms.Draft(c.ctx, c.actor, at("apply", h.ID))
		if _, looked := shared[h.FormID]; !looked && err == nil {
			shared[h.FormID], err = c.Forms.Draft(c.ctx, c.actor, sharedForm(h.FormID))
		}
		switch {
		case err != nil:
			return err
		case own.Text != "":
			v.Open[i].Draft = at("apply", h.ID)
		case slices.Contains(strings.Split(shared[h.FormID].Text, "&"), "honor_ids="+digits(h.ID)):
			v.Open[i].Draft = sharedForm(h.FormID)
		}
	}
	return nil
}

package web

import (
	"errors"

	"laurel/core/allocation"
	"laurel/core/listing"
)

// maxChangesShown is how many rows of changes stand open; the rest are folded.
const maxChangesShown = 8

type planOverview struct {
	planView
	MayApply, MayPlan bool
	// Goals has merit first.
	Goals          []goalCard
	Pinned, Banned []allocation.NamedPair
	Fills          []fundFill
	// Winners are named where they are few, as when free seats are filled.
	Winners []allocation.Placement
}

type goalCard struct {
	Goal   allocation.Goal
	Chosen bool
	Count  int
	// More is how much more it gives out than the other.
	Total, More     int64
	Gainers, Losers int
}

type fundFill struct {
	allocation.PlannedFund
	Bar bar
}

// changeList is what the template "plan-changes" takes.
type changeList struct {
	First, Rest []allocation.Change
}

func changeListOf(changes []allocation.Change) changeList {
	shown := min(len(changes), maxChangesShown)
	return changeList{First: changes[:shown], Rest: changes[shown:]}
}

// Changed is what differs from the plan before.
func (v planView) Changed() changeList { return changeListOf(v.Changes) }

// Otherwise is what the other goal would change.
func (v planView) Otherwise() changeList { return changeListOf(v.OtherGoal.Changes) }

func showPlan(c *call) error {
	if address, made := replan(c); made {
		return c.redirect(address)
	}
	switch id := c.id("id"); {
	case c.pressed("apply") && c.succeeded(errorOf(c.Allocation.Apply(c.once(), c.actor, id))):
		return c.done(c.here(), c.t("The plan is applied, and the winners are told.", "方案已执行，获奖人已收到通知。"))
	case c.pressed("undo") && c.succeeded(c.Allocation.Undo(c.ctx, c.actor, id)):
		return c.done(c.here(), c.t("The plan's awards are taken back, and their winners are told.", "方案授予的奖项已全部收回，并已通知相关学生。"))
	case c.pressed("delete") && c.succeeded(c.Allocation.DeletePlan(c.ctx, c.actor, id)):
		return c.done("/plans", c.t("The plan is deleted.", "方案已删除。"))
	}
	plan, err := openPlan(c)
	if err != nil {
		return err
	}
	view := planOverview{planView: plan, MayApply: c.may(allocation.ApplyPlans), MayPlan: c.may(allocation.WritePlans), Goals: goalCards(plan.Plan)}
	view.Fills = collect(plan.Funds, func(f allocation.PlannedFund) fundFill {
		return fundFill{PlannedFund: f, Bar: bar{Value: int64(f.SeatsFilled), Of: int64(f.Seats)}}
	})
	if plan.Count <= maxChangesShown {
		winners, err := plan.reading.Awards(listing.Query{})
		if err != nil {
			return err
		}
		view.Winners = winners.Items
	}
	var errPins, errBans error
	view.Pinned, errPins = plan.reading.Name(plan.Pins)
	view.Banned, errBans = plan.reading.Name(plan.Bans)
	if err := errors.Join(errPins, errBans); err != nil {
		return err
	}
	return c.show(plan.page(c), "plan", view)
}

func goalCards(p allocation.Plan) []goalCard {
	chosen := goalCard{Goal: p.Goal, Chosen: true, Count: p.Count, Total: p.Total, More: max(0, p.Total-p.OtherGoal.Total)}
	other := goalCard{Goal: p.OtherGoal.Goal, Count: p.OtherGoal.Count, Total: p.OtherGoal.Total, More: max(0, p.OtherGoal.Total-p.Total)}
	for _, change := range p.OtherGoal.Changes {
		if change.Gain() > 0 {
			other.Gainers++
		} else {
			other.Losers++
		}
	}
	if p.Goal == allocation.Merit {
		return []goalCard{chosen, other}
	}
	return []goalCard{other, chosen}
}

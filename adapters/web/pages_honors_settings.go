package web

import (
	"slices"

	"laurel/core/fault"
	"laurel/core/honors"
)

type honorSettingsView struct {
	editView
	Honor   honors.Honor
	Sighted []string
}

// sightedReviewersOf names those who can tell who applied, although the review is blind.
func sightedReviewersOf(c *call, h honors.Honor) ([]string, error) {
	if !c.may(honors.WriteHonors) {
		return nil, nil
	}
	return c.Honors.UnblindedReviewers(c.ctx, c.actor, h.ID)
}

func editHonor(c *call) error {
	h, err := c.Honors.Honor(c.ctx, c.actor, c.id("id"))
	if err != nil {
		return err
	}
	if c.pressed("delete") && c.succeeded(c.Honors.DeleteHonor(c.ctx, c.actor, h.ID)) {
		return c.done(inYear("/honors", h.Year), c.t("The honor is deleted.", "荣誉已删除。"))
	}
	in := h.HonorInput
	view := honorSettingsView{Honor: h, editView: editView{Delete: c.t("Delete the honor %s?", "确定删除荣誉 %s 吗？", h.Name)}}
	if view.Form, err = honorForm(c, &in); err != nil {
		return err
	}
	if view.Form.updated(func() error {
		if err := confirmRescoring(view.Form, h, in.Committee); err != nil {
			return err
		}
		return errorOf(c.Honors.UpdateHonor(c.ctx, c.actor, h.ID, func(stored *honors.HonorInput) { *stored = in }))
	}) {
		return c.saved(c.here())
	}
	if view.Sighted, err = sightedReviewersOf(c, h); err != nil {
		return err
	}
	return c.show(honorPage(c, h), "honor-settings", view)
}

// confirmRescoring asks before a change that moves the scores under decisions that are made.
func confirmRescoring(f *form, h honors.Honor, next honors.Committee) error {
	if scoresAlike(h.Committee, next) {
		return nil
	}
	return confirmUnderDecisions(f, h.ID)
}

func confirmUnderDecisions(f *form, honorID int64) error {
	decided, err := f.c.Honors.Decided(f.c.ctx, f.c.actor, honorID)
	if err != nil || decided == 0 {
		return err
	}
	return f.confirmed(fault.Say(
		"This changes how scores are worked out, and decisions are made already (%d). They stay as they are, so they may no longer agree with the ranking. Save anyway?",
		"此修改会改变得分的计算方式，而已有 %d 份申请完成评定。评定结果不会随之改变，可能与新的排名不一致。仍要保存吗？", decided))
}

func scoresAlike(before, after honors.Committee) bool {
	takenOff := slices.ContainsFunc(before.ReviewerIDs, func(id int64) bool { return !slices.Contains(after.ReviewerIDs, id) })
	return !takenOff && before.Aggregate == after.Aggregate && before.PeerReview == after.PeerReview &&
		before.SameFormula(after.Formula) && rubric(before.Criteria).weighsLike(after.Criteria)
}

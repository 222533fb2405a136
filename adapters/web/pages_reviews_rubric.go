package web

import (
	"laurel/core/honors"
)

type rubricView struct {
	dossierView
	Workload workloadView
}

func review(c *call) error {
	dossier, err := dossierOf(c, c.id("apply_id"))
	if err != nil {
		return err
	}
	view := rubricView{dossierView: dossier}
	if view.Workload, err = workloadOf(c, view.HonorID); err != nil {
		return err
	}
	var in honors.ReviewInput
	if view.Review != nil {
		in = view.Review.ReviewInput
	}
	title := view.StudentName
	if view.UserID == 0 {
		title = c.t("Application %d", "第 %d 号申请", view.ID)
	}
	f := view.form(c, &in)
	view.guardAnswers(f)
	in.Round = view.ReviewRound
	f.restsOn("round", in.Round, c.t("Another round has begun since you opened this. Score it for the present one.", "打开此页后评审已进入另一轮，请按当前轮次重新评分。"))
	if f.updated(func() error { return errorOf(c.Honors.Review(c.ctx, c.actor, view.ID, in)) }) {
		return goToNextReview(c, view.HonorID, view.ID, c.t("Saved: %s.", "已保存：%s。", title))
	}
	if f.sent || (!view.Recused && !view.RoundOver && view.ReviewRound > 0 && (view.State == honors.Applied || view.Honor.Held())) {
		view.Form = f
	}
	return c.show(page{Title: title, Back: link{Label: view.Honor.Name, URL: at("reviews", view.HonorID)}}, "review", view)
}

func (v rubricView) form(c *call, in *honors.ReviewInput) *form {
	criteria := v.Rubric()
	f := c.form("review", c.t("Save and open the next", "保存并打开下一份"))
	scores := map[string]float64{}
	for i, criterion := range criteria {
		var score *float64
		if given, ok := in.Scores[criterion.Key]; ok {
			score = &given
		}
		k := optional(f.fields, "scores."+criterion.Key, criterion.Name, &score, anyNumber).completes("off")
		k.Hint, k.Focused = c.t("Out of %s", "满分 %s", decimal(criterion.Max)), i == 0 && !f.sent
		if k.Worth = criteria.Worth(criterion); !criteria.addsUp() {
			k.Hint += c.t(", and %s%% of the total", "，占总分的 %s%%", decimal(100*criteria.share(criterion)))
		}
		if score != nil {
			scores[criterion.Key] = *score
		}
	}
	if len(criteria) > 1 {
		f.add(&control{Kind: "total", Label: c.t("Total", "总分"), Value: decimal(criteria.Total(scores)), Hint: "/ " + decimal(criteria.OutOf()), Wide: true})
	}
	prose(f.fields, "comment", c.t("Comment", "评语"), &in.Comment)
	checkbox(f.fields, "conflict", c.t("I have a conflict of interest, and give no score", "我需要回避，不予评分"), &in.Conflict).wide()
	if in.Scores = scores; in.Conflict {
		in.Scores = nil
	}
	return f
}

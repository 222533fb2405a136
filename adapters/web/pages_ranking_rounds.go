package web

import (
	"cmp"
	"slices"

	"laurel/core/honors"
	"laurel/core/scalar"
)

// usualPerSeat is how many go on for each seat until the reader says otherwise.
const usualPerSeat = "1.5"

type roundCard struct {
	honors.RoundProgress
	Bars []bar
}

func listRounds(c *call) error {
	h, err := c.Honors.Honor(c.ctx, c.actor, c.id("id"))
	if err != nil {
		return err
	}
	rounds, err := exportedWhole(c, "rounds", fetcherOf(c, c.Honors.Rounds, h.ID))
	if err != nil {
		return err
	}
	p := honorPage(c, h)
	p.Actions = []link{{Label: c.t("Open a further round", "开始新一轮评审"), URL: at("honors", h.ID, "rounds", "new")}}
	return c.show(p, "rounds", collect(rounds.Items, func(round honors.RoundProgress) roundCard {
		return roundCard{RoundProgress: round, Bars: collect(round.Reviewers, func(w honors.Workload) bar { return doneBar(c.locale, w.ReviewerName, w.Reviewed, w.Total) })}
	}))
}

type roundView struct {
	editView
	// PerSeat is the box in which a new round's applications are ticked by number.
	PerSeat *control
	// Unfinished warns of the reviews that opening the round cuts off.
	Unfinished string
}

func openRound(c *call) error {
	ranking, err := rankingOf(c, c.id("id"))
	if err != nil {
		return err
	}
	h := ranking.Honor
	v := roundView{PerSeat: c.filter("per_seat", c.t("Places for each seat", "每个名额入围人数")), Unfinished: ranking.Unfinished}
	v.PerSeat.Value, v.PerSeat.InputMode = cmp.Or(v.PerSeat.Value, usualPerSeat), anyNumber.inputMode
	perSeat, _ := scalar.ParseNumber(v.PerSeat.Value) // the service refuses 0
	best, err := c.Honors.Shortlist(c.ctx, c.actor, h.ID, perSeat)
	c.succeeded(err)

	in := honors.RoundInput{RoundRules: honors.RoundRules{Blind: h.Blind, ReviewerIDs: []int64{0}}, ApplyIDs: best.ApplyIDs}
	v.Form = c.form("round", c.t("Open the round", "开始本轮评审"))
	v.Form.Question = c.t("From now on the scores so far stay as they are. Open the round?", "开始后，此前的评分将不能再更改。确定开始吗？")
	if !h.Held() {
		v.Form.Question = c.t("Those who go on are told at once.", "入围的学生将立即收到通知。") + " " + v.Form.Question
	}
	roundControls(v.Form.fields, &in, ranking, len(h.Rounds)+2)
	if v.Form.accepted(func() error {
		return errorOf(c.Honors.OpenRound(c.once(), c.actor, h.ID, func(blank *honors.RoundInput) { *blank = in }))
	}) {
		return c.done(at("honors", h.ID, "rounds"), c.t("The round is open, and its reviewers are told.", "本轮评审已开始，并已通知评审人。"))
	}
	return c.show(page{Title: c.t("A further round", "新一轮评审"), Back: link{Label: h.Name, URL: at("honors", h.ID, "rounds")}}, "round", v)
}

func editRound(c *call) error {
	round, err := c.Honors.Round(c.ctx, c.actor, c.id("id"), c.id("round_id"))
	if err != nil {
		return err
	}
	rounds := at("honors", round.HonorID, "rounds")
	if c.pressed("delete") && c.succeeded(c.Honors.DeleteRound(c.ctx, c.actor, round.HonorID, round.ID)) {
		return c.done(rounds, c.t("The round is deleted.", "本轮评审已删除。"))
	}
	ranking, err := rankingOf(c, round.HonorID)
	if err != nil {
		return err
	}
	in := honors.RoundInput{RoundRules: round.RoundRules, ApplyIDs: round.ApplyIDs}
	v := roundView{editView: editView{Form: c.form("round", c.t("Save the round", "保存")), Delete: c.t("Delete the round %s?", "确定删除“%s”吗？", round.Name)}}
	roundControls(v.Form.fields, &in, ranking, round.Number)
	if v.Form.updated(func() error {
		before := honors.Committee{ReviewerIDs: round.ReviewerIDs, Criteria: round.Criteria}
		if in.Weight != round.Weight || !scoresAlike(before, honors.Committee{ReviewerIDs: in.ReviewerIDs, Criteria: in.Criteria}) {
			if err := confirmUnderDecisions(v.Form, round.HonorID); err != nil {
				return err
			}
		}
		return errorOf(c.Honors.UpdateRound(c.ctx, c.actor, round.HonorID, round.ID, func(stored *honors.RoundInput) { *stored = in }))
	}) {
		return c.saved(rounds)
	}
	return c.show(page{Title: round.Name, Back: link{Label: ranking.Honor.Name, URL: rounds}}, "round", v)
}

// roundControls offers those who are in the round of that number, and the undecided of the one before.
func roundControls(f *fields, in *honors.RoundInput, ranking rankingView, round int) {
	c := f.c
	var offered []option
	for _, cohort := range ranking.Cohorts {
		for _, row := range cohort.Rows {
			if slices.Contains(in.ApplyIDs, row.ApplyID) || (row.State == honors.Applied && max(1, row.Round) == round-1) {
				offered = append(offered, option{Value: digits(row.ApplyID), Label: candidateLabel(c.locale, row.Standing)})
			}
		}
	}
	text(f, "name", c.t("Name", "名称"), &in.Name).required().hint(c.t("Such as “Defence”.", "例如“答辩”。"))
	number(f, "weight", c.t("Percentage of the score", "占总分的百分比"), &in.Weight, percentOrNumber).required().
		hint(c.t("With 40, the score is 40%% this round and 60%% the score so far.", "填 40 即本轮占 40%%，此前的得分占 60%%。"))
	reviewerRows(f, &in.ReviewerIDs).required().hint(c.t("Each reviews everyone in the round.", "每位评审人评审本轮的全部申请。"))
	rubricControls(f, &in.Criteria)
	checkbox(f, "blind", c.t("Blind review", "匿名评审"), &in.Blind).wide()
	choicesOfIDs(f, "apply_ids", c.t("Who goes on", "入围名单"), &in.ApplyIDs, offered).required().hint(c.t("They rank above all the rest.", "入围者的名次排在其余申请人之前。"))
	if f.reading() && len(in.ApplyIDs) == 0 {
		f.form.problems.Missing("apply_ids")
	}
}

func candidateLabel(l locale, row honors.Standing) string {
	if row.Score == nil {
		return l.t("%s, %s: no score", "%s，%s，暂无得分", row.StudentName, l.cohort(row.Cohort))
	}
	return l.t("%s, %s: rank %d, %s", "%s，%s第 %d 名，%s 分", row.StudentName, l.cohort(row.Cohort), row.Rank, decimal(*row.Score))
}

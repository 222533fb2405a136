package web

import (
	"fmt"
	"slices"
	"strings"

	"laurel/core/accounts"
	"laurel/core/honors"
	"laurel/core/letters"
	"laurel/core/listing"
	"laurel/core/reports"
	"laurel/core/scalar"
)

// prospects are what deciding by the ranking would make of an application, or has.
var prospects = terms{
	{"success", say("Awarded", "已获得"), good},
	{"fail", say("Not awarded", "未获得"), plain},
	{"above", say("Within the seats", "拟获得"), good},
	{"below", say("Below the line", "未入围"), plain},
	{"tied", say("Tied for the last seat", "末位并列"), waiting},
	{"unscored", say("Not scored", "未评分"), waiting},
}

type rankingView struct {
	Honor     honors.Honor
	Cohorts   []cohortRanking
	Reviewers []bar
	Outcome   honors.Outcome
	// Seen digests the outcome, so that nobody confirms one and gets another.
	Seen string
	// SeenResults does the same for the results that are to be published.
	SeenResults string
	// Changed counts the undecided applications that have a stale review or score.
	Changed            int
	Undecided          int64
	MayDecide, IsEmpty bool
	StillOpen          bool
	// Unfinished says how far each reviewer is who is not done.
	Unfinished string
	Sighted    []string
	// Columns are the figures of any one row, for their headings.
	Columns []figure
	Frozen  bool
	// Unassigned counts the applications that are short of reviewers, and Close the close calls.
	Unassigned int
	Close      int64
	// Groups is how many groups of reviewers calibration cannot compare with each other.
	Groups int
}

// LeftOut reports whether screening keeps any undecided application out of the ranking.
func (v rankingView) LeftOut() bool {
	return len(v.Outcome.Unscreened)+len(v.Outcome.Returned)+len(v.Outcome.Rejected) > 0
}

type cohortRanking struct {
	honors.CohortProgress
	Rows []rankingRow
}

type rankingRow struct {
	honors.Standing
	Prospect string
	// Last marks the row under which the cut-off line runs.
	Last bool
	// StaleScore tells that Stale includes a score set by hand.
	StaleScore bool
	Figures    []figure
}

// Span is how many columns the ranking has.
func (v rankingView) Span() int { return 5 + len(v.Columns) }

// StaleReviews is how many reviewers must look at the application again.
func (r rankingRow) StaleReviews() int {
	if r.StaleScore {
		return r.Stale - 1
	}
	return r.Stale
}

func showRanking(c *call) error {
	view, err := rankingOf(c, c.id("id"))
	if err != nil {
		return err
	}
	if c.pressed("decide") && c.succeeded(view.decide(c)) {
		return c.done(c.here(), c.t("Decided: %d awarded, %d not awarded.", "已评定：%d 人获得，%d 人未获得。", len(view.Outcome.Success), len(view.Outcome.Fail)))
	}
	if c.pressed("rest") && c.succeeded(view.turnDownRest(c)) {
		return c.done(c.here(), c.t("Decided: %d awarded, %d not awarded.", "已评定：%d 人获得，%d 人未获得。", 0, len(view.Rest())))
	}
	if c.pressed("publish") && c.succeeded(view.publish(c)) {
		return c.done(c.here(), c.t("The results are published.", "结果已公布。"))
	}
	if err := view.addWarnings(c); err != nil {
		return err
	}
	p := honorPage(c, view.Honor)
	if !view.IsEmpty {
		c.offer(&p, reports.ExportLists, c.t("Export the ranking", "导出排名"), c.r.URL.Path+"/ranking.xlsx")
		offerExport(c, "applications", fetcherOf(c, c.Honors.Dossiers, view.Honor.ID)).Label = c.t("Export the answers", "导出申请内容")
		c.offer(&p, letters.ExportApplications, c.t("Print the applications", "打印申请表"), "/downloads/applications?honor_id="+digits(view.Honor.ID))
	}
	if view.Unfinished != "" {
		p.Actions = append(p.Actions, reminderLink(c, "reviews", view.Honor.Year))
	}
	p.Actions = append(p.Actions, closeNow(c, view.Honor)...)
	return c.show(p, "ranking", view)
}

// addWarnings finds what should be looked at before deciding.
func (v *rankingView) addWarnings(c *call) error {
	if v.Undecided == 0 || len(v.Reviewers) == 0 {
		return nil
	}
	calls, err := c.Honors.CloseCalls(c.ctx, c.actor, v.Honor.ID, listing.Query{Limit: 1})
	if v.Close = calls.Total; err != nil || v.Honor.Aggregate != honors.Calibrated {
		return err
	}
	fit, err := c.Honors.Calibration(c.ctx, c.actor, v.Honor.ID)
	v.Groups = fit.Groups
	return err
}

// staleScores returns the applications whose score by hand is older than their answers.
func staleScores(c *call, honorID int64, ranking []honors.Standing) (map[int64]bool, error) {
	if !slices.ContainsFunc(ranking, func(row honors.Standing) bool { return row.Stale > 0 && !row.ByHand }) {
		return nil, nil
	}
	byHand, err := c.Honors.Dossiers(c.ctx, c.actor, honorID, listing.Query{}.Where("score_lower", "0"))
	stale := map[int64]bool{}
	for _, d := range byHand.Items {
		stale[d.ID] = d.Stale
	}
	return stale, err
}

func rankingOf(c *call, honorID int64) (v rankingView, err error) {
	if v.Honor, err = c.Honors.Honor(c.ctx, c.actor, honorID); err != nil {
		return v, err
	}
	progress, err := c.Honors.Progress(c.ctx, c.actor, honorID)
	if err != nil {
		return v, err
	}
	ranking, err := c.Honors.Ranking(c.ctx, c.actor, honorID, listing.Query{})
	if err != nil {
		return v, err
	}
	if v.MayDecide = c.may(honors.Decide); v.MayDecide {
		if v.Outcome, err = c.Honors.DecideAll(c.ctx, c.actor, honorID, honors.Sitting{DryRun: true}); err != nil {
			return v, err
		}
	}
	v.Seen, v.SeenResults = digest(fmt.Sprint(v.Outcome)), resultsDigest(ranking.Items)
	v.IsEmpty, v.StillOpen = ranking.Total == 0, scalar.At(c.Now()) <= v.Honor.EndTime
	v.Unassigned = progress.Unassigned
	var behind []string
	for _, w := range progress.Reviewers {
		if w.Round == len(v.Honor.Rounds)+1 || w.Reviewed < w.Total {
			v.Reviewers = append(v.Reviewers, doneBar(c.locale, inRound(w.ReviewerName, w), w.Reviewed, w.Total))
		}
		if w.Reviewed < w.Total {
			behind = append(behind, c.t("%s has done %d of %d", "%s已评 %d / %d 份", w.ReviewerName, w.Reviewed, w.Total))
		}
	}
	v.Unfinished = strings.Join(behind, c.t(", ", "，"))
	if v.Sighted, err = sightedReviewersOf(c, v.Honor); err != nil {
		return v, err
	}
	for _, row := range ranking.Items {
		if row.Stale > 0 && row.State == honors.Applied {
			v.Changed++
		}
	}
	stale, err := staleScores(c, honorID, ranking.Items)
	if err != nil {
		return v, err
	}
	rows := rankingRows(ranking.Items, v.Outcome, stale)
	for _, cohort := range progress.Cohorts {
		for i, row := range rows[cohort.Cohort] {
			v.Columns, v.Frozen = c.figuresOf(v.Honor, row.Score, row.Breakdown), v.Frozen || row.Frozen
			rows[cohort.Cohort][i].Figures = v.Columns
		}
		v.Undecided += cohort.Undecided
		v.Cohorts = append(v.Cohorts, cohortRanking{CohortProgress: cohort, Rows: rows[cohort.Cohort]})
	}
	return v, nil
}

// rankingRows draws each cohort's line under the last who has a seat, or is tied for one.
func rankingRows(ranking []honors.Standing, outcome honors.Outcome, staleScores map[int64]bool) map[accounts.Cohort][]rankingRow {
	prospect := map[int64]string{}
	for name, ids := range map[string][]int64{"above": outcome.Success, "below": outcome.Fail, "tied": outcome.Tied, "unscored": outcome.Unscored} {
		for _, id := range ids {
			prospect[id] = name
		}
	}
	byCohort := map[accounts.Cohort][]rankingRow{}
	for _, standing := range ranking {
		row := rankingRow{Standing: standing, Prospect: prospect[standing.ApplyID], StaleScore: staleScores[standing.ApplyID]}
		if standing.State != honors.Applied {
			row.Prospect = string(standing.State)
		}
		byCohort[standing.Cohort] = append(byCohort[standing.Cohort], row)
	}
	for _, rows := range byCohort {
		for i, row := range slices.Backward(rows) {
			if row.Prospect == "success" || row.Prospect == "above" || row.Prospect == "tied" {
				rows[i].Last = true
				break
			}
		}
	}
	return byCohort
}

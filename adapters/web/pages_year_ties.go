package web

import (
	"slices"

	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/honors"
	"laurel/core/years"
)

// tie is those of one cohort who are level for an honor's last seats.
type tie struct {
	Honor  honors.Honor
	Cohort accounts.Cohort
	// Seats are left for the cohort, and SeatsInAll for the whole honor.
	Seats, SeatsInAll int64
	Rivals            []rival
}

type rival struct {
	honors.Standing
	Student accounts.User
	Ticked  bool
}

func (t tie) ticked() []rival {
	return slices.DeleteFunc(slices.Clone(t.Rivals), func(r rival) bool { return !r.Ticked })
}

// settleTies shows all the ties that are left of a year's decisions, and gives the seats to those who are ticked.
func settleTies(c *call) error {
	chosen, err := chosenYear(c)
	if err != nil {
		return err
	}
	ticked := splitIDs(c.posted["apply_id"])
	ties, err := c.tiesOf(chosen.Year, ticked)
	if err != nil {
		return err
	}
	p := page{Title: c.t("Settle the ties", "处理并列"), Back: backOr(c, c.toHonors(chosen.Year)), Lead: c.t(
		"Tick who gets each last seat. Once a cohort's seats are full, the others of its tie are not awarded.", "请勾选获得剩余名额的学生。名额用完后，其余并列者即为未获得。")}
	if c.pressed("settle") && c.succeeded(checkTicks(c, ties, len(ticked))) && c.succeeded(awardTicked(c, ties)) {
		return c.done(p.Back.URL, c.t("Seats given: %d.", "已授予 %d 个名额。", len(ticked)))
	}
	return c.show(p, "ties", ties)
}

func (c *call) tiesOf(year string, ticked []int64) (ties []tie, _ error) {
	all, err := c.Years.Honors(c.ctx, c.actor, year, c.language)
	if err != nil {
		return nil, err
	}
	for _, h := range withStatus(all, years.ForTies) {
		ranking, err := c.rankingOf(h.HonorID)
		if err != nil {
			return nil, err
		}
		free := h.Seats
		for _, cohort := range ranking.Cohorts {
			free -= cohort.Success
		}
		for _, cohort := range ranking.Cohorts {
			rows := slices.DeleteFunc(cohort.Rows, func(row rankingRow) bool { return row.Prospect != "tied" })
			if len(rows) == 0 {
				continue
			}
			students, err := c.Accounts.UsersByID(c.ctx, c.actor, collect(rows, func(row rankingRow) int64 { return row.UserID }))
			if err != nil {
				return nil, err
			}
			rivals := collect(rows, func(row rankingRow) rival {
				return rival{Standing: row.Standing, Student: students[row.UserID], Ticked: slices.Contains(ticked, row.ApplyID)}
			})
			ties = append(ties, tie{Honor: ranking.Honor, Cohort: cohort.Cohort, Seats: min(cohort.Quota-cohort.Success, free), SeatsInAll: free, Rivals: rivals})
		}
	}
	return ties, nil
}

// checkTicks refuses the whole form before any seat is given.
func checkTicks(c *call, ties []tie, sent int) error {
	var found int
	byHonor := map[int64]int64{}
	for _, t := range ties {
		n := len(t.ticked())
		found, byHonor[t.Honor.ID] = found+n, byHonor[t.Honor.ID]+int64(n)
		if int64(n) > t.Seats || byHonor[t.Honor.ID] > t.SeatsInAll {
			return fault.ErrInvalid.Because("%s has not enough seats left for all who are ticked in %s.", "%s的剩余名额不足以授予%s中勾选的全部学生。", t.Honor.Name, c.cohort(t.Cohort))
		}
	}
	switch {
	case sent == 0:
		return fault.ErrInvalid.Because("Tick at least one student.", "请至少勾选一名学生。")
	case found != sent:
		return errRankingMoved.Because("Someone whom you ticked is no longer tied. Nothing was decided.", "勾选的学生中有人已不再并列，本次未做任何评定。")
	}
	return nil
}

func awardTicked(c *call, ties []tie) error {
	for _, t := range ties {
		winners := t.ticked()
		for _, r := range winners {
			if _, err := c.Honors.Decide(c.ctx, c.actor, r.UserID, t.Honor.ID, func(d *honors.Decision) { d.State = honors.Success }); err != nil {
				return err
			}
		}
		if len(winners) > 0 {
			if _, err := c.Honors.DecideAll(c.ctx, c.actor, t.Honor.ID, honors.Sitting{}); err != nil {
				return err
			}
		}
	}
	return nil
}

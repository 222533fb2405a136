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
	// Seats are those that the cohort can still get.
	Seats      int64
	Applicants []tiedApplicant
}

type tiedApplicant struct {
	honors.Standing
	Student accounts.User
	Ticked  bool
}

// settleTies shows all the ties that are left of a year's decisions, and gives the seats to those who are ticked.
func settleTies(c *call) error {
	chosen, err := chosenYear(c)
	if err != nil {
		return err
	}
	ticked := splitIDs(c.posted["apply_id"])
	ties, err := tiesOf(c, chosen.Year, ticked)
	if err != nil {
		return err
	}
	p := page{Title: c.t("Settle the ties", "处理并列"), Back: backOr(c, c.toHonors(chosen.Year)), Lead: c.t(
		"Tick who gets each last seat. Once a cohort's seats are full, the others of its tie are not awarded.", "请勾选获得剩余名额的学生。名额用完后，其余并列者即为未获得。")}
	if c.pressed("settle") && c.succeeded(awardTicked(c, ties, len(ticked))) {
		return c.done(p.Back.URL, c.t("Seats given: %d.", "已授予 %d 个名额。", len(ticked)))
	}
	return c.show(p, "ties", ties)
}

func tiesOf(c *call, year string, ticked []int64) (ties []tie, _ error) {
	all, err := c.Years.Honors(c.ctx, c.actor, year, c.language)
	if err != nil {
		return nil, err
	}
	for _, h := range withStatus(all, years.ForTies) {
		ranking, err := rankingOf(c, h.HonorID)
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
			applicants := collect(rows, func(row rankingRow) tiedApplicant {
				return tiedApplicant{Standing: row.Standing, Student: students[row.UserID], Ticked: slices.Contains(ticked, row.ApplyID)}
			})
			ties = append(ties, tie{Honor: ranking.Honor, Cohort: cohort.Cohort, Seats: min(cohort.Quota-cohort.Success, free), Applicants: applicants})
		}
	}
	return ties, nil
}

func awardTicked(c *call, ties []tie, ticked int) error {
	winners := map[int64][]int64{}
	var found int
	for _, t := range ties {
		for _, applicant := range t.Applicants {
			if applicant.Ticked {
				winners[t.Honor.ID], found = append(winners[t.Honor.ID], applicant.ApplyID), found+1
			}
		}
	}
	switch {
	case ticked == 0:
		return fault.ErrInvalid.Because("Tick at least one student.", "请至少勾选一名学生。")
	case found != ticked:
		return errRankingMoved.Because("Someone whom you ticked is no longer tied. Nothing was decided.", "勾选的学生中有人已不再并列，本次未做任何评定。")
	}
	return c.Honors.SettleTies(c.ctx, c.actor, winners)
}

package honors

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/internal/check"
	"laurel/core/internal/events"
	"laurel/core/internal/records"
	"laurel/ports"
)

var (
	errNoRound   = fault.Define(1443, fault.Conflict, "The round cannot be opened", "无法开始新一轮评审")
	errRoundUsed = fault.Define(1444, fault.Conflict, "The round is under way", "此轮评审已在进行")
	errRoundOver = fault.Define(1445, fault.Conflict, "The round is over", "此轮评审已结束")
)

// OpenRound takes some applications on to a further round, which fill describes.
// From then on the reviews of the round before stay as they are.
func (s *Service) OpenRound(ctx context.Context, actor access.Actor, honorID int64, fill func(*RoundInput)) (RoundProgress, error) {
	return organise(ctx, s, actor, honorID, func(tx *records.Tx, h Honor, all []application) (RoundProgress, error) {
		in := RoundInput{RoundRules: RoundRules{Blind: h.Blind}}
		fill(&in)
		if len(h.Rounds) == maxRounds {
			return RoundProgress{}, errNoRound.Because("An honor has at most %d further rounds.", "每项荣誉最多有 %d 个后续轮次。", maxRounds)
		}
		c, err := s.contestOf(tx, h, all)
		if err != nil {
			return RoundProgress{}, err
		}
		rows := c.rank()
		chosen, err := in.choose(tx, c, rows, nil)
		if err != nil {
			return RoundProgress{}, err
		}
		round := Round{RoundRules: in.RoundRules, PerSeat: in.PerSeat, CreatedAt: tx.Now}
		if round.ID, err = tx.NextID("rounds"); err != nil {
			return RoundProgress{}, err
		}
		h.Rounds = append(h.Rounds, round)
		return s.storeRound(tx, actor, h, panel{}, all, chosen, rows)
	})
}

// UpdateRound stores what edit makes of a further round. Only the last one's applications can change.
func (s *Service) UpdateRound(ctx context.Context, actor access.Actor, honorID, roundID int64, edit func(*RoundInput)) (RoundProgress, error) {
	return organise(ctx, s, actor, honorID, func(tx *records.Tx, h Honor, all []application) (RoundProgress, error) {
		before, err := h.panelOf(roundID)
		if err != nil {
			return RoundProgress{}, err
		}
		shown, err := s.roundProgress(tx, h, before, all)
		if err != nil {
			return RoundProgress{}, err
		}
		in := RoundInput{RoundRules: before.round.RoundRules, PerSeat: before.round.PerSeat, ApplyIDs: slices.Clone(shown.ApplyIDs)}
		edit(&in)
		if in.PerSeat != before.round.PerSeat && in.PerSeat != 0 {
			var problems fault.Problems
			problems.Invalid("per_seat", "cannot change once the round is open; send apply_ids", "本轮开始后不能修改，请改用 apply_ids")
			return RoundProgress{}, problems.Err()
		}
		in.PerSeat = 0
		c, err := s.contestOf(tx, h, all)
		if err != nil {
			return RoundProgress{}, err
		}
		rows := c.rank()
		chosen, err := in.choose(tx, c, rows, &shown)
		if err = cmp.Or(err, before.requireFairEdit(tx, h, all, in.RoundRules, chosen)); err != nil {
			return RoundProgress{}, err
		}
		round := &h.Rounds[before.number-2]
		if round.RoundRules = in.RoundRules; !slices.Equal(chosen, shown.ApplyIDs) {
			round.PerSeat = 0
		}
		// Those who stay are as settled as they were.
		rows = slices.DeleteFunc(rows, func(row Standing) bool {
			return !slices.Contains(chosen, row.ApplyID) || slices.Contains(shown.ApplyIDs, row.ApplyID)
		})
		return s.storeRound(tx, actor, h, before, all, chosen, rows)
	})
}

// choose validates the input, and returns the round's applications in the order of
// their ids. It takes the round as it stands, unless it is a new one.
func (in *RoundInput) choose(tx *records.Tx, c contest, rows []Standing, stands *RoundProgress) ([]int64, error) {
	var problems fault.Problems
	in.validate(&problems)
	if err := tx.Exists(&problems, "reviewer_ids", accounts.Collection, in.ReviewerIDs...); err != nil {
		return nil, err
	}
	from := len(c.Rounds) + 1
	if stands != nil {
		from = stands.Number - 1
	}
	open := undecidedIn(from, rows)
	if stands != nil {
		maps.Copy(open, setOf(stands.ApplyIDs))
	}
	chosen := slices.Compact(slices.Sorted(slices.Values(in.ApplyIDs)))
	switch {
	case in.PerSeat != 0 && len(chosen) > 0:
		problems.Add(fault.Custom, "per_seat", "give only one of per_seat and apply_ids", "per_seat 和 apply_ids 只能提供一个")
	case in.PerSeat != 0:
		check.Between(&problems, "per_seat", &in.PerSeat, 1, maxPerSeat)
		chosen = shortlist(c.Honor, rows, open, in.PerSeat)
	case len(chosen) == 0 && stands == nil:
		problems.Add(fault.MissingAttribute, "per_seat", "give per_seat or apply_ids", "请提供 per_seat 或 apply_ids")
	case len(chosen) == 0 && len(stands.ApplyIDs) > 0:
		problems.Missing("apply_ids")
	}
	for _, id := range chosen {
		if !open[id] {
			problems.Invalid("apply_ids", "application %d is not among the undecided of round %d of this honor", "申请 %d 不是此荣誉第 %d 轮中的待定申请", id, from)
		}
	}
	if len(problems) == 0 && len(chosen) == 0 && stands == nil {
		return nil, errNoRound.Because("Nobody would go on: no cohort with a free seat has an undecided application with a score.",
			"没有可以进入下一轮的申请：尚有名额的年级中，没有已评分且待定的申请。")
	}
	return chosen, problems.Err()
}

// requireFairEdit refuses to change what a round's scores and decisions rest on.
func (p panel) requireFairEdit(tx *records.Tx, h Honor, all []application, next RoundRules, chosen []int64) error {
	for _, a := range all {
		switch stays := slices.Contains(chosen, a.ID); {
		case stays == p.includes(a):
		case p.next != 0:
			return errRoundOver.Because("A later round has begun, so the applications of %s cannot change.",
				"下一轮已经开始，不能再调整%s的申请名单。", p.round.Name).On("apply_ids", fault.Custom)
		case !stays && (a.State != Applied || p.hasScored(a.scoring)):
			return errRoundUsed.Because("Application %d is scored in %s or decided, so it stays in the round.",
				"申请 %d 已在%s中评分或已有结果，不能移出。", a.ID, p.round.Name).On("apply_ids", fault.Custom)
		}
	}
	if sameScale(p.Criteria, next.Criteria) {
		return nil
	}
	scored, err := p.hasScores(tx, h, all)
	if err == nil && scored {
		err = criteriaInUse()
	}
	return err
}

func (p panel) hasScored(s scoring) bool {
	return slices.ContainsFunc(s.Reviews, func(r review) bool { return r.RoundID == p.round.ID && !r.Conflict })
}

// hasScores also looks at withdrawn applications, whose reviews may come back.
func (p panel) hasScores(tx *records.Tx, h Honor, all []application) (bool, error) {
	withdrawn, err := withdrawals.All(tx, ports.Equal("honor_id", h.ID))
	return slices.ContainsFunc(all, func(a application) bool { return p.hasScored(a.scoring) }) ||
		slices.ContainsFunc(withdrawn, func(w withdrawal) bool { return p.hasScored(w.scoring) }), err
}

// storeRound makes the chosen applications those of a round, which is the last unless
// it had a panel before. It settles the round before it for those rows that have a score.
func (s *Service) storeRound(tx *records.Tx, actor access.Actor, h Honor, before panel, all []application, chosen []int64, rows []Standing) (RoundProgress, error) {
	panels := h.panels()
	p, settled := panels[cmp.Or(before.number, len(panels))-1], map[int64]bool{}
	for _, row := range rows {
		settled[row.ApplyID] = row.Score != nil
	}
	gained := map[int64]int64{}
	for i := range all {
		a := &all[i]
		_, goesOn := slices.BinarySearch(chosen, a.ID)
		joins := goesOn && !p.isReachedBy(*a)
		switch {
		case goesOn != p.includes(*a) && a.UserID == actor.ID:
			return RoundProgress{}, ownApplicationAmong()
		case joins:
			a.RoundIDs = append(a.RoundIDs, p.round.ID)
			tellGoesOn(tx, h, p, *a)
		case !goesOn && p.includes(*a):
			a.leave(p.round.ID)
		}
		if settled[a.ID] && !slices.Contains(a.ClosedBy, p.round.ID) {
			a.ClosedBy = append(a.ClosedBy, p.round.ID)
		}
		for _, id := range p.ReviewerIDs {
			if goesOn && (joins || !slices.Contains(before.ReviewerIDs, id)) && p.awaits(id, *a) {
				gained[id]++
			}
		}
		// All are held by this, since who goes on rests on them all.
		if err := applications.Update(tx, a); err != nil {
			return RoundProgress{}, err
		}
	}
	for _, id := range p.ReviewerIDs {
		if gained[id] > 0 {
			tx.Tell(id, roundOpened, events.Facts{ID: h.ID, Name: h.Name, Count: gained[id], Comment: p.round.Name})
		}
	}
	progress, err := s.roundProgress(tx, h, p, all)
	return progress, cmp.Or(err, honors.Update(tx, &h))
}

// leave takes an application out of a round in which it has no scores.
func (s *scoring) leave(roundID int64) {
	s.RoundIDs = slices.DeleteFunc(s.RoundIDs, func(id int64) bool { return id == roundID })
	s.Reviews = slices.DeleteFunc(s.Reviews, func(r review) bool { return r.RoundID == roundID })
}

// DeleteRound takes back the last round while it has no scores, which opens the one before it again.
func (s *Service) DeleteRound(ctx context.Context, actor access.Actor, honorID, roundID int64) error {
	_, err := organise(ctx, s, actor, honorID, func(tx *records.Tx, h Honor, all []application) (int64, error) {
		p, err := h.panelOf(roundID)
		if err != nil {
			return 0, err
		}
		scored, err := p.hasScores(tx, h, all)
		switch {
		case err != nil:
			return 0, err
		case p.next != 0:
			return 0, errRoundOver.Because("A later round follows %s. Delete that one first.", "%s之后还有下一轮，请先删除下一轮。", p.round.Name)
		case scored:
			return 0, errRoundUsed.Because("Scores have been given in %s, so it cannot be deleted.", "%s已有评分，不能删除。", p.round.Name)
		}
		for _, a := range all {
			a.leave(roundID)
			a.ClosedBy = slices.DeleteFunc(a.ClosedBy, func(id int64) bool { return id == roundID })
			if err := applications.Update(tx, &a); err != nil {
				return 0, err
			}
		}
		h.Rounds = h.Rounds[:len(h.Rounds)-1]
		return roundID, honors.Update(tx, &h)
	})
	return err
}

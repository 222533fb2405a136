package notices

import (
	"cmp"
	"context"
	"crypto/rand"
	"slices"
	"time"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/honors"
	"laurel/core/internal/records"
	"laurel/core/scholarships"
	"laurel/ports"
)

// Post puts up a notice of those who hold its honors and scholarships now.
func (s *Service) Post(ctx context.Context, actor access.Actor, input NoticeInput) (Notice, error) {
	if err := s.requireOffice(actor, input); err != nil {
		return Notice{}, err
	}
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (Notice, error) {
		n := notice{NoticeInput: input, CreatedAt: tx.Now}
		earlier, err := s.loadCorrected(tx, actor, &n)
		if err != nil {
			return Notice{}, err
		}
		o, err := validateNew(tx, &n)
		if err != nil {
			return Notice{}, err
		}
		l, err := s.makeList(tx, o)
		if err != nil {
			return Notice{}, err
		}
		n.Years, n.EntryCount = o.years(), len(l.Entries)
		n.updateCode()
		if err := notices.Insert(tx, &n); err != nil {
			return Notice{}, err
		}
		if l.ID = n.ID; n.CorrectsID != 0 {
			earlier.CorrectedByID = n.ID
			err = notices.Update(tx, &earlier)
		}
		if err := cmp.Or(err, lists.Insert(tx, &l)); err != nil {
			return Notice{}, err
		}
		return s.show(tx, actor, n, l)
	})
}

// loadCorrected returns the notice that a new one corrects, if there is one, and
// gives the new one its awards unless it names others.
func (s *Service) loadCorrected(tx *records.Tx, actor access.Actor, n *notice) (notice, error) {
	earlier, found, err := notices.Lookup(tx, n.CorrectsID)
	if err != nil || !found {
		return earlier, err
	}
	if err := s.requireOffice(actor, earlier.NoticeInput); err != nil {
		return earlier, err
	}
	if earlier.CorrectedByID != 0 {
		return earlier, errCorrected.Because("Notice %d corrects it. Correct that one instead.", "公示 %d 已对其作出更正，如有需要请更正后者。", earlier.CorrectedByID)
	}
	if len(n.HonorIDs)+len(n.ScholarshipIDs) == 0 {
		n.HonorIDs, n.ScholarshipIDs = earlier.HonorIDs, earlier.ScholarshipIDs
	}
	return earlier, nil
}

// validateNew checks a new notice, and locks its scholarships.
func validateNew(tx *records.Tx, n *notice) (awardSet, error) {
	var problems fault.Problems
	n.validate(&problems)
	if n.EndTime != 0 && !n.isUp(tx.Now) {
		problems.Add(fault.Custom, "end_time", "is in the past", "不能早于现在")
	}
	if len(n.HonorIDs)+len(n.ScholarshipIDs) == 0 && n.CorrectsID == 0 && !problems.Has("honor_ids") && !problems.Has("scholar_ids") {
		problems.Add(fault.MissingAttribute, "honor_ids", "choose at least one honor or scholarship", "请至少选择一项荣誉或奖学金")
	}
	if err := cmp.Or(tx.Exists(&problems, "corrects_id", collection, n.CorrectsID), problems.Err()); err != nil {
		return awardSet{}, err
	}
	o, err := loadAwardSet(tx, n.NoticeInput)
	err = cmp.Or(err,
		tx.Exists(&problems, "honor_ids", honors.Collection, n.HonorIDs...),
		tx.Exists(&problems, "scholar_ids", scholarships.Collection, n.ScholarshipIDs...),
		problems.Err())
	if err != nil {
		return o, err
	}
	for _, id := range n.HonorIDs {
		if h := o.honors[id]; h.Held() {
			return o, errHeld.Because("The results of %s are still held. Publish them first.", "%s的结果尚未公布，请先公布。", h.Name)
		}
	}
	return o, scholarships.Lock(tx, n.ScholarshipIDs)
}

// makeList makes a new notice's list, and marks what differs from the one that it corrects.
func (s *Service) makeList(tx *records.Tx, o awardSet) (l list, err error) {
	wins, err := winsOf(tx, o.NoticeInput)
	if err != nil {
		return l, err
	}
	if len(wins) > maxEntries {
		return l, errTooLong.Because("It would have %d entries, and at most %d are allowed. Post several notices.", "名单共 %d 条，最多允许 %d 条，请分成几份公示。", len(wins), maxEntries)
	}
	isAdded := map[Win]bool{}
	if o.CorrectsID != 0 {
		earlier, err := lists.Get(tx, o.CorrectsID)
		if err != nil {
			return l, err
		}
		var added []Win
		added, l.Removed = earlier.compare(wins)
		for _, w := range added {
			isAdded[w] = true
		}
	}
	l.Entries, err = s.entriesOf(tx, o, wins)
	for i := range l.Entries {
		l.Entries[i].Number, l.Entries[i].Added = i+1, isAdded[l.Entries[i].Win]
	}
	return l, err
}

func (n *notice) updateCode() {
	if !n.Public {
		n.Code = ""
	} else if n.Code == "" {
		n.Code = rand.Text()
	}
}

// Update stores what edit makes of a notice's title, remarks, end and link.
func (s *Service) Update(ctx context.Context, actor access.Actor, id int64, edit func(*NoticeInput)) (Notice, error) {
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (Notice, error) {
		n, l, err := s.loadManaged(tx, actor, id)
		if err != nil {
			return Notice{}, err
		}
		before := n.NoticeInput
		n.HonorIDs, n.ScholarshipIDs = slices.Clone(n.HonorIDs), slices.Clone(n.ScholarshipIDs)
		edit(&n.NoticeInput)
		if err := n.validateEdit(before); err != nil {
			return Notice{}, err
		}
		if n.EndTime != before.EndTime && !n.isUp(tx.Now) {
			// The record must not say that it ended earlier than it did.
			n.EndTime = min(before.EndTime, tx.Now.Add(-time.Second))
		}
		if n.EndTime < before.EndTime && l.has(actor.ID) {
			return Notice{}, errConcerned.Because("You are on this notice, so you cannot shorten it.", "您在公示名单中，不能缩短公示期。")
		}
		n.updateCode()
		if err := cmp.Or(scholarships.Lock(tx, n.ScholarshipIDs), notices.Update(tx, &n)); err != nil {
			return Notice{}, err
		}
		return s.show(tx, actor, n, l)
	})
}

func (in *NoticeInput) validateEdit(before NoticeInput) error {
	var problems fault.Problems
	in.validate(&problems)
	fixed := func(attribute string, same bool) {
		if !same {
			problems.Add(fault.Custom, attribute, "cannot change once the notice is posted; post a correction", "公示发布后不能修改，请发布更正")
		}
	}
	fixed("honor_ids", slices.Equal(in.HonorIDs, before.HonorIDs))
	fixed("scholar_ids", slices.Equal(in.ScholarshipIDs, before.ScholarshipIDs))
	fixed("corrects_id", in.CorrectsID == before.CorrectsID)
	return problems.Err()
}

// Delete removes a notice that was posted by mistake, unless it has objections or a correction.
func (s *Service) Delete(ctx context.Context, actor access.Actor, id int64) error {
	return s.env.DB.Run(ctx, actor, func(tx *records.Tx) error {
		n, l, err := s.loadManaged(tx, actor, id)
		if err != nil {
			return err
		}
		if l.has(actor.ID) {
			return errConcerned.Because("You are on this notice, so you cannot delete it.", "您在公示名单中，不能删除此公示。")
		}
		_, objected, err := objections.First(tx, ports.Equal("notice_id", id))
		if err != nil {
			return err
		}
		if objected || n.CorrectedByID != 0 {
			return errKept.Because("It has an objection or a correction. End it instead.", "此公示已有异议或更正，可以改为提前结束。")
		}
		earlier, corrects, err := notices.Lookup(tx, n.CorrectsID)
		if corrects {
			earlier.CorrectedByID = 0
			err = notices.Update(tx, &earlier)
		}
		return cmp.Or(err, lists.Delete(tx, id), notices.Delete(tx, id))
	})
}

func (s *Service) loadManaged(tx *records.Tx, actor access.Actor, id int64) (notice, list, error) {
	if err := s.env.Guard.Require(actor, Manage); err != nil {
		return notice{}, list{}, err
	}
	n, l, err := load(tx, id)
	return n, l, cmp.Or(err, s.requireOffice(actor, n.NoticeInput))
}

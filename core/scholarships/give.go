package scholarships

import (
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/internal/events"
	"laurel/core/internal/records"
)

// Grant is an award to be made.
type Grant struct {
	UserID int64
	Allocation
	// PlanID is that of the allocation plan that makes it, or 0.
	PlanID int64
}

// Give makes awards within a step, all or none, and tells the winners. Every way of
// allocating ends here. The caller answers for the actor's right to it.
func (s *Service) Give(tx *records.Tx, grants []Grant) ([]Award, error) {
	made, funds, err := s.draft(tx, grants)
	if err != nil {
		return nil, err
	}
	if err := dropDeclined(tx, made); err != nil {
		return nil, err
	}
	shown := make([]Award, len(made))
	for i, a := range made {
		if err := awards.Insert(tx, &a); err != nil {
			return nil, err
		}
		tx.Tell(a.UserID, won, funds[a.ScholarshipID].facts())
		shown[i] = a.shown(funds[a.ScholarshipID])
	}
	return shown, nil
}

// Reserve locks what guards the rules over many awards: a scholarship guards its
// seats and budgets, and a winner their exclusions. A step that counts awards before
// it calls Give calls this first. It passes over what does not exist.
func Reserve(tx *records.Tx, grants []Grant) (map[int64]Scholarship, error) {
	funds, err := scholarships.ByID(tx, records.IDs(grants, func(g Grant) int64 { return g.ScholarshipID }))
	if err != nil {
		return nil, err
	}
	if err := lockAll(tx, funds); err != nil {
		return nil, err
	}
	return funds, accounts.LockMany(tx, records.IDs(grants, func(g Grant) int64 { return g.UserID }))
}

// draft returns the awards that the grants would make, unless they break a rule.
func (s *Service) draft(tx *records.Tx, grants []Grant) ([]award, map[int64]Scholarship, error) {
	funds, err := Reserve(tx, grants)
	if err != nil {
		return nil, nil, err
	}
	gates, err := s.loadGateCheck(tx, inOrder(funds), records.IDs(grants, func(g Grant) int64 { return g.UserID }))
	if err != nil {
		return nil, nil, err
	}
	made, added := make([]award, len(grants)), map[int64][]award{}
	for i, g := range grants {
		fund, found := funds[g.ScholarshipID]
		if !found {
			return nil, nil, scholarships.NotFound(g.ScholarshipID)
		}
		winner := gates.candidates[g.UserID]
		if winner == nil {
			return nil, nil, fault.ErrNotFound.Because("There is no user %d.", "用户 %d 不存在。", g.UserID)
		}
		if err := gates.require(tx, fund, winner); err != nil {
			return nil, nil, err
		}
		winner.ScholarshipIDs = append(winner.ScholarshipIDs, fund.ID)
		made[i] = award{UserID: g.UserID, ScholarshipID: fund.ID, Cohort: winner.Cohort(), Amount: fund.Amount, LetterState: Missing, PlanID: g.PlanID, CreatedAt: tx.Now}
		if g.Amount != nil {
			made[i].Amount = *g.Amount
		}
		added[fund.ID] = append(added[fund.ID], made[i])
	}
	for _, fund := range inOrder(funds) {
		if err := requireRoom(tx, fund, added[fund.ID]); err != nil {
			return nil, nil, err
		}
	}
	return made, funds, nil
}

// Withdraw takes awards back within a step, and tells their winners.
func Withdraw(tx *records.Tx, given []Award) error {
	for _, a := range given {
		if err := deleteAward(tx, a); err != nil {
			return err
		}
		tx.Tell(a.UserID, withdrawn, events.Facts{ID: a.ScholarshipID, Name: a.Name})
	}
	return nil
}

// Lock guards, within another module's step, a rule over all the awards of some scholarships.
func Lock(tx *records.Tx, ids []int64) error {
	found, err := scholarships.ByID(tx, ids)
	if err != nil {
		return err
	}
	return lockAll(tx, found)
}

func lockAll(tx *records.Tx, funds map[int64]Scholarship) error {
	for _, fund := range inOrder(funds) {
		if _, err := scholarships.Lock(tx, fund.ID); err != nil {
			return err
		}
	}
	return nil
}

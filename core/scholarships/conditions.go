package scholarships

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"laurel/core/eligibility"
	"laurel/core/fault"
	"laurel/core/honors"
	"laurel/core/internal/records"
	"laurel/ports"
)

// gateCheck is all that it takes to judge some students for some scholarships.
type gateCheck struct {
	gates      map[int64]*Gate
	candidates map[int64]*Candidate
}

func inOrder(funds map[int64]Scholarship) []Scholarship {
	return slices.SortedFunc(maps.Values(funds), func(a, b Scholarship) int { return cmp.Compare(a.ID, b.ID) })
}

// loadGateCheck takes the same number of queries for any number of students.
func (s *Service) loadGateCheck(tx *records.Tx, funds []Scholarship, userIDs []int64) (e gateCheck, err error) {
	e = gateCheck{gates: map[int64]*Gate{}, candidates: map[int64]*Candidate{}}
	var rules []eligibility.Rules
	var honorIDs []int64
	for _, fund := range funds {
		rules, honorIDs = append(rules, fund.Rules()), append(honorIDs, fund.RequiresHonorIDs...)
	}
	attributes, err := eligibility.LoadAttributesFor(tx, rules...)
	if err != nil {
		return e, err
	}
	held, err := awards.All(tx, ports.In("user_id", userIDs))
	if err != nil {
		return e, err
	}
	// Only what a student has, or is about to get, can stand in their way.
	inPlay := append(records.IDs(held, func(a award) int64 { return a.ScholarshipID }), records.IDs(funds, func(f Scholarship) int64 { return f.ID })...)
	rivals, err := Rivals(tx, funds, ports.In("id", inPlay))
	if err != nil {
		return e, err
	}
	for _, fund := range funds {
		e.gates[fund.ID] = new(NewGate(fund, rivals[fund.ID], attributes))
	}
	people, err := s.accounts.LoadMany(tx, userIDs)
	if err != nil {
		return e, err
	}
	wins, err := honors.HoldWinners(tx, honorIDs, userIDs)
	if err != nil {
		return e, err
	}
	for id, person := range people {
		e.candidates[id] = &Candidate{User: person, HonorIDs: wins[id]}
	}
	for _, a := range held {
		if c := e.candidates[a.UserID]; c != nil {
			c.ScholarshipIDs = append(c.ScholarshipIDs, a.ScholarshipID)
		}
	}
	return e, nil
}

// require refuses a new award that its scholarship's Gate would not let through.
func (e gateCheck) require(tx *records.Tx, fund Scholarship, c *Candidate) error {
	for obstacle := range e.gates[fund.ID].Obstacles(c) {
		return e.gates[fund.ID].refusal(tx, c, obstacle)
	}
	return nil
}

func (g *Gate) refusal(tx *records.Tx, c *Candidate, obstacle Obstacle) error {
	student := fault.Say("%s (%s)", "%s（%s）", c.Name, c.StudentID)
	switch obstacle.Rule {
	case OnlyOnce:
		return errAwarded.Because("%s has %s already, and a student wins each scholarship once.", "%s已获得%s，每项奖学金每人只能获得一次。",
			student, g.fund.Name).On("scholar_id", fault.AlreadyExists)
	case Exclusion:
		rival, err := scholarships.Get(tx, obstacle.RivalID)
		return cmp.Or[error](err, errExclusive.Because("%s has %s, which is exclusive with %s.", "%s已获得%s，不能兼得%s。",
			student, rival.Name, g.fund.Name).On("exclusive_with", fault.Custom))
	case NeedsHonor:
		names, err := honors.Names(tx, g.fund.RequiresHonorIDs)
		return cmp.Or[error](err, errNeedsHonor.Because("%s requires one of these honors, won and published, and %s has none: %s.", "%s要求已获得并公布以下荣誉之一，而%s没有：%s。",
			g.fund.Name, student, strings.Join(names, ", ")).On("requires_honor_ids", fault.Custom))
	default:
		missed := &g.Requirements[obstacle.Requirement]
		return errIneligible.Because("%s needs %s, and for %s it is %s.", "%s要求%s，而%s的记录为：%s。",
			g.fund.Name, missed.Text(), student, missed.OnRecord(&c.User)).On("eligibility", fault.Custom)
	}
}

// requireAwardsFit refuses an edit that the awards made so far would break. A
// winner's record is judged only when the award is made, since grades move on.
func (s *Service) requireAwardsFit(tx *records.Tx, fund Scholarship) error {
	won, err := awardsOf(tx, fund.ID)
	if err != nil || len(won) == 0 {
		return err
	}
	return s.requireFit(tx, fund, won)
}

func (s *Service) requireFit(tx *records.Tx, fund Scholarship, won []award) error {
	if err := summarize(fund, won).requireWithin(); err != nil {
		return err
	}
	e, err := s.loadGateCheck(tx, []Scholarship{fund}, records.IDs(won, func(a award) int64 { return a.UserID }))
	if err != nil {
		return err
	}
	gate := e.gates[fund.ID]
	for _, a := range won {
		winner := e.candidates[a.UserID]
		if winner == nil {
			continue // deleted, with the award, since it was read
		}
		for obstacle := range gate.Obstacles(winner) {
			if obstacle.Rule == Exclusion || obstacle.Rule == NeedsHonor {
				return gate.refusal(tx, winner, obstacle)
			}
		}
	}
	return nil
}

// requireNothingRestsOn refuses to take back the last honor that qualifies a
// user for a scholarship that they have.
func requireNothingRestsOn(tx *records.Tx, userID, honorID int64) error {
	won, err := awards.All(tx, ports.Equal("user_id", userID))
	if err != nil {
		return err
	}
	funds, err := scholarships.All(tx, ports.In("id", records.IDs(won, func(a award) int64 { return a.ScholarshipID })), ports.Has("requires_honor_ids", honorID))
	if err != nil {
		return err
	}
	for _, fund := range funds {
		others := slices.DeleteFunc(fund.RequiresHonorIDs, func(id int64) bool { return id == honorID })
		qualified, err := honors.HoldWin(tx, userID, others)
		if err != nil {
			return err
		}
		if !qualified {
			return errNeedsHonor.Because("The scholarship %s (%d) rests on this honor. Take that back first.", "该学生的%s（%d）以此荣誉为前提，请先撤销该奖学金。", fund.Name, fund.ID)
		}
	}
	return nil
}

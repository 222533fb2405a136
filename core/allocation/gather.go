package allocation

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"laurel/core/accounts"
	"laurel/core/eligibility"
	"laurel/core/fault"
	"laurel/core/honors"
	"laurel/core/internal/records"
	"laurel/core/scholarships"
)

// gathering reads a basis from the store.
type gathering struct {
	*Service
	basis
	tx *records.Tx
	in PlanInput

	yearFundIDs, yearHonorIDs, requiredHonorIDs []int64
	// These are by user.
	holdings, wins map[int64][]int64
	scores         map[int64]float64
}

func (s *Service) gather(tx *records.Tx, in PlanInput) (*basis, error) {
	g := &gathering{Service: s, tx: tx, in: in, basis: basis{HonorNames: map[int64]string{}, ScholarshipNames: map[int64]string{}}}
	for _, read := range []func() error{g.readFunds, g.readAwards, g.readHonors, g.readScores, g.readStudents, g.readDeclined} {
		if err := read(); err != nil {
			return nil, err
		}
	}
	return &g.basis, nil
}

func (g *gathering) readFunds() error {
	all, err := g.scholarships.LoadYear(g.tx, g.in.Year)
	if err != nil {
		return err
	}
	for _, f := range all {
		g.yearFundIDs, g.ScholarshipNames[f.ID] = append(g.yearFundIDs, f.ID), f.Name
	}
	if err := g.requireOfYear(); err != nil {
		return err
	}
	for _, f := range all {
		switch named := slices.Contains(g.in.ScholarshipIDs, f.ID); {
		case !named && len(g.in.ScholarshipIDs) > 0:
		case f.Amount == 0 && (named || f.Limited()):
			return errNoAmount.Because("%s (%d) does not say how much a winner gets. Set its amount, or leave it out of the plan.",
				"%s（%d）未设定每人金额。请先设定，或不将其纳入方案。", f.Name, f.ID).On("scholar_ids", fault.Custom)
		case !f.Limited():
			g.UnlimitedIDs = append(g.UnlimitedIDs, f.ID)
		default:
			g.Funds = append(g.Funds, fund{Scholarship: f})
		}
	}
	if len(g.Funds) > maxFunds {
		return errTooLarge.Because("A plan takes at most %d scholarships.", "一个方案最多包含 %d 项奖学金。", maxFunds)
	}
	return nil
}

func (g *gathering) requireOfYear() error {
	var problems fault.Problems
	err := scholarships.CheckOfYear(g.tx, &problems, g.in.ScholarshipIDs, g.in.Year)
	if len(g.yearFundIDs) == 0 {
		problems.Invalid("year", "there are no scholarships of %s", "%s 年度没有奖学金", g.in.Year)
	}
	return cmp.Or(err, problems.Err())
}

func (g *gathering) readAwards() error {
	planned := make([]scholarships.Scholarship, len(g.Funds))
	for i, f := range g.Funds {
		planned[i] = f.Scholarship
	}
	rivalIDs, err := scholarships.Rivals(g.tx, planned)
	if err != nil {
		return err
	}
	rivals, err := scholarships.LoadMany(g.tx, slices.Concat(slices.Collect(maps.Values(rivalIDs))...))
	if err != nil {
		return err
	}
	for id, rival := range rivals {
		g.ScholarshipNames[id] = rival.Name
	}
	used, holdings, err := scholarships.Holdings(g.tx, planned, slices.Collect(maps.Keys(g.ScholarshipNames)))
	for i := range g.Funds {
		f := &g.Funds[i]
		f.RivalIDs, f.Used = rivalIDs[f.ID], used[f.ID]
	}
	g.holdings = holdings
	return err
}

func (g *gathering) readHonors() error {
	ofYear, err := honors.LoadYear(g.tx, g.in.Year)
	if err != nil {
		return err
	}
	for _, h := range ofYear {
		g.yearHonorIDs, g.HonorNames[h.ID] = append(g.yearHonorIDs, h.ID), h.Name
		if h.Held() && g.in.RankBy == ByScore {
			g.HeldHonorIDs = append(g.HeldHonorIDs, h.ID)
		}
	}
	for _, f := range g.Funds {
		g.requiredHonorIDs = append(g.requiredHonorIDs, f.RequiresHonorIDs...)
	}
	required, err := honors.LoadMany(g.tx, g.requiredHonorIDs)
	if err != nil {
		return err
	}
	for _, f := range g.Funds {
		for _, id := range f.RequiresHonorIDs {
			if g.HonorNames[id] = required[id].Name; required[id].Held() {
				return errHeld.Because("%s (%d) is for winners of %s, whose results are held. Publish them, or leave the scholarship out of the plan.",
					"%s（%d）要求获得%s，而该荣誉的结果尚未公布。请先公布，或不将此奖学金纳入方案。", f.Name, f.ID, required[id].Name).On("scholar_ids", fault.Custom)
			}
		}
	}
	g.wins, err = honors.Winners(g.tx, slices.Collect(maps.Keys(g.HonorNames)))
	return err
}

func (g *gathering) readScores() (err error) {
	if g.in.RankBy != ByScore {
		return nil
	}
	if g.scores, err = g.honors.BestScores(g.tx, g.yearHonorIDs); err == nil && len(g.scores) == 0 && len(g.HeldHonorIDs) > 0 {
		return errHeld.Because("No student has a published score, and the results of these honors are held: %s.", "还没有学生有已公布的得分，以下荣誉的结果尚未公布：%s。",
			fault.EnumerateNames(namesOf(g.HonorNames, g.HeldHonorIDs))).On("rank_by", fault.Custom)
	}
	return err
}

func (g *gathering) readStudents() (err error) {
	if g.Fields, err = accounts.LoadFields(g.tx); err != nil {
		return err
	}
	attributes := eligibility.AttributesWith(g.Fields)
	rankBy, _ := attributes.Named(g.in.RankBy)
	read := g.readByConditions(attributes)
	err = g.accounts.EachStudent(g.tx, func(u accounts.User) {
		s := g.studentOf(&u, rankBy)
		if s.Exclusion != "" {
			s.Facts.HonorIDs = nil
			g.Excluded = append(g.Excluded, s)
			return
		}
		if len(read) > 0 {
			s.Facts.Record = new(read.Excerpt(&u))
		}
		g.Students = append(g.Students, s)
	})
	if err == nil && len(g.Students) > maxStudents {
		return errTooLarge.Because("A plan takes at most %d students.", "一个方案最多包含 %d 名学生。", maxStudents)
	}
	slices.SortFunc(g.Students, func(a, b student) int {
		return cmp.Or(cmp.Compare(*b.Facts.Value, *a.Facts.Value), strings.Compare(a.StudentID, b.StudentID))
	})
	return err
}

func (g *gathering) readByConditions(all eligibility.Attributes) eligibility.Attributes {
	read := map[string]bool{}
	for _, f := range g.Funds {
		for _, requirement := range all.Compile(f.Rules()) {
			read[requirement.Attribute] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(all), func(a eligibility.Attribute) bool { return !read[a.Name] })
}

func (g *gathering) studentOf(u *accounts.User, rankBy eligibility.Attribute) student {
	s := student{
		Person:       personOf(u),
		Facts:        facts{Cohort: u.Cohort(), HonorIDs: among(g.wins[u.ID], g.requiredHonorIDs), ScholarshipIDs: g.holdings[u.ID]},
		YearHonorIDs: among(g.wins[u.ID], g.yearHonorIDs),
	}
	value, known := g.scores[u.ID]
	if g.in.RankBy != ByScore {
		value, known = rankBy.Of(u).Number()
	}
	if known {
		s.Facts.Value = &value
	}
	switch {
	case int64(len(among(s.Facts.ScholarshipIDs, g.yearFundIDs))) >= *g.in.MaxAwards:
		s.Exclusion = holdsEnough
	case !known:
		s.Exclusion = withoutValue
	}
	return s
}

func among(ids, wanted []int64) []int64 {
	return slices.DeleteFunc(slices.Clone(ids), func(id int64) bool { return !slices.Contains(wanted, id) })
}

func (g *gathering) readDeclined() (err error) {
	g.Declined, err = declinedPairs(g.tx, records.IDs(g.Funds, func(f fund) int64 { return f.ID }))
	slices.SortFunc(g.Declined, func(a, b Pair) int {
		return cmp.Or(cmp.Compare(a.UserID, b.UserID), cmp.Compare(a.ScholarshipID, b.ScholarshipID))
	})
	return err
}

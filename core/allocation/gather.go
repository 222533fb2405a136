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

// basisReader reads a basis from the store.
type basisReader struct {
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
	r := &basisReader{Service: s, tx: tx, in: in, basis: basis{HonorNames: map[int64]string{}, ScholarshipNames: map[int64]string{}}}
	for _, read := range []func() error{r.readFunds, r.readAwards, r.readHonors, r.readScores, r.readStudents, r.readDeclined} {
		if err := read(); err != nil {
			return nil, err
		}
	}
	return &r.basis, nil
}

func (r *basisReader) readFunds() error {
	all, err := r.scholarships.LoadYear(r.tx, r.in.Year)
	if err != nil {
		return err
	}
	for _, f := range all {
		r.yearFundIDs, r.ScholarshipNames[f.ID] = append(r.yearFundIDs, f.ID), f.Name
	}
	if err := r.requireOfYear(); err != nil {
		return err
	}
	for _, f := range all {
		switch named := slices.Contains(r.in.ScholarshipIDs, f.ID); {
		case !named && len(r.in.ScholarshipIDs) > 0:
		case f.Amount == 0 && (named || f.Limited()):
			return errNoAmount.Because("%s (%d) does not say how much a winner gets. Set its amount, or leave it out of the plan.",
				"%s（%d）未设定每人金额。请先设定，或不将其纳入方案。", f.Name, f.ID).On("scholar_ids", fault.Custom)
		case !f.Limited():
			r.UnlimitedIDs = append(r.UnlimitedIDs, f.ID)
		default:
			r.Funds = append(r.Funds, fund{Scholarship: f})
		}
	}
	if len(r.Funds) > maxFunds {
		return errTooLarge.Because("A plan takes at most %d scholarships.", "一个方案最多包含 %d 项奖学金。", maxFunds)
	}
	return nil
}

func (r *basisReader) requireOfYear() error {
	var problems fault.Problems
	err := scholarships.CheckOfYear(r.tx, &problems, r.in.ScholarshipIDs, r.in.Year)
	if len(r.yearFundIDs) == 0 {
		problems.Invalid("year", "there are no scholarships of %s", "%s 年度没有奖学金", r.in.Year)
	}
	return cmp.Or(err, problems.Err())
}

func (r *basisReader) readAwards() error {
	planned := make([]scholarships.Scholarship, len(r.Funds))
	for i, f := range r.Funds {
		planned[i] = f.Scholarship
	}
	rivalIDs, err := scholarships.Rivals(r.tx, planned)
	if err != nil {
		return err
	}
	rivals, err := scholarships.LoadMany(r.tx, slices.Concat(slices.Collect(maps.Values(rivalIDs))...))
	if err != nil {
		return err
	}
	for id, rival := range rivals {
		r.ScholarshipNames[id] = rival.Name
	}
	used, holdings, err := scholarships.Holdings(r.tx, planned, slices.Collect(maps.Keys(r.ScholarshipNames)))
	for i := range r.Funds {
		f := &r.Funds[i]
		f.RivalIDs, f.Used = rivalIDs[f.ID], used[f.ID]
	}
	r.holdings = holdings
	return err
}

func (r *basisReader) readHonors() error {
	ofYear, err := honors.LoadYear(r.tx, r.in.Year)
	if err != nil {
		return err
	}
	for _, h := range ofYear {
		r.yearHonorIDs, r.HonorNames[h.ID] = append(r.yearHonorIDs, h.ID), h.Name
		if h.Held() && r.in.RankBy == ByScore {
			r.HeldHonorIDs = append(r.HeldHonorIDs, h.ID)
		}
	}
	for _, f := range r.Funds {
		r.requiredHonorIDs = append(r.requiredHonorIDs, f.RequiresHonorIDs...)
	}
	required, err := honors.LoadMany(r.tx, r.requiredHonorIDs)
	if err != nil {
		return err
	}
	for _, f := range r.Funds {
		for _, id := range f.RequiresHonorIDs {
			if r.HonorNames[id] = required[id].Name; required[id].Held() {
				return errHeld.Because("%s (%d) is for winners of %s, whose results are held. Publish them, or leave the scholarship out of the plan.",
					"%s（%d）要求获得%s，而该荣誉的结果尚未公布。请先公布，或不将此奖学金纳入方案。", f.Name, f.ID, required[id].Name).On("scholar_ids", fault.Custom)
			}
		}
	}
	r.wins, err = honors.Winners(r.tx, slices.Collect(maps.Keys(r.HonorNames)))
	return err
}

func (r *basisReader) readScores() (err error) {
	if r.in.RankBy != ByScore {
		return nil
	}
	if r.scores, err = r.honors.BestScores(r.tx, r.yearHonorIDs); err == nil && len(r.scores) == 0 && len(r.HeldHonorIDs) > 0 {
		return errHeld.Because("No student has a published score, and the results of these honors are held: %s.", "还没有学生有已公布的得分，以下荣誉的结果尚未公布：%s。",
			fault.EnumerateNames(namesOf(r.HonorNames, r.HeldHonorIDs))).On("rank_by", fault.Custom)
	}
	return err
}

func (r *basisReader) readStudents() (err error) {
	if r.Fields, err = accounts.LoadFields(r.tx); err != nil {
		return err
	}
	attributes := eligibility.AttributesWith(r.Fields)
	rankBy, _ := attributes.Named(r.in.RankBy)
	read := r.readByConditions(attributes)
	err = r.accounts.EachStudent(r.tx, func(u accounts.User) {
		s := r.studentOf(&u, rankBy)
		if s.Exclusion != "" {
			s.Facts.HonorIDs = nil
			r.Excluded = append(r.Excluded, s)
			return
		}
		if len(read) > 0 {
			s.Facts.Record = new(read.Excerpt(&u))
		}
		r.Students = append(r.Students, s)
	})
	if err == nil && len(r.Students) > maxStudents {
		return errTooLarge.Because("A plan takes at most %d students.", "一个方案最多包含 %d 名学生。", maxStudents)
	}
	slices.SortFunc(r.Students, func(a, b student) int {
		return cmp.Or(cmp.Compare(*b.Facts.Value, *a.Facts.Value), strings.Compare(a.StudentID, b.StudentID))
	})
	return err
}

func (r *basisReader) readByConditions(all eligibility.Attributes) eligibility.Attributes {
	read := map[string]bool{}
	for _, f := range r.Funds {
		for _, requirement := range all.Compile(f.Rules()) {
			read[requirement.Attribute] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(all), func(a eligibility.Attribute) bool { return !read[a.Name] })
}

func (r *basisReader) studentOf(u *accounts.User, rankBy eligibility.Attribute) student {
	s := student{
		Person:       personOf(u),
		Facts:        facts{Cohort: u.Cohort(), HonorIDs: among(r.wins[u.ID], r.requiredHonorIDs), ScholarshipIDs: r.holdings[u.ID]},
		YearHonorIDs: among(r.wins[u.ID], r.yearHonorIDs),
	}
	value, known := r.scores[u.ID]
	if r.in.RankBy != ByScore {
		value, known = rankBy.Of(u).Number()
	}
	if known {
		s.Facts.Value = &value
	}
	switch {
	case int64(len(among(s.Facts.ScholarshipIDs, r.yearFundIDs))) >= *r.in.MaxAwards:
		s.Exclusion = holdsEnough
	case !known:
		s.Exclusion = withoutValue
	}
	return s
}

func among(ids, wanted []int64) []int64 {
	return slices.DeleteFunc(slices.Clone(ids), func(id int64) bool { return !slices.Contains(wanted, id) })
}

func (r *basisReader) readDeclined() (err error) {
	r.Declined, err = declinedPairs(r.tx, records.IDs(r.Funds, func(f fund) int64 { return f.ID }))
	slices.SortFunc(r.Declined, func(a, b Pair) int {
		return cmp.Or(cmp.Compare(a.UserID, b.UserID), cmp.Compare(a.ScholarshipID, b.ScholarshipID))
	})
	return err
}

package years

import (
	"cmp"
	"context"
	"slices"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/honors"
	"laurel/core/internal/check"
	"laurel/core/internal/records"
	"laurel/core/scalar"
	"laurel/core/scholarships"
)

// maxYearsBetween catches a mistyped year.
const maxYearsBetween = 100

// YearCopy asks for a year's honors and scholarships to be made again in another.
type YearCopy struct {
	To             string  `json:"to" example:"2027"`
	ShiftCohorts   *bool   `json:"shift_cohorts,omitempty" example:"-" doc:"True unless given."`
	YearsBetween   *int    `json:"years_between,omitempty" example:"-" doc:"By how many years things move, where the two names do not tell."`
	HonorIDs       []int64 `json:"honor_ids,omitempty" example:"-" doc:"With this or scholar_ids, only those are copied, and the other year may have others already."`
	ScholarshipIDs []int64 `json:"scholar_ids,omitempty" example:"-"`
	DryRun         bool    `json:"dry_run,omitempty" doc:"Shows the copies and makes none."`
	Token          string  `json:"token,omitempty" example:"-" doc:"That of a dry run, to make just the copies that it showed, or none."`
}

func (in YearCopy) isWhole() bool { return in.HonorIDs == nil && in.ScholarshipIDs == nil }

// CopiedYear is the copies that were made, or would be.
type CopiedYear struct {
	HonorIDs       []int64 `json:"honor_ids" doc:"In the order of the originals. Empty in a dry run."`
	ScholarshipIDs []int64 `json:"scholar_ids" doc:"In the order of the originals. Empty in a dry run."`
	YearsBetween   int     `json:"years_between" example:"1"`
	Honors         []Copy  `json:"honors"`
	Scholarships   []Copy  `json:"scholars"`
	Token          string  `json:"token" example:"5f0c2b7e9a41d3c86e0b1a27"`
}

// Copy is what moves from one honor or scholarship to its copy.
type Copy struct {
	SourceID int64         `json:"source_id"`
	Name     string        `json:"name" example:"学业优秀奖"`
	Times    []MovedTime   `json:"times,omitempty"`
	Cohorts  []MovedCohort `json:"cohorts,omitempty"`
	Notes    []string      `json:"notes,omitempty" example:"-" doc:"What was left out or left as it was, and is worth a look."`
}

// MovedTime is a time before and after.
type MovedTime struct {
	Attribute string      `json:"attribute" example:"end_time"`
	From      scalar.Time `json:"from"`
	To        scalar.Time `json:"to"`
}

// MovedCohort is a cohort before and after.
type MovedCohort struct {
	From accounts.Cohort `json:"from"`
	To   accounts.Cohort `json:"to"`
}

// Copy makes a year's honors and scholarships again, all or none. Nothing that
// happened to them comes along.
func (s *Service) Copy(ctx context.Context, actor access.Actor, from string, in YearCopy, language fault.Language) (CopiedYear, error) {
	if err := s.env.Guard.Require(actor, CopyYears); err != nil {
		return CopiedYear{}, err
	}
	from = scalar.Plain(from)
	var problems fault.Problems
	if check.Year(&problems, "to", &in.To); len(problems) > 0 {
		return CopiedYear{}, problems.Err()
	}
	endTurn, err := s.copying.Take(ctx)
	if err != nil {
		return CopiedYear{}, err
	}
	defer endTurn()
	copied, err := records.DoOrPreview(ctx, s.env.DB, actor, in.DryRun, func(tx *records.Tx) (CopiedYear, error) {
		c, err := s.newCopier(tx, actor, from, in, language)
		if err != nil {
			return CopiedYear{}, err
		}
		copied, err := c.copyAll()
		if err == nil && in.Token != "" && in.Token != copied.Token {
			err = notAsShown()
		}
		return copied, err
	})
	if in.DryRun {
		copied.HonorIDs, copied.ScholarshipIDs = []int64{}, []int64{}
	}
	return copied, err
}

// copier is one attempt at a copy.
type copier struct {
	*Service
	moment
	tx       *records.Tx
	actor    access.Actor
	from     string
	target   record
	sources  awards
	dates    shift
	cohorts  shift
	entering map[int]bool
	// honorFor and fundFor give the counterpart in the other year of what the year has.
	honorFor, fundFor map[int64]int64
}

func (s *Service) newCopier(tx *records.Tx, actor access.Actor, from string, in YearCopy, language fault.Language) (c *copier, err error) {
	c = &copier{Service: s, moment: moment{now: tx.Now, zone: s.env.Zone, language: language}, tx: tx, actor: actor, from: from}
	if c.target, err = lockYear(tx, in.To); err != nil {
		return nil, err
	}
	all, err := s.requireAwards(tx, from)
	if err != nil {
		return nil, err
	}
	present, err := s.loadAwards(tx, in.To)
	if err != nil {
		return nil, err
	}
	if in.isWhole() && !present.isEmpty() {
		return nil, errInUse.Because("%s has honors or scholarships already. Choose another year, or copy only those that it lacks.",
			"%s 年度已有荣誉或奖学金。请换一个年度，或只复制其中缺少的奖项。", in.To).On("to", fault.AlreadyExists)
	}
	var problems fault.Problems
	if c.sources = all; !in.isWhole() {
		c.sources = awards{chosen(&problems, "honor_ids", in.HonorIDs, all.honors, honorID), chosen(&problems, "scholar_ids", in.ScholarshipIDs, all.funds, fundID)}
		if len(problems) == 0 && c.sources.isEmpty() {
			problems.Add(fault.Custom, "honor_ids", "names nothing to copy", "未指定要复制的奖项")
		}
	}
	requireFew(&problems, "honor_ids", len(c.sources.honors))
	requireFew(&problems, "scholar_ids", len(c.sources.funds))
	if c.dates = in.between(&problems, from); in.ShiftCohorts == nil || *in.ShiftCohorts {
		c.cohorts = c.dates
	}
	c.entering = all.yearsOfEntry()
	c.honorFor = namesakes(all.honors, present.honors, func(h honors.Honor) (int64, string) { return h.ID, h.Name })
	c.fundFor = namesakes(all.funds, present.funds, func(fund scholarships.Scholarship) (int64, string) { return fund.ID, fund.Name })
	return c, cmp.Or(problems.Err(), c.requireAbsent())
}

func (in YearCopy) between(p *fault.Problems, from string) shift {
	if in.YearsBetween != nil {
		check.Between(p, "years_between", in.YearsBetween, -maxYearsBetween, maxYearsBetween)
		return shift(*in.YearsBetween)
	}
	first, second := firstYearIn(from), firstYearIn(in.To)
	switch {
	case first == 0:
		p.Add(fault.MissingAttribute, "years_between", "is required, since %q holds no year such as 2026", "不能为空，因为 %q 中没有 2026 这样的年份", from)
	case second == 0:
		p.Invalid("to", "must hold a year, as 2027 and 2026-2027 do", "须包含年份，例如 2027 或 2026-2027")
	case max(second-first, first-second) > maxYearsBetween:
		p.Invalid("to", "is more than %d years from %s", "与 %[2]s 相隔超过 %[1]d 年", maxYearsBetween, from)
	}
	return shift(second - first)
}

// namesakes pairs ids by name.
func namesakes[T any](sources, present []T, named func(T) (int64, string)) map[int64]int64 {
	byName, pairs := map[string]int64{}, map[int64]int64{}
	for _, one := range present {
		id, name := named(one)
		byName[name] = id
	}
	for _, one := range sources {
		if id, name := named(one); byName[name] != 0 {
			pairs[id] = byName[name]
		}
	}
	return pairs
}

func (c *copier) requireAbsent() error {
	var taken []fault.Text
	note := func(name string) { taken = append(taken, fault.Verbatim(fault.Excerpt(name))) }
	for _, h := range c.sources.honors {
		if c.honorFor[h.ID] != 0 {
			note(h.Name)
		}
	}
	for _, fund := range c.sources.funds {
		if c.fundFor[fund.ID] != 0 {
			note(fund.Name)
		}
	}
	if len(taken) == 0 {
		return nil
	}
	return errInUse.Because("%s has these already: %s.", "%s 年度已有以下奖项：%s。", c.target.Year, fault.Join(taken)).On("to", fault.AlreadyExists)
}

// yearsOfEntry are those of the cohorts that have seats.
func (a awards) yearsOfEntry() map[int]bool {
	entering := map[int]bool{}
	for _, h := range a.honors {
		for _, quota := range h.GroupQuota {
			entering[firstYearIn(quota.Group)] = true
		}
	}
	for _, fund := range a.funds {
		for _, limit := range fund.GroupQuota {
			entering[firstYearIn(limit.Group)] = true
		}
	}
	delete(entering, 0)
	return entering
}

func (c *copier) copyAll() (CopiedYear, error) {
	copied := CopiedYear{HonorIDs: []int64{}, ScholarshipIDs: []int64{}, YearsBetween: int(c.dates), Honors: []Copy{}, Scholarships: []Copy{}}
	for _, h := range c.sources.honors {
		in, moves, err := c.moveHonor(h)
		if err != nil {
			return CopiedYear{}, err
		}
		made, err := c.honors.Add(c.tx, c.actor, in)
		if err != nil {
			return CopiedYear{}, refusalFor(h.Name, err)
		}
		if c.honorFor[h.ID] = made.ID; len(h.Rounds) > 0 {
			c.target.RoundHonorIDs = append(c.target.RoundHonorIDs, made.ID)
		}
		copied.HonorIDs, copied.Honors = append(copied.HonorIDs, made.ID), append(copied.Honors, moves)
	}
	for _, fund := range c.sources.funds {
		in, moves := c.moveFund(fund)
		made, err := c.scholarships.Add(c.tx, in)
		if err != nil {
			return CopiedYear{}, refusalFor(fund.Name, err)
		}
		c.fundFor[fund.ID] = made.ID
		copied.ScholarshipIDs, copied.Scholarships = append(copied.ScholarshipIDs, made.ID), append(copied.Scholarships, moves)
	}
	// Scholarships may name each other, so they all exist first.
	for i, fund := range c.sources.funds {
		if err := c.link(fund, &copied.Scholarships[i]); err != nil {
			return CopiedYear{}, refusalFor(fund.Name, err)
		}
	}
	copied.Token = tokenOf(c.target.Year, copied.Honors, copied.Scholarships)
	return copied, yearRecords.Save(c.tx, &c.target)
}

// link points a copy at the counterparts of what its original names, where there are any.
func (c *copier) link(source scholarships.Scholarship, moves *Copy) error {
	required, keptHonors := counterparts(source.RequiresHonorIDs, c.honorFor)
	rivals, keptFunds := counterparts(source.ExclusiveWith, c.fundFor)
	if len(required)+len(rivals) == 0 {
		return nil
	}
	offered, err := honors.LoadMany(c.tx, keptHonors)
	if err != nil {
		return err
	}
	for _, id := range keptHonors {
		c.note(moves, "It still requires %s of %s, which is not copied.", "仍要求获得 %[2]s 年度的%[1]s（该荣誉未被复制）。", offered[id].Name, offered[id].Year)
	}
	funds, err := scholarships.LoadMany(c.tx, keptFunds)
	if err != nil {
		return err
	}
	for _, id := range keptFunds {
		c.note(moves, "It still excludes %s of %s, which is not copied.", "仍与 %[2]s 年度的%[1]s不可兼得（该奖学金未被复制）。", funds[id].Name, funds[id].Year)
	}
	_, err = c.scholarships.Change(c.tx, c.fundFor[source.ID], func(in *scholarships.ScholarshipInput) { in.RequiresHonorIDs, in.ExclusiveWith = required, rivals })
	return err
}

func counterparts(ids []int64, pairs map[int64]int64) (all, kept []int64) {
	for _, id := range ids {
		all = append(all, cmp.Or(pairs[id], id))
	}
	return all, slices.DeleteFunc(slices.Clone(ids), func(id int64) bool { return pairs[id] != 0 })
}

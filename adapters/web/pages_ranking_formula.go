package web

import (
	"errors"
	"strings"

	"laurel/core/fault"
	"laurel/core/formula"
	"laurel/core/honors"
)

type formulaView struct {
	Form    *form
	Example formulaExample
}

// formulaExample is a formula worked for a made-up student.
type formulaExample struct {
	Figures []figure
	// Score is nil while the formula is incomplete.
	Score *float64
	Ties  []string
}

// editFormula also answers its script, which sends the form marked "preview" as it is typed.
func editFormula(c *call) error {
	h, err := c.Honors.Honor(c.ctx, c.actor, c.id("id"))
	if err != nil {
		return err
	}
	sources, err := c.Honors.Sources(c.ctx, c.actor, h)
	if err != nil {
		return err
	}
	for _, name := range h.Reads() {
		if lost, known := sources.Named(name); !known {
			sources = append(sources, lost)
		}
	}
	next := h.Committee
	f := c.form("formula", c.t("Save the formula", "保存公式"))
	formulaControls(f.fields, &next.Formula, sources)
	checkbox(f.fields, "show_scores", c.t("Students see their own parts and rank", "学生可查看本人的各项得分和名次"), &next.ShowScores).wide().
		hint(c.t("Only once their result is published, and never anyone else's.", "仅在结果公布后可见，且看不到他人的得分。"))
	view := formulaView{Form: f, Example: exampleOf(c.locale, next.Formula, sources)}
	if c.posted.Has("preview") {
		return c.replyWithPart("formula-example", view.Example)
	}
	if f.updated(func() error {
		if err := confirmFormula(f, h, next); err != nil {
			return err
		}
		return errorOf(c.Honors.UpdateHonor(c.ctx, c.actor, h.ID, func(stored *honors.HonorInput) {
			stored.Formula, stored.ShowScores = next.Formula, next.ShowScores
		}))
	}) {
		return c.done(c.here(), c.t("The formula is saved.", "公式已保存。"))
	}
	return c.show(honorPage(c, h), "formula", view)
}

// confirmFormula asks its questions together, since one yes answers them all.
func confirmFormula(f *form, h honors.Honor, next honors.Committee) error {
	err := confirmRescoring(f, h, next)
	if len(h.ReviewerIDs) == 0 || !h.CountsReviews() || next.CountsReviews() {
		return err
	}
	question := fault.Say("This honor has reviewers, but their scores are no part of this formula and would count for nothing. To count them, add a part for the reviews.",
		"此荣誉设有评审人，但公式中没有评审得分，评审人的打分将不计入总分。如需计入，请再添加一个计分项并选择评审得分。")
	if err == nil {
		return f.confirmed(fault.Say("%s Save anyway?", "%s仍要保存吗？", question))
	}
	if asked := new(fault.Error); errors.Is(err, errUnconfirmed) && errors.As(err, &asked) {
		return f.confirmed(fault.Say("%s %s", "%s%s", question, asked.Detail))
	}
	return err
}

func formulaControls(f *fields, in *formula.Formula, sources formula.Sources) {
	c := f.c
	parts := collect(sources.ForParts(), func(s formula.Source) option { return option{Value: s.Name, Label: c.source(s.Name, s.OwnName())} })
	rows(f, "score_parts", c.t("Parts of the score", "得分构成"), c.t("Add a part", "添加计分项"), &in.ScoreParts, func(f *fields, part *formula.ScorePart) {
		if f.blank {
			part.Max = 100
		}
		choice(f, "source", c.t("Part", "计分项"), &part.Source, parts)
		number(f, "weight", c.t("Weight", "权重"), &part.Weight, anyNumber).required()
		number(f, "max", c.t("Out of", "满分"), &part.Max, anyNumber).required()
	}).ordered().hint(c.t(
		"Such as GPA 70, conduct 10 and committee 20. Without parts, the committee's score is the whole score. The department's number fields are offered, and the form's number questions that have a “Key in templates”.",
		"例如学分绩 70、德育分 10、评审得分 20。不设计分项时，以评审得分为总分。数字类型的自定义字段，以及申请表中填写了“模板中的名称”的数字题，都可作为计分项。"))
	rows(f, "tie_breakers", c.t("When scores are equal", "得分相同时，依次比较"), c.t("Add a tie-breaker", "添加比较项"), &in.TieBreakers, func(f *fields, breaker *string) {
		choice(f, "by", c.t("Tie-breaker", "比较项"), breaker, tieBreakerOptions(c.locale, sources, *breaker)).wide()
	}).ordered().hint(c.t("They are tried in this order. A tie that remains at the last seat is left for you to decide.", "按此顺序比较。末位名额上仍然并列的，留待您手动评定。"))
}

// tieBreakerOptions offers the worst rank first only if that is what is chosen.
func tieBreakerOptions(l locale, sources formula.Sources, chosen string) (options []option) {
	for _, s := range sources {
		for _, breaker := range []string{"-" + s.Name, s.Name} {
			if !s.IsRank || breaker == s.Name || breaker == chosen {
				options = append(options, option{Value: breaker, Label: tieBreakerLabel(l, s, breaker)})
			}
		}
	}
	return options
}

func tieBreakerLabel(l locale, s formula.Source, breaker string) string {
	name := l.source(s.Name, s.OwnName())
	switch {
	case strings.HasPrefix(breaker, "-"):
		return l.t("%s: the higher", "%s高者优先", name)
	case s.IsRank:
		return l.t("%s: the better", "%s靠前者优先", name)
	}
	return l.t("%s: the lower", "%s低者优先", name)
}

func exampleOf(l locale, f formula.Formula, sources formula.Sources) (example formulaExample) {
	if len(f.ScoreParts) == 0 {
		f.ScoreParts = []formula.ScorePart{{Source: formula.Reviews, Weight: 1, Max: 100}}
	}
	var problems fault.Problems
	if f.ValidateFormula(&problems, sources); len(problems) > 0 {
		return example
	}
	values, shares := formula.Values{}, []float64{0.9, 0.8, 0.85, 0.6}
	for i, part := range f.ScoreParts {
		values[part.Source] = part.Max * shares[i%len(shares)]
	}
	worked := f.Work(values)
	for i, part := range worked.Parts {
		source, _ := sources.Named(part.Source)
		worked.Parts[i].Name = source.OwnName()
	}
	example.Figures, example.Score = l.partFigures(worked.Parts), worked.Score
	for _, breaker := range f.TieBreakers {
		source, _ := sources.Named(strings.TrimPrefix(breaker, "-"))
		example.Ties = append(example.Ties, tieBreakerLabel(l, source, breaker))
	}
	return example
}

package web

import (
	"cmp"
	"crypto/rand"
	"math"
	"slices"
	"strings"

	"laurel/core/honors"
)

// rubric is the criteria of an honor.
type rubric []honors.Criterion

func nearly(a, b float64) bool { return math.Abs(a-b) <= 1e-9*math.Max(a, b) }

// addsUp reports whether a point counts the same under every criterion.
func (r rubric) addsUp() bool {
	return !slices.ContainsFunc(r, func(k honors.Criterion) bool { return !nearly(k.Weight*r[0].Max, r[0].Weight*k.Max) })
}

// OutOf is the highest total: the sum of the points where they add up, and otherwise 100.
func (r rubric) OutOf() (sum float64) {
	if !r.addsUp() {
		return 100
	}
	for _, k := range r {
		sum += k.Max
	}
	return sum
}

// share is a criterion's part of the total, from 0 to 1.
func (r rubric) share(k honors.Criterion) float64 {
	var weights float64
	for _, each := range r {
		weights += each.Weight
	}
	return k.Weight / weights
}

// Worth is what one point of a criterion adds to the total.
func (r rubric) Worth(k honors.Criterion) float64 { return r.OutOf() * r.share(k) / k.Max }

// Total is a review's scores as one, out of OutOf.
func (r rubric) Total(scores map[string]float64) (sum float64) {
	for _, k := range r {
		sum += scores[k.Key] * r.Worth(k)
	}
	return sum
}

// weighsLike reports whether the same scores give the same totals under both.
func (r rubric) weighsLike(other rubric) bool {
	return len(r) == len(other) && !slices.ContainsFunc(r, func(k honors.Criterion) bool {
		i := slices.IndexFunc(other, func(o honors.Criterion) bool { return o.Key == k.Key })
		return i < 0 || !nearly(r.share(k)/k.Max, other.share(other[i])/other[i].Max)
	})
}

// rubricControls leaves the weights empty where points add up, as people expect
// them to. The API's default, a weight of 1 each, would make 30 points count as much as 70.
func rubricControls(f *fields, criteria *[]honors.Criterion) {
	c, stored := f.c, rubric(*criteria)
	rows(f, "criteria", c.t("Rubric", "评分标准"), c.t("Add a criterion", "添加评分项"), criteria, func(f *fields, criterion *honors.Criterion) {
		// Scores are kept under the key, so it stays when the name changes.
		text(f, "key", "", &criterion.Key).as("hidden")
		text(f, "name", c.t("Criterion", "评分项"), &criterion.Name).required()
		if f.blank {
			criterion.Max = 100
		} else if f.reading() && strings.TrimSpace(criterion.Name) == "" {
			f.form.problems.Missing(f.prefix + "name")
		}
		number(f, "max", c.t("Out of", "满分"), &criterion.Max, anyNumber)
		var weight *float64
		if !f.blank && !stored.addsUp() {
			weight = new(criterion.Weight)
		}
		optional(f, "weight", c.t("Weight", "权重"), &weight, anyNumber)
		if f.reading() {
			criterion.Weight = *cmp.Or(weight, new(math.NaN()))
		}
		criterion.Key = cmp.Or(criterion.Key, strings.ToLower(rand.Text()[:8]))
	}).ordered().hint(c.t(
		"Leave the weights empty, and the points add up: 68 of 70 and 20 of 30 make 88. Without criteria, each reviewer gives one score out of 100.",
		"权重留空即各项得分直接相加：满分 70 得 68、满分 30 得 20，总分为 88。不设评分项时，每位评审人给出一个百分制总分。"))
	if f.reading() {
		rubric(*criteria).fillWeights(f, stored)
	}
}

// fillWeights makes the points add up if no weight was typed.
func (r rubric) fillWeights(f *fields, stored rubric) {
	empty := func(k honors.Criterion) bool { return math.IsNaN(k.Weight) }
	if slices.ContainsFunc(r, func(k honors.Criterion) bool { return !empty(k) }) {
		if slices.ContainsFunc(r, empty) {
			f.form.problems.Invalid("criteria", "Give every criterion a weight, or none", "请为每个评分项都填写权重，或全部留空")
		}
		return
	}
	// Stored weights that already say so stay as they are.
	keep := stored.addsUp() && slices.EqualFunc(r, stored, func(a, b honors.Criterion) bool { return a.Max == b.Max })
	for i := range r {
		if r[i].Weight = r[i].Max; keep {
			r[i].Weight = stored[i].Weight
		}
	}
}

package formula

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/core/eligibility"
	"laurel/core/fault"
	"laurel/core/forms"
)

func TestAScoreWorkedByHand(t *testing.T) {
	f := Formula{ScoreParts: []ScorePart{{"gpa", 7, 4}, {"extra.conduct", 1, 20}, {Reviews, 2, 100}}}
	w := f.Work(Values{"gpa": 3.6, "extra.conduct": 15, Reviews: 82.5})
	// 70 × 3.6/4 = 63, 10 × 15/20 = 7.5 and 20 × 82.5/100 = 16.5.
	require.Equal(t, []float64{87, 63, 7.5, 16.5}, []float64{*w.Score, *w.Parts[0].Points, *w.Parts[1].Points, *w.Parts[2].Points})

	w = f.Work(Values{"gpa": 0})
	require.Nil(t, w.Score)
	require.Equal(t, []string{"extra.conduct", Reviews}, w.Missing, "zero is a value")
	require.Equal(t, Working{Score: new(82.5)}, Formula{}.Work(Values{Reviews: 82.5}))
}

func TestTieBreakersGoInTurnAndMissingValuesComeLast(t *testing.T) {
	f := Formula{TieBreakers: []string{"-gpa", "year_rank"}}
	ordered := []Values{{"gpa": 91}, {"gpa": 90, "year_rank": 3}, {"gpa": 90, "year_rank": 4}, {"gpa": 90}, {"year_rank": 1}, {}}
	for i, ahead := range ordered {
		require.Zero(t, CompareTies(f.Ties(ahead), f.Ties(ahead)))
		for _, behind := range ordered[i+1:] {
			require.Negative(t, CompareTies(f.Ties(ahead), f.Ties(behind)), "%v before %v", ahead, behind)
		}
	}
}

func TestEveryProblemIsNamed(t *testing.T) {
	var form forms.Form
	form.Fields = []forms.Field{{ID: 1, Type: forms.Number, Key: "papers"}, {ID: 2, Type: forms.Line, Key: "title"}}
	sources := SourcesOf(eligibility.Attributes{{Name: "gpa", Numeric: true}, {Name: "year_rank", Numeric: true}, {Name: "extra.home"}}, form)
	var problems fault.Problems
	Formula{
		ScoreParts:  []ScorePart{{"answer.papers", 1, 5}, {"answer.title", 1, 5}, {"extra.home", 1, 5}, {"year_rank", 1, 5}, {"gpa", 0, 0}, {"gpa", 1, 4}},
		TieBreakers: []string{"-gpa", "year_rank", "gpa", "--gpa", ""},
	}.ValidateFormula(&problems, sources)
	var named []string
	for problem := range slices.Values(problems) {
		named = append(named, problem.Attribute)
	}
	require.Equal(t, []string{
		"score_parts.1.source", "score_parts.2.source", "score_parts.3.source", "score_parts.4.weight", "score_parts.4.max", "score_parts.5.source",
		"tie_breakers.2", "tie_breakers.3", "tie_breakers.4",
	}, named)
	require.Contains(t, problems[0].Message.EN, "reviews, gpa, answer.papers")
}

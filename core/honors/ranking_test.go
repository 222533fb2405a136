package honors

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"laurel/core/accounts"
)

// reviewed makes an application from marks by reviewer id.
func reviewed(id int64, marks map[int64]float64) application {
	a := application{ID: id, UserID: 100 + id, State: Applied}
	for reviewerID, score := range marks {
		a.Reviews = append(a.Reviews, review{ReviewerID: reviewerID, Scores: map[string]float64{"overall": score}})
	}
	return a
}

func TestAggregatesMatchCasesWorkedByHand(t *testing.T) {
	type marks = map[int64]float64
	// Reviewer 1 gives 90 and 80 (mean 85), reviewer 2 gives 60 and 40 (mean 50).
	apart := []marks{{1: 90}, {1: 80}, {2: 60}, {2: 40}}
	for name, c := range map[string]struct {
		aggregate Aggregate
		marks     []marks
		want      []float64
	}{
		"mean":                      {Mean, []marks{{1: 90, 2: 60, 3: 66}, {1: 70}}, []float64{72, 70}},
		"median of three and two":   {Median, []marks{{1: 90, 2: 60, 3: 66}, {1: 70, 2: 75}}, []float64{66, 72.5}},
		"a former reviewer is void": {Mean, []marks{{1: 90, 9: 0}}, []float64{90}},
		"harsh, as it is":           {Mean, apart, []float64{90, 80, 60, 40}},
		// All marks average 67.5, and the pooled spread is √((25+25+100+100)/4) = 7.9057.
		"harsh, normalized": {Normalized, apart, []float64{75.4057, 59.5943, 75.4057, 59.5943}},
		// The mean is 370/5 = 74, and the pooled spread √((25+25)/4) = 3.5355.
		"no spread, and a single mark": {Normalized, []marks{{1: 90}, {1: 80}, {2: 50}, {2: 50}, {3: 100}}, []float64{77.5355, 70.4645, 74, 74, 100}},
	} {
		committee := Committee{ReviewerIDs: []int64{1, 2, 3}, Aggregate: c.aggregate, Criteria: []Criterion{{Key: "overall", Max: 100, Weight: 1}}}
		var all []application
		for i, given := range c.marks {
			all = append(all, reviewed(int64(i), given))
		}
		byHand := application{UserID: 98, scoring: scoring{Score: new(12.0), Reviews: []review{{ReviewerID: 1, Conflict: true}}}}
		results := contest{Honor: Honor{HonorInput: HonorInput{Committee: committee}}, all: append(all, application{UserID: 99}, byHand)}.results()
		for i, want := range c.want {
			assert.InDelta(t, want, *results[i].score, 1e-9, "%s, application %d", name, i)
		}
		unscored, overridden := results[len(all)], results[len(all)+1]
		assert.Equal(t, []any{(*float64)(nil), false, new(12.0), true}, []any{unscored.score, unscored.byHand, overridden.score, overridden.byHand}, name)
		assert.Zero(t, unscored.reviews+unscored.stale+overridden.reviews+overridden.stale, name)
	}
}

func TestSeatsAreFilledFromTheTopAndTiesAreNeverBroken(t *testing.T) {
	x, y := accounts.Cohort{Group: "x"}, accounts.Cohort{Group: "y"}
	type entry struct {
		cohort accounts.Cohort
		score  float64
		state  State
	}
	for name, c := range map[string]struct {
		quota               *int64
		entries             []entry
		success, tied, fail []int64
	}{
		"a tie that fits":         {nil, []entry{{x, 9, Applied}, {x, 9, Applied}, {x, 8, Applied}}, []int64{0, 1}, nil, []int64{2}},
		"a tie below the line":    {nil, []entry{{y, 9, Applied}, {y, 8, Applied}, {y, 8, Applied}}, []int64{0}, nil, []int64{1, 2}},
		"a seat is taken already": {nil, []entry{{x, 1, Success}, {x, 9, Fail}, {x, 8, Applied}, {x, 7, Applied}}, []int64{2}, nil, []int64{3}},
		"the total runs out":      {new(int64(2)), []entry{{x, 9, Applied}, {x, 7, Applied}, {y, 8, Applied}}, []int64{0, 2}, nil, []int64{1}},
		"a tie across cohorts":    {new(int64(2)), []entry{{x, 9, Applied}, {x, 8, Applied}, {y, 8, Applied}}, []int64{0}, []int64{1, 2}, nil},
		"a tie keeps its seat":    {new(int64(2)), []entry{{y, 9, Applied}, {y, 9, Applied}, {x, 8, Applied}, {x, 7, Applied}}, []int64{2}, []int64{0, 1}, []int64{3}},
	} {
		h := Honor{HonorInput: HonorInput{Quota: c.quota, GroupQuota: []CohortQuota{{x, 2}, {y, 1}}}}
		var all []application
		for i, e := range c.entries {
			all = append(all, application{ID: int64(i), UserID: int64(100 + i), Cohort: e.cohort, scoring: scoring{Score: &e.score}, State: e.state})
		}
		outcome := fillSeats(h, contest{Honor: h, all: all}.rank())
		assert.ElementsMatch(t, c.success, outcome.Success, name)
		assert.ElementsMatch(t, c.tied, outcome.Tied, name)
		assert.ElementsMatch(t, c.fail, outcome.Fail, name)
	}
}

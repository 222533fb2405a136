package allocation

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"laurel/core/internal/records"
	"laurel/core/scholarships"
)

func TestAPlanMakesOnlySoManyAwards(t *testing.T) {
	solve := func(students int) error {
		open := fund{Used: scholarships.Summary{Usage: scholarships.Usage{MoneyLeft: new(int64(students))}}}
		open.Amount = 1
		current := basis{Funds: []fund{open}, Students: make([]student, students)}
		for s := range current.Students {
			current.Students[s].Facts.Value = new(float64(-s))
		}
		return newPlanData(PlanInput{Goal: Merit}, snapshot{basis: current}).solve(records.New(nil, nil, clock{}, nil).View(t.Context()))
	}
	require.NoError(t, solve(maxNewAwards))
	require.ErrorContains(t, solve(maxNewAwards+1), "at most 20000")
}

type clock struct{}

func (clock) Now() time.Time { return time.Time{} }

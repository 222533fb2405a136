package matching

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"laurel/internal/testkit"
)

// integerProgram states the most_money total in the LP format.
func integerProgram(p Problem) []byte {
	var objective, limits, variables bytes.Buffer
	atMost := func(terms *bytes.Buffer, most int) {
		if terms.Len() > 0 {
			fmt.Fprintf(&limits, "%s <= %d\n", terms, most)
		}
	}
	byFund, bySlot := make([]bytes.Buffer, len(p.Funds)), make([][]bytes.Buffer, len(p.Funds))
	for f, fund := range p.Funds {
		bySlot[f] = make([]bytes.Buffer, len(fund.CohortSeats))
	}
	for s, student := range p.Students {
		var own bytes.Buffer
		for f := range student.Funds.All() {
			name := fmt.Sprintf("x%d_%d\n", s, f)
			fmt.Fprintf(&objective, " + %d %s", p.Funds[f].Amount, name)
			variables.WriteString(" " + name)
			own.WriteString(" + " + name)
			byFund[f].WriteString(" + " + name)
			if len(bySlot[f]) > 0 {
				bySlot[f][student.Cohort].WriteString(" + " + name)
			}
		}
		atMost(&own, 1)
	}
	for f, fund := range p.Funds {
		atMost(&byFund[f], fund.Seats)
		for cohort, seats := range fund.CohortSeats {
			atMost(&bySlot[f][cohort], seats)
		}
	}
	return fmt.Appendf(nil, "Maximize\n total: %sSubject To\n%sBinaries\n%sEnd\n", &objective, &limits, &variables)
}

// solveWithCBC returns the optimum, and the processor time that CBC took.
func solveWithCBC(t testing.TB, p Problem, limit time.Duration) (total int64, took time.Duration) {
	t.Helper()
	testkit.Need(t, "cbc")
	problem, solution := filepath.Join(t.TempDir(), "plan.lp"), filepath.Join(t.TempDir(), "plan.txt")
	require.NoError(t, os.WriteFile(problem, integerProgram(p), 0o600))
	ctx, cancel := context.WithTimeout(t.Context(), limit)
	defer cancel()
	cbc := exec.CommandContext(ctx, "cbc", problem, "solve", "solution", solution)
	output, err := cbc.CombinedOutput()
	require.NoError(t, err, "%s", output)
	answer, err := os.ReadFile(solution)
	require.NoError(t, err, "%s", output)
	var optimum float64
	_, err = fmt.Sscanf(string(answer), "Optimal - objective value %f", &optimum)
	require.NoError(t, err, "%s", output)
	return int64(math.Round(optimum)), cbc.ProcessState.UserTime() + cbc.ProcessState.SystemTime()
}

func TestMostMoneyEqualsTheOptimumOfCBC(t *testing.T) {
	for _, shape := range shapes {
		for seed := range uint64(2) {
			p := shape.problem(300, 70, seed)
			optimum, _ := solveWithCBC(t, p, 2*time.Minute)
			places, err := MostMoney(t.Context(), p)
			require.NoError(t, err)
			require.Equal(t, optimum, sum(amountsOf(t, p, places)), "%s, seed %d", shape.name, seed)
		}
	}
}

package load

import (
	"cmp"
	"fmt"
	"slices"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"laurel/tests/internal/decade"
)

// yearsApart is what one piece of daily work costs in the first year and in the tenth.
type yearsApart struct {
	name, excuse string
	reads        [2]decade.Reads
	times        [2]time.Duration
}

func (y yearsApart) ratio() float64 { return float64(y.times[1]) / float64(y.times[0]) }

func BenchmarkTenthYear(b *testing.B) {
	size := decade.Size{Students: 2000, Classes: 60, Counselors: 8, Reviewers: 8, Honors: 30, Scholarships: 60}
	began := time.Now()
	years := [2]*decade.Department{decade.New(b, size, 1), decade.New(b, size, 10)}
	fmt.Printf("Both departments were built in %.0f s.\n", time.Since(began).Seconds())

	var rows []yearsApart
	for _, v := range years[0].Visits() {
		if years[0].Answers(v) && years[1].Answers(v) {
			row := yearsApart{name: v.String(), excuse: decade.Why(v, decade.AllYears)}
			row.measure(b, years, func(year int) { require.True(b, years[year].Answers(v), v) })
			rows = append(rows, row)
		}
	}
	tasks := [2]map[string]func(){years[0].Tasks(), years[1].Tasks()}
	for name := range tasks[0] {
		row := yearsApart{name: name}
		row.measure(b, years, func(year int) { tasks[year][name]() })
		rows = append(rows, row)
	}

	slices.SortFunc(rows, func(x, y yearsApart) int { return cmp.Compare(x.ratio(), y.ratio()) })
	fmt.Println("| Request | Documents read | Processor time, ms | Times the first year |\n| --- | --- | --- | --- |")
	worst := 0.0
	for _, row := range rows {
		fmt.Printf("| %s | %d; %d | %.2f; %.2f | %.2f %s |\n", row.name, row.reads[0].Documents, row.reads[1].Documents,
			1000*row.times[0].Seconds(), 1000*row.times[1].Seconds(), row.ratio(), row.excuse)
		if row.excuse == "" {
			worst = row.ratio()
		}
	}
	b.ReportMetric(rows[len(rows)/2].ratio(), "median-ratio")
	b.ReportMetric(worst, "worst-ratio")
	require.LessOrEqual(b, worst, 2.0, "some daily work costs over twice as much in the tenth year")
}

// measure takes the least time of several turns, and more turns where the ratio is near its bound.
func (y *yearsApart) measure(b *testing.B, years [2]*decade.Department, work func(year int)) {
	y.times = [2]time.Duration{time.Hour, time.Hour}
	for turn := 0; turn < 3 || turn < 12 && y.excuse == "" && y.ratio() > 1.6; turn++ {
		for year, d := range years {
			before := processorTime(b)
			y.reads[year] = d.Count(func() { work(year) })
			y.times[year] = min(y.times[year], processorTime(b)-before)
		}
	}
}

func processorTime(b *testing.B) time.Duration {
	var usage syscall.Rusage
	require.NoError(b, syscall.Getrusage(syscall.RUSAGE_SELF, &usage))
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

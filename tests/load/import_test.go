package load

import (
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"laurel/internal/sheettest"
)

// firstRelease is the commit that imports are compared with.
const firstRelease = "ff5b4a5"

func roster(b *testing.B, format string, count int) []byte {
	rows := [][]any{{"学号", "姓名", "班级", "年级", "类型", "邮箱", "绩点", "班级排名", "年级排名"}}
	for n := range count {
		rows = append(rows, []any{2016000000 + n, fmt.Sprint("学生", n), fmt.Sprint("无", n%100), 2010 + n%10, "本科生",
			fmt.Sprintf("s%d@example.edu", n), float64(6000+n*7919%4000) / 100, 1 + n%30, 1 + n/10})
	}
	i := slices.IndexFunc(sheettest.Formats, func(f sheettest.Format) bool { return f.Name == format })
	require.NotEqual(b, -1, i, format)
	return sheettest.Formats[i].Write(sheettest.Sheet{Name: "Sheet1", Rows: rows})
}

// releasedProgram returns the one that RELEASE_BINARY names, or builds it. It is "" in a copy without the history.
func releasedProgram(b *testing.B) string {
	if program := os.Getenv("RELEASE_BINARY"); program != "" {
		return program
	}
	folder := b.TempDir()
	source := filepath.Join(folder, "source.tar")
	if output, err := exec.CommandContext(b.Context(), "git", "-C", "../..", "archive", "-o", source, firstRelease).CombinedOutput(); err != nil {
		fmt.Printf("no comparison with the release, since RELEASE_BINARY is not set and git says: %s\n", cmp.Or(string(output), err.Error()))
		return ""
	}
	output, err := exec.CommandContext(b.Context(), "tar", "-xf", source, "-C", folder).CombinedOutput()
	require.NoError(b, err, string(output))
	return build(b, filepath.Join(folder, "cmd/laurel"))
}

// timing is the median time of an import, and its most memory.
type timing struct {
	took    time.Duration
	peakMiB float64
}

// timeImports gives each program the file five times, in a fresh process. They take turns, so that a busy moment hits them alike.
func timeImports(b *testing.B, programs []string, file []byte, count int) []timing {
	const rounds = 5
	timings, times := make([]timing, len(programs)), make([][]time.Duration, len(programs))
	for range rounds {
		for i, program := range programs {
			l := newLaurel(b, program)
			l.serve("builtin").stop() // signing in takes memory of its own
			r := upload(b, "/v1/users/imports", l.admin, "roster", file)
			r.status, r.text = 200, fmt.Sprintf(`"created":%d,`, count)
			took, peak := timeRequest(b, l.serve("builtin"), r)
			times[i], timings[i].peakMiB = append(times[i], took), max(timings[i].peakMiB, peak)
		}
	}
	for i := range timings {
		timings[i].took = slices.Sorted(slices.Values(times[i]))[rounds/2].Round(time.Millisecond)
	}
	return timings
}

// BenchmarkImport should show at most 1.2 times the release's time, and at most 12 times the time for ten times the rows.
func BenchmarkImport(b *testing.B) {
	program, released := build(b, "../../cmd/laurel"), releasedProgram(b)
	for _, format := range sheettest.Formats {
		programs := []string{program}
		if released != "" && (format.Name == "csv" || format.Name == "xlsx") { // it reads no others
			programs = append(programs, released)
		}
		b.Run(format.Name, func(b *testing.B) { reportImports(b, programs, format.Name) })
	}
}

func reportImports(b *testing.B, programs []string, format string) {
	var fewer time.Duration
	for _, count := range []int{2000, 20_000} {
		timings := timeImports(b, programs, roster(b, format, count), count)
		now := timings[0]
		fmt.Printf("%5d rows of %-4s: %v, peak %.0f MiB", count, format, now.took, now.peakMiB)
		if len(timings) > 1 {
			fmt.Printf("; %.2f of the release's %v (%.0f MiB)", now.took.Seconds()/timings[1].took.Seconds(), timings[1].took, timings[1].peakMiB)
		}
		if fewer > 0 {
			fmt.Printf("; %.1f times a tenth of the rows", now.took.Seconds()/fewer.Seconds())
		}
		fmt.Println()
		fewer = now.took
	}
}

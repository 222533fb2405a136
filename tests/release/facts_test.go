package release

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// facts is a set of lines of the form "SUBJECT: STATEMENT". A released fact must
// stay true. Two statements are special:
//
//	requires X   is a demand on users: it may go, but a released subject may not gain one
//	takes up to N   is a bound, which may rise or go
type facts map[string]bool

const (
	demand = "requires "
	bound  = "takes up to "
)

func (f facts) add(subject, format string, args ...any) {
	f[subject+": "+fmt.Sprintf(format, args...)] = true
}

func (f facts) String() string { return strings.Join(slices.Sorted(maps.Keys(f)), "\n") + "\n" }

func parseFacts(text string) facts {
	f := facts{}
	for line := range strings.Lines(text) {
		f[strings.TrimSpace(line)] = true
	}
	return f
}

// broken lists the ways in which the present breaks with a release.
func broken(released, present facts) []string {
	var breaks []string
	subjects, bounds := map[string]bool{}, map[string]int{}
	for line := range released {
		subject, statement, _ := strings.Cut(line, ": ")
		subjects[subject] = true
		if limit, bounded := boundOf(statement); bounded {
			bounds[subject] = limit
		} else if !present[line] && !strings.HasPrefix(statement, demand) {
			breaks = append(breaks, "gone or changed: "+line)
		}
	}
	for line := range present {
		subject, statement, _ := strings.Cut(line, ": ")
		if limit, bounded := boundOf(statement); bounded && limit < bounds[subject] {
			breaks = append(breaks, fmt.Sprintf("lowered from %d: %s", bounds[subject], line))
		} else if strings.HasPrefix(statement, demand) && subjects[subject] && !released[line] {
			breaks = append(breaks, "new demand: "+line)
		}
	}
	slices.Sort(breaks)
	return breaks
}

func boundOf(statement string) (int, bool) {
	number, bounded := strings.CutPrefix(statement, bound)
	limit, err := strconv.Atoi(number)
	return limit, bounded && err == nil
}

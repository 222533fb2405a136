package latex

import (
	"bytes"
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"laurel/ports"
)

const maxMessageBytes = 400

var (
	// An error names its file and line, or starts with "!".
	texError = regexp.MustCompile(`(?m)^(?:(\S+):(\d+):|!) (.*)(?:\n\(\w+\) *(.*))*`)
	// The context shows the line up to where TeX stopped.
	texContext = regexp.MustCompile(`(?m)^l\.(\d+) (.*)`)
	// TeX reports a character of the layout's own text that its font lacks.
	progress   = regexp.MustCompile(`(?m)^(?:LAUREL (missing|shipped) (\d+)\.|Missing character: There is no .*\((?:U\+|")([0-9A-F]+)\))`)
	openGroup  = regexp.MustCompile(`Warning: end of file when .* entered at line (\d+) is incomplete`)
	valueMacro = regexp.MustCompile(`\\LaurelValue\{\d+\}`)
)

// failure explains why TeX stopped, in the terms of the layout's author.
func (j *job) failure(log []byte, bodies []texFile) error {
	if len(log) == 0 {
		return unavailable(fmt.Errorf("xelatex did not start: %w", j.tex.exit))
	}
	found := texError.FindSubmatchIndex(log)
	if found == nil {
		return &ports.LayoutError{Message: "TeX stopped without saying why; it may have run out of memory"}
	}
	match, rest := texError.FindSubmatch(log[found[0]:]), log[found[0]:]
	failure := &ports.LayoutError{Message: strings.TrimSpace(string(match[3]) + " " + string(match[4]))}
	// A missing file names no line, but the stop that follows it does.
	for _, place := range texError.FindAllSubmatch(rest, 3) {
		line, _ := strconv.Atoi(string(place[2])) // 0 if there is none
		var piece int
		if _, err := fmt.Sscanf(string(place[1]), "./piece-%d.tex", &piece); err == nil && piece >= 0 && piece < len(bodies) {
			failure.Line = cmp.Or(failure.Line, bodies[piece].sourceLine(line))
		} else if string(place[1]) == "./main.tex" {
			failure.Line = cmp.Or(failure.Line, j.main.sourceLine(line))
		}
	}
	if name := missingPackage.FindStringSubmatch(failure.Message); name != nil {
		failure.Line = cmp.Or(j.main.lineWith(name[1]), failure.Line)
	} else if context := texContext.FindSubmatch(rest); context != nil && failure.Line != 0 {
		failure.Message += " At: " + valueMacro.ReplaceAllString(string(context[2]), "<<…>>")
	}
	failure.Message = strings.ToValidUTF8(failure.Message[:min(len(failure.Message), maxMessageBytes)], "")
	return failure
}

// requireClosedGroups refuses a piece that leaves a group open for the next.
func requireClosedGroups(log []byte, bodies []texFile) error {
	found := openGroup.FindSubmatchIndex(log)
	if found == nil {
		return nil
	}
	piece := min(bytes.Count(log[:found[0]], []byte("\nLAUREL shipped ")), len(bodies)-1)
	line, _ := strconv.Atoi(string(log[found[2]:found[3]])) // it is digits
	return &ports.LayoutError{Line: bodies[piece].sourceLine(line), Message: "a group or an environment that begins here is never closed"}
}

// TeX misses a package only after looking past its line for options.
var missingPackage = regexp.MustCompile("File `(.+)\\.(?:sty|cls)' not found")

func (f texFile) lineWith(text string) int {
	return f.sourceLine(1 + slices.IndexFunc(strings.Split(f.text, "\n"), func(line string) bool {
		return strings.Contains(line, text) && (strings.Contains(line, `\usepackage`) || strings.Contains(line, `\documentclass`))
	}))
}

// readLog takes from the log where each piece ends and what it lacked.
func (o *output) readLog(log []byte) {
	var missing []rune
	for _, match := range progress.FindAllSubmatch(log, -1) {
		number, _ := strconv.ParseInt(string(match[2]), 10, 32) // 0 for TeX's own report
		switch string(match[1]) {
		case "shipped":
			slices.Sort(missing)
			o.ends, o.missing, missing = append(o.ends, int(number)), append(o.missing, slices.Compact(missing)), nil
		case "missing":
			missing = append(missing, rune(number))
		default:
			code, _ := strconv.ParseInt(string(match[3]), 16, 32) // it is hex digits
			missing = append(missing, rune(code))
		}
	}
}

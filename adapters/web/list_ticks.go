package web

import (
	"slices"
	"strings"

	"laurel/core/fault"
)

const (
	// tickedInput holds ids, several of them joined by commas, or allMatching.
	tickedInput = "ticked_id"
	allMatching = "all"
	// tickedForm is the form of a preview, which sends its action as "step".
	tickedForm = "ticked"
)

var errNothingTicked = fault.Define(1921, fault.Invalid, "Nothing is ticked", "尚未勾选")

// ticks are the ticked rows of a table and the actions on them. The table stands in
// <form method="post" class="ticks"> under the template "tick-bar". Its first column is
// the template "tick-heading" in the head, and "tick" with Row in each row.
type ticks struct {
	// Action is the value of the button that was pressed, or "". IDs is then never empty.
	Action string
	IDs    []int64

	Actions []option
	// OnPage lists the ids of the rows shown, and Matching counts those of all pages if there are more.
	OnPage   string
	Matching int64

	c *call
}

// tickRow is the view of the template "tick".
type tickRow struct {
	ID     int64
	Name   string
	Ticked bool
}

// ticked reads which rows of a list were ticked, and for which action. A table without
// pages passes list[T]{Page: listing.Page[T]{Items: rows}}.
func ticked[T any](c *call, l list[T], id func(T) int64, actions ...option) (*ticks, error) {
	t := &ticks{Actions: actions, OnPage: joinIDs(collect(l.Items, id)), c: c}
	if l.Total > int64(len(l.Items)) {
		t.Matching = l.Total
	}
	i := slices.IndexFunc(actions, func(action option) bool {
		return c.pressed(action.Value) || (c.posted.Get("step") == action.Value && c.pressed(tickedForm))
	})
	if i < 0 {
		return t, nil
	}
	t.IDs = splitIDs(c.posted[tickedInput])
	if slices.Contains(c.posted[tickedInput], allMatching) && l.whole != nil {
		all, err := l.whole()
		if err != nil {
			return nil, err
		}
		t.IDs = collect(all.Items, id)
	}
	if len(t.IDs) == 0 {
		c.succeeded(errNothingTicked.Because("Tick at least one row, and then choose what to do.", "请先勾选至少一行，再选择操作。"))
	} else {
		t.Action = actions[i].Value
	}
	return t, nil
}

// form starts the form of the action's preview. It carries the ids, so that it acts on the
// rows that were previewed, whatever the filters match by the time it is sent.
func (t *ticks) form(submit string) *form {
	t.c.exports = nil // they are the list's, not the preview's
	f := t.c.form(tickedForm, submit)
	f.add(hidden("step", t.Action))
	f.add(hidden(tickedInput, joinIDs(t.IDs)))
	return f
}

// Row gives the box of a row. The name tells a screen reader which row it is.
func (t *ticks) Row(id int64, name string) tickRow {
	return tickRow{ID: id, Name: name, Ticked: slices.Contains(t.IDs, id)}
}

func joinIDs(ids []int64) string { return strings.Join(collect(ids, digits), ",") }

// splitIDs returns each id once, in the order sent.
func splitIDs(values []string) (ids []int64) {
	seen := map[int64]bool{}
	for text := range strings.SplitSeq(strings.Join(values, ","), ",") {
		if id := parseID(text); id > 0 && !seen[id] {
			ids, seen[id] = append(ids, id), true
		}
	}
	return ids
}

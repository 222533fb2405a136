package web

import (
	"maps"
	"net/http"
	"regexp"
	"slices"
	"strings"

	"laurel/core/fault"
)

var errStale = fault.Define(1905, fault.Conflict, "Nothing was saved", "未能保存")

// notTyped matches the inputs that people did not type, or must not be shown.
var notTyped = regexp.MustCompile(`^(do|once|revision|seen|seen_results|confirmed|second|id|step|kind|sheet)$|_id$|password`)

// staleness is an error if a form was sent that the page no longer has, as when
// someone else closed a project while an expense was being typed.
func (c *call) staleness() error {
	if c.actor.ID == 0 || !c.posted.Has("do") || c.handled || c.status != http.StatusOK {
		return nil
	}
	return noLongerPossible()
}

func noLongerPossible() error {
	return errStale.Because("Things have changed since you opened this page, and that step is no longer possible.", "打开此页后情况已发生变化，该操作已无法进行。")
}

// typed returns what was entered into a form that cannot be shown again, to be copied.
func (c *call) typed() (texts []string) {
	if c.actor.ID == 0 {
		return nil
	}
	for _, name := range slices.Sorted(maps.Keys(c.posted)) {
		if text := strings.TrimSpace(c.posted.Get(name)); text != "" && len(c.posted[name]) == 1 && !notTyped.MatchString(name) {
			texts = append(texts, text)
		}
	}
	return texts
}

package web

import (
	"fmt"
	"net/http"
	"slices"
)

// previewed runs a form whose change is shown before it is made, and reports whether
// it was made. preview returns a token for what it shows, or "" if there is nothing to
// do, with the label of the button. commit gets that token back. If a control was changed
// since the preview, there is a new preview in place of the change.
func (f *form) previewed(preview func() (token, label string, err error), commit func(token string) error) bool {
	c := f.c
	settings := digest(fmt.Sprintf("%q", collect(f.all, func(k *control) string {
		if k.Kind == "checkbox" && k.Value != "true" {
			return ""
		}
		return k.Value
	})))
	shown := f.typed.Get("seen_results")
	if confirms := shown != "" && !f.bySecond(); confirms && f.typed.Get("seen") != settings {
		f.Alert = &alert{Title: c.t("Nothing is done yet", "尚未执行"), Lines: []alertLine{{Text: c.t(
			"You changed the settings, so this is a new preview. Check it, and confirm again.", "设置已改动，以下是新的预览。请核对后再次确认。")}}}
	} else if confirms && f.accepted(func() error { return commit(shown) }) {
		return true
	}
	var token, label string
	err := f.problems.Err()
	if err == nil {
		token, label, err = preview()
	}
	if err != nil && c.status == http.StatusOK {
		if f.refuse(c.note(err)); !f.sent && c.status < http.StatusInternalServerError {
			c.status = http.StatusOK // the page is there, to be mended
		}
	}
	if f.Submit = c.t("Preview", "预览"); err == nil && token != "" {
		if f.Submit = label; len(f.all) > 0 {
			f.Second = c.t("Update the preview", "更新预览")
		}
		f.add(hidden("seen", settings))
		f.add(hidden("seen_results", token))
	}
	return false
}

// drop hides a control for which the preview has found no use. It is then sent empty.
func (f *form) drop(k *control) {
	f.Controls = slices.DeleteFunc(f.Controls, func(other *control) bool { return other == k })
	if !slices.ContainsFunc(f.Controls, func(other *control) bool { return other.Kind != "hidden" }) {
		f.Second = ""
	}
}

// IsEmpty reports whether a form has nothing to send and nothing to say.
func (f *form) IsEmpty() bool { return len(f.Controls) == 0 && f.Alert == nil }

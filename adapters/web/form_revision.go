package web

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"laurel/core/fault"
	"laurel/core/request"
)

// revisionInput is the hidden input in which a form carries what it showed: a
// digest of each control that was not empty, encoded as a query is.
const revisionInput = "revision"

var errChanged = fault.Define(1910, fault.Conflict, "Not saved: this was changed after you opened it", "未能保存：打开此页后，内容已被修改")

// premise is something that a page shows beside a form, and on which the form's answer rests.
type premise struct{ name, digest, warning string }

// restsOn makes updated refuse the form, with the warning, if the value has
// changed since it was shown, as a verdict rests on the letter that was read.
func (f *form) restsOn(name string, value any, warning string) {
	encoded, _ := json.Marshal(value) // pages show plain data
	f.premises = append(f.premises, premise{name: "on:" + name, digest: digest(string(encoded)), warning: warning})
}

// updated is accepted for a form that edits something. It refuses to overwrite
// what has changed since the form was shown, and the check is part of the commit.
// The form then says what changed, keeps what was typed, and can be sent again.
//
// The change must make one commit, with c.ctx or c.once().
func (f *form) updated(change func() error) bool {
	c := f.c
	if f.typed == nil {
		f.Revision = f.revisionOf(f.Controls)
		if c.rereading != nil {
			c.rereading[f.Name] = f
		}
		return false
	}
	f.Revision = f.typed.Get(revisionInput)
	if f.Revision == "" && !f.sent { // a draft that was not typed over anything
		f.Revision = f.revisionOf(nil)
	}
	shown, err := url.ParseQuery(f.Revision)
	if err != nil || len(shown) == 0 {
		return f.accepted(change)
	}
	var current *form
	check := func(context.Context) (err error) {
		if current, err = c.reread(f.Name); err != nil || !f.outdated(shown, current) {
			return err
		}
		return errChanged.Because("What you typed is kept below. Check it, and send the form again.", "您填写的内容已保留在下方，请核对后重新提交。")
	}
	if f.accepted(func() error { err = c.changeIf(check, change); return err }) {
		return true
	}
	if errors.Is(err, errChanged) {
		f.catchUp(shown, current)
		f.settleDraft(false)
	}
	return false
}

// changeIf makes a change whose commit the check can still cancel.
func (c *call) changeIf(check func(context.Context) error, change func() error) error {
	plain := c.ctx
	defer func() { c.ctx = plain }()
	c.ctx = request.With(plain, request.Terms{Check: check})
	return change()
}

// reread returns a form as the page would show it now, without any draft.
func (c *call) reread(name string) (*form, error) {
	again, trace := *c, *c.trace
	again.ctx, again.posted, again.trace, again.rereading = c.r.Context(), nil, &trace, map[string]*form{}
	again.w, again.r = discardedResponse{}, c.r.Clone(again.ctx)
	again.r.Method = http.MethodGet
	if err := c.route.serve(&again); err != nil {
		return nil, err
	}
	if again.rereading[name] == nil {
		return nil, noLongerPossible()
	}
	return again.rereading[name], nil
}

// discardedResponse takes the answer to a page that is only reread.
type discardedResponse struct{}

func (discardedResponse) Header() http.Header         { return http.Header{} }
func (discardedResponse) Write(p []byte) (int, error) { return len(p), nil }
func (discardedResponse) WriteHeader(int)             {}

func (f *form) revisionOf(controls []*control) string {
	revision := url.Values{"do": {f.Name}}
	for _, k := range controls {
		if digests := k.digests(); len(digests) > 0 {
			revision[k.Name] = digests
		}
	}
	for _, p := range f.premises {
		revision.Set(p.name, p.digest)
	}
	return revision.Encode()
}

func (f *form) outdated(shown url.Values, current *form) bool {
	return len(current.movedPremises(shown)) > 0 ||
		slices.ContainsFunc(f.Controls, func(k *control) bool { return current.overwrittenBy(k, shown) != nil })
}

func (f *form) movedPremises(shown url.Values) []premise {
	return slices.DeleteFunc(slices.Clone(f.premises), func(p premise) bool { return shown.Get(p.name) == p.digest })
}

// overwrittenBy returns the form's control of the same name as a sent one, if it
// holds neither what was shown nor what was typed.
func (f *form) overwrittenBy(sent *control, shown url.Values) *control {
	for _, k := range f.Controls {
		if k.Name != sent.Name || k.Name == "" {
			continue
		}
		if stored := k.digests(); !slices.Equal(stored, shown[k.Name]) && !slices.Equal(stored, sent.digests()) {
			return k
		}
	}
	return nil
}

// catchUp says what has changed, and brings the form up to date wherever nothing
// was typed, so that sending it again undoes nobody's change by accident.
func (f *form) catchUp(shown url.Values, current *form) {
	c := f.c
	var lines []alertLine
	for _, p := range current.movedPremises(shown) {
		lines = append(lines, alertLine{Text: p.warning})
	}
	for _, k := range f.Controls {
		stored := current.overwrittenBy(k, shown)
		if stored == nil {
			continue
		}
		now := cmp.Or(stored.inWords(c.locale), c.t("(empty)", "（空）"))
		line := alertLine{Anchor: k.ID, Text: c.t("“%s” is now: %s", "“%s”现为：%s", fault.Excerpt(k.Label), fault.Excerpt(now))}
		switch {
		case k.Kind == "checkboxes":
			line.Text = c.t("%s: %s", "%s：%s", fault.Excerpt(k.Label), stored.ticksSince(shown[k.Name], c.locale))
			k.mergeTicks(shown[k.Name], stored)
		case slices.Equal(k.digests(), shown[k.Name]):
			*k = *stored
		default:
			k.Overwrites = now
		}
		lines = append(lines, line)
	}
	f.Alert.Lines = append(lines, f.Alert.Lines...)
	// The premises are this request's own, since those are what its page shows.
	f.Revision = f.revisionOf(current.Controls)
	f.typed = f.shown()
	f.typed.Set(revisionInput, f.Revision)
}

// mergeTicks keeps the boxes that the sender changed, and takes the others as they are stored.
func (k *control) mergeTicks(shown []string, stored *control) {
	var merged []string
	for _, o := range k.Options {
		ticked := k.Chosen(o)
		if ticked == slices.Contains(shown, digest(o.Value)) {
			ticked = stored.Chosen(o)
		}
		if ticked {
			merged = append(merged, o.Value)
		}
	}
	k.Values = merged
}

func (k *control) ticksSince(shown []string, l locale) string {
	var changes []string
	for _, o := range k.Options {
		switch was := slices.Contains(shown, digest(o.Value)); {
		case was && !k.Chosen(o):
			changes = append(changes, l.t("“%s” is no longer ticked", "已取消“%s”", o.Label))
		case !was && k.Chosen(o):
			changes = append(changes, l.t("“%s” is now ticked", "已勾选“%s”", o.Label))
		}
	}
	return cmp.Or(strings.Join(changes, l.t("; ", "；")), l.t("the choices have changed", "选项已有变化"))
}

func digest(text string) string { return fmt.Sprintf("%.8x", sha256.Sum256([]byte(text))) }

// digests stands for a control's value, alike whether it is stored or has been
// through a browser. It has one for each tick, and none if the control is empty.
func (k *control) digests() []string {
	switch k.Kind {
	case "hidden", "password":
		return nil
	case "checkboxes":
		return slices.Compact(slices.Sorted(slices.Values(collect(k.Values, digest))))
	case "rows":
		var cells []string
		for _, r := range k.Rows {
			for _, cell := range r.Controls {
				for _, d := range cell.digests() {
					cells = append(cells, cell.Name+"="+d)
				}
			}
		}
		if len(cells) == 0 {
			return nil
		}
		return []string{digest(strings.Join(cells, "&"))}
	}
	value := strings.TrimSpace(strings.ReplaceAll(k.Value, "\r\n", "\n"))
	if value == "" || (k.Kind == "checkbox" && value != "true") {
		return nil
	}
	return []string{digest(value)}
}

// inWords is a control's value in the words that the form uses for it.
func (k *control) inWords(l locale) string {
	var parts []string
	switch k.Kind {
	case "checkbox":
		if k.Value == "true" {
			return l.t("ticked", "已勾选")
		}
		return l.t("not ticked", "未勾选")
	case "upload":
		return k.File.Name
	case "uploads":
		return l.join(collect(k.Files, func(f shownFile) string { return f.Name }))
	case "datetime-local":
		return strings.Replace(k.Value, "T", " ", 1)
	case "rows":
		return strings.Join(collect(k.Rows, func(r row) string { return r.inWords(l) }), l.t("; ", "；"))
	case "select", "radios", "checkboxes":
		for _, o := range k.Options {
			if k.Chosen(o) {
				parts = append(parts, o.Label)
			}
		}
		return l.join(parts)
	}
	return k.Value
}

func (r row) shows(k *control) bool {
	return k.DependsOn == "" || slices.ContainsFunc(r.Controls, func(other *control) bool {
		return other.Name == k.DependsOn && slices.Contains(strings.Fields(k.ShownFor), other.Value)
	})
}

func (r row) inWords(l locale) string {
	var cells []string
	for _, k := range r.Controls {
		switch {
		case len(k.digests()) == 0 || !r.shows(k):
		case k.Kind == "checkbox":
			cells = append(cells, k.Label)
		default:
			cells = append(cells, k.inWords(l))
		}
	}
	return strings.Join(cells, " · ")
}

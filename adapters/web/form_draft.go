package web

import (
	"net/url"
	"strings"

	"laurel/core/scalar"
)

// draftView is the state of a form that saves itself as it is typed.
type draftView struct {
	// SavedAt is set if the form shows a draft.
	SavedAt scalar.Time
	place   string
}

// autosave makes the form keep a draft under its page's path. Call it before
// adding controls. If it reports true, the request was about the draft alone,
// and is answered.
func (f *form) autosave() (answered bool, err error) {
	c := f.c
	f.Draft = &draftView{place: c.r.URL.Path}
	switch {
	case c.pressed("draft"):
		if err := c.Forms.KeepDraft(c.ctx, c.actor, f.Draft.place, c.posted.Encode()); err != nil {
			return true, err
		}
		return true, c.reply(c.t("Draft saved at %s", "草稿已于 %s 保存", c.Now().Format("15:04")))
	case c.pressed("discard"):
		if err := c.Forms.KeepDraft(c.ctx, c.actor, f.Draft.place, ""); err != nil {
			return true, err
		}
		return true, c.done(c.here(), c.t("The draft is discarded.", "草稿已丢弃。"))
	case f.sent, c.rereading != nil:
		return false, nil
	}
	f.Draft.SavedAt, err = f.restore(f.Draft.place)
	return err != nil, err
}

// restore fills the form from the draft at a place, if there is one.
func (f *form) restore(place string) (savedAt scalar.Time, err error) {
	draft, err := f.c.Forms.Draft(f.c.ctx, f.c.actor, place)
	if err != nil || draft.Text == "" {
		return 0, err
	}
	// One by one, since answers that came through the API can be more than maxInputs.
	f.typed = url.Values{}
	for pair := range strings.SplitSeq(draft.Text, "&") {
		input, err := url.ParseQuery(pair)
		if err != nil {
			return 0, err
		}
		for name := range input {
			f.typed.Add(name, input.Get(name))
		}
	}
	return draft.SavedAt, nil
}

// settleDraft drops the draft of a form that was accepted, and keeps one that was not.
func (f *form) settleDraft(accepted bool) {
	if f.Draft == nil {
		return
	}
	text := ""
	if !accepted {
		text = f.typed.Encode()
	}
	// The outcome of the form matters more than its draft, so this only goes to the log.
	f.c.trace.Err = f.c.Forms.KeepDraft(f.c.ctx, f.c.actor, f.Draft.place, text)
}

// shown returns the form as a browser would send it.
func (f *form) shown() url.Values {
	values := url.Values{}
	for _, k := range f.all {
		switch {
		case k.Kind == "rows":
			values[k.Name] = collect(k.Rows, func(r row) string { return r.Token })
		case k.Kind == "checkboxes":
			values[k.Name] = k.Values
		case k.Name != "":
			values.Set(k.Name, k.Value)
		}
	}
	return values
}

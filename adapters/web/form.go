package web

import (
	"net/url"
	"slices"
	"strings"
	"sync"

	"laurel/core/accounts"
	"laurel/core/fault"
)

// form is a form that is declared once for both directions. Each control is
// bound to a variable: it shows the variable's value or, when the form was
// sent, stores what was typed in the variable and shows that again.
type form struct {
	*fields
	Name, Submit string
	// Question, if set, is asked before the form is sent.
	Question string
	// Second labels a second button, which asks SecondQuestion instead.
	Second, SecondQuestion string
	Alert                  *alert
	Draft                  *draftView
	// Revision is set on a form that edits something: see updated.
	Revision string

	sent bool
	// typed is what was sent or left as a draft, or nil.
	typed url.Values
	// all includes the controls within rows.
	all      []*control
	problems fault.Problems
	premises []premise
	// cohorts are read once for all of the form's rows.
	cohorts func() []accounts.CohortSize
}

// fields is a run of controls: a form's, or those of one row in it.
type fields struct {
	Controls []*control

	c    *call
	form *form
	// source prefixes the names as they were sent, and prefix those shown next.
	// They differ once rows have been added, moved or removed.
	source, prefix string
	// blank fields are the pattern of a new row, and read nothing.
	blank bool
}

// form starts a form. Its name tells it from the page's other forms and buttons.
func (c *call) form(name, submit string) *form {
	f := &form{Name: name, Submit: submit, sent: c.pressed(name)}
	f.fields = &fields{c: c, form: f}
	f.cohorts = sync.OnceValue(func() []accounts.CohortSize { return cohortsOf(c) })
	if f.sent {
		f.typed = c.posted
	}
	return f
}

// bySecond reports whether the form was sent with its second button.
func (f *form) bySecond() bool { return f.sent && f.typed.Has("second") }

// accepted makes the change if the form was sent and could be read, and reports
// whether it succeeded. If not, the form holds the errors. A form that edits
// something calls updated instead.
func (f *form) accepted(change func() error) bool {
	if !f.sent {
		return false
	}
	err := f.problems.Err()
	if err == nil {
		err = change()
	}
	f.settleDraft(err == nil)
	if err != nil {
		f.refuse(f.c.note(err))
	}
	return err == nil
}

// refuse puts each problem beside its control, and lists them all above the form.
func (f *form) refuse(failure *fault.Error) {
	c := f.c
	f.Alert = &alert{Title: c.in(failure.Code.Title), Asks: failure.Code == errUnconfirmed}
	if failure.Code == fault.ErrInvalid {
		f.Alert.Title = c.t("Please check what you entered", "请检查填写的内容")
	}
	if len(failure.Problems) == 0 {
		f.Alert.Lines = []alertLine{{Text: f.withLabels(c.reason(failure))}}
	}
	for _, problem := range failure.Problems {
		line := alertLine{Text: f.sentence(c.in(problem.Message))}
		if k := f.controlFor(problem.Attribute); k != nil {
			k.Errors = append(k.Errors, line.Text)
			line.Anchor = k.ID
			if label := fault.Excerpt(k.Label); !strings.Contains(line.Text, label) {
				line.Text = c.t("%s: %s", "%s：%s", label, line.Text)
			}
		}
		f.Alert.Lines = append(f.Alert.Lines, line)
	}
}

// controlFor returns the control of an attribute, or else of the nearest that holds it.
func (f *form) controlFor(attribute string) *control {
	for {
		if i := slices.IndexFunc(f.all, func(k *control) bool {
			return (k.Name == attribute || k.Alias == attribute) && attribute != "" && k.Kind != "hidden"
		}); i >= 0 {
			return f.all[i]
		}
		dot := strings.LastIndex(attribute, ".")
		if dot < 0 {
			return nil
		}
		attribute = attribute[:dot]
	}
}

// sentence turns a problem as the API words it, "is before start_time", into
// one for people: "This is before “Opens”."
func (f *form) sentence(message string) string {
	message = f.withLabels(f.c.withPermissionNames(withoutOffsets(message)))
	if verb, _, _ := strings.Cut(message, " "); slices.Contains([]string{"is", "does", "cannot", "has", "must", "may", "lists", "answers"}, verb) {
		message = "This " + message
	}
	if !strings.HasSuffix(message, ".") && !strings.HasSuffix(message, "。") {
		message += f.c.t(".", "。")
	}
	return capitalized(message)
}

// editView is a form that edits something, for the template "edit".
type editView struct {
	Form *form
	// Delete, if set, offers the button "delete" and is the question that it asks.
	Delete string
}

package web

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"laurel/core/fault"
	"laurel/core/files"
)

// control is one input with its label, or something shown between inputs.
type control struct {
	// Kind is an input's type, or one of the other cases of the template "control".
	Kind     string
	Name, ID string
	// Alias is another attribute whose errors stand beside this control.
	Alias                string
	Label, Hint          string
	Value                string
	Values               []string
	Options              []option
	Errors               []string
	Required, Wide       bool
	InputMode, Complete  string
	Focused              bool
	MinLength, MaxLength int64
	// Overwrites is what someone else has saved here since the form was first shown.
	Overwrites string
	// DependsOn names a control, which must have one of ShownFor for this one to show.
	DependsOn, ShownFor string

	// Worth is what one point of a score adds to the form's total.
	Worth float64

	// File is that of an upload or a download.
	File     files.File
	Accept   string
	MaxBytes int64
	// Files are those of uploads, which takes up to MaxFiles.
	Files    []shownFile
	MaxFiles int64

	Rows    []row
	Pattern row
	// Add is the label of the button that adds a row.
	Add string
}

// hidden carries a value that is bound to no variable.
func hidden(name, value string) *control { return &control{Kind: "hidden", Name: name, Value: value} }

type option struct{ Value, Label string }

// Chosen reports whether an option is selected.
func (k *control) Chosen(o option) bool {
	return slices.Contains(k.Values, o.Value) || (k.Kind != "checkboxes" && k.Value == o.Value)
}

// required marks a control; the services decide what happens if it is left empty.
func (k *control) required() *control { k.Required = true; return k }

func (k *control) hint(text string) *control { k.Hint = text; return k }

func (k *control) wide() *control { k.Wide = true; return k }

// as changes the input's type, as to "email", "date", "password" or "radios".
func (k *control) as(kind string) *control { k.Kind = kind; return k }

// completes tells the browser what to fill in, as the autocomplete attribute does.
func (k *control) completes(token string) *control { k.Complete = token; return k }

// when shows the control only while another has one of the values.
func (k *control) when(other *control, values ...string) *control {
	k.DependsOn, k.ShownFor = other.Name, strings.Join(values, " ")
	return k
}

func (f *fields) add(k *control) *control {
	if k.Name != "" {
		k.Name = f.prefix + k.Name
		k.ID = f.form.Name + "-" + k.Name
	}
	f.Controls = append(f.Controls, k)
	if !f.blank {
		f.form.all = append(f.form.all, k)
	}
	return k
}

// reading reports whether the controls take what was typed.
func (f *fields) reading() bool { return f.form.typed != nil && !f.blank }

// bind adds a control that shows stored, unless something was typed: that goes to read.
func (f *fields) bind(kind, name, label, stored string, read func(k *control)) *control {
	k := f.add(&control{Kind: kind, Name: name, Label: label, Value: stored})
	if f.reading() {
		k.Value = f.form.typed.Get(f.source + name)
		read(k)
	}
	return k
}

// heading starts a part of the form.
func (f *fields) heading(label string) *control {
	return f.add(&control{Kind: "heading", Label: label, Wide: true})
}

func text[V ~string](f *fields, name, label string, value *V) *control {
	return f.bind("text", name, label, string(*value), func(k *control) { *value = V(k.Value) })
}

// prose is text of several lines.
func prose(f *fields, name, label string, value *string) *control {
	return text(f, name, label, value).as("textarea").wide()
}

// lines is a list that is typed with one item on each line.
func lines(f *fields, name, label string, values *[]string) *control {
	return f.bind("textarea", name, label, strings.Join(*values, "\n"), func(k *control) {
		*values = nil
		for line := range strings.Lines(k.Value) {
			if line = strings.TrimSpace(line); line != "" {
				*values = append(*values, line)
			}
		}
	}).wide()
}

// words is a short list that is typed on one line.
func words(f *fields, name, label string, values *[]string) {
	f.bind("text", name, label, strings.Join(*values, ", "), func(k *control) {
		*values = collect(strings.FieldsFunc(k.Value, func(r rune) bool { return strings.ContainsRune(",，、", r) }), strings.TrimSpace)
	}).hint(f.c.t("Separated by commas.", "用逗号分隔。"))
}

func checkbox(f *fields, name, label string, value *bool) *control {
	return f.bind("checkbox", name, label, strconv.FormatBool(*value), func(k *control) { *value = k.Value == "true" })
}

// choice picks one of the options.
func choice[V ~string](f *fields, name, label string, value *V, options []option) *control {
	k := text(f, name, label, value).as("select")
	k.Options = options
	return k
}

// choiceOfID is choice among things that have ids. The empty option is 0.
func choiceOfID[V ~int | ~int64](f *fields, name, label string, id *V, options []option) *control {
	stored := ""
	if *id != 0 {
		stored = digits(int64(*id))
	}
	k := f.bind("select", name, label, stored, func(k *control) { *id = V(parseID(k.Value)) })
	k.Options = options
	return k
}

// choices picks any of the options.
func choices[V ~string](f *fields, name, label string, values *[]V, options []option) *control {
	if f.reading() {
		*values = collect(f.form.typed[f.source+name], func(value string) V { return V(value) })
	}
	return f.add(&control{Kind: "checkboxes", Name: name, Label: label, Options: options, Wide: true,
		Values: collect(*values, func(value V) string { return string(value) })})
}

func choicesOfIDs(f *fields, name, label string, ids *[]int64, options []option) *control {
	values := collect(*ids, digits)
	k := choices(f, name, label, &values, options)
	*ids = collect(values, parseID)
	return k
}

// plainOptions offers texts that are their own labels.
func plainOptions(texts []string) []option {
	return collect(texts, func(text string) option { return option{Value: text, Label: text} })
}

// orNone puts an empty option first.
func orNone(label string, options []option) []option {
	return append([]option{{Label: label}}, options...)
}

// upload is a file of the user's, which a script stores as soon as it is chosen.
func upload(f *fields, name, label string, fileID *int64) *control {
	c := f.c
	k := choiceOfID(f, name, label, fileID, nil).as("upload").wide()
	k.MaxBytes = c.Files.MaxBytes()
	if *fileID != 0 {
		k.File = f.file(*fileID)
	}
	return k
}

// file describes a file. One that is gone shows as none, and the service says so if it is sent.
func (f *fields) file(id int64) files.File {
	file, err := f.c.Files.Describe(f.c.ctx, f.c.actor, files.AnyOwner, id)
	f.unlessAbsent(err)
	return file
}

// unlessAbsent has the page report why something could not be read for a control,
// unless it is simply not there for this reader. The form is still shown, so
// nothing that was typed is lost.
func (f *fields) unlessAbsent(err error) {
	if !errors.Is(err, fault.ErrNotFound) && !errors.Is(err, fault.ErrForbidden) {
		f.c.succeeded(err)
	}
}

package web

import (
	"bytes"
	"crypto/rand"
	"embed"
	"fmt"
	"html/template"
	"maps"
	"reflect"
	"sync"

	"laurel/core/addon"
	"laurel/core/fault"
	"laurel/core/scalar"
)

//go:embed templates
var templateFiles embed.FS

// templateSet returns every template in one language.
type templateSet func() (*template.Template, error)

// templateSets parses a language when it is first read, since each takes a megabyte.
func (s *site) templateSets() map[fault.Language]templateSet {
	vocabulary := vocabularies()
	sets := map[fault.Language]templateSet{}
	for _, language := range languages {
		functions := templateFunctions(s.locale(language), vocabulary)
		functions["hasSignOn"] = s.services.Accounts.HasSignOn
		functions["hasPublicURL"] = func() bool { return s.options.PublicURL != "" }
		functions["hasLabelling"] = func() bool { return !s.services.IsOff(addon.Labelling) }
		sets[language] = sync.OnceValues(func() (*template.Template, error) {
			return template.New("").Funcs(functions).ParseFS(templateFiles, "templates/*.html")
		})
	}
	return sets
}

// vocabularies are the terms of all modules, since one that is off may name values that others show.
func vocabularies() map[string]terms {
	all := map[string]terms{}
	for _, m := range modules() {
		maps.Copy(all, m.terms)
	}
	return all
}

func templateFunctions(l locale, vocabulary map[string]terms) template.FuncMap {
	find := func(kind string, value any) (term, error) {
		if vocabulary[kind] == nil {
			return term{}, fmt.Errorf("no module has the terms %q", kind)
		}
		return vocabulary[kind].find(fmt.Sprint(value)), nil
	}
	return template.FuncMap{
		"t":              l.t,
		"in":             func(text fault.Text) string { return withoutOffsets(l.in(text)) },
		"withoutOffsets": withoutOffsets,
		"count":          func(n any, one, many, zh string) string { return l.count(reflect.ValueOf(n).Int(), one, many, zh) },
		"join":           l.join,
		"when":           l.when,
		"now":            l.now,
		"left":           l.left,
		"ahead":          func(t scalar.Time) bool { return t > scalar.At(l.now()) },
		"cohort":         l.cohort,
		"money":          money,
		"sum":            l.sum,
		"decimal":        decimal,
		"size":           fileSize,
		"random":         rand.Text,
		"term": func(kind string, value any) (string, error) {
			found, err := find(kind, value)
			return l.in(found.label), err
		},
		"badge": func(kind string, value any) (template.HTML, error) {
			found, err := find(kind, value)
			return template.HTML(fmt.Sprintf(`<span class="badge %s">%s</span>`, found.tone, template.HTMLEscapeString(l.in(found.label)))), err
		},
	}
}

// part renders one template with its view.
func (c *call) part(name string, view any) (template.HTML, error) {
	set, err := c.site.templates[c.language]()
	if err != nil {
		return "", err
	}
	var buffer bytes.Buffer
	err = set.ExecuteTemplate(&buffer, name, view)
	return template.HTML(buffer.String()), err
}

// replyWithPart answers a script with a piece of a page.
func (c *call) replyWithPart(name string, view any) error {
	html, err := c.part(name, view)
	if err != nil {
		return err
	}
	return c.reply(html)
}

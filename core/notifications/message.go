package notifications

import (
	"slices"
	"strings"
	"time"

	"laurel/core/fault"
	"laurel/core/internal/events"
)

// maxComment is how many characters of a comment a message repeats. The whole of
// it is behind the link.
const maxComment = 500

// item is an event as it is stored.
type item struct {
	Kind string `json:"kind"`
	events.Facts
}

func itemOf(e events.Event) item {
	e.Comment = shorten(e.Comment, maxComment)
	return item{Kind: e.Kind.Code, Facts: e.Facts}
}

func shorten(text string, most int) string {
	if characters := []rune(text); len(characters) > most {
		return string(characters[:most]) + "…"
	}
	return text
}

// message is all that one action tells one user.
type message []item

// kind is that of the first event. Events of security stand alone in a message.
func (m message) kind() *events.Kind { return events.KindOf(m[0].Kind) }

func (s *Service) locale(language fault.Language) events.Locale {
	return events.Locale{Language: language, Zone: s.env.Zone, Currency: s.env.Currency}
}

func (m message) subject(l events.Locale) string {
	subject := m[0].Fill(m.kind().Subject.In(l.Language), l, "")
	if len(m) > 1 {
		subject = fault.Say("%s, and %d more", "%s（另有 %d 条）", subject, len(m)-1).In(l.Language)
	}
	return subject
}

// paragraphs words each event, with the one-time code of a secret one.
func (m message) paragraphs(l events.Locale, code string) []string {
	paragraphs := make([]string, len(m))
	for i, event := range m {
		paragraphs[i] = event.Fill(events.KindOf(event.Kind).Body.In(l.Language), l, code)
		if event.Comment != "" {
			paragraphs[i] += "\n" + fault.Say("Comment: %s", "意见：%s", event.Comment).In(l.Language)
		}
	}
	return paragraphs
}

// link is the page of the events. If they have several, it is the section that
// those share, such as /results, or else the home page.
func (m message) link(code string) string {
	links := make([]string, len(m))
	for i, event := range m {
		links[i] = event.Fill(events.KindOf(event.Kind).Link, events.Locale{Zone: time.UTC}, code)
	}
	if links = slices.Compact(links); len(links) == 1 {
		return links[0]
	}
	for i, link := range links {
		links[i], _, _ = strings.Cut(link[1:], "/")
	}
	// There is no list at /apply: the home page lists what is open.
	if sections := slices.Compact(links); len(sections) == 1 && sections[0] != "apply" {
		return "/" + sections[0]
	}
	return "/"
}

package notifications

import (
	"fmt"
	"html"
	"strings"

	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/ports"
)

// languages returns both for a reader who has chosen none, as nobody has before
// they first sign in.
func (m *mail) languages() []fault.Language {
	if m.Language == "" {
		return []fault.Language{fault.Chinese, fault.English}
	}
	return []fault.Language{m.Language}
}

func (s *Service) subjectOf(m mail) string {
	var subjects []string
	for _, language := range m.languages() {
		subjects = append(subjects, m.Events.subject(s.locale(language)))
	}
	return strings.Join(subjects, " / ")
}

// compose words a mail as plain text and as HTML, which loads nothing.
func (s *Service) compose(m mail, reader accounts.Contact, address, code string) ports.Mail {
	var b bodies
	b.html.WriteString(`<!doctype html><html><body style="font:16px/1.6 sans-serif;color:#1f2a24;max-width:40em">`)
	for i, language := range m.languages() {
		if i > 0 {
			b.text.WriteString("--------\n\n")
			b.html.WriteString("<hr>")
		}
		fmt.Fprintf(&b.html, `<div lang="%s">`, html.EscapeString(string(language)))
		for _, paragraph := range m.Events.paragraphs(s.locale(language), code) {
			b.paragraph(paragraph)
		}
		b.link(fault.Say("Open in Laurel:", "在 Laurel 中打开：").In(language), s.options.PublicURL+m.Events.link(code), "")
		if !m.Events.kind().Security {
			b.link(fault.Say("To choose your language or turn these mails off:", "选择语言或关闭邮件通知：").In(language),
				s.options.PublicURL+"/profile/mail", "font-size:13px;color:#5b6660")
		}
		b.html.WriteString("</div>")
	}
	b.html.WriteString("</body></html>")
	return ports.Mail{
		ID: m.MessageID, ToName: reader.Name, To: address, Subject: s.subjectOf(m),
		Text: b.text.String(), HTML: b.html.String(), Date: s.clock.Now().In(s.env.Zone),
	}
}

// bodies writes the same words in both forms.
type bodies struct{ text, html strings.Builder }

func (b *bodies) paragraph(words string) {
	fmt.Fprintf(&b.text, "%s\n\n", words)
	fmt.Fprintf(&b.html, "<p>%s</p>", strings.ReplaceAll(html.EscapeString(words), "\n", "<br>"))
}

func (b *bodies) link(label, address, style string) {
	fmt.Fprintf(&b.text, "%s\n%s\n\n", label, address)
	fmt.Fprintf(&b.html, `<p style="%s">%s<br><a href="%[3]s">%[3]s</a></p>`, style, html.EscapeString(label), html.EscapeString(address))
}

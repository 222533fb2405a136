package rig

import (
	"bytes"
	"io"
	"maps"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/net/html"
)

// Visitor uses the pages over plain HTTP, as a browser without scripts would.
// It is far cheaper than Chromium, so prefer it for whatever needs no script.
type Visitor struct {
	t      testing.TB
	url    string
	client *http.Client
}

// Visit signs a user in to the pages, in English. A nil user stays signed out.
func (s *Server) Visit(user *Client) *Visitor {
	s.t.Helper()
	jar, err := cookiejar.New(nil)
	require.NoError(s.t, err)
	v := &Visitor{t: s.t, url: s.URL, client: &http.Client{Transport: transport, Jar: jar}}
	if user != nil {
		v.Open("/sign-in").Form("sign-in").Set("student_id", user.StudentID).Set("password", Password).Send().Is(http.StatusOK)
	}
	return v
}

// Page is where a request ended, after any redirects.
type Page struct {
	*Response
	// Address is the path with its query.
	Address string

	visitor *Visitor
	tree    *html.Node
}

// Open gets a page.
func (v *Visitor) Open(address string) *Page {
	v.t.Helper()
	return v.do(http.MethodGet, address, nil)
}

func (v *Visitor) do(method, address string, form url.Values) *Page {
	v.t.Helper()
	request, err := http.NewRequestWithContext(v.t.Context(), method, v.url+address, strings.NewReader(form.Encode()))
	require.NoError(v.t, err)
	if form != nil {
		request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	}
	received, err := v.client.Do(request)
	require.NoError(v.t, err)
	defer received.Body.Close()
	p := &Page{visitor: v, Address: received.Request.URL.RequestURI()}
	p.Response = &Response{t: v.t, request: method + " " + address, Status: received.StatusCode, Header: received.Header}
	p.Body, err = io.ReadAll(received.Body)
	require.NoError(v.t, err)
	return p
}

// root parses the page when a test first looks into it.
func (p *Page) root() *html.Node {
	if p.tree == nil {
		var err error
		p.tree, err = html.Parse(bytes.NewReader(p.Body))
		require.NoError(p.t, err)
	}
	return p.tree
}

// Follow opens the first link with that label.
func (p *Page) Follow(label string) *Page {
	p.t.Helper()
	for node := range p.root().Descendants() {
		if node.Data == "a" && node.FirstChild != nil && strings.TrimSpace(node.FirstChild.Data) == label {
			return p.visitor.Open(attribute(node, "href"))
		}
	}
	require.FailNow(p.t, "no such link", "%s has no link %q: %s", p.request, label, p.Text())
	return nil
}

// Is requires a status.
func (p *Page) Is(status int) *Page {
	p.t.Helper()
	if p.Status != status {
		require.Equal(p.t, status, p.Status, "%s: %s", p.request, p.Text())
	}
	return p
}

// Text returns the page's words, with the questions that it would ask, and
// with single spaces between them.
func (p *Page) Text() string {
	var words []string
	for node := range p.root().Descendants() {
		if node.Type == html.TextNode {
			words = append(words, strings.Fields(node.Data)...)
		}
		words = append(words, strings.Fields(attribute(node, "data-confirm"))...)
	}
	return strings.Join(words, " ")
}

// Sees requires each of the texts among the page's words.
func (p *Page) Sees(texts ...string) *Page {
	p.t.Helper()
	for _, text := range texts {
		require.Contains(p.t, p.Text(), text, p.request)
	}
	return p
}

// Lacks requires that none of the texts is among the page's words.
func (p *Page) Lacks(texts ...string) *Page {
	p.t.Helper()
	for _, text := range texts {
		require.NotContains(p.t, p.Text(), text, p.request)
	}
	return p
}

// PageForm is a form of a page, with what a browser would send for it.
type PageForm struct {
	url.Values
	page *Page
}

// Form returns the first form whose hidden input or button "do" has that value.
func (p *Page) Form(name string) *PageForm {
	p.t.Helper()
	for form := range p.root().Descendants() {
		for node := range form.Descendants() {
			if form.Data == "form" && attribute(node, "name") == "do" && attribute(node, "value") == name {
				return (&PageForm{Values: inputsOf(form), page: p}).Set("do", name)
			}
		}
	}
	require.FailNow(p.t, "no such form", "%s has no form %q: %s", p.request, name, p.Text())
	return nil
}

// Set replaces the values of an input.
func (f *PageForm) Set(name string, values ...string) *PageForm {
	f.Values[name] = values
	return f
}

// Send posts the form to its page.
func (f *PageForm) Send() *Page {
	f.page.t.Helper()
	return f.page.visitor.do(http.MethodPost, f.page.Address, maps.Clone(f.Values))
}

func inputsOf(form *html.Node) url.Values {
	values := url.Values{}
	for node := range form.Descendants() {
		name, kind := attribute(node, "name"), attribute(node, "type")
		if name == "" || slices.ContainsFunc(slices.Collect(node.Ancestors()), func(n *html.Node) bool { return n.Data == "template" }) {
			continue
		}
		switch {
		case node.Data == "input" && (has(node, "checked") || (kind != "checkbox" && kind != "radio")):
			values.Add(name, attribute(node, "value"))
		case node.Data == "textarea" && node.FirstChild == nil:
			values.Add(name, "")
		case node.Data == "textarea":
			values.Add(name, strings.ReplaceAll(node.FirstChild.Data, "\n", "\r\n"))
		case node.Data == "select":
			for option := range node.Descendants() {
				if option.Data == "option" && (!values.Has(name) || has(option, "selected")) {
					values.Set(name, attribute(option, "value"))
				}
			}
		}
	}
	return values
}

func has(node *html.Node, name string) bool {
	return slices.ContainsFunc(node.Attr, func(a html.Attribute) bool { return a.Key == name })
}

func attribute(node *html.Node, name string) string {
	for _, a := range node.Attr {
		if a.Key == name {
			return a.Val
		}
	}
	return ""
}

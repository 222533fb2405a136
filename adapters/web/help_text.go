package web

import (
	"bytes"
	"fmt"
	"html/template"
	"image/png"
	"io/fs"
	"path"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	markdown "github.com/yuin/goldmark/text"

	"laurel/core/fault"
	"laurel/guide"
)

// chapter is a file of the users' guide.
type chapter struct {
	Name, Title, Lead string
	Introduction      template.HTML
	Sections          []chapterSection
}

type chapterSection struct {
	ID, Title string
	Body      template.HTML
}

// guides renders a language when it is first read.
var guides = map[fault.Language]func() ([]chapter, error){
	fault.English: sync.OnceValues(func() ([]chapter, error) { return readGuide(guide.Files, fault.English) }),
	fault.Chinese: sync.OnceValues(func() ([]chapter, error) { return readGuide(guide.Files, fault.Chinese) }),
}

var (
	chapterFile = regexp.MustCompile(`^\d+-([a-z-]+)\.md`)
	chapterHead = regexp.MustCompile(`^# (.+)\n\n(.+)\n`)
	// An anchor, unlike Markdown's {#id}, also works where the repository is browsed.
	sectionHead = regexp.MustCompile(`(?m)^## <a id="([a-z-]+)"></a>(.+)$`)
)

func readGuide(files fs.FS, language fault.Language) ([]chapter, error) {
	names, err := fs.Glob(files, string(language)+"/*.md")
	chapters := make([]chapter, len(names))
	for i, name := range names {
		if chapters[i], err = readChapter(files, name); err != nil {
			return nil, fmt.Errorf("the guide's %s: %w", name, err)
		}
	}
	return chapters, err
}

func readChapter(files fs.FS, name string) (chapter, error) {
	content, err := fs.ReadFile(files, name)
	if err != nil {
		return chapter{}, err
	}
	source := strings.ReplaceAll(string(content), "\r\n", "\n") // as Git on Windows checks it out
	head := chapterHead.FindStringSubmatch(source)
	if head == nil {
		return chapter{}, fmt.Errorf("it does not begin as %s", chapterHead)
	}
	read := chapter{Name: chapterFile.ReplaceAllString(path.Base(name), "$1"), Title: head[1], Lead: head[2]}
	bodies := sectionHead.Split(source[len(head[0]):], -1)
	rendered := make([]template.HTML, len(bodies))
	for i, body := range bodies {
		if rendered[i], err = renderMarkdown(files, path.Dir(name), []byte(body)); err != nil {
			return chapter{}, err
		}
	}
	read.Introduction = rendered[0]
	for i, match := range sectionHead.FindAllStringSubmatch(source, -1) {
		read.Sections = append(read.Sections, chapterSection{ID: match[1], Title: match[2], Body: rendered[i+1]})
	}
	return read, nil
}

// renderMarkdown turns the links between the files of a folder into those between pages.
func renderMarkdown(files fs.FS, folder string, source []byte) (template.HTML, error) {
	engine := goldmark.New(goldmark.WithExtensions(extension.Table))
	document := engine.Parser().Parse(markdown.NewReader(source))
	var pictures []*ast.Image
	err := ast.Walk(document, func(node ast.Node, entering bool) (ast.WalkStatus, error) {
		if to, isLink := node.(*ast.Link); isLink && entering {
			to.Destination = chapterFile.ReplaceAll(to.Destination, []byte("/help/$1"))
		} else if picture, isPicture := node.(*ast.Image); isPicture && entering {
			pictures = append(pictures, picture)
		}
		return ast.WalkContinue, nil
	})
	if err != nil {
		return "", err
	}
	for _, picture := range pictures {
		if err := placePicture(files, path.Join(folder, string(picture.Destination)), picture); err != nil {
			return "", err
		}
	}
	var html bytes.Buffer
	err = engine.Renderer().Render(&html, source, document)
	return template.HTML(html.String()), err
}

// placePicture gives a picture its size, so that a section stays in view while those above it
// load, and links it to itself, so that a phone can enlarge it.
func placePicture(files fs.FS, name string, picture *ast.Image) error {
	content, err := fs.ReadFile(files, name)
	if err != nil {
		return err
	}
	size, err := png.DecodeConfig(bytes.NewReader(content))
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	picture.Destination = []byte("/help/" + name + "?v=" + assetOf(content).version)
	picture.SetAttributeString("width", strconv.Itoa(size.Width))
	picture.SetAttributeString("height", strconv.Itoa(size.Height))
	picture.SetAttributeString("loading", "lazy")
	enlarge, parent := ast.NewLink(), picture.Parent()
	enlarge.Destination = picture.Destination
	parent.ReplaceChild(parent, picture, enlarge)
	enlarge.AppendChild(enlarge, picture)
	return nil
}

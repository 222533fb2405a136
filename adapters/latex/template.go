package latex

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"text/template"
	"text/template/parse"

	"laurel/ports"
)

const (
	maxRangeDepth    = 2
	maxExpandedBytes = 4 << 20
	// lineMark brackets a source line's number in the expanded text. No source holds it.
	lineMark = "\x00"
)

var (
	// The other functions of text/template could build text without bound.
	allowedFunctions = []string{"and", "or", "not", "eq", "ne", "lt", "le", "gt", "ge", "len"}
	templateError    = regexp.MustCompile(`(?s)^template: layout:(\d+)(?::\d+)?: (?:executing "layout" at )?(.*)`)
)

// expansion is a layout with a piece's choices made. Values are still macros.
type expansion struct {
	text   strings.Builder
	values []string
}

func (e *expansion) Write(p []byte) (int, error) {
	if e.text.Len()+len(p) > maxExpandedBytes {
		return 0, &ports.LayoutError{Message: fmt.Sprintf("the template expands to more than %d MiB", maxExpandedBytes>>20)}
	}
	return e.text.Write(p)
}

// refer is what every << action >> prints.
func (e *expansion) refer(value any) (string, error) {
	switch value := value.(type) {
	case verbatim:
		return string(value), nil
	case float64: // a length
		return strconv.FormatFloat(value, 'f', -1, 64), nil
	case string, int, bool:
	default:
		return "", errors.New("this is not text; name one of its parts")
	}
	text := fmt.Sprint(value)
	n := slices.Index(e.values, text)
	if n < 0 {
		n, e.values = len(e.values), append(e.values, text)
	}
	return fmt.Sprintf(`\LaurelValue{%d}`, n), nil
}

// scope is a template's data. It is a map, since the core names the values.
type scope map[string]any

// Answer returns the text of the answer with a key, or "".
func (s scope) Answer(key string) string {
	answers, _ := s["Answers"].([]ports.Answer)
	if i := slices.IndexFunc(answers, func(a ports.Answer) bool { return a.Key == key }); i >= 0 {
		return answers[i].Text
	}
	return ""
}

func scopeOf(piece ports.Piece, pictures []picture) scope {
	// The stock letters ask for these two, which a piece need not have.
	data := scope{"Answers": piece.Answers, "Salutation": "", "Closing": ""}
	for path, value := range piece.Values {
		group, name, nested := strings.Cut(path, ".")
		if !nested {
			data[path] = value
			continue
		}
		if data[group] == nil {
			data[group] = map[string]string{}
		}
		data[group].(map[string]string)[name] = value
	}
	data["Department"] = department(piece.Letterhead, pictures)
	if piece.Certificate != nil {
		data["Certificate"] = piece.Certificate
	}
	return data
}

func expand(piece ports.Piece, pictures []picture) (*expansion, error) {
	e, source := new(expansion), strings.ReplaceAll(piece.Layout.Source, lineMark, "")
	layout, err := template.New("layout").Delims("<<", ">>").Option("missingkey=error").Parse(source)
	if err == nil && layout.Tree != nil {
		err = rewriter{source: source}.list(layout.Root, 0)
	}
	if err == nil {
		err = layout.Funcs(template.FuncMap{"refer": e.refer}).Execute(e, scopeOf(piece, pictures))
	}
	if err == nil {
		return e, nil
	}
	if match := templateError.FindStringSubmatch(err.Error()); match != nil {
		line, _ := strconv.Atoi(match[1]) // it is digits
		return nil, &ports.LayoutError{Line: line, Message: strings.Replace(match[2], "map has no entry for key", "there is no value", 1)}
	}
	if known, ok := errors.AsType[*ports.LayoutError](err); ok {
		return nil, known
	}
	return nil, &ports.LayoutError{Message: err.Error()}
}

// rewriter sends every action through refer, marks the text with its line
// numbers, and refuses whatever could run without end.
type rewriter struct{ source string }

func (r rewriter) lineOf(node parse.Node) int {
	return 1 + strings.Count(r.source[:node.Position()], "\n")
}

func (r rewriter) refuse(node parse.Node, why string) error {
	return &ports.LayoutError{Line: r.lineOf(node), Message: why}
}

func (r rewriter) list(list *parse.ListNode, depth int) error {
	if list == nil {
		return nil
	}
	for _, node := range list.Nodes {
		if err := r.node(node, depth); err != nil {
			return err
		}
	}
	return nil
}

func (r rewriter) node(node parse.Node, depth int) error {
	switch n := node.(type) {
	case *parse.TextNode:
		var marked []byte
		line := r.lineOf(n)
		for i, text := range strings.SplitAfter(string(n.Text), "\n") {
			marked = fmt.Appendf(marked, "%s%d%s%s", lineMark, line+i, lineMark, text)
		}
		n.Text = marked
	case *parse.ActionNode:
		if err := r.pipe(n.Pipe); err != nil || len(n.Pipe.Decl) > 0 {
			return err
		}
		n.Pipe.Cmds = append(n.Pipe.Cmds, &parse.CommandNode{NodeType: parse.NodeCommand, Pos: n.Pos, Args: []parse.Node{parse.NewIdentifier("refer").SetPos(n.Pos)}})
	case *parse.IfNode:
		return r.branch(&n.BranchNode, depth)
	case *parse.WithNode:
		return r.branch(&n.BranchNode, depth)
	case *parse.RangeNode:
		if over := n.Pipe.Cmds[0].String(); len(n.Pipe.Cmds) > 1 || (over != ".Answers" && over != "$.Answers") || depth == maxRangeDepth {
			return r.refuse(n, "range goes only over .Answers, and at most two deep")
		}
		return r.branch(&n.BranchNode, depth+1)
	case *parse.TemplateNode:
		return r.refuse(n, "a template cannot call another")
	}
	return nil
}

func (r rewriter) branch(n *parse.BranchNode, depth int) error {
	return cmp.Or(r.pipe(n.Pipe), r.list(n.List, depth), r.list(n.ElseList, depth))
}

func (r rewriter) pipe(pipe *parse.PipeNode) error {
	for _, command := range pipe.Cmds {
		for _, argument := range command.Args {
			if chain, ok := argument.(*parse.ChainNode); ok {
				argument = chain.Node
			}
			if inner, ok := argument.(*parse.PipeNode); ok {
				if err := r.pipe(inner); err != nil {
					return err
				}
			}
			if function, ok := argument.(*parse.IdentifierNode); ok && !slices.Contains(allowedFunctions, function.Ident) {
				return r.refuse(function, fmt.Sprintf("%s cannot be used; the functions are %s", function.Ident, strings.Join(allowedFunctions, ", ")))
			}
		}
	}
	return nil
}

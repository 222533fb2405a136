package sheets

import (
	"bytes"
	"regexp"
)

// markup is the kind of a text file that is made of tags.
type markup int

const (
	noMarkup markup = iota
	htmlMarkup
	excelMarkup
	openDocumentMarkup
	otherMarkup
)

var (
	firstTag    = regexp.MustCompile(`^(?i)\s*<(?:\?xml|!doctype|!--|(?:html|head|meta|link|title|style|script|body|div|form|center|span|font|p|h\d|table|(?:\w+:)?workbook)[\s>/])`)
	excelRoot   = regexp.MustCompile(`^(?s)\s*(?:<[?!].*?>\s*)*<(?:\w+:)?Workbook[\s>]`)
	charsetName = regexp.MustCompile(`(?i)<(?:\?xml[^>]*encoding|meta[^>]*charset)\s*=\s*["']?([\w-]+)`)
)

// headOf returns the start of a file, with its ASCII readable in any encoding.
func headOf(file []byte) []byte {
	head := bytes.ReplaceAll(file[:min(len(file), 8<<10)], []byte{0}, nil)
	for _, mark := range []string{"\xef\xbb\xbf", "\xff\xfe", "\xfe\xff"} {
		head = bytes.TrimPrefix(head, []byte(mark))
	}
	return head
}

func markupOf(file []byte) markup {
	switch head := headOf(file); {
	case !firstTag.Match(head):
		return noMarkup
	case excelRoot.Match(head):
		return excelMarkup
	case bytes.Contains(head, []byte("<office:document")):
		return openDocumentMarkup
	case bytes.HasPrefix(head, []byte("<?xml")) && !bytes.Contains(bytes.ToLower(head), []byte("<html")) && !bytes.Contains(bytes.ToLower(head), []byte("<table")):
		return otherMarkup
	}
	return htmlMarkup
}

// declaredEncoding returns the one that an HTML or XML file names, or "".
func declaredEncoding(file []byte) string {
	if match := charsetName.FindSubmatch(headOf(file)); match != nil {
		return string(match[1])
	}
	return ""
}

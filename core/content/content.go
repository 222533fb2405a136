// Package content describes bytes on their way in or out: what they are, and
// what they may safely be called.
package content

import (
	"bufio"
	"cmp"
	"errors"
	"io"
	"net/http"
	"path"
	"strings"
	"unicode"

	"laurel/ports"
)

// Download is content to send. The receiver closes the body.
type Download struct {
	// Name is the file name to suggest, if any.
	Name string
	Type string
	// SHA256, if known, identifies this version of the content.
	SHA256 string
	// Warnings are short ASCII notes on what is imperfect in it.
	Warnings []string
	Body     io.ReadSeekCloser
}

// HEIC is the media type of phones' photos, which most browsers cannot show.
const HEIC = "image/heic"

// byExtension names the formats whose first bytes only say ZIP, text or unknown.
var byExtension = map[string]string{
	".docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
	".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
	".pptx": "application/vnd.openxmlformats-officedocument.presentationml.presentation",
	".doc":  "application/msword",
	".xls":  "application/vnd.ms-excel",
	".ppt":  "application/vnd.ms-powerpoint",
	".csv":  "text/csv",
	".heic": HEIC,
}

// Sniff tells a media type from the first bytes, never from what the sender
// claims. The reader it returns gives the whole content.
func Sniff(name string, source io.Reader) (mediaType string, whole io.Reader, err error) {
	buffered := bufio.NewReader(source)
	head, err := buffered.Peek(512)
	if err != nil && !errors.Is(err, io.EOF) {
		return "", nil, err
	}
	if ports.IsHEIC(head) {
		return HEIC, buffered, nil
	}
	mediaType, _, _ = strings.Cut(http.DetectContentType(head), ";")
	switch mediaType {
	case "application/zip", "application/octet-stream", "text/plain":
		mediaType = cmp.Or(byExtension[strings.ToLower(path.Ext(name))], mediaType)
	}
	return mediaType, buffered, nil
}

const (
	maxNameBytes      = 240
	maxExtensionBytes = 16
)

// UploadName is SafeName for a name that may come with the sender's folders.
func UploadName(sent string) string { return SafeName(sent[strings.LastIndexAny(sent, `/\`)+1:]) }

// SafeName makes text fit to be a file's name on any system: no folders, nothing
// invisible or reserved, and not too long. It keeps the extension.
func SafeName(text string) string {
	name := strings.Trim(strings.Map(func(r rune) rune {
		switch {
		case unicode.IsControl(r), unicode.Is(unicode.Cf, r):
			return -1
		case strings.ContainsRune(`/\:*?"<>|`, r), r == unicode.ReplacementChar:
			return '_'
		}
		return r
	}, text), " .")
	if len(name) > maxNameBytes {
		extension := path.Ext(name)
		if len(extension) > maxExtensionBytes {
			extension = ""
		}
		name = strings.ToValidUTF8(name[:maxNameBytes-len(extension)], "") + extension
	}
	return cmp.Or(name, "file")
}

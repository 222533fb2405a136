// Package archive writes a ZIP whose names are safe, and unique even where case is ignored.
package archive

import (
	"archive/zip"
	"fmt"
	"io"
	"strings"
	"time"

	"laurel/core/content"
)

// Archive is a ZIP in the making.
type Archive struct {
	writer   *zip.Writer
	modified time.Time
	taken    map[string]bool
}

// New starts a ZIP. Nothing in it is compressed: PDFs and most uploads are already.
func New(out io.Writer, modified time.Time) *Archive {
	return &Archive{writer: zip.NewWriter(out), modified: modified, taken: map[string]bool{}}
}

// Add starts a file, under a name as near to the wanted one as can be.
func (a *Archive) Add(wanted string) (entry io.Writer, name string, err error) {
	name = content.SafeName(wanted)
	for n := 2; a.taken[strings.ToLower(name)]; n++ {
		name = content.SafeName(fmt.Sprintf("(%d) %s", n, wanted))
	}
	a.taken[strings.ToLower(name)] = true
	entry, err = a.writer.CreateHeader(&zip.FileHeader{Name: name, Modified: a.modified})
	return entry, name, err
}

// Close ends the ZIP.
func (a *Archive) Close() error { return a.writer.Close() }

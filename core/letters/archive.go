package letters

import (
	"archive/zip"
	"fmt"
	"io"
	"strings"

	"laurel/core/content"
)

// archive is a ZIP whose names are safe, and unique even where case is ignored.
type archive struct {
	*zip.Writer
	header zip.FileHeader
	taken  map[string]bool
}

func (s *Service) newArchive(out io.Writer) *archive {
	// Nothing is compressed: PDFs and most uploads are already.
	return &archive{Writer: zip.NewWriter(out), header: zip.FileHeader{Modified: s.env.DB.Now().In(s.env.Zone)}, taken: map[string]bool{}}
}

func (a *archive) add(wanted string) (entry io.Writer, name string, err error) {
	name = content.SafeName(wanted)
	for n := 2; a.taken[strings.ToLower(name)]; n++ {
		name = content.SafeName(fmt.Sprintf("(%d) %s", n, wanted))
	}
	a.taken[strings.ToLower(name)] = true
	header := a.header
	header.Name = name
	entry, err = a.CreateHeader(&header)
	return entry, name, err
}

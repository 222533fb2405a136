package sheets

import (
	"archive/zip"
	"strings"

	"laurel/ports"
)

// archive is the parts of a zipped workbook, by their names in lower case.
type archive struct {
	parts map[string]*zip.File
	names []string
	// unpacked counts a part each time it is read, since many sheets could name the same one.
	unpacked uint64
}

func partName(name string) string { return strings.ToLower(strings.ReplaceAll(name, `\`, "/")) }

func openArchive(zipped *zip.Reader) (*archive, error) {
	a := &archive{parts: map[string]*zip.File{}}
	var size uint64
	for _, part := range zipped.File {
		if size += min(part.UncompressedSize64, maxUnpackedBytes+1); size > maxUnpackedBytes {
			return nil, refusal(ports.SheetTooLarge)
		}
		name := partName(part.Name)
		a.parts[name], a.names = part, append(a.names, name)
	}
	return a, nil
}

func (a *archive) has(name string) bool { return a.parts[partName(name)] != nil }

// endingIn returns the name of the first such part, or "".
func (a *archive) endingIn(suffix string) string {
	for _, name := range a.names {
		if strings.HasSuffix(name, suffix) {
			return name
		}
	}
	return ""
}

func (a *archive) read(name string, read func(*xmlReader)) error {
	part := a.parts[partName(name)]
	if part == nil {
		return refusal(ports.SheetDamaged)
	}
	if a.unpacked += part.UncompressedSize64; a.unpacked > maxUnpackedBytes {
		return refusal(ports.SheetTooLarge)
	}
	content, err := part.Open()
	if err != nil {
		return refusal(ports.SheetDamaged)
	}
	defer content.Close()
	x := newXMLReader(content)
	read(x)
	return x.err
}

package content

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"

	"laurel/ports"
)

// Made returns a download of content that is in memory.
func Made(name, mediaType string, data []byte) Download {
	sum := sha256.Sum256(data)
	return Download{Name: name, Type: mediaType, SHA256: hex.EncodeToString(sum[:]), Body: memory{bytes.NewReader(data)}}
}

type memory struct{ *bytes.Reader }

func (memory) Close() error { return nil }

// Spreadsheet returns a download of tables, as the file NAME.FORMAT.
func Spreadsheet(sheets ports.Sheets, name string, format ports.SheetFormat, tables ...ports.Table) (Download, error) {
	var file bytes.Buffer
	err := sheets.Write(&file, format, tables)
	return Made(SafeName(name+"."+string(format)), format.MediaType(), file.Bytes()), err
}

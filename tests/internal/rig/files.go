package rig

import (
	"archive/zip"
	"bytes"
	"image"
	"image/color"
	"image/png"
	"io"
	"testing"

	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"
)

// Drawing is a PNG of 40 by 30 that differs for each n.
func Drawing(n int) []byte {
	picture := image.NewGray(image.Rect(0, 0, 40, 30))
	picture.SetGray(0, 0, color.Gray{Y: uint8(n)})
	picture.SetGray(1, 0, color.Gray{Y: uint8(n >> 8)})
	var out bytes.Buffer
	if err := png.Encode(&out, picture); err != nil {
		panic(err)
	}
	return out.Bytes()
}

// Zip packs files.
func Zip(files ...File) File {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for _, file := range files {
		entry, err := archive.Create(file.Name)
		if err == nil {
			_, err = entry.Write(file.Content)
		}
		if err != nil {
			panic(err)
		}
	}
	if err := archive.Close(); err != nil {
		panic(err)
	}
	return File{Name: "pictures.zip", Content: out.Bytes()}
}

// Unzip returns the files of an archive by name.
func Unzip(t testing.TB, packed []byte) map[string][]byte {
	t.Helper()
	archive, err := zip.NewReader(bytes.NewReader(packed), int64(len(packed)))
	require.NoError(t, err)
	files := map[string][]byte{}
	for _, file := range archive.File {
		content, err := file.Open()
		require.NoError(t, err)
		files[file.Name], err = io.ReadAll(content)
		require.NoError(t, err)
	}
	return files
}

// Unzip returns the files of a response that is a ZIP.
func (r *Response) Unzip() map[string][]byte {
	r.t.Helper()
	return Unzip(r.t, r.Is(200).Body)
}

// Cells returns the rows of the first sheet of a response that is a workbook, as Excel shows them.
func (r *Response) Cells() [][]string {
	r.t.Helper()
	book, err := excelize.OpenReader(bytes.NewReader(r.Body))
	require.NoError(r.t, err)
	rows, err := book.GetRows(book.GetSheetName(0))
	require.NoError(r.t, err)
	return rows
}

package testkit

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"math/rand/v2"
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/ports"
	"laurel/ports/printout"
)

// Certificate returns a made-up piece that is the nth certificate.
func Certificate(layout *ports.Layout, head *printout.Letterhead, n int, name string) ports.Piece {
	piece := Letter(layout, n, "")
	piece.Letterhead, piece.Certificate = head, &printout.Certificate{
		Title: "荣誉证书", Lead: "兹证明", Name: name, Link: "荣获 2026 年度", Award: "学业优秀奖", Wording: "特发此证，以资鼓励。",
		Year: "2026", Date: "2026年10月1日", NumberLabel: "证书编号", Number: fmt.Sprintf("2026-%04d", n),
		AddressLabel: "扫码查验真伪", Address: fmt.Sprintf("https://awards.example.edu/verify/%020d", n),
	}
	return piece
}

// Noise is a pale, partly clear PNG that does not compress: it takes about three bytes a pixel.
func Noise(t testing.TB, width, height int) []byte {
	picture, random := image.NewNRGBA(image.Rect(0, 0, width, height)), rand.New(rand.NewPCG(1, 1))
	for i := range picture.Pix {
		picture.Pix[i] = 224 + uint8(random.IntN(32))
	}
	var out bytes.Buffer
	require.NoError(t, png.Encode(&out, picture))
	return out.Bytes()
}

// PicturesIn returns the width of each picture that a PDF holds, however often it is drawn.
func PicturesIn(t testing.TB, pdf []byte) (widths []string) {
	const kind, width, object = 2, 3, 10
	held := map[string]bool{}
	for line := range strings.Lines(Poppler(t, pdf, "pdfimages", "-list", "PDF")) {
		if columns := strings.Fields(line); len(columns) > object && columns[kind] == "image" && !held[columns[object]] {
			held[columns[object]], widths = true, append(widths, columns[width])
		}
	}
	return widths
}

// Scan returns what the QR code on a PDF's first page holds.
func Scan(t testing.TB, pdf []byte) string {
	scanner := exec.CommandContext(t.Context(), "zbarimg", "--quiet", "--raw", "--nodbus", "-Sdisable", "-Sqrcode.enable", "-")
	scanner.Stdin = strings.NewReader(Poppler(t, pdf, "pdftoppm", "-r", "120", "-gray", "-l", "1", "PDF"))
	text, err := scanner.Output()
	require.NoError(t, err, "no QR code was found")
	return strings.TrimSpace(string(text))
}

package latex

import (
	"bytes"
	"cmp"
	_ "embed"
	"fmt"
	"image"
	_ "image/jpeg" // for image.DecodeConfig
	_ "image/png"
	"maps"
	"regexp"
	"strings"

	"laurel/adapters/internal/canvas"
	"laurel/adapters/internal/certificate"
	"laurel/adapters/internal/printing"
	"laurel/ports"
	"laurel/ports/printout"
)

//go:embed letterhead.tex
var letterheadMacros string

// verbatim is a value that TeX must read as it is, such as a file's name. It is
// never a user's text.
type verbatim string

// sharedValue matches the verbatim values, which are the same for all pieces of a run.
var sharedValue = regexp.MustCompile(`<<\s*\.Department\.(?:Color|Crest|Seal|Background)\s*>>`)

// picture is one of a letterhead's, as a layout uses it.
type picture struct {
	part, file string
	content    []byte
	size       image.Config
}

// picturesOf returns those of the letterhead's pictures that the layout names.
func picturesOf(piece ports.Piece) ([]picture, error) {
	head, source := cmp.Or(piece.Letterhead, new(printout.Letterhead)), piece.Layout.Source
	var used []picture
	for _, p := range []picture{{part: "Crest", content: head.Crest}, {part: "Seal", content: head.Seal}, {part: "Background", content: head.Background}} {
		named := strings.Contains(source, p.part) || (p.part == "Crest" && strings.Contains(source, `\LaurelLetterhead`))
		if len(p.content) == 0 || !named {
			continue
		}
		size, format, err := image.DecodeConfig(bytes.NewReader(p.content))
		if err != nil {
			return nil, printing.PictureError(err)
		}
		// No asset of a template has a + in its name.
		p.file, p.size = "laurel+"+strings.ToLower(p.part)+"."+format, size
		used = append(used, p)
	}
	return used, nil
}

// assetsOf returns the files that TeX needs beside a piece's layout.
func assetsOf(piece ports.Piece) (map[string][]byte, error) {
	pictures, err := picturesOf(piece)
	assets := map[string][]byte{}
	maps.Copy(assets, piece.Layout.Assets)
	for _, p := range pictures {
		assets[p.file] = p.content
	}
	return assets, err
}

// department is what a template gets as .Department. It is a map so that an
// unknown name fails in the same words as any other.
func department(head *printout.Letterhead, pictures []picture) map[string]any {
	head = cmp.Or(head, new(printout.Letterhead))
	color := canvas.Hex(cmp.Or(head.Color, printout.StockColor))
	values := map[string]any{
		"Name": head.Department, "Signer": head.Signer, "Color": verbatim(fmt.Sprintf("%X", color[:])),
		"Crest": verbatim(""), "Seal": verbatim(""), "Background": verbatim(""),
	}
	for _, p := range pictures {
		values[p.part] = verbatim(p.file)
	}
	return values
}

// letterheadCommands defines the commands of letterhead.tex for a piece.
func letterheadCommands(piece ports.Piece, pictures []picture) (string, error) {
	const longerSide = 10_000 // keeps TeX's arithmetic in range
	var out strings.Builder
	for _, p := range pictures {
		longer := max(p.size.Width, p.size.Height, 1)
		fmt.Fprintf(&out, "\\def\\Laurel%s{\\LaurelPictureOf{%s}{%d}{%d}}%%\n", p.part, p.file,
			max(1, p.size.Width*longerSide/longer), max(1, p.size.Height*longerSide/longer))
	}
	if piece.Letterhead != nil {
		fmt.Fprintf(&out, "\\def\\LaurelDepartment{%s}%%\n", escape(piece.Letterhead.Department))
	}
	if piece.Certificate != nil {
		code, err := certificate.QRCode(piece.Certificate.Address)
		if err != nil {
			return "", &ports.LayoutError{Message: "the address does not fit a QR code: " + err.Error()}
		}
		fmt.Fprintf(&out, "\\def\\LaurelQR{\\LaurelQROf{%s}}%%\n", code)
	}
	return out.String(), nil
}

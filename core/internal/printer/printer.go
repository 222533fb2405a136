// Package printer prints single pieces for the modules, and words what a renderer reports.
package printer

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"laurel/core/content"
	"laurel/core/fault"
	"laurel/ports"
)

// maxNamedCharacters keeps a header short.
const maxNamedCharacters = 200

// The reasons for which a piece is not printed.
var (
	ErrNeedsTeX  = fault.Define(1602, fault.Unavailable, "This template needs LaTeX", "此模板需要 LaTeX")
	ErrUnprinted = fault.Define(1603, fault.Conflict, "It could not be printed", "无法排版")
	ErrNoLayout  = fault.Define(1650, fault.Unavailable, "This server cannot print this kind of paper", "此服务器无法打印此类文件")
)

// The details of ErrNeedsTeX and ErrNoLayout.
var (
	NeedsTeX = fault.Text{
		EN: "Only the stock templates print without TeX. Install XeLaTeX on the server (Debian: apt install texlive-xetex texlive-lang-chinese texlive-fonts-recommended fonts-noto-cjk), with LAUREL_RENDERER auto or latex.",
		ZH: "未启用 TeX 时只能打印内置模板。请在服务器上安装 XeLaTeX（Debian：apt install texlive-xetex texlive-lang-chinese texlive-fonts-recommended fonts-noto-cjk），并将 LAUREL_RENDERER 设为 auto 或 latex。",
	}
	NoLayout = fault.Text{
		EN: "The server's own renderer lacks the stock layout for it. Its operator can hand such papers to the built-in renderer, as docs/certificates.md shows.",
		ZH: "此服务器使用自定义的排版程序，其中没有这类文件的内置版式。运维人员可参照 docs/certificates.md，将这类文件交给内置排版程序。",
	}
)

// Mistake is the detail of ErrUnprinted, for what TeX said of a template.
func Mistake(said string) fault.Text {
	return fault.Say("The template failed: %s", "模板排版失败：%s", said)
}

// Stock returns a stock layout. An operator's own renderer may be older than it.
func Stock(renderer ports.Renderer, key string) (*ports.Layout, error) {
	for _, layout := range renderer.Stock() {
		if layout.Stock == key {
			return &layout, nil
		}
	}
	return nil, ErrNoLayout.Because("%s", "%s", NoLayout)
}

// One prints a piece, and returns the renderer's error as it is.
func One(ctx context.Context, renderer ports.Renderer, piece ports.Piece) (pdf []byte, missing []rune, err error) {
	err = renderer.Each(ctx, []ports.Piece{piece}, func(_ int, outcome ports.Outcome, printed []byte) error {
		pdf, missing = printed, outcome.Missing
		return outcome.Err
	})
	return pdf, missing, err
}

// Download prints a piece as a file named after its title.
func Download(ctx context.Context, renderer ports.Renderer, piece ports.Piece) (content.Download, error) {
	pdf, missing, err := One(ctx, renderer, piece)
	if err != nil {
		return content.Download{}, Explain(err)
	}
	download := content.Made(piece.Title+".pdf", "application/pdf", pdf)
	if len(missing) > 0 {
		download.Warnings = []string{NoFont(missing).EN}
	}
	return download, nil
}

// Explain words why a piece was not printed; any other error stays as it is.
func Explain(err error) error {
	if mistake, ok := errors.AsType[*ports.LayoutError](err); ok {
		return ErrUnprinted.Because("%s", "%s", Mistake(mistake.Error())).Wrap(mistake)
	}
	if errors.Is(err, ports.ErrNeedsTeX) {
		return ErrNeedsTeX.Because("%s", "%s", NeedsTeX)
	}
	return err
}

// NoFont warns of characters that print as boxes. Its English is short and in
// ASCII, for a header.
func NoFont(missing []rune) fault.Text {
	missing = slices.Compact(slices.Sorted(slices.Values(missing)))
	if more := len(missing) - maxNamedCharacters; more > 0 {
		return fault.Say("no font has %s and %d more", "没有字体包含字符 %s 及另外 %d 个字符", CodePoints(missing[:maxNamedCharacters]), more)
	}
	return fault.Say("no font has %s", "没有字体包含字符 %s", CodePoints(missing))
}

// CodePoints names characters as U+20BB7 does.
func CodePoints(characters []rune) string {
	names := make([]string, len(characters))
	for i, r := range characters {
		names[i] = fmt.Sprintf("%U", r)
	}
	return strings.Join(names, " ")
}

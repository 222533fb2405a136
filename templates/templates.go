// Package templates embeds the stock LaTeX layouts.
package templates

import (
	_ "embed"

	"laurel/ports"
	"laurel/ports/printout"
)

// The keys of the stock layouts. They are stored.
const (
	ChineseLetter = "letter-zh"
	EnglishLetter = "letter-en"
	Application   = "application"
)

var (
	//go:embed letter-zh.tex
	chineseLetter string
	//go:embed letter-en.tex
	englishLetter string
	//go:embed application.tex
	application string
	//go:embed certificate.tex
	certificate string
)

// Certificate returns the source from which a department starts a certificate of its own.
// The renderers draw the stock certificate themselves.
func Certificate() string { return certificate }

// Stock returns the stock layouts. The last two are for no form, and are not listed as templates.
func Stock() []ports.Layout {
	return []ports.Layout{
		{Stock: ChineseLetter, Name: "感谢信（中文）", Source: chineseLetter},
		{Stock: EnglishLetter, Name: "Thank-you letter (English)", Source: englishLetter},
		{Stock: Application, Name: "申请表 Application", Source: application},
		{Stock: printout.Layout, Name: "文书 Document"},
		{Stock: printout.CertificateLayout, Name: "证书 Certificate", Source: certificate},
	}
}

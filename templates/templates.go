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
)

// Stock returns the stock layouts.
func Stock() []ports.Layout {
	return []ports.Layout{
		{Stock: ChineseLetter, Name: "感谢信（中文）", Source: chineseLetter},
		{Stock: EnglishLetter, Name: "Thank-you letter (English)", Source: englishLetter},
		{Stock: Application, Name: "申请表 Application", Source: application},
		{Stock: printout.Layout, Name: "文书 Document"},
	}
}

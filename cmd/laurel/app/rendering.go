package app

import (
	"context"
	"path/filepath"

	"laurel/adapters/latex"
	"laurel/adapters/pdf"
	"laurel/ports"
)

// renderingSettings say how letters are printed.
type renderingSettings struct {
	kind string
}

func (s *renderingSettings) table() []setting {
	return []setting{{
		name: "RENDERER", fallback: "auto", help: "latex, builtin, or auto to take LaTeX where it works",
		read: choice(&s.kind, "auto", "latex", "builtin"),
		verify: func() error {
			if s.kind != "latex" {
				return nil
			}
			return latex.Installed()
		},
	}}
}

// openRenderer returns the chosen renderer. If it is an io.Closer, it is closed at exit.
func (in *invocation) openRenderer(context.Context) (ports.Renderer, error) {
	if in.rendering.kind == "builtin" || (in.rendering.kind == "auto" && latex.Installed() != nil) {
		return pdf.New(), nil //nolint:nilerr // auto does without TeX
	}
	tex, err := latex.New(latex.Options{Dir: filepath.Join(in.dataDir, "tex")})
	if err != nil || in.rendering.kind == "latex" {
		return tex, err
	}
	return &autoRenderer{texRenderer: tex, builtin: pdf.New(), log: in.log}, nil
}

// describeRenderer says which renderer is in use and which protections are on.
func describeRenderer(renderer ports.Renderer) []string {
	if auto, ok := renderer.(*autoRenderer); ok {
		renderer = auto.choose(context.Background(), nil)
	}
	tex, ok := renderer.(*latex.Renderer)
	if !ok {
		return []string{"the built-in renderer", "only the stock templates print; others need XeLaTeX (Debian: texlive-xetex)"}
	}
	return append([]string{"XeLaTeX"}, tex.Protections()...)
}

package pdf

import (
	"cmp"

	"laurel/adapters/internal/canvas"
	"laurel/adapters/internal/printing"
	"laurel/ports/printout"
)

// letterhead takes the letterhead's colour, and starts the first page with its crest
// beside the department's name, as \LaurelLetterhead does with TeX.
func (s *sheet) letterhead(head *printout.Letterhead) error {
	const top, crestWidth, crestHeight, gap = 44, 120, 38, 10
	head = cmp.Or(head, new(printout.Letterhead))
	if s.color = canvas.Hex(cmp.Or(head.Color, printout.StockColor)); head.Department == "" && len(head.Crest) == 0 {
		return nil
	}
	var crest *canvas.Picture
	var w, h, indent float64
	if len(head.Crest) > 0 {
		var err error
		if crest, err = canvas.NewPicture(head.Crest); err != nil {
			return printing.PictureError(err)
		}
		if w, h = crest.Fit(crestWidth, crestHeight); head.Department != "" {
			indent = gap
		}
	}
	style := canvas.Style{Size: 15, Latin: s.latin}
	if canvas.Set(head.Department, style).Width > textWidth-w-indent {
		style.Size = 11
	}
	name, leading := canvas.Wrap(head.Department, style, textWidth-w-indent), 1.3*style.Size
	nameWidth, nameHeight := 0.0, leading*float64(len(name))
	for _, line := range name {
		nameWidth = max(nameWidth, line.Width)
	}

	s.reserve(0)
	x, height := (canvas.A4Width-w-indent-nameWidth)/2, max(crestHeight, nameHeight)
	if crest != nil {
		s.page().Picture(crest, x, top+(height-h)/2, w, h)
	}
	for i, line := range name {
		s.page().Text(line, x+w+indent, top+(height-nameHeight)/2+(float64(i)+0.78)*leading, s.color)
	}
	s.y = top + height + 2*gap
	return nil
}

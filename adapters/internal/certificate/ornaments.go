package certificate

import (
	"fmt"
	"math"
	"strings"

	"laurel/adapters/internal/canvas"
)

// The ornaments are PDF path operators, for which y counts upwards.

// leaf is 1 long, and points right from its stalk.
const leaf = "0 0 m .25 .25 .65 .2 1 0 c .65 -.2 .25 -.25 0 0 c f"

// placed draws a shape at x and y, turned by an angle in degrees, and scaled.
func placed(x, y, angle, scale float64, shape string) string {
	sin, cos := math.Sincos(angle * math.Pi / 180)
	return fmt.Sprintf("q %.3f %.3f %.3f %.3f %.2f %.2f cm %s Q\n", scale*cos, scale*sin, -scale*sin, scale*cos, x, y, shape)
}

// mirrored draws a shape around x and y, and its mirror image.
func mirrored(x, y float64, shape string) string {
	return placed(x, y, 0, 1, shape+"-1 0 0 1 0 0 cm\n"+shape)
}

// branch is laurel that bends along a circle around the origin, between two angles in degrees.
func branch(radius, from, to float64, pairs int, leafLength float64) string {
	var stalk, leaves strings.Builder
	for i := range pairs + 1 {
		part := float64(i) / float64(pairs)
		angle := from + part*(to-from)
		sin, cos := math.Sincos(angle * math.Pi / 180)
		x, y, heading, length := radius*cos, radius*sin, angle+90, leafLength*(1-0.25*part)
		if i == 0 {
			fmt.Fprintf(&stalk, "0.7 w %.2f %.2f m ", x, y)
			continue
		}
		fmt.Fprintf(&stalk, "%.2f %.2f l ", x, y)
		leaves.WriteString(placed(x, y, heading-34, length, leaf) + placed(x, y, heading+46, length, leaf))
		if i == pairs {
			leaves.WriteString(placed(x, y, heading+6, 1.2*length, leaf))
		}
	}
	return stalk.String() + "S\n" + leaves.String()
}

// wreath stands in for a crest.
func wreath(x, y, radius float64) string {
	return mirrored(x, y, branch(radius, -98, 48, 8, 0.46*radius))
}

// sprigs grow outwards from either side of a title that reaches so far from x.
func sprigs(x, y, reach float64) string {
	const radius = 130
	return mirrored(x, y, placed(reach+18, radius, 0, 1, branch(radius, -98, -72, 6, 15)))
}

// drawFrame draws a braid between two rules, with a rosette in each corner.
func drawFrame(page *canvas.Page, color canvas.Color) {
	const outer, band = 24.0, 18.0
	const inner, centre = outer + band, outer + band/2
	page.Frame(outer, outer, pageWidth-2*outer, pageHeight-2*outer, 2.4, color)
	page.Frame(inner, inner, pageWidth-2*inner, pageHeight-2*inner, 0.9, color)
	page.Frame(inner+4, inner+4, pageWidth-2*inner-8, pageHeight-2*inner-8, 0.4, gold)
	across, up := braid(pageWidth-2*inner), braid(pageHeight-2*inner)
	page.Path(placed(inner, centre, 0, 1, across)+placed(inner, pageHeight-centre, 0, 1, across)+
		placed(centre, inner, 90, 1, up)+placed(pageWidth-centre, inner, 90, 1, up), gold)
	var rosette strings.Builder
	for angle := 0.0; angle < 360; angle += 45 {
		rosette.WriteString(placed(0, 0, angle, 0.4*band, leaf))
	}
	for _, x := range []float64{centre, pageWidth - centre} {
		for _, y := range []float64{centre, pageHeight - centre} {
			page.Fill(x-band/2, y-band/2, band, band, color)
			page.Path(placed(x, pageHeight-y, 0, 1, rosette.String()), canvas.Color{0xff, 0xff, 0xff})
		}
	}
}

// braid is interlaced waves along the x axis. One link is repeated, which compresses to nearly nothing.
func braid(length float64) string {
	links := math.Round(length / 19)
	step := length / links
	var link strings.Builder
	for _, swing := range []float64{7.4, 4.6, -4.6, -7.4} {
		fmt.Fprintf(&link, "0 0 m %.2f %.1f %.2f %.1f %.2f 0 c ", 0.3*step, swing, 0.7*step, swing, step)
	}
	for _, edge := range []float64{5.5, -5.5} {
		fmt.Fprintf(&link, "0 %.1f m %.2f %.1f %.2f %.1f %.2f %.1f c ", edge, 0.45*step, edge, 0.55*step, -edge, step, -edge)
	}
	return "0.35 w\n" + strings.Repeat(fmt.Sprintf("%sS 1 0 0 1 %.4f 0 cm\n", link.String(), step), int(links))
}

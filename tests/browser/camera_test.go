package browser

import (
	"bytes"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/require"

	"laurel/tests/internal/rig"
)

const (
	// sharpness is a picture's pixels for each of the page's.
	sharpness = 1.25
	margin    = 16
)

// camera keeps pictures in one language in one folder of the source tree.
type camera struct {
	*tab
	language, folder string
}

func newCamera(t *testing.T, server *rig.Server, language, folder string) camera {
	c := camera{tab: visitor(t, server), language: language, folder: filepath.Join("../..", folder)}
	require.NoError(t, os.MkdirAll(c.folder, 0o750))
	return c
}

func (c camera) say(en, zh string) string {
	if c.language == "en" {
		return en
	}
	return zh
}

func (c camera) at(reader *rig.Client, address string) camera {
	c.t.Helper()
	c.visit(visit{reader, address}, c.language)
	return c
}

// keep keeps the page's content from its heading to the bottom of an element.
func (c camera) keep(name, to string) {
	c.t.Helper()
	whole := c.screen(desktopWidth, 2*height, sharpness)
	box := eval[[]float64](c.tab, `((from, to) => [from.left, from.top, from.right, to.bottom])(
		...[%s, %s].map((selector) => document.querySelector("main " + selector).getBoundingClientRect()))`, ".heading", to)
	crop := image.Rect(int(sharpness*box[0]), int(sharpness*box[1]), int(sharpness*box[2]), int(sharpness*box[3])+1)
	kept := filled(crop.Inset(-margin*sharpness), whole.At(crop.Min.X-1, crop.Min.Y-1))
	draw.Draw(kept, crop, whole, crop.Min, draw.Src)
	c.save(name, kept)
}

// keepWindow keeps the menu too.
func (c camera) keepWindow(name string) {
	c.save(name, c.screen(desktopWidth, height, sharpness))
}

func (c camera) keepPhone(name string) { c.save(name, c.screen(phoneWidth, 640, 1)) }

// keepPDF keeps some pages side by side.
func (c camera) keepPDF(name string, pdf *rig.Response, dpi int, pages ...int) {
	c.t.Helper()
	var kept *image.RGBA
	for i, number := range pages {
		page := c.decode(c.pipe(pdf.Is(200).Body, "pdftoppm", "-png", "-r", strconv.Itoa(dpi), "-f", strconv.Itoa(number), "-singlefile"))
		const gap = 6
		size := page.Bounds().Size()
		if kept == nil {
			kept = filled(image.Rect(0, 0, len(pages)*(size.X+gap)+gap, size.Y+2*gap), color.Gray{Y: 0xdd})
		}
		draw.Draw(kept, page.Bounds().Add(image.Pt(gap+i*(size.X+gap), gap)), page, image.Point{}, draw.Src)
	}
	c.save(name, kept)
}

func filled(bounds image.Rectangle, with color.Color) *image.RGBA {
	picture := image.NewRGBA(bounds)
	draw.Draw(picture, bounds, image.NewUniform(with), image.Point{}, draw.Src)
	return picture
}

func (c camera) screen(wide, high int64, scale float64) image.Image {
	c.t.Helper()
	c.do(chromedp.EmulateViewport(wide, high, chromedp.EmulateScale(scale)))
	c.until("(document.activeElement.blur(), scrollTo(0, 0), [...document.images].every((picture) => picture.complete))")
	shot, err := chromedp.Run(c.ctx, chromedp.CaptureScreenshot())
	require.NoError(c.t, err)
	return c.decode(shot)
}

func (c camera) decode(content []byte) image.Image {
	c.t.Helper()
	picture, err := png.Decode(bytes.NewReader(content))
	require.NoError(c.t, err)
	return picture
}

// save reduces the colours, since the guide's pictures are part of the binary.
func (c camera) save(name string, picture image.Image) {
	c.t.Helper()
	var full bytes.Buffer
	require.NoError(c.t, png.Encode(&full, picture))
	small := c.pipe(full.Bytes(), "pngquant", "--nofs", "--strip", "64", "-")
	require.NoError(c.t, os.WriteFile(filepath.Join(c.folder, name+".png"), small, 0o600))
}

func (c camera) pipe(input []byte, program string, args ...string) []byte {
	c.t.Helper()
	command := exec.CommandContext(c.t.Context(), program, args...)
	command.Stdin, command.Stderr = bytes.NewReader(input), os.Stderr
	output, err := command.Output()
	require.NoError(c.t, err, program)
	return output
}

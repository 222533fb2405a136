package canvas

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/jpeg"
	"image/png"
	"slices"
	"sync"
)

const (
	// maxPixels is above an A4 page at 600 dots to the inch.
	maxPixels = 40_000_000
	// keptPictures spares a letterhead's pictures being prepared for every letter.
	keptPictures = 8
)

// Picture is a JPEG or PNG, ready to be drawn.
type Picture struct {
	// Width and Height are in pixels.
	Width, Height int

	source []byte
	digest [sha256.Size]byte
	// format is the entries that describe the colours.
	format        string
	colors, alpha []byte
}

var recent struct {
	sync.Mutex
	pictures []*Picture // the oldest first
}

// NewPicture prepares a picture. The data must not change afterwards.
func NewPicture(data []byte) (*Picture, error) {
	recent.Lock()
	defer recent.Unlock()
	if i := slices.IndexFunc(recent.pictures, func(p *Picture) bool { return bytes.Equal(p.source, data) }); i >= 0 {
		p := recent.pictures[i]
		p.source = data // the same bytes again are then known at a glance
		recent.pictures = append(slices.Delete(recent.pictures, i, i+1), p)
		return p, nil
	}
	p := &Picture{source: data, digest: sha256.Sum256(data)}
	read := p.readJPEG
	if bytes.HasPrefix(data, []byte("\x89PNG")) {
		read = p.readPNG
	}
	if err := read(); err != nil {
		return nil, fmt.Errorf("reading a picture: %w", err)
	}
	if recent.pictures = append(recent.pictures, p); len(recent.pictures) > keptPictures {
		recent.pictures = slices.Delete(recent.pictures, 0, 1)
	}
	return p, nil
}

// Fit returns the largest size of the picture's shape that fits in a rectangle.
func (p *Picture) Fit(width, height float64) (float64, float64) {
	scale := min(width/float64(p.Width), height/float64(p.Height))
	return scale * float64(p.Width), scale * float64(p.Height)
}

func (p *Picture) measure(config image.Config, err error) error {
	p.Width, p.Height = config.Width, config.Height
	if pixels := int64(p.Width) * int64(p.Height); err == nil && (pixels == 0 || pixels > maxPixels) {
		return fmt.Errorf("it has %d pixels, and may have 1 to %d", pixels, maxPixels)
	}
	return err
}

// readJPEG leaves the data as it is, since a PDF can hold it so.
func (p *Picture) readJPEG() error {
	config, err := jpeg.DecodeConfig(bytes.NewReader(p.source))
	switch p.colors = p.source; config.ColorModel {
	case color.GrayModel:
		p.format = "/Filter/DCTDecode/ColorSpace/DeviceGray"
	case color.CMYKModel:
		p.format = "/Filter/DCTDecode/ColorSpace/DeviceCMYK/Decode[1 0 1 0 1 0 1 0]"
	default:
		p.format = "/Filter/DCTDecode/ColorSpace/DeviceRGB"
	}
	return p.measure(config, err)
}

func (p *Picture) readPNG() error {
	if err := p.measure(png.DecodeConfig(bytes.NewReader(p.source))); err != nil {
		return err
	}
	decoded, err := png.Decode(bytes.NewReader(p.source))
	if err != nil {
		return err
	}
	pixels, ok := decoded.(*image.NRGBA)
	if !ok {
		pixels = image.NewNRGBA(decoded.Bounds())
		draw.Draw(pixels, pixels.Rect, decoded, image.Point{}, draw.Src)
	}
	colors, alpha := make([]byte, 0, 3*p.Width*p.Height), make([]byte, 0, p.Width*p.Height)
	for pixel := range slices.Chunk(pixels.Pix, 4) {
		colors, alpha = append(colors, pixel[:3]...), append(alpha, pixel[3])
	}
	p.format, p.colors = "/Filter/FlateDecode/ColorSpace/DeviceRGB", deflate(colors)
	if !pixels.Opaque() {
		p.alpha = deflate(alpha)
	}
	return nil
}

func (p *Picture) embed(f *file) int {
	entries := fmt.Sprintf("/Type/XObject/Subtype/Image/Width %d/Height %d/BitsPerComponent 8", p.Width, p.Height)
	if p.alpha != nil {
		entries += fmt.Sprintf("/SMask %d 0 R", f.addStream(entries+"/Filter/FlateDecode/ColorSpace/DeviceGray", p.alpha))
	}
	return f.addStream(entries+p.format, p.colors)
}

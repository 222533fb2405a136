package letterhead

import (
	"errors"
	"io"
	"slices"
	"sync"

	"laurel/core/access"
	"laurel/core/content"
	"laurel/core/fault"
	"laurel/core/internal/keyed"
	"laurel/core/internal/records"
	"laurel/ports"
)

// MaxPictureBytes bounds the crest, the seal and the background.
const MaxPictureBytes = 10 << 20

const (
	// maxPixels is nearly twice an A4 page at 300 dots an inch.
	maxPixels = 16_000_000
	// keptPictures is room for a letterhead's three and one that is being tried.
	keptPictures = 4
)

// size is a width and a height in pixels.
type size struct{ width, height int }

// printedSizes, in the order of fileIDs, give each picture at least 300 dots an inch on the stock layouts.
var printedSizes = []size{{1000, 400}, {500, 500}, {3508, 2480}}

var pictureTypes = []string{"image/png", "image/jpeg", content.HEIC}

// pictures keeps those used last, ready to print: a file never changes, and
// decoding one takes longer than printing.
type pictures struct {
	loading keyed.Locks[int64]

	mu   sync.Mutex
	kept []picture // the oldest first
}

type picture struct {
	fileID  int64
	within  size
	upright []byte
}

// picture returns a file as a JPEG or PNG that is the right way up, and within a size
// if Images can shrink it; nil for no file.
func (s *Service) picture(tx *records.Tx, fileID int64, within size) ([]byte, error) {
	if fileID == 0 {
		return nil, nil
	}
	unlock, err := s.pictures.loading.Lock(tx.Context(), fileID)
	if err != nil {
		return nil, err
	}
	defer unlock()
	upright := s.pictures.find(fileID, within)
	if upright == nil {
		if upright, err = s.readPicture(tx, fileID, within); err != nil {
			return nil, err
		}
	}
	s.pictures.keep(picture{fileID, within, upright})
	return upright, nil
}

func (p *pictures) find(fileID int64, within size) []byte {
	p.mu.Lock()
	defer p.mu.Unlock()
	if i := slices.IndexFunc(p.kept, func(kept picture) bool { return kept.fileID == fileID && kept.within == within }); i >= 0 {
		return p.kept[i].upright
	}
	return nil
}

func (p *pictures) keep(used picture) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.kept = append(slices.DeleteFunc(p.kept, func(kept picture) bool { return kept.fileID == used.fileID && kept.within == used.within }), used)
	p.kept = slices.Delete(p.kept, 0, max(0, len(p.kept)-keptPictures))
}

func (s *Service) readPicture(tx *records.Tx, fileID int64, within size) ([]byte, error) {
	file, err := s.files.Content(tx, fileID)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	encoded, err := io.ReadAll(file)
	switch {
	case err != nil:
		return nil, err
	case s.env.Images != nil:
		read, err := s.env.Images.Read(tx.Context(), encoded, maxPixels, 1)
		if shrinker, can := s.env.Images.(ports.ImageShrinker); can && err == nil {
			return shrinker.Shrink(tx.Context(), read.Upright, within.width, within.height)
		}
		return read.Upright, err
	case ports.IsHEIC(encoded):
		return nil, ports.ErrNotImage
	}
	return encoded, nil
}

// checkPicture decodes a picture now, so that no paper fails on it later.
func (s *Service) checkPicture(tx *records.Tx, p *fault.Problems, attribute string, actor access.Actor, fileID int64, within size) error {
	file, own, err := s.files.Own(tx, p, attribute, actor.ID, fileID)
	if !own {
		return err
	}
	if !slices.Contains(pictureTypes, file.ContentType) || file.Size > MaxPictureBytes {
		p.Invalid(attribute, "must be a PNG, JPEG or HEIC picture of at most %d MiB", "必须是不超过 %d MiB 的 PNG、JPEG 或 HEIC 图片", MaxPictureBytes>>20)
		return nil
	}
	switch _, err := s.picture(tx, fileID, within); {
	case errors.Is(err, ports.ErrNotImage):
		p.Invalid(attribute, "cannot be read; save it again as a PNG or JPEG", "无法读取，请另存为 PNG 或 JPEG 后重试")
	case errors.Is(err, ports.ErrTooManyPixels):
		p.Invalid(attribute, "has more than %d pixels; make it smaller", "超过了 %d 像素，请缩小后重试", maxPixels)
	default:
		return err
	}
	return nil
}

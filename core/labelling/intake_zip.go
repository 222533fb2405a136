package labelling

import (
	"archive/zip"
	"context"
	"errors"
	"io"
	"path"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/simplifiedchinese"

	"laurel/core/fault"
	"laurel/core/internal/photo"
)

const (
	maxEntries       = 10_000
	maxUnpackedBytes = 4 << 30
	// maxDirectoryBytes stops a list of millions of entries before it is in memory.
	maxDirectoryBytes = 8 << 20
	// maxSwelling is far above what pictures, being compressed already, ever reach.
	maxSwelling    = 100
	swellingExempt = 64 << 20
)

// takeArchive parks the ZIP among the blobs, since its list of entries is at its end.
func (in *intake) takeArchive(ctx context.Context, body io.Reader) error {
	blob, err := in.env.DB.PutBlob(ctx, body, in.maxBytes)
	if err != nil {
		return err
	}
	defer in.env.DB.DropBlob(ctx, blob)
	parked, err := in.env.DB.OpenBlob(ctx, blob)
	if err != nil {
		return err
	}
	defer parked.Close()

	source := &archiveSource{content: parked, allowance: maxDirectoryBytes}
	entries, err := source.list(blob.Size)
	if err != nil {
		return err
	}
	for _, entry := range entries {
		err := in.takeEntry(ctx, entry)
		if source.failure != nil {
			return source.failure
		}
		if refusal, ok := errors.AsType[*fault.Error](err); ok {
			in.result.Refused, err = append(in.result.Refused, Refusal{Name: entryName(entry), Reason: refusal.Detail}), nil
		}
		if err == nil && len(in.waiting) == picturesPerCommit {
			err = in.commit(ctx)
		}
		if err != nil {
			return err
		}
	}
	return in.commit(ctx)
}

func (in *intake) takeEntry(ctx context.Context, entry *zip.File) error {
	const encrypted = 0x1
	if entry.UncompressedSize64 > maxPictureBytes {
		return photo.TooLarge(maxPictureBytes)
	}
	if entry.Flags&encrypted != 0 {
		return fault.ErrWrongType.Because("It is protected by a password.", "文件已加密。")
	}
	encoded, err := unpack(entry)
	if err != nil {
		return fault.ErrMalformed.Because("It cannot be unpacked: %v.", "无法解压：%v。", err)
	}
	return in.take(ctx, entryName(entry), encoded)
}

// unpack relies on archive/zip failing when an entry outgrows its stated size.
func unpack(entry *zip.File) ([]byte, error) {
	content, err := entry.Open()
	if err != nil {
		return nil, err
	}
	defer content.Close()
	return io.ReadAll(content)
}

// entryName reads a name that is not UTF-8 as Chinese Windows writes it.
func entryName(entry *zip.File) string {
	name := entry.Name
	if !utf8.ValidString(name) {
		name, _ = simplifiedchinese.GB18030.NewDecoder().String(name) // it replaces what it cannot read
	}
	return strings.ReplaceAll(name, `\`, "/")
}

// isClutter reports folders, and the files that a desktop adds to them.
func isClutter(entry *zip.File) bool {
	name := entryName(entry)
	base := strings.ToLower(path.Base(name))
	return strings.HasSuffix(name, "/") || slices.Contains(strings.Split(name, "/"), "__MACOSX") ||
		strings.HasPrefix(base, "._") || slices.Contains([]string{".ds_store", "thumbs.db", "desktop.ini"}, base)
}

// archiveSource is an io.ReaderAt for one reader that mostly moves forward. It
// seeks only for long jumps, because on an object store each seek is a request.
type archiveSource struct {
	content io.ReadSeeker
	at      int64
	// allowance is how much may still be read.
	allowance int64
	// failure is an error of the blob store's, which is not the archive's fault.
	failure error
}

func (s *archiveSource) ReadAt(p []byte, offset int64) (int, error) {
	const shortJump = 64 << 10
	if s.allowance -= int64(len(p)); s.allowance < 0 {
		return 0, io.ErrShortBuffer
	}
	var err error
	if gap := offset - s.at; gap < 0 || gap > shortJump {
		_, err = s.content.Seek(offset, io.SeekStart)
	} else {
		_, err = io.CopyN(io.Discard, s.content, gap)
	}
	n := 0
	if err == nil {
		n, err = io.ReadFull(s.content, p)
	}
	if s.at = offset + int64(n); errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return n, io.EOF
	}
	if err != nil {
		s.failure = err
	}
	return n, err
}

// list returns the entries that may be pictures, or refuses the whole archive.
func (s *archiveSource) list(size int64) ([]*zip.File, error) {
	tooMany := fault.ErrTooLarge.Because("The ZIP has more than %d files.", "ZIP 中的文件超过了 %d 个。", maxEntries)
	archive, err := zip.NewReader(io.NewSectionReader(s, 0, size), size)
	switch {
	case s.failure != nil:
		return nil, s.failure
	case s.allowance < 0:
		return nil, tooMany
	case err != nil && !errors.Is(err, zip.ErrInsecurePath): // only the last part of a path is used
		return nil, fault.ErrMalformed.Because("The ZIP is damaged or cut short: %v.", "ZIP 文件已损坏或不完整：%v。", err)
	}
	s.allowance = 2 * maxUnpackedBytes

	entries := slices.DeleteFunc(archive.File, isClutter)
	var unpacked uint64
	for _, entry := range entries {
		if entry.UncompressedSize64 <= maxPictureBytes { // the others are never opened
			unpacked += entry.UncompressedSize64
		}
	}
	limit := uint64(min(maxUnpackedBytes, max(swellingExempt, maxSwelling*size)))
	switch {
	case len(entries) == 0:
		return nil, fault.ErrInvalid.Because("The ZIP holds no files.", "ZIP 中没有文件。").On("file", fault.Custom)
	case len(entries) > maxEntries:
		return nil, tooMany
	case unpacked > limit:
		return nil, fault.ErrTooLarge.Because("The ZIP would unpack to more than %d MiB.", "ZIP 解压后将超过 %d MiB。", limit>>20)
	}
	return entries, nil
}

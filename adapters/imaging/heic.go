package imaging

import (
	"bufio"
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"image/jpeg"
	"os"
	"os/exec"
	"runtime/debug"
	"time"

	"github.com/gen2brain/heic"

	"laurel/ports"
)

// HEIC is decoded by libheif as WebAssembly, which offers no bound on memory or
// time and keeps its compiled code for good. So the program runs itself again
// for each picture, under this name, and the server's memory stays as it was.
const (
	heicProcess   = "laurel-heic"
	heicMaxMemory = 1 << 30
	heicTimeout   = 2 * time.Minute
)

// This is no command, since test binaries and programs that embed Laurel must answer too.
func init() {
	if len(os.Args) != 1 || os.Args[0] != heicProcess {
		return
	}
	if err := convertStandardInput(); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	os.Exit(0)
}

func convertStandardInput() error {
	if err := confine(heicMaxMemory); err != nil {
		return err
	}
	debug.SetMemoryLimit(heicMaxMemory / 2)
	picture, err := heic.Decode(os.Stdin)
	if err != nil {
		return err
	}
	mendCorner(picture)
	out := bufio.NewWriter(os.Stdout)
	return errors.Join(jpeg.Encode(out, picture, &jpeg.Options{Quality: uprightQuality}), out.Flush())
}

// mendCorner covers the first pixels with those below them. The decoder frees
// the picture's memory before it returns it, and its allocator writes there.
func mendCorner(picture image.Image) {
	const damaged = 32
	if planes, ok := picture.(*image.YCbCr); ok && planes.Rect.Dy() > 1 {
		copy(planes.Y[:min(damaged, planes.YStride)], planes.Y[planes.YStride:])
	}
}

// heicToJPEG returns the picture the way up that its file says.
func heicToJPEG(ctx context.Context, encoded []byte) ([]byte, error) {
	program, err := os.Executable()
	if err != nil {
		return nil, err
	}
	limited, cancel := context.WithTimeout(ctx, heicTimeout)
	defer cancel()
	decoder := exec.CommandContext(limited, program)
	decoder.Args, decoder.Env, decoder.Stdin = []string{heicProcess}, []string{}, bytes.NewReader(encoded)
	converted, err := decoder.Output()
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if failed, ok := errors.AsType[*exec.ExitError](err); ok {
		return nil, fmt.Errorf("%w: %w: %.200s", ports.ErrNotImage, err, failed.Stderr)
	}
	return converted, err
}

// extentBox starts the box that gives the width and height of a picture or a tile.
var extentBox = []byte("\x00\x00\x00\x14ispe\x00\x00\x00\x00")

// heicPixels returns the size of the largest picture that a file declares.
func heicPixels(encoded []byte) (most uint64) {
	for {
		_, rest, found := bytes.Cut(encoded, extentBox)
		if !found || len(rest) < 8 {
			return most
		}
		most, encoded = max(most, uint64(binary.BigEndian.Uint32(rest))*uint64(binary.BigEndian.Uint32(rest[4:]))), rest
	}
}

// Package disk implements ports.Blobs in a local folder.
//
// A blob is the file KE/KEY, where KE is the start of its key. It is written
// under incoming/, synced, and only then renamed into place.
package disk

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"os"
	"path/filepath"
	"runtime"
	"time"

	"laurel/adapters/internal/diskspace"
	"laurel/ports"
)

const (
	incoming = "incoming"
	// abandonedAfter spares the uploads of another process on the same folder.
	abandonedAfter = 24 * time.Hour
)

// Blobs is a ports.Blobs.
type Blobs struct {
	root string
}

// Open uses the folder, creating it if need be, and clears out the uploads
// that a crash left unfinished.
func Open(root string) (*Blobs, error) {
	unfinished := filepath.Join(root, incoming)
	if err := os.MkdirAll(unfinished, 0o700); err != nil {
		return nil, fmt.Errorf("disk: %w", err)
	}
	entries, err := os.ReadDir(unfinished)
	if err != nil {
		return nil, fmt.Errorf("disk: %w", err)
	}
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && time.Since(info.ModTime()) > abandonedAfter {
			_ = os.Remove(filepath.Join(unfinished, entry.Name())) // the next start tries again
		}
	}
	return &Blobs{root: root}, nil
}

func (b *Blobs) path(key string) (string, error) {
	if !ports.ValidBlobKey(key) {
		return "", fmt.Errorf("disk: %q is not a blob key", key)
	}
	return filepath.Join(b.root, key[:2], key), nil
}

// Put implements ports.Blobs.
func (b *Blobs) Put(ctx context.Context, key string, content io.Reader) error {
	path, err := b.path(key)
	if err != nil {
		return err
	}
	file, err := os.CreateTemp(filepath.Join(b.root, incoming), "")
	if err != nil {
		return unavailable(err)
	}
	defer os.Remove(file.Name())
	defer file.Close()

	if _, err := io.Copy(diskWriter{file}, content); err != nil {
		return err
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	return unavailable(b.publish(file, path))
}

func (b *Blobs) publish(file *os.File, path string) error {
	if err := errors.Join(file.Sync(), file.Close()); err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	if err := os.Rename(file.Name(), path); err != nil {
		return err
	}
	return errors.Join(syncFolder(filepath.Dir(path)), syncFolder(b.root))
}

// Open implements ports.Blobs.
func (b *Blobs) Open(_ context.Context, key string) (io.ReadSeekCloser, error) {
	path, err := b.path(key)
	if err != nil {
		return nil, err
	}
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("blob %s: %w", key, ports.ErrNotFound)
	}
	if err != nil {
		return nil, unavailable(err)
	}
	return file, nil
}

// Delete implements ports.Blobs.
func (b *Blobs) Delete(_ context.Context, key string) error {
	path, err := b.path(key)
	if err != nil {
		return err
	}
	if err := os.Remove(path); !errors.Is(err, fs.ErrNotExist) {
		return unavailable(err)
	}
	return nil
}

// All implements ports.Blobs. Files that Put did not place are passed over.
func (b *Blobs) All(ctx context.Context) iter.Seq2[ports.BlobInfo, error] {
	return func(yield func(ports.BlobInfo, error) bool) {
		err := fs.WalkDir(os.DirFS(b.root), ".", func(path string, entry fs.DirEntry, err error) error {
			if err != nil {
				return unavailable(err)
			}
			key := entry.Name()
			if entry.IsDir() || !ports.ValidBlobKey(key) || path != key[:2]+"/"+key {
				return ctx.Err()
			}
			info, err := entry.Info()
			switch {
			case errors.Is(err, fs.ErrNotExist):
				return nil // deleted meanwhile
			case err != nil:
				return unavailable(err)
			case !yield(ports.BlobInfo{Key: key, Size: info.Size(), Modified: info.ModTime()}, nil):
				return fs.SkipAll
			}
			return nil
		})
		if err != nil {
			yield(ports.BlobInfo{}, err)
		}
	}
}

// Ping implements ports.Blobs. A full disk fails it.
func (b *Blobs) Ping(context.Context) error {
	return unavailable(diskspace.Probe(filepath.Join(b.root, incoming)))
}

// syncFolder makes a rename durable. Windows cannot, and need not.
func syncFolder(path string) error {
	if runtime.GOOS == "windows" {
		return nil
	}
	folder, err := os.Open(path)
	if err != nil {
		return err
	}
	return errors.Join(folder.Sync(), folder.Close())
}

// diskWriter tells a failing disk from a failing upload.
type diskWriter struct{ file *os.File }

func (w diskWriter) Write(p []byte) (int, error) {
	n, err := w.file.Write(p)
	return n, unavailable(err)
}

func unavailable(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("disk: %w: %w", ports.ErrUnavailable, err)
}

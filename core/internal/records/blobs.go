package records

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"strings"

	"laurel/core/fault"
)

// Blob is stored content, as a document names it. Content is never rewritten,
// and is swept some time after the last document stops naming it.
type Blob struct {
	Key    string `json:"key"`
	Size   int64  `json:"size"`
	SHA256 string `json:"sha256"`
}

// PutBlob streams content into the blob store, refusing more than limit bytes.
// Call it before the step that names the blob, and Discard it if that is refused.
func (db *DB) PutBlob(ctx context.Context, content io.Reader, limit int64) (Blob, error) {
	mark, err := db.blobMark(ctx)
	if err != nil {
		return Blob{}, err
	}
	blob := Blob{Key: strings.ToLower(rand.Text()) + mark}
	sum := sha256.New()
	tooLarge := fault.ErrTooLarge.Because("The file is larger than the limit of %d bytes.", "文件超过了 %d 字节的大小上限。", limit)
	counted := &cappedReader{source: io.TeeReader(content, sum), limit: limit, refusal: tooLarge}
	if err := db.blobs.Put(ctx, blob.Key, counted); err != nil {
		return Blob{}, err
	}
	blob.Size, blob.SHA256 = counted.read, hex.EncodeToString(sum.Sum(nil))
	return blob, nil
}

// blobMark returns what the keys of this store's blobs end in.
func (db *DB) blobMark(ctx context.Context) (string, error) {
	stored, err := formats.Get(db.View(ctx), formatID)
	return "-" + stored.Site, err
}

// StoredBlobs lists the keys in the blob store: those that this store put there,
// and how many others.
func (db *DB) StoredBlobs(ctx context.Context) (own []string, foreign int, err error) {
	mark, err := db.blobMark(ctx)
	if err != nil {
		return nil, 0, err
	}
	for info, err := range db.blobs.All(ctx) {
		switch {
		case err != nil:
			return nil, 0, err
		case strings.HasSuffix(info.Key, mark):
			own = append(own, info.Key)
		default:
			foreign++
		}
	}
	return own, foreign, nil
}

// DeleteBlob is for the sweep, which knows that no document names the key.
func (db *DB) DeleteBlob(ctx context.Context, key string) error {
	return db.blobs.Delete(ctx, key)
}

// OpenBlob returns the content of a blob that a document names.
func (db *DB) OpenBlob(ctx context.Context, blob Blob) (io.ReadSeekCloser, error) {
	content, err := db.blobs.Open(ctx, blob.Key)
	if err != nil {
		return nil, fmt.Errorf("opening blob %s: %w", blob.Key, err)
	}
	return content, nil
}

// Discard deletes a new blob unless the outcome of its step says that it is, or
// may be, in use: a commit that failed for want of an answer may have landed.
func (db *DB) Discard(ctx context.Context, blob Blob, outcome error) {
	if refusal, ok := errors.AsType[*fault.Error](outcome); ok && refusal.Code.Kind != fault.Unavailable {
		db.DropBlob(ctx, blob)
	}
}

type cappedReader struct {
	source      io.Reader
	read, limit int64
	refusal     error
}

func (r *cappedReader) Read(p []byte) (int, error) {
	n, err := r.source.Read(p)
	if r.read += int64(n); r.read > r.limit {
		return 0, r.refusal
	}
	return n, err
}

// DropBlob deletes a blob that no document was ever to name.
func (db *DB) DropBlob(ctx context.Context, blob Blob) {
	_ = db.blobs.Delete(context.WithoutCancel(ctx), blob.Key) // the sweep gets what this misses
}

// Package photo keeps the picture that a user or an organization shows of itself.
package photo

import (
	"bytes"
	"context"
	"io"
	"slices"

	"laurel/core/content"
	"laurel/core/fault"
	"laurel/core/internal/module"
	"laurel/core/internal/records"
)

const maxBytes = 10 << 20

// Photo is part of its owner's document. Nil is no photo.
type Photo struct {
	records.Blob
	ContentType string `json:"content_type"`
}

// Store keeps a JPEG, PNG or WebP picture, or a HEIC as a JPEG, if attach, which
// commits it to its owner, succeeds.
func Store(ctx context.Context, env *module.Env, picture io.Reader, attach func(*Photo) error) error {
	contentType, picture, err := content.Sniff("", picture)
	if err != nil {
		return err
	}
	if contentType == content.HEIC {
		converted, err := convertUpload(ctx, env, picture)
		if err != nil {
			return err
		}
		contentType, picture = "image/jpeg", bytes.NewReader(converted)
	}
	if !slices.Contains([]string{"image/jpeg", "image/png", "image/webp"}, contentType) {
		return fault.ErrWrongType.Because("A photo must be JPEG, PNG, WebP or HEIC, and this is %s.", "照片必须是 JPEG、PNG、WebP 或 HEIC 格式，而此文件是 %s。", contentType)
	}
	blob, err := env.DB.PutBlob(ctx, picture, maxBytes)
	if err != nil {
		return err
	}
	err = attach(&Photo{Blob: blob, ContentType: contentType})
	env.DB.Discard(ctx, blob, err)
	return err
}

// convertUpload keeps the picture as a blob while it arrives and waits.
func convertUpload(ctx context.Context, env *module.Env, picture io.Reader) ([]byte, error) {
	blob, err := env.DB.PutBlob(ctx, picture, maxBytes)
	if err != nil {
		return nil, err
	}
	defer env.DB.DropBlob(ctx, blob)
	stored, err := env.DB.OpenBlob(ctx, blob)
	if err != nil {
		return nil, err
	}
	defer stored.Close()
	return Convert(ctx, env.Images, stored, maxBytes)
}

// Blobs is for the owner's records.Collection.
func (p *Photo) Blobs() []records.Blob {
	if p == nil {
		return nil
	}
	return []records.Blob{p.Blob}
}

// Open returns the picture, or NotFound.
func (p *Photo) Open(ctx context.Context, db *records.DB) (content.Download, error) {
	if p == nil {
		return content.Download{}, fault.ErrNotFound.Because("There is no photo.", "没有照片。")
	}
	body, err := db.OpenBlob(ctx, p.Blob)
	return content.Download{Type: p.ContentType, SHA256: p.SHA256, Body: body}, err
}

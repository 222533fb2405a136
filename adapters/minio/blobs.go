// Package minio implements ports.Blobs in a bucket of MinIO or any other S3 server.
package minio

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"net/http"
	"strings"

	"github.com/minio/minio-go/v7"
	"github.com/minio/minio-go/v7/pkg/credentials"

	"laurel/adapters/internal/watchdog"
	"laurel/ports"
)

// attempts gets over a dropped connection; the library's ten take half a minute.
const attempts = 2

// Blobs is a ports.Blobs.
type Blobs struct {
	address   Address
	client    *minio.Core
	transport *http.Transport
	watchdog  *watchdog.Watchdog
}

// Open connects with the keys, and creates the bucket if there is none.
func Open(ctx context.Context, address Address, accessKey, secretKey string) (*Blobs, error) {
	transport, err := minio.DefaultTransport(address.secure())
	if err != nil {
		return nil, fmt.Errorf("minio: %w", err)
	}
	return openOver(ctx, transport, address, accessKey, secretKey)
}

func openOver(ctx context.Context, transport *http.Transport, address Address, accessKey, secretKey string) (*Blobs, error) {
	client, err := minio.NewCore(address.endpoint.Host, &minio.Options{
		Creds: credentials.NewStaticV4(accessKey, secretKey, ""), Secure: address.secure(), Transport: transport,
		Region: address.region, BucketLookup: address.lookup, MaxRetries: attempts,
	})
	if err != nil {
		return nil, fmt.Errorf("minio: %s: %w", address, err)
	}
	b := &Blobs{address: address, client: client, transport: transport}
	b.watchdog = watchdog.New(b.ping)
	if err := b.createBucket(ctx); err != nil {
		return nil, errors.Join(fmt.Errorf("minio: %s: %w", address, err), b.Close())
	}
	return b, nil
}

func (b *Blobs) createBucket(ctx context.Context) error {
	return b.run(ctx, func(ctx context.Context) error {
		exists, err := b.client.BucketExists(ctx, b.address.bucket)
		if minio.ToErrorResponse(err).StatusCode == http.StatusForbidden {
			return b.explainRefusal(err)
		}
		if exists || err != nil {
			return err
		}
		err = b.client.MakeBucket(ctx, b.address.bucket, minio.MakeBucketOptions{Region: b.address.region})
		if minio.ToErrorResponse(err).Code == minio.BucketAlreadyOwnedByYou {
			return nil // another instance was quicker
		}
		if err != nil {
			// The library asks by path, which a server of virtual-hosted addresses may refuse.
			return fmt.Errorf("the bucket does not exist and could not be created; create it on the server: %w", err)
		}
		return nil
	})
}

// explainRefusal has to guess, since the answer to a HEAD has no body.
func (b *Blobs) explainRefusal(err error) error {
	if b.address.lookup == minio.BucketLookupDNS {
		return fmt.Errorf("the server refuses the keys, or their use of this bucket: %w", err)
	}
	return fmt.Errorf("the server refuses the keys or their use of this bucket, or it needs addressing=virtual: %w", err)
}

// Close drops the idle connections.
func (b *Blobs) Close() error {
	b.transport.CloseIdleConnections()
	return nil
}

func (b *Blobs) object(key string) (string, error) {
	if !ports.ValidBlobKey(key) {
		return "", fmt.Errorf("minio: %q is not a blob key", key)
	}
	return b.address.prefix + key, nil
}

// Delete implements ports.Blobs.
func (b *Blobs) Delete(ctx context.Context, key string) error {
	object, err := b.object(key)
	if err != nil {
		return err
	}
	return b.run(ctx, func(ctx context.Context) error {
		return b.client.RemoveObject(ctx, b.address.bucket, object, minio.RemoveObjectOptions{})
	})
}

// All implements ports.Blobs. Objects that Put could not have placed are passed over.
func (b *Blobs) All(ctx context.Context) iter.Seq2[ports.BlobInfo, error] {
	return func(yield func(ports.BlobInfo, error) bool) {
		err := b.run(ctx, func(ctx context.Context) error {
			for object := range b.client.ListObjectsIter(ctx, b.address.bucket, minio.ListObjectsOptions{Prefix: b.address.prefix}) {
				if object.Err != nil {
					return object.Err
				}
				key := strings.TrimPrefix(object.Key, b.address.prefix)
				if ports.ValidBlobKey(key) && !yield(ports.BlobInfo{Key: key, Size: object.Size, Modified: object.LastModified}, nil) {
					return nil
				}
			}
			return ctx.Err() // the listing ends silently with its context
		})
		if err != nil {
			yield(ports.BlobInfo{}, err)
		}
	}
}

// Ping implements ports.Blobs.
func (b *Blobs) Ping(ctx context.Context) error {
	return b.run(ctx, func(ctx context.Context) error {
		exists, err := b.client.BucketExists(ctx, b.address.bucket)
		if err == nil && !exists {
			return fmt.Errorf("the bucket %s is gone", b.address.bucket)
		}
		return err
	})
}

func (b *Blobs) ping(ctx context.Context) error {
	_, err := b.client.BucketExists(ctx, b.address.bucket)
	return err
}

// run makes a call to the server, for as long as that answers. Keys are checked
// beforehand, so whatever it refuses is no fault of the caller's.
func (b *Blobs) run(ctx context.Context, call func(context.Context) error) error {
	err := b.watchdog.Run(ctx, call)
	switch {
	case err == nil, ctx.Err() != nil, errors.Is(err, ports.ErrUnavailable):
		return err
	case minio.ToErrorResponse(err).Code == minio.NoSuchKey:
		return ports.ErrNotFound
	}
	return fmt.Errorf("%w: %w", ports.ErrUnavailable, err)
}

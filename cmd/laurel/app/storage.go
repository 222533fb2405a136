package app

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"laurel/adapters/disk"
	"laurel/adapters/minio"
	"laurel/adapters/mongodb"
	"laurel/adapters/sqlite"
	"laurel/core"
	"laurel/core/upkeep"
	"laurel/ports"
)

// storageSettings say where documents and files are kept.
type storageSettings struct {
	sqlitePath string
	mongo      *mongodb.Address
	filesDir   string
	bucket     *minio.Address

	accessKey, secretKey string
	// serving is set for a command that cannot run beside a serving Laurel.
	serving bool
}

func (s *storageSettings) table() []setting {
	return []setting{
		{name: "STORE", unset: "SQLite in the data dir", secret: true, help: "sqlite:PATH or mongodb://HOST/DATABASE", read: s.readStore},
		{name: "FILES", unset: "a folder in the data dir", help: "dir:PATH or s3://BUCKET?endpoint=http://HOST:PORT", read: s.readFiles},
		{name: "S3_ACCESS_KEY", secret: true, help: "user of the S3 server", read: text(&s.accessKey), verify: s.neededForS3(&s.accessKey)},
		{name: "S3_SECRET_KEY", secret: true, help: "that user's secret", read: text(&s.secretKey), verify: s.neededForS3(&s.secretKey)},
	}
}

func (s *storageSettings) readStore(value string) error {
	if strings.HasPrefix(value, "mongodb") {
		address, err := mongodb.ParseAddress(value)
		s.mongo = &address
		return err
	}
	path, ok := strings.CutPrefix(value, "sqlite:")
	if !ok || path == "" {
		return errors.New("must be sqlite:PATH, mongodb://HOST/DATABASE or mongodb+srv://HOST/DATABASE")
	}
	s.sqlitePath = path
	return nil
}

func (s *storageSettings) readFiles(value string) error {
	if strings.HasPrefix(value, "s3:") {
		address, err := minio.ParseAddress(value)
		s.bucket = &address
		return err
	}
	path, ok := strings.CutPrefix(value, "dir:")
	if !ok || path == "" {
		return errors.New("must be dir:PATH or s3://BUCKET?endpoint=http://HOST:PORT")
	}
	s.filesDir = path
	return nil
}

func (s *storageSettings) neededForS3(key *string) func() error {
	return func() error {
		if s.bucket != nil && *key == "" {
			return errors.New("is needed when LAUREL_FILES is s3://")
		}
		return nil
	}
}

// serving marks a command that takes the lease, on a store that has one.
func serving(run func(context.Context, *invocation) error) func(context.Context, *invocation) error {
	return func(ctx context.Context, in *invocation) error {
		in.storage.serving = true
		return run(ctx, in)
	}
}

func (in *invocation) sqlitePath() string {
	return cmp.Or(in.storage.sqlitePath, filepath.Join(in.dataDir, "laurel.db"))
}

func (in *invocation) filesDir() string {
	return cmp.Or(in.storage.filesDir, filepath.Join(in.dataDir, "files"))
}

func (in *invocation) openStore(ctx context.Context) (ports.Store, error) {
	if in.storage.mongo != nil {
		return mongodb.Open(ctx, *in.storage.mongo, mongodb.Options{Serving: in.storage.serving})
	}
	return sqlite.Open(ctx, in.sqlitePath())
}

func (in *invocation) openBlobs(ctx context.Context) (ports.Blobs, error) {
	if in.storage.bucket != nil {
		return minio.Open(ctx, *in.storage.bucket, in.storage.accessKey, in.storage.secretKey)
	}
	return disk.Open(in.filesDir())
}

// storeIsAbsent lets a command that only reads keep from creating an SQLite file.
func (in *invocation) storeIsAbsent() bool {
	_, err := os.Stat(in.sqlitePath())
	return in.storage.mongo == nil && errors.Is(err, fs.ErrNotExist)
}

// withUpkeep opens the storage alone and leaves it as it is, so that a backup
// needs no renderer and migrates nothing.
func (in *invocation) withUpkeep(ctx context.Context, use func(*upkeep.Service) error) error {
	store, err := in.openStore(ctx)
	if err != nil {
		return err
	}
	blobs, err := in.openBlobs(ctx)
	if err != nil {
		return errors.Join(err, closeAdapter(store))
	}
	return errors.Join(use(in.upkeepOf(store, blobs)), closeAdapter(blobs), closeAdapter(store))
}

func (in *invocation) upkeepOf(store ports.Store, blobs ports.Blobs) *upkeep.Service {
	return in.newServices(core.Ports{Store: store, Blobs: blobs, Clock: in.Clock}).Upkeep
}

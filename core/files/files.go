// Package files keeps what users upload.
//
// A file never changes. Its owner may read it, and so may whoever may read
// something that refers to it; the modules that hold such things say who that is.
package files

import (
	"cmp"
	"context"
	"io"
	"slices"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/content"
	"laurel/core/fault"
	"laurel/core/internal/module"
	"laurel/core/internal/records"
	"laurel/core/listing"
	"laurel/core/request"
	"laurel/core/scalar"
	"laurel/ports"
)

// Collection is where files are described, for other modules to refer to.
const Collection = "files"

// The actions on files.
const (
	Upload access.Action = "files.upload"
	List   access.Action = "files.list"
	Read   access.Action = "files.read"
	Delete access.Action = "files.delete"
)

// maxFilesPerUser bounds small files, as the quota does large ones.
const maxFilesPerUser = 2000

var errTooMany = fault.Define(1201, fault.Conflict, "You have too many files", "文件数量已达上限")

// File describes an upload.
type File struct {
	ID          int64       `json:"id"`
	UserID      int64       `json:"user_id,omitempty" doc:"Left out for a blind reviewer."`
	Name        string      `json:"name" example:"成绩单.pdf"`
	Size        int64       `json:"size" example:"48213"`
	ContentType string      `json:"content_type" example:"application/pdf"`
	SHA256      string      `json:"sha256" example:"2c26b46b68ffc68ff99b453c1d30413413422d706483bfa0f98a5e886266e7ae"`
	CreatedAt   scalar.Time `json:"created_at"`
}

type file struct {
	File
	BlobKey string `json:"blob_key"`
	// Concealed files are not among their owner's for anyone else.
	Concealed bool `json:"concealed,omitempty"`
}

func (f *file) blob() records.Blob {
	return records.Blob{Key: f.BlobKey, Size: f.Size, SHA256: f.SHA256}
}

var files = &records.Collection[file]{
	Name:         Collection,
	Noun:         fault.Text{EN: "file", ZH: "文件"},
	ID:           func(f *file) *int64 { return &f.ID },
	Indexes:      []ports.Index{records.Index("user_id")},
	Refs:         []records.Ref[file]{records.RefTo(accounts.Collection, "user_id", func(f *file) int64 { return f.UserID })},
	Blobs:        func(f *file) []records.Blob { return []records.Blob{f.blob()} },
	Owner:        &records.Owner[file]{Kind: records.Files, UserID: func(f *file) int64 { return f.UserID }},
	PrivateNames: true,
}

// FileList says how a user's files can be filtered and sorted.
var FileList = listing.Schema{
	Attributes: slices.Concat(
		listing.Attributes(listing.Integer, "id", "size"),
		listing.Attributes(listing.Text, "name", "content_type", "sha256"),
		listing.Attributes(listing.Time, "created_at"),
	),
	Search: []string{"name"},
}

// Service manages files.
type Service struct {
	env       *module.Env
	maxBytes  int64
	referrers []Referrer
	veiled    []Referrer
}

// New returns the service, which takes files of up to maxBytes.
func New(env *module.Env, maxBytes int64) *Service {
	env.DB.Declare(files)
	return &Service{env: env, maxBytes: maxBytes}
}

// MaxBytes returns the size limit of an upload.
func (s *Service) MaxBytes() int64 { return s.maxBytes }

// Upload streams a file into a user's account.
func (s *Service) Upload(ctx context.Context, actor access.Actor, userID int64, name string, body io.Reader) (File, error) {
	if err := s.env.Guard.Require(actor, Upload, actor.Self(userID)); err != nil {
		return File{}, err
	}
	// Not exact under parallel uploads, and it need not be.
	owned, err := files.Count(s.env.DB.View(ctx), ports.Equal("user_id", userID))
	if err != nil {
		return File{}, err
	}
	if owned >= maxFilesPerUser {
		return File{}, errTooMany.Because("An account keeps at most %d files. Delete some first.", "每个账号最多保存 %d 个文件，请先删除一些。", maxFilesPerUser)
	}
	// Some browsers send the whole path.
	name = content.UploadName(name)
	contentType, body, err := content.Sniff(name, body)
	if err != nil {
		return File{}, err
	}
	blob, err := s.env.DB.PutBlobFor(ctx, userID, body, s.maxBytes)
	if err != nil {
		return File{}, err
	}
	stored, err := records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (File, error) {
		if blob.Size == 0 {
			return File{}, fault.ErrInvalid.Because("The file is empty.", "文件是空的。").On("file", fault.InvalidFormat)
		}
		f := file{BlobKey: blob.Key, File: File{
			UserID: userID, Name: name, Size: blob.Size, ContentType: contentType, SHA256: blob.SHA256, CreatedAt: tx.Now,
		}}
		err := files.Insert(tx, &f)
		return f.File, err
	})
	s.env.DB.Discard(ctx, blob, err)
	if err == nil {
		s.dropRepeat(ctx, blob, stored.ID)
	}
	return stored, err
}

// dropRepeat deletes the bytes of a request that only repeated an earlier one. No
// quota counts them.
func (s *Service) dropRepeat(ctx context.Context, blob records.Blob, id int64) {
	if once := request.TermsOf(ctx).Once; once == nil || !once.Replayed {
		return
	}
	if first, _, err := files.Lookup(s.env.DB.View(ctx), id); err == nil && first.BlobKey != blob.Key {
		s.env.DB.DropBlob(ctx, blob)
	}
}

// List lists a user's files.
func (s *Service) List(ctx context.Context, actor access.Actor, userID int64, q listing.Query) (listing.Page[File], error) {
	if err := s.env.Guard.Require(actor, List, actor.Self(userID)); err != nil {
		return listing.Page[File]{}, err
	}
	tx := s.env.DB.View(ctx)
	if err := accounts.Require(tx, userID); err != nil {
		return listing.Page[File]{}, err
	}
	scope := []ports.Condition{ports.Equal("user_id", userID)}
	if actor.ID != userID {
		scope = append(scope, ports.Missing("concealed"))
	}
	page, err := files.List(tx, FileList, q, scope...)
	return listing.Map(page, func(f file) File { return f.File }), err
}

// Conceal takes a file out of the audit trail, and out of what the office can list
// and delete, for a module whose use of it would give its owner away.
func (s *Service) Conceal(tx *records.Tx, id int64) error {
	f, err := files.Get(tx, id)
	if err != nil {
		return err
	}
	f.Concealed = true
	return files.Conceal(tx, &f)
}

// Delete removes a file, unless something refers to it.
func (s *Service) Delete(ctx context.Context, actor access.Actor, ownerID, id int64) error {
	return s.env.DB.Run(ctx, actor, func(tx *records.Tx) error {
		f, found, err := files.Lookup(tx, id)
		if err != nil {
			return err
		}
		owner := cmp.Or(ownerID, f.UserID, actor.ID)
		if err := s.env.Guard.Require(actor, Delete, actor.Self(owner)); err != nil {
			return err
		}
		if !found || f.UserID != owner || (f.Concealed && owner != actor.ID) {
			return files.NotFound(id)
		}
		return files.Delete(tx, id)
	})
}

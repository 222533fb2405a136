package labelling

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io"

	"laurel/core/access"
	"laurel/core/content"
	"laurel/core/fault"
	"laurel/core/internal/photo"
	"laurel/core/internal/records"
	"laurel/core/tasks"
	"laurel/ports"
)

const (
	maxPictureBytes    = 30 << 20
	maxPixels          = 52_000_000
	maxPicturesPerTask = 100_000
	thumbnailSide      = 256
	// picturesPerCommit spares syncs, and bounds what a broken upload leaves undone.
	picturesPerCommit = 50
)

// Intake is what came of an upload.
type Intake struct {
	Added []Picture
	// Duplicates are files that the task has already.
	Duplicates []Duplicate
	// Refused are the entries of a ZIP that were passed over.
	Refused []Refusal
}

// Duplicate is a file with the same bytes as a picture.
type Duplicate struct {
	Name      string `json:"name" example:"board-01 copy.jpg"`
	PictureID int64  `json:"picture_id"`
}

// Refusal is a file that was not taken, and why.
type Refusal struct {
	Name   string
	Reason fault.Text
}

// intake is an upload in progress.
type intake struct {
	*Service
	actor  access.Actor
	taskID int64
	// waiting have their blobs stored, and are not committed yet.
	waiting []picture
	result  Intake
}

// Add takes in a picture or a ZIP of them: into the pool of an annotation task,
// or into the batch that the actor is gathering for a collection. Sending the
// same again adds only what is missing.
func (s *Service) Add(ctx context.Context, actor access.Actor, taskID int64, name string, body io.Reader) (Intake, error) {
	in := &intake{Service: s, actor: actor, taskID: taskID}
	if _, _, err := in.room(s.env.DB.View(ctx)); err != nil {
		return Intake{}, err
	}
	unlock, err := s.uploading.Lock(ctx, actor.ID)
	if err != nil {
		return Intake{}, err
	}
	defer unlock()
	defer func() { in.drop(ctx, in.waiting) }()
	mediaType, body, err := content.Sniff("", body)
	if err != nil {
		return Intake{}, err
	}
	if mediaType == "application/zip" {
		err = in.takeArchive(ctx, body)
	} else {
		err = in.takeAlone(ctx, name, body)
	}
	return in.result, err
}

func (in *intake) takeAlone(ctx context.Context, name string, body io.Reader) error {
	encoded, err := io.ReadAll(io.LimitReader(body, maxPictureBytes+1))
	if err != nil {
		return err
	}
	if err := in.take(ctx, name, encoded); err != nil {
		return err
	}
	if err := in.commit(ctx); err != nil || len(in.result.Refused) == 0 {
		return err
	}
	return errNoRoom.Because("%s", "%s", in.result.Refused[0].Reason)
}

// room returns how many pictures the actor may add now, and the assignment that
// they go into, if any.
func (in *intake) room(tx *records.Tx) (free, workID int64, err error) {
	t, err := in.pictureTask(tx, in.actor, in.taskID)
	if err != nil {
		return 0, 0, err
	}
	if t.Kind == tasks.Annotation {
		if err := in.env.Guard.Require(in.actor, AddPictures, manages(t)); err != nil {
			return 0, 0, err
		}
		if t.Status == tasks.Finished {
			return 0, 0, errNoRoom.Because("The task is finished.", "任务已结束。")
		}
		return maxPicturesPerTask - *t.Size, 0, nil
	}
	held, err := tasks.HeldBatch(tx, in.taskID, in.actor.ID)
	if err != nil {
		return 0, 0, err
	}
	if held.ID == 0 {
		return 0, 0, fault.ErrForbidden.Because("A collection's pictures come from its workers. Take an assignment first.", "采集任务的图片由参与者上传，请先领取一个批次。")
	}
	if err := in.env.Guard.Require(in.actor, AddPictures, gatherer); err != nil {
		return 0, 0, err
	}
	gathered, err := pictures.Count(tx, ports.Equal("work_id", held.ID))
	return t.BatchSize - gathered, held.ID, err
}

// take stores one picture's blobs and queues it for the next commit.
func (in *intake) take(ctx context.Context, name string, encoded []byte) error {
	if len(encoded) > maxPictureBytes {
		return photo.TooLarge(maxPictureBytes)
	}
	sum := sha256.Sum256(encoded)
	p := picture{UploaderID: in.actor.ID, Picture: Picture{TaskID: in.taskID, Name: content.UploadName(name), SHA256: hex.EncodeToString(sum[:])}}
	twin, known, err := pictures.First(in.env.DB.View(ctx), ports.Equal("task_id", in.taskID), ports.Equal("sha256", p.SHA256))
	if err != nil {
		return err
	}
	if known {
		in.result.Duplicates = append(in.result.Duplicates, Duplicate{Name: p.Name, PictureID: twin.ID})
		return nil
	}

	read, err := in.images.Read(ctx, encoded, maxPixels, thumbnailSide)
	switch {
	case errors.Is(err, ports.ErrNotImage):
		return fault.ErrWrongType.Because("It is not a whole JPEG, PNG, WebP or HEIC picture.", "不是完整的 JPEG、PNG、WebP 或 HEIC 图片。")
	case errors.Is(err, ports.ErrTooManyPixels):
		return photo.TooManyPixels(maxPixels)
	case err != nil:
		return err
	}
	p.Width, p.Height, p.ContentType = read.Width, read.Height, read.MediaType
	renditions := map[*records.Blob][]byte{&p.Upright: read.Upright, &p.Thumbnail: read.Thumbnail}
	if read.Turned {
		renditions[&p.Original] = encoded
		if p.OriginalType, _, err = content.Sniff("", bytes.NewReader(encoded)); err != nil {
			return err
		}
	}
	for blob, data := range renditions {
		if *blob, err = in.env.DB.PutBlob(ctx, bytes.NewReader(data), int64(len(data))); err != nil {
			return err
		}
	}
	in.waiting = append(in.waiting, p)
	return nil
}

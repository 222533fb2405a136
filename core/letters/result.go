package letters

import (
	"context"
	"errors"
	"fmt"
	"io"

	"laurel/core/internal/records"
)

const maxResultBytes = 16 << 30

// notKept is the owner of a result that goes when it has been sent.
const notKept = 0

// storeResult streams what write produces into a blob, so that no result is held in memory.
func (s *Service) storeResult(ctx context.Context, ownerID int64, write func(io.Writer) error) (records.Blob, error) {
	reader, writer := io.Pipe()
	written := make(chan error)
	go func() {
		// A panic here is out of reach of the server's own recovery.
		var err error
		defer func() {
			if recovered := recover(); recovered != nil {
				err = fmt.Errorf("panic while printing: %v", recovered)
			}
			writer.CloseWithError(err)
			written <- err
		}()
		err = write(writer)
	}()
	blob, err := s.env.DB.PutBlobFor(ctx, ownerID, reader, maxResultBytes)
	reader.CloseWithError(err)
	if cause := <-written; cause != nil && !errors.Is(cause, io.ErrClosedPipe) {
		return records.Blob{}, cause
	}
	return blob, err
}

// temporaryBlob is a blob that goes when it has been sent.
type temporaryBlob struct {
	io.ReadSeekCloser
	drop func()
}

func (t temporaryBlob) Close() error {
	defer t.drop()
	return t.ReadSeekCloser.Close()
}

package labelling

import (
	"archive/zip"
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"

	"laurel/core/access"
	"laurel/core/content"
	"laurel/core/fault"
	"laurel/core/internal/check"
	"laurel/core/internal/records"
	"laurel/core/labels"
	"laurel/ports"
)

// picturesPerRead is how many pictures' labels an export holds in memory.
const picturesPerRead = 100

// Format is the layout of a data set.
type Format string

// The formats.
const (
	COCO Format = "coco"
	VOC  Format = "voc"
)

// Values lists the valid values.
func (Format) Values() []Format { return []Format{COCO, VOC} }

// export writes a fixed set of pictures into a ZIP.
type export struct {
	*zip.Writer
	service *Service
	tx      *records.Tx
	title   string
	scheme  labels.Scheme
	// ids are fixed, so that every pass over them agrees while work goes on.
	ids []int64
}

// Dataset returns a ZIP of the pictures whose commits were accepted, with their
// labels; "" is COCO. Other pictures are left out, since a model would take them
// to show nothing.
func (s *Service) Dataset(ctx context.Context, actor access.Actor, taskID int64, format Format) (content.Stream, error) {
	tx := s.env.DB.View(ctx)
	t, err := s.pictureTask(tx, actor, taskID)
	if err != nil {
		return content.Stream{}, err
	}
	if err := s.env.Guard.Require(actor, Export, manages(t)); err != nil {
		return content.Stream{}, err
	}
	var problems fault.Problems
	if check.OneOf(&problems, "format", format); len(problems) > 0 {
		return content.Stream{}, problems.As(fault.ErrBadQuery)
	}
	format = cmp.Or(format, COCO)
	e := &export{service: s, tx: tx, title: t.Title, scheme: t.Formater}
	if e.ids, err = pictures.Matching(tx, ports.Equal("task_id", taskID), ports.Equal("state", string(Done))); err != nil {
		return content.Stream{}, err
	}
	return e.stream(fmt.Sprintf("task-%d-%s.zip", taskID, format), map[Format]func() error{COCO: e.writeCOCO, VOC: e.writeVOC}[format]), nil
}

// Archive returns a ZIP of the given pictures of a task, or of all that the actor may see.
func (s *Service) Archive(ctx context.Context, actor access.Actor, taskID int64, ids []int64) (content.Stream, error) {
	e := &export{service: s, tx: s.env.DB.View(ctx)}
	scope, err := s.visiblePictures(e.tx, actor, taskID)
	if err != nil {
		return content.Stream{}, err
	}
	if len(ids) > 0 {
		scope = append(scope, ports.In("id", ids))
	}
	if e.ids, err = pictures.Matching(e.tx, scope...); err != nil {
		return content.Stream{}, err
	}
	for _, id := range ids {
		if _, found := slices.BinarySearch(e.ids, id); !found {
			return content.Stream{}, pictures.NotFound(id)
		}
	}
	return e.stream(fmt.Sprintf("task-%d-pictures.zip", taskID), func() error {
		return e.each(func(p picture) error {
			return e.addPicture(fmt.Sprintf("%d-%s", p.ID, fileName(p.Name, p.ContentType)), p)
		})
	}), nil
}

func (e *export) each(visit func(picture) error) error {
	for ids := range slices.Chunk(e.ids, picturesPerRead) {
		page, err := pictures.All(e.tx, ports.In("id", ids))
		if err != nil {
			return err
		}
		for _, p := range page {
			if err := visit(p); err != nil {
				return err
			}
		}
	}
	return nil
}

func (e *export) stream(name string, write func() error) content.Stream {
	return content.Stream{Name: name, Type: "application/zip", Write: func(w io.Writer) error {
		e.Writer = zip.NewWriter(w)
		if err := write(); err != nil {
			return err
		}
		return e.Close()
	}}
}

func (e *export) add(name string, method uint16) (io.Writer, error) {
	return e.CreateHeader(&zip.FileHeader{Name: name, Method: method, Modified: e.tx.Now.In(e.service.env.Zone)})
}

func (e *export) addPicture(name string, p picture) error {
	body, err := e.service.env.DB.OpenBlob(e.tx.Context(), p.Upright)
	if err != nil {
		return err
	}
	defer body.Close()
	entry, err := e.add(name, zip.Store) // pictures are compressed already
	if err == nil {
		_, err = io.Copy(entry, body)
	}
	return err
}

// stem names a picture in a data set: uniquely, and in ASCII for any training code.
func (p picture) stem() string { return fmt.Sprintf("%06d", p.ID) }

func (p picture) exportName() string { return fileName(p.stem(), p.ContentType) }

package labelling

import (
	"archive/zip"
	"bufio"
	"encoding/json"
	"fmt"

	"laurel/core/labels"
)

// COCO counts pixels from 0 at the picture's corner, as labels do, and gives a
// box as [x, y, width, height]. pycocotools reads skeleton and num_keypoints without
// asking whether they are there, and cannot make a mask of an empty segmentation.

type cocoImage struct {
	ID           int64  `json:"id"`
	FileName     string `json:"file_name"`
	Width        int    `json:"width"`
	Height       int    `json:"height"`
	OriginalName string `json:"original_name"`
}

type cocoAnnotation struct {
	ID           int                 `json:"id"`
	ImageID      int64               `json:"image_id"`
	CategoryID   int                 `json:"category_id"`
	Box          [4]float64          `json:"bbox"`
	Area         float64             `json:"area"`
	IsCrowd      int                 `json:"iscrowd"`
	Segmentation [][]float64         `json:"segmentation"`
	Keypoints    []float64           `json:"keypoints"`
	NumKeypoints int                 `json:"num_keypoints"`
	Attributes   map[string][]string `json:"attributes,omitempty"`
}

type cocoCategory struct {
	ID            int      `json:"id"`
	Name          string   `json:"name"`
	Supercategory string   `json:"supercategory"`
	Description   string   `json:"description"`
	Keypoints     []string `json:"keypoints,omitempty"`
	Skeleton      [][2]int `json:"skeleton"`
}

func (e *export) writeCOCO() error {
	categories := make([]cocoCategory, len(e.scheme.Tags))
	for i, tag := range e.scheme.Tags {
		categories[i] = cocoCategory{ID: i + 1, Name: tag.Name, Description: tag.Description, Skeleton: [][2]int{}}
	}
	err := e.each(func(p picture) error {
		for _, label := range p.Labels {
			// A category has as many keypoints as its longest label.
			category := &categories[e.scheme.Index(label.Name)]
			for n := len(category.Keypoints); label.Shape == labels.Points && n < len(label.Position); n++ {
				category.Keypoints = append(category.Keypoints, fmt.Sprint("p", n+1))
			}
		}
		return e.addPicture("images/"+p.exportName(), p)
	})
	if err != nil {
		return err
	}
	entry, err := e.add("annotations.json", zip.Deflate)
	if err != nil {
		return err
	}
	return e.writeCOCOAnnotations(&jsonWriter{out: bufio.NewWriter(entry)}, categories)
}

func (e *export) writeCOCOAnnotations(w *jsonWriter, categories []cocoCategory) error {
	w.open(`{"info":{"description":`).add(e.title)
	w.open(`},"licenses":[],"categories":`).add(categories)
	w.open(`,"images":[`)
	err := e.each(func(p picture) error {
		return w.add(cocoImage{ID: p.ID, FileName: p.exportName(), Width: p.Width, Height: p.Height, OriginalName: p.Name}).err
	})
	if err != nil {
		return err
	}
	w.open(`],"annotations":[`)
	count := 0
	err = e.each(func(p picture) error {
		for _, label := range p.Labels {
			count++
			w.add(cocoAnnotationOf(count, p, label, categories[e.scheme.Index(label.Name)]))
		}
		return w.err
	})
	if err != nil {
		return err
	}
	return w.open("]}\n").out.Flush()
}

func cocoAnnotationOf(id int, p picture, label labels.Label, category cocoCategory) cocoAnnotation {
	const visible = 2
	left, top, right, bottom := label.Bounds()
	annotation := cocoAnnotation{
		ID: id, ImageID: p.ID, CategoryID: category.ID, Attributes: map[string][]string{},
		Box: [4]float64{left, top, right - left, bottom - top}, Area: (right - left) * (bottom - top),
		Segmentation: [][]float64{{left, top, right, top, right, bottom, left, bottom}},
		Keypoints:    make([]float64, 3*len(category.Keypoints)),
	}
	if label.Shape == labels.Points {
		for i, point := range label.Position {
			copy(annotation.Keypoints[3*i:], []float64{point[0], point[1], visible})
		}
		annotation.NumKeypoints = len(label.Position)
	}
	for _, attribute := range label.Attributes {
		annotation.Attributes[attribute.Name] = attribute.Values
	}
	return annotation
}

// jsonWriter streams a document that is too large to build. Its buffer keeps the
// first error of writing.
type jsonWriter struct {
	out     *bufio.Writer
	between string
	err     error
}

// open writes the punctuation that leads to a value or to an array's elements.
func (w *jsonWriter) open(punctuation string) *jsonWriter {
	fmt.Fprint(w.out, punctuation)
	w.between = ""
	return w
}

func (w *jsonWriter) add(value any) *jsonWriter {
	fmt.Fprint(w.out, w.between)
	if w.between = ","; w.err == nil {
		w.err = json.NewEncoder(w.out).Encode(value)
	}
	return w
}

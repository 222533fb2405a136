package labels

import (
	"cmp"
	"fmt"
	"slices"

	"laurel/core/fault"
	"laurel/core/internal/check"
)

const (
	maxLabels    = 500
	maxPoints    = 200
	maxFreeValue = 1000
)

// Label marks one thing in a picture.
//
// Positions are pixels of the upright picture, from the top left corner of its
// top left pixel, so a box around all of it runs from (0, 0) to (width, height).
type Label struct {
	Name       string      `json:"name" example:"resistor" doc:"A tag of the task's formater."`
	Shape      Shape       `json:"shape,omitempty" doc:"Unless this or the tag says otherwise, two positions are a box."`
	Position   [][]float64 `json:"position" example:"[[10,20],[110,60]]" doc:"A box's top left and bottom right corner, or points, each as [x, y]."`
	Attributes []Value     `json:"attributes,omitempty"`
}

// Value is what a label says for one attribute.
type Value struct {
	Name   string   `json:"name" example:"state"`
	Values []string `json:"values" example:"[\"burnt\"]"`
}

// Bounds returns the smallest box around a valid label.
func (l Label) Bounds() (left, top, right, bottom float64) {
	left, top = l.Position[0][0], l.Position[0][1]
	right, bottom = left, top
	for _, point := range l.Position {
		left, top, right, bottom = min(left, point[0]), min(top, point[1]), max(right, point[0]), max(bottom, point[1])
	}
	return left, top, right, bottom
}

// Check returns the labels of a picture, each with its shape spelled out, and
// records under a path how they break the scheme or leave the picture.
func (s Scheme) Check(p *fault.Problems, path string, given []Label, width, height int) []Label {
	if !check.Count(p, path, len(given), maxLabels) {
		return nil
	}
	checked := append([]Label{}, given...)
	for i := range checked {
		label, at := &checked[i], fmt.Sprintf("%s.%d.", path, i)
		index := s.Index(label.Name)
		if index < 0 {
			p.Invalid(at+"name", "%q is not a tag of this task", "%q 不是此任务的标签", fault.Excerpt(label.Name))
			continue
		}
		tag := s.Tags[index]
		label.checkShape(p, at, tag)
		label.checkPosition(p, at+"position", float64(width), float64(height))
		if check.Count(p, at+"attributes", len(label.Attributes), maxAttributes) {
			label.checkAttributes(p, at, tag)
		}
	}
	return checked
}

func (l *Label) checkShape(p *fault.Problems, at string, tag Tag) {
	check.OneOf(p, at+"shape", l.Shape)
	usual := Points
	if len(l.Position) == 2 {
		usual = Box
	}
	if l.Shape = cmp.Or(l.Shape, tag.Shape, usual); tag.Shape != "" && l.Shape != tag.Shape {
		p.Invalid(at+"shape", "%s is marked with the shape %s", "%s 必须用 %s 形状标注", tag.Name, tag.Shape)
	}
}

func (l *Label) checkPosition(p *fault.Problems, at string, width, height float64) {
	check.Required(p, at, len(l.Position))
	if !check.Count(p, at, len(l.Position), maxPoints) || len(l.Position) == 0 {
		return
	}
	for _, point := range l.Position {
		if len(point) != 2 {
			p.Invalid(at, "each position must be [x, y]", "每个坐标必须是 [x, y]")
			return
		}
		if point[0] < 0 || point[0] > width || point[1] < 0 || point[1] > height {
			p.Invalid(at, "[%v, %v] is outside the picture, which is %v by %v", "[%v, %v] 超出了图片范围（%v × %v）", point[0], point[1], width, height)
			return
		}
	}
	if l.Shape == Box && (len(l.Position) != 2 || l.Position[0][0] >= l.Position[1][0] || l.Position[0][1] >= l.Position[1][1]) {
		p.Invalid(at, "a box is its top left corner and then its bottom right", "框必须依次给出左上角和右下角")
	}
}

func (l *Label) checkAttributes(p *fault.Problems, path string, tag Tag) {
	for i, value := range l.Attributes {
		at := fmt.Sprintf("%sattributes.%d.", path, i)
		index := slices.IndexFunc(tag.Attributes, func(a Attribute) bool { return a.Name == value.Name })
		switch {
		case index < 0:
			p.Invalid(at+"name", "%q is not an attribute of %s", "%q 不是 %s 的属性", fault.Excerpt(value.Name), tag.Name)
		case slices.ContainsFunc(l.Attributes[:i], func(earlier Value) bool { return earlier.Name == value.Name }):
			check.UsedTwice(p, at+"name", value.Name)
		case check.Count(p, at+"values", len(value.Values), maxValues):
			check.Required(p, at+"values", len(value.Values))
			tag.Attributes[index].checkValues(p, at+"values", value.Values)
		}
	}
}

func (a Attribute) checkValues(p *fault.Problems, at string, values []string) {
	for _, value := range values {
		if len(a.Values) == 0 {
			check.Prose(p, at, &value, maxFreeValue) // on a copy: a free value is kept as typed
		} else if !slices.Contains(a.Values, value) {
			p.Invalid(at, "%q is not one of the values of %s", "%q 不是 %s 的可选值", fault.Excerpt(value), a.Name)
		}
	}
}

// Package labels is the vocabulary of picture labelling: the scheme that a task
// sets, and the labels that workers draw against it.
package labels

import (
	"fmt"
	"slices"

	"laurel/core/fault"
	"laurel/core/internal/check"
)

const (
	maxTags        = 500
	maxAttributes  = 30
	maxValues      = 200
	maxDescription = 2000
)

// Scheme says what is to be labelled, and how.
type Scheme struct {
	Tags []Tag `json:"tags"`
}

// Tag is one kind of thing to find in a picture.
type Tag struct {
	Name        string      `json:"name" example:"resistor"`
	Description string      `json:"description" example:"The body, without its leads." doc:"Tells workers what to mark."`
	Shape       Shape       `json:"shape,omitempty" doc:"Either, unless given."`
	Attributes  []Attribute `json:"attributes,omitempty"`
}

// Attribute is something to say of a tagged thing.
type Attribute struct {
	Name        string   `json:"name" example:"state"`
	Description string   `json:"description" example:"How it looks."`
	Values      []string `json:"values,omitempty" example:"[\"sound\",\"burnt\"]" doc:"Workers choose one or several. Without any, they type freely."`
}

// Shape is how a label marks a place.
type Shape string

// The shapes.
const (
	Box    Shape = "box"
	Points Shape = "points"
)

// Values lists the valid values.
func (Shape) Values() []Shape { return []Shape{Box, Points} }

// Validate returns a tidy copy of the scheme and records its problems under a path.
func (s Scheme) Validate(p *fault.Problems, path string) Scheme {
	path += ".tags"
	check.Required(p, path, len(s.Tags))
	if !check.Count(p, path, len(s.Tags), maxTags) {
		return s
	}
	s.Tags = slices.Clone(s.Tags)
	names := map[string]bool{}
	for i := range s.Tags {
		tag, at := &s.Tags[i], fmt.Sprintf("%s.%d.", path, i)
		validateTerm(p, at, &tag.Name, &tag.Description, names)
		check.OneOf(p, at+"shape", tag.Shape)
		if check.Count(p, at+"attributes", len(tag.Attributes), maxAttributes) {
			tag.Attributes = validateAttributes(p, at+"attributes", tag.Attributes)
		}
	}
	return s
}

func validateAttributes(p *fault.Problems, path string, attributes []Attribute) []Attribute {
	attributes = slices.Clone(attributes)
	names := map[string]bool{}
	for i := range attributes {
		attribute, at := &attributes[i], fmt.Sprintf("%s.%d.", path, i)
		validateTerm(p, at, &attribute.Name, &attribute.Description, names)
		attribute.Values = check.Words(p, at+"values", attribute.Values, maxValues)
	}
	return attributes
}

func validateTerm(p *fault.Problems, at string, name, description *string, taken map[string]bool) {
	check.RequiredLine(p, at+"name", name, check.MaxCode)
	check.Prose(p, at+"description", description, maxDescription)
	check.Required(p, at+"description", *description)
	if taken[*name] && *name != "" {
		check.UsedTwice(p, at+"name", *name)
	}
	taken[*name] = true
}

// Index returns the place of a tag in the scheme, or -1.
func (s Scheme) Index(name string) int {
	return slices.IndexFunc(s.Tags, func(t Tag) bool { return t.Name == name })
}

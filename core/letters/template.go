package letters

import (
	"context"
	"errors"
	"slices"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/files"
	"laurel/core/forms"
	"laurel/core/internal/records"
	"laurel/core/listing"
	"laurel/ports"
	"laurel/ports/printout"
)

// Template is a LaTeX document with places for a letter's values.
type Template struct {
	ID int64 `json:"id"`
	TemplateInput
	Builtin bool `json:"builtin,omitempty" doc:"A stock template, which prints without TeX too."`
	// Stock says which one.
	Stock      string `json:"stock,omitempty" example:"-" doc:"letter-zh, letter-en or application."`
	Unverified bool   `json:"unverified,omitempty" example:"-" doc:"It was stored while there was no TeX to compile it."`
}

// TemplateInput is what can be written of a template.
type TemplateInput struct {
	Name   string  `json:"name" example:"系里的信笺"`
	Source string  `json:"source" example:"\\documentclass{article}\\begin{document}<< .Answer \"body\" >>\\end{document}"`
	Assets []Asset `json:"assets,omitempty"`
}

// Asset is a picture that a template includes.
type Asset struct {
	FileID int64  `json:"file_id" doc:"A PNG, JPEG or PDF that you uploaded."`
	Name   string `json:"name" input:"optional" example:"crest.png" doc:"As the source names it; the file's own name unless given."`
}

// template stores no source for a stock one, which is the running program's.
type template struct {
	Template
	FileIDs []int64 `json:"file_ids,omitempty"`
}

var templates = &records.Collection[template]{
	Name:    forms.TemplateCollection,
	Noun:    fault.Text{EN: "template", ZH: "模板"},
	ID:      func(t *template) *int64 { return &t.ID },
	Indexes: []ports.Index{records.Unique("stock")},
	Refs:    []records.Ref[template]{records.RefsTo(files.Collection, "file_ids", func(t *template) []int64 { return t.FileIDs })},
}

// InstallStock lists the stock templates in a store that lacks them.
func (s *Service) InstallStock(ctx context.Context) error {
	err := s.env.DB.Run(ctx, access.Operator(), func(tx *records.Tx) error {
		listed, err := templates.All(tx, ports.Equal("builtin", true))
		for _, stock := range s.renderer.Stock() {
			forForms := stock.Stock != printout.Layout && stock.Stock != printout.CertificateLayout
			if err == nil && forForms && !slices.ContainsFunc(listed, func(t template) bool { return t.Stock == stock.Stock }) {
				err = templates.Insert(tx, &template{Template: Template{TemplateInput: TemplateInput{Name: stock.Name}, Builtin: true, Stock: stock.Stock}})
			}
		}
		return err
	})
	if errors.Is(err, fault.ErrDuplicate) {
		return nil // another instance was first
	}
	return err
}

func (s *Service) shown(t template) Template {
	for _, stock := range s.renderer.Stock() {
		if stock.Stock == t.Stock {
			t.Source = stock.Source
		}
	}
	return t.Template
}

// TemplateList says how templates can be filtered and sorted.
var TemplateList = listing.Schema{
	Attributes: append(listing.Attributes(listing.Text, "name", "stock"),
		listing.Attribute{Name: "id", Kind: listing.Integer}, listing.Attribute{Name: "builtin", Kind: listing.Boolean}),
	Search: []string{"name"},
}

// Templates lists templates.
func (s *Service) Templates(ctx context.Context, actor access.Actor, q listing.Query) (listing.Page[Template], error) {
	if err := s.env.Guard.Require(actor, ReadTemplates); err != nil {
		return listing.Page[Template]{}, err
	}
	page, err := templates.List(s.env.DB.View(ctx), TemplateList, q)
	return listing.Map(page, s.shown), err
}

// Template returns one template.
func (s *Service) Template(ctx context.Context, actor access.Actor, id int64) (Template, error) {
	if err := s.env.Guard.Require(actor, ReadTemplates); err != nil {
		return Template{}, err
	}
	t, err := templates.Get(s.env.DB.View(ctx), id)
	return s.shown(t), err
}

func isOwnTemplate(tx *records.Tx, id int64) (bool, error) {
	t, found, err := templates.Lookup(tx, id)
	return found && !t.Builtin, err
}

// isAsset is the files.Referrer for templates' pictures.
func (s *Service) isAsset(tx *records.Tx, actor access.Actor, f files.File) (bool, error) {
	if !s.env.Guard.Allows(actor, ReadTemplates) {
		return false, nil
	}
	count, err := templates.Count(tx, ports.Has("file_ids", f.ID))
	return count > 0, err
}

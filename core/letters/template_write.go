package letters

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/check"
	"laurel/core/internal/printer"
	"laurel/core/internal/records"
	"laurel/core/letterhead"
	"laurel/ports"
)

const (
	maxSource     = 200_000
	maxAssets     = 10
	maxAssetBytes = 10 << 20
)

var (
	assetName  = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9_-]*\.(?i:png|jpe?g|pdf)$`)
	assetTypes = []string{"image/png", "image/jpeg", "application/pdf"}
)

// CreateTemplate adds a template that compiles.
func (s *Service) CreateTemplate(ctx context.Context, actor access.Actor, input TemplateInput) (Template, error) {
	if err := s.env.Guard.Require(actor, WriteTemplates); err != nil {
		return Template{}, err
	}
	compiled, err := s.compile(ctx, actor, input)
	if err != nil {
		return Template{}, err
	}
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (Template, error) {
		t := compiled
		err := templates.Insert(tx, &t)
		return t.Template, err
	})
}

// UpdateTemplate stores what edit makes of a template, if that compiles.
func (s *Service) UpdateTemplate(ctx context.Context, actor access.Actor, id int64, edit func(*TemplateInput)) (Template, error) {
	if err := s.env.Guard.Require(actor, WriteTemplates); err != nil {
		return Template{}, err
	}
	var tried TemplateInput
	var compiled template
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (Template, error) {
		t, err := templates.Get(tx, id)
		if err != nil {
			return Template{}, err
		}
		input := s.shown(t).TemplateInput
		input.Assets = slices.Clone(input.Assets)
		edit(&input)
		if t.Builtin {
			if reflect.DeepEqual(input, s.shown(t).TemplateInput) {
				return s.shown(t), nil
			}
			return Template{}, stockIsFixed()
		}
		// Compiling is slow, so a step that is run again keeps the last verdict.
		if compiled.ID == 0 || !reflect.DeepEqual(input, tried) {
			if compiled, err = s.compile(ctx, actor, input); err != nil {
				return Template{}, err
			}
			compiled.ID, tried = id, input
		}
		return compiled.Template, templates.Update(tx, &compiled)
	})
}

// DeleteTemplate removes a template that no form uses.
func (s *Service) DeleteTemplate(ctx context.Context, actor access.Actor, id int64) error {
	if err := s.env.Guard.Require(actor, WriteTemplates); err != nil {
		return err
	}
	return s.env.DB.Run(ctx, actor, func(tx *records.Tx) error {
		t, err := templates.Get(tx, id)
		if err == nil && t.Builtin {
			err = stockIsFixed()
		}
		if err != nil {
			return err
		}
		return templates.Delete(tx, id)
	})
}

func stockIsFixed() error {
	return errStock.Because("Make a template of your own from its source.", "请复制其源码并新建自己的模板。")
}

// compile validates a template and prints the sample with it.
func (s *Service) compile(ctx context.Context, actor access.Actor, input TemplateInput) (template, error) {
	var problems fault.Problems
	check.RequiredLine(&problems, "name", &input.Name, check.MaxName)
	input.Source = strings.TrimPrefix(input.Source, "\ufeff")
	check.Prose(&problems, "source", &input.Source, maxSource)
	check.Required(&problems, "source", input.Source)
	view := s.env.DB.View(ctx)
	input.Assets = slices.Clone(input.Assets)
	if check.Count(&problems, "assets", len(input.Assets), maxAssets) {
		if err := s.checkAssets(view, &problems, actor, input.Assets); err != nil {
			return template{}, err
		}
	}
	if err := problems.Err(); err != nil {
		return template{}, err
	}

	t := template{Template: Template{TemplateInput: input}, FileIDs: records.IDs(input.Assets, func(a Asset) int64 { return a.FileID })}
	layout, err := s.layoutOf(view, t.Template)
	if err != nil {
		return template{}, err
	}
	head, err := s.from.Letterhead.ForPrint(view)
	if err != nil {
		return template{}, err
	}
	_, _, err = printer.One(ctx, s.renderer, letterhead.Dress(withSampleCertificate(s.sample(layout, view.Now)), head))
	if mistake, ok := errors.AsType[*ports.LayoutError](err); ok {
		problems.Invalid("source", "does not compile: %v", "无法编译：%v", mistake)
		return template{}, problems.Err()
	}
	if t.Unverified = errors.Is(err, ports.ErrNeedsTeX); t.Unverified {
		err = nil
	}
	return t, err
}

func (s *Service) checkAssets(tx *records.Tx, p *fault.Problems, actor access.Actor, assets []Asset) error {
	known, err := s.from.Files.LoadMany(tx, records.IDs(assets, func(a Asset) int64 { return a.FileID }))
	if err != nil {
		return err
	}
	for i := range assets {
		asset, at := &assets[i], fmt.Sprintf("assets.%d.", i)
		file, usable := known[asset.FileID]
		if usable && file.UserID != actor.ID {
			if usable, err = s.isAsset(tx, actor, file); err != nil {
				return err
			}
		}
		asset.Name = cmp.Or(asset.Name, file.Name)
		switch {
		case !usable:
			p.Add(fault.MissingResource, at+"file_id", "you have no file %d", "您没有编号为 %d 的文件", asset.FileID)
		case !slices.Contains(assetTypes, file.ContentType) || file.Size > maxAssetBytes:
			p.Invalid(at+"file_id", "must be a PNG, JPEG or PDF of at most %d MiB", "必须是不超过 %d MiB 的 PNG、JPEG 或 PDF", maxAssetBytes>>20)
		case !assetName.MatchString(asset.Name) || strings.HasPrefix(asset.Name, "main."):
			p.Invalid(at+"name", "must be a plain name such as crest.png, and not main.*", "必须是 crest.png 这样的英文文件名，且不能是 main.*")
		case slices.ContainsFunc(assets[:i], func(earlier Asset) bool { return earlier.Name == asset.Name }):
			check.UsedTwice(p, at+"name", asset.Name)
		}
	}
	return nil
}

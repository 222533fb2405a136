package letters

import (
	"errors"
	"fmt"
	"io"
	"runtime"
	"sync"
	"weak"

	"laurel/core/forms"
	"laurel/core/internal/keyed"
	"laurel/core/internal/records"
	"laurel/ports"
)

// layoutFor returns the layout that prints a form's fills.
func (s *Service) layoutFor(tx *records.Tx, formID int64) (*ports.Layout, error) {
	form, err := s.from.Forms.LoadForm(tx, formID, forms.Latest)
	if err != nil {
		return nil, err
	}
	if form.TemplateID == 0 {
		return nil, errNoTemplate.Because("Form %d has no template_id, so it has no PDF.", "表单 %d 没有选用打印模板，因此无法生成 PDF。", formID)
	}
	return s.LoadLayout(tx, form.TemplateID)
}

// layouts lets all who print with a template at one time share its pictures. It
// keeps nothing that is not in use.
type layouts struct {
	loading keyed.Locks[layoutKey]
	inUse   sync.Map // of layoutKey to weak.Pointer[ports.Layout]
}

// layoutKey names a layout's content, since a file never changes.
type layoutKey struct{ name, source, stock, assets string }

func (s *Service) layoutOf(tx *records.Tx, t Template) (*ports.Layout, error) {
	key := layoutKey{t.Name, t.Source, t.Stock, fmt.Sprint(t.Assets)}
	unlock, err := s.layouts.loading.Lock(tx.Context(), key)
	if err != nil {
		return nil, err
	}
	defer unlock()
	if known, ok := s.layouts.inUse.Load(key); ok {
		if layout := known.(weak.Pointer[ports.Layout]).Value(); layout != nil {
			return layout, nil
		}
	}
	layout, err := s.loadLayout(tx, t)
	if err != nil {
		return nil, err
	}
	pointer := weak.Make(layout)
	s.layouts.inUse.Store(key, pointer)
	runtime.AddCleanup(layout, func(key layoutKey) { s.layouts.inUse.CompareAndDelete(key, pointer) }, key)
	return layout, nil
}

func (s *Service) loadLayout(tx *records.Tx, t Template) (*ports.Layout, error) {
	layout := &ports.Layout{Name: t.Name, Source: t.Source, Stock: t.Stock, Assets: map[string][]byte{}}
	for _, asset := range t.Assets {
		picture, err := s.from.Files.Content(tx, asset.FileID)
		if err != nil {
			return nil, err
		}
		layout.Assets[asset.Name], err = io.ReadAll(picture)
		if err = errors.Join(err, picture.Close()); err != nil {
			return nil, err
		}
	}
	return layout, nil
}

// LoadLayout returns a template's layout to another module.
func (s *Service) LoadLayout(tx *records.Tx, templateID int64) (*ports.Layout, error) {
	t, err := templates.Get(tx, templateID)
	if err != nil {
		return nil, err
	}
	return s.layoutOf(tx, s.shown(t))
}

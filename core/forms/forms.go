// Package forms keeps the forms that admins build and the fills that answer them.
//
// A form that has answers is never rewritten: an edit makes a new version, and
// each fill stays readable against the version that it answered.
package forms

import (
	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/files"
	"laurel/core/internal/module"
	"laurel/core/internal/records"
)

// The collections, for other modules to refer to.
const (
	FormCollection = "forms"
	FillCollection = "fills"
	// TemplateCollection is declared by the module that prints.
	TemplateCollection = "templates"
)

// The actions on forms and fills.
const (
	ReadForms  access.Action = "forms.read"
	WriteForms access.Action = "forms.write"
	CreateFill access.Action = "fills.create"
	UpdateFill access.Action = "fills.update"
	ListFills  access.Action = "fills.list"
	ReadFill   access.Action = "fills.read"
	DeleteFill access.Action = "fills.delete"
)

// ErrFillFrozen is how a Use refuses a change to a fill.
var ErrFillFrozen = fault.Define(1301, fault.Conflict, "The answers can no longer be changed", "填写内容已不能修改")

// Use is a module that hands fills in, as applications or letters. It has a say
// in who reads them and when they change.
type Use interface {
	// Readable returns those of the fills that the actor may read by way of this use.
	Readable(tx *records.Tx, actor access.Actor, fillIDs []int64) ([]int64, error)
	// Changing is told, within the step, that a fill is about to change. It
	// reports whether it has the fill in use, or refuses.
	Changing(tx *records.Tx, fill Fill) (inUse bool, err error)
	// UsesForm reports whether anything of the module's asks for the form.
	UsesForm(tx *records.Tx, formID int64) (bool, error)
}

// Service manages forms and fills.
type Service struct {
	env      *module.Env
	files    *files.Service
	uses     []Use
	onChange []func(tx *records.Tx, before Fill) error
}

// New returns the service.
func New(env *module.Env, uploads *files.Service) *Service {
	env.DB.Declare(forms, versions, fills, drafts)
	s := &Service{env: env, files: uploads}
	uploads.AddReferrer(s.isAttachment)
	uploads.AddReferrer(s.isReadableAnswer)
	return s
}

// AddUse registers a Use, while services are being built.
func (s *Service) AddUse(use Use) { s.uses = append(s.uses, use) }

// OnChange registers, while services are being built, a call within each step
// that gives a fill other answers.
func (s *Service) OnChange(changed func(tx *records.Tx, before Fill) error) {
	s.onChange = append(s.onChange, changed)
}

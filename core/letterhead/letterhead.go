// Package letterhead keeps how a department dresses its papers: its name, crest,
// signer, seal and colour, and what its certificates say.
package letterhead

import (
	"context"
	"slices"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/files"
	"laurel/core/forms"
	"laurel/core/internal/module"
	"laurel/core/internal/records"
	"laurel/ports"
)

// The actions on the letterhead.
const (
	Read  access.Action = "letterhead.read"
	Write access.Action = "letterhead.write"
)

// Letterhead is the one letterhead of a department. Any part may be empty.
type Letterhead struct {
	Department         string `json:"department,omitempty" example:"示例大学电子工程系"`
	Signer             string `json:"signer,omitempty" example:"系主任 李明"`
	Color              string `json:"color,omitempty" example:"#8C1D2C" doc:"Six hexadecimal digits, with or without the #."`
	CrestFileID        int64  `json:"crest_file_id,omitempty" example:"-" doc:"A PNG, JPEG or HEIC picture that you uploaded."`
	SealFileID         int64  `json:"seal_file_id,omitempty" example:"-" doc:"Likewise. Only those who may change the letterhead can download it."`
	BackgroundFileID   int64  `json:"background_file_id,omitempty" example:"-" doc:"Likewise. It fills a certificate, in place of the stock frame."`
	CertificateWording string `json:"certificate_wording,omitempty" example:"特发此证，以资鼓励。" doc:"It stands under the award. {name}, {award} and {year} are filled in."`

	DepartmentEN         string `json:"department_en,omitempty" example:"-" doc:"For papers in English; department unless given."`
	SignerEN             string `json:"signer_en,omitempty" example:"-" doc:"For papers in English; signer unless given."`
	CertificateWordingEN string `json:"certificate_wording_en,omitempty" example:"-" doc:"For certificates in English; certificate_wording unless given."`

	CertificateTemplateID int64   `json:"certificate_template_id,omitempty" example:"-" doc:"A template of your own, in place of the stock certificate."`
	CertificateOffsetX    float64 `json:"certificate_offset_x,omitempty" example:"-" doc:"How many millimetres to the right a text-only certificate is moved."`
	CertificateOffsetY    float64 `json:"certificate_offset_y,omitempty" example:"-" doc:"How many millimetres down."`
}

func (l Letterhead) fileIDs() []int64 {
	return []int64{l.CrestFileID, l.SealFileID, l.BackgroundFileID}
}

// onlyID is that of the one stored letterhead.
const onlyID = 1

type stored struct {
	ID int64 `json:"id"`
	Letterhead
}

var letterheads = &records.Collection[stored]{
	Name: "letterhead",
	Noun: fault.Text{EN: "letterhead", ZH: "信头"},
	ID:   func(l *stored) *int64 { return &l.ID },
	Refs: []records.Ref[stored]{
		records.RefTo(files.Collection, "crest_file_id", func(l *stored) int64 { return l.CrestFileID }),
		records.RefTo(files.Collection, "seal_file_id", func(l *stored) int64 { return l.SealFileID }),
		records.RefTo(files.Collection, "background_file_id", func(l *stored) int64 { return l.BackgroundFileID }),
		records.RefTo(forms.TemplateCollection, "certificate_template_id", func(l *stored) int64 { return l.CertificateTemplateID }),
	},
}

// Service keeps the letterhead, and prints documents on it.
type Service struct {
	env           *module.Env
	files         *files.Service
	renderer      ports.Renderer
	pictures      pictures
	isOwnTemplate func(tx *records.Tx, id int64) (bool, error)
}

// New returns the service.
func New(env *module.Env, renderer ports.Renderer, uploads *files.Service) *Service {
	s := &Service{env: env, files: uploads, renderer: renderer}
	env.DB.Declare(letterheads)
	uploads.AddReferrer(s.showsFile)
	return s
}

// UseTemplates says, while services are being built, how to tell a template that
// the department wrote.
func (s *Service) UseTemplates(isOwn func(tx *records.Tx, id int64) (bool, error)) {
	s.isOwnTemplate = isOwn
}

// Get returns the letterhead, which is empty until someone fills it in.
func (s *Service) Get(ctx context.Context, actor access.Actor) (Letterhead, error) {
	if err := s.env.Guard.Require(actor, Read); err != nil {
		return Letterhead{}, err
	}
	return s.Load(s.env.DB.View(ctx))
}

// Load returns the letterhead to another module.
func (s *Service) Load(tx *records.Tx) (Letterhead, error) {
	l, _, err := letterheads.Lookup(tx, onlyID)
	return l.Letterhead, err
}

// showsFile is the files.Referrer. With the seal as a clean file anyone could
// stamp a paper of their own, so only those who may replace it get it.
func (s *Service) showsFile(tx *records.Tx, actor access.Actor, f files.File) (bool, error) {
	if !s.env.Guard.Allows(actor, Read) {
		return false, nil
	}
	l, err := s.Load(tx)
	return slices.Contains(l.fileIDs(), f.ID) && (f.ID != l.SealFileID || s.env.Guard.Allows(actor, Write)), err
}

// Package letters prints thank-you letters and applications through templates:
// one at a time, a scholarship's at once, or a whole year's in the background.
package letters

import (
	"time"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/files"
	"laurel/core/forms"
	"laurel/core/honors"
	"laurel/core/internal/keyed"
	"laurel/core/internal/module"
	"laurel/core/letterhead"
	"laurel/core/scholarships"
	"laurel/ports"
)

// The actions on templates and printing.
const (
	ReadTemplates      access.Action = "templates.read"
	WriteTemplates     access.Action = "templates.write"
	PrintApplication   access.Action = "applications.print"
	PrintMany          access.Action = "thankletters.export"
	ExportApplications access.Action = "applications.export"
	OrderBatch         access.Action = "batches.create"
	ReadBatch          access.Action = "batches.read"
	DeleteBatch        access.Action = "batches.delete"
)

var (
	errNoTemplate = fault.Define(1601, fault.Conflict, "The form has no template", "表单没有设置打印模板")
	errStock      = fault.Define(1604, fault.Conflict, "A stock template cannot be changed", "内置模板不能修改")
	errNoLetters  = fault.Define(1605, fault.Conflict, "There are no letters to print", "没有可打印的感谢信")
	errNotReady   = fault.Define(1606, fault.Conflict, "The batch has no result", "批量任务尚无结果")
	errQueueFull  = fault.Define(1607, fault.Throttled, "You have too many batches waiting", "等待中的批量任务过多")

	errNothingToPrint = fault.Define(1608, fault.Conflict, "There is nothing to print", "没有可打印的材料")
)

// Sources are the modules from which letters are made.
type Sources struct {
	Accounts     *accounts.Service
	Files        *files.Service
	Forms        *forms.Service
	Honors       *honors.Service
	Letterhead   *letterhead.Service
	Scholarships *scholarships.Service
}

// Service prints, and manages templates and batches.
type Service struct {
	from     Sources
	env      *module.Env
	renderer ports.Renderer
	sheets   ports.Sheets
	ordered  chan struct{}
	layouts  layouts
	kinds    map[BatchKind]printedKind
	joining  keyed.Turn
}

// New returns the service.
func New(env *module.Env, renderer ports.Renderer, sheets ports.Sheets, sources Sources) *Service {
	s := &Service{from: sources, env: env, renderer: renderer, sheets: sheets, ordered: make(chan struct{}, 1), kinds: map[BatchKind]printedKind{}}
	s.AddBatchKind(ThankLetters, PrintMany, s.yearsLetters)
	s.AddBatchKind(Applications, ExportApplications, s.manyApplications)
	env.DB.Declare(templates, batches)
	env.Schedule(module.Chore{Name: "batches", Every: 5 * time.Second, Wake: s.ordered, Do: s.runBatches})
	sources.Files.AddReferrer(s.isAsset)
	sources.Letterhead.UseTemplates(isOwnTemplate)
	return s
}

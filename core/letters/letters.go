// Package letters prints thank-you letters and applications through templates:
// one at a time, a scholarship's at once, or a whole year's in the background.
package letters

import (
	"errors"
	"time"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/files"
	"laurel/core/forms"
	"laurel/core/honors"
	"laurel/core/internal/module"
	"laurel/core/scholarships"
	"laurel/ports"
)

// The actions on templates and printing.
const (
	ReadTemplates    access.Action = "templates.read"
	WriteTemplates   access.Action = "templates.write"
	PrintApplication access.Action = "applications.print"
	PrintMany        access.Action = "thankletters.export"
	OrderBatch       access.Action = "batches.create"
	ReadBatch        access.Action = "batches.read"
)

var (
	errNoTemplate = fault.Define(1601, fault.Conflict, "The form has no template", "表单没有设置打印模板")
	errNeedsTeX   = fault.Define(1602, fault.Unavailable, "This template needs LaTeX", "此模板需要 LaTeX")
	errUnprinted  = fault.Define(1603, fault.Conflict, "It could not be printed", "无法排版")
	errStock      = fault.Define(1604, fault.Conflict, "A stock template cannot be changed", "内置模板不能修改")
	errNoLetters  = fault.Define(1605, fault.Conflict, "There are no letters to print", "没有可打印的感谢信")
	errNotReady   = fault.Define(1606, fault.Conflict, "The batch has no result", "批量任务尚无结果")
	errQueueFull  = fault.Define(1607, fault.Throttled, "You have too many batches waiting", "等待中的批量任务过多")
)

// Sources are the modules from which letters are made.
type Sources struct {
	Accounts     *accounts.Service
	Files        *files.Service
	Forms        *forms.Service
	Honors       *honors.Service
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
}

// New returns the service.
func New(env *module.Env, renderer ports.Renderer, sheets ports.Sheets, sources Sources) *Service {
	s := &Service{from: sources, env: env, renderer: renderer, sheets: sheets, ordered: make(chan struct{}, 1)}
	env.DB.Declare(templates, batches)
	env.Schedule(module.Chore{Name: "batches", Every: 5 * time.Second, Wake: s.ordered, Do: s.runBatches})
	sources.Files.AddReferrer(s.isAsset)
	return s
}

// explain words why a piece was not printed; any other error stays as it is.
func explain(err error) error {
	if mistake, ok := errors.AsType[*ports.LayoutError](err); ok {
		return errUnprinted.Because("The template failed: %v", "模板排版失败：%v", mistake)
	}
	if errors.Is(err, ports.ErrNeedsTeX) {
		return errNeedsTeX.Because(
			"Only the stock templates print without TeX. Install XeLaTeX on the server (Debian: apt install texlive-xetex texlive-lang-chinese fonts-noto-cjk), with LAUREL_RENDERER auto or latex.",
			"未启用 TeX 时只能打印内置模板。请在服务器上安装 XeLaTeX（Debian：apt install texlive-xetex texlive-lang-chinese fonts-noto-cjk），并将 LAUREL_RENDERER 设为 auto 或 latex。")
	}
	return err
}

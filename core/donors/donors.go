// Package donors reports to those who gave the scholarships: as a PDF, and behind
// links that need no account.
package donors

import (
	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/forms"
	"laurel/core/internal/keyed"
	"laurel/core/internal/module"
	"laurel/core/letterhead"
	"laurel/core/scholarships"
)

// The actions on donors' reports.
const (
	ReadReports access.Action = "donor_reports.read"
	ManageLinks access.Action = "donor_links.manage"
	followLink  access.Action = "donor_links.follow"
)

var (
	errNoWinners    = fault.Define(2901, fault.Conflict, "There is nothing to report yet", "还没有可报告的内容")
	errTooManyLinks = fault.Define(2902, fault.Conflict, "The scholarship has too many links", "此奖学金的链接过多")
	errDeadLink     = fault.Define(2903, fault.NotFound, "This link no longer works", "链接已失效")
)

// Service makes donors' reports and manages the links to them.
type Service struct {
	env          *module.Env
	forms        *forms.Service
	scholarships *scholarships.Service
	letterhead   *letterhead.Service
	// reporting lets one report be worded at a time, since anyone who has a link can ask for many.
	reporting keyed.Turn
}

// New returns the service.
func New(env *module.Env, paperwork *forms.Service, funds *scholarships.Service, head *letterhead.Service) *Service {
	env.DB.Declare(links, reported)
	return &Service{env: env, forms: paperwork, scholarships: funds, letterhead: head}
}

// Package notices posts the winners for all to see, and takes objections to them.
//
// Every step that posts or changes a notice or an objection locks the notice's
// scholarships. So do the steps that pay or undo awards, by asking this package,
// and neither can miss the other.
package notices

import (
	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/allocation"
	"laurel/core/fault"
	"laurel/core/files"
	"laurel/core/internal/keyed"
	"laurel/core/internal/module"
	"laurel/core/letterhead"
)

// The actions on notices and objections.
const (
	Read access.Action = "notices.read"
	// readByLink is reading a public notice with its code.
	readByLink access.Action = "notices.read_by_link"
	// Manage is what makes a reader the office. Each notice also needs PostHonors,
	// PostScholarships or both, by what is on it.
	Manage           access.Action = "notices.manage"
	PostHonors       access.Action = "notices.post_honors"
	PostScholarships access.Action = "notices.post_scholarships"
	Object           access.Action = "objections.create"
	// ReadObjections gives one's own, and the office those that do not concern them.
	ReadObjections access.Action = "objections.read"
	Answer         access.Action = "objections.answer"
)

// ErrEnded refuses a notice to all but the office, once it has ended.
var ErrEnded = fault.Define(1541, fault.Forbidden, "The notice has ended", "公示已结束")

var (
	errHeld      = fault.Define(1540, fault.Conflict, "The results are not published", "评审结果尚未公布")
	errTooLate   = fault.Define(1542, fault.Conflict, "The time for objections is over", "异议期已过")
	errConcerned = fault.Define(1543, fault.Forbidden, "This concerns you, so a colleague must do it", "此事与您本人有关，须回避")
	errCorrected = fault.Define(1544, fault.Conflict, "The notice is already corrected", "此公示已被更正")
	errOnNotice  = fault.Define(1545, fault.Conflict, "A notice rests on these awards", "这些奖项已经公示")
	errSettled   = fault.Define(1546, fault.Conflict, "The objection is no longer open", "此异议已处理或已撤回")
	errTooMany   = fault.Define(1547, fault.Conflict, "You have raised too many objections", "异议数量已达上限")
	errKept      = fault.Define(1548, fault.Conflict, "The notice must stay on record", "此公示须留存，不能删除")
	errTooLong   = fault.Define(1549, fault.Conflict, "The notice would be too long", "公示名单超出上限")
)

// Sources are the services that notices build on.
type Sources struct {
	Accounts   *accounts.Service
	Allocation *allocation.Service
	Files      *files.Service
	Letterhead *letterhead.Service
}

// Service manages notices and objections.
type Service struct {
	env        *module.Env
	accounts   *accounts.Service
	files      *files.Service
	letterhead *letterhead.Service
	publicURL  string
	// reading lets one long list be read at a time, since everyone can ask for it.
	reading keyed.Turn
}

// New returns the service. Public links start with publicURL, which has no trailing slash.
func New(env *module.Env, from Sources, publicURL string) *Service {
	s := &Service{env: env, accounts: from.Accounts, files: from.Files, letterhead: from.Letterhead, publicURL: publicURL}
	env.DB.Declare(notices, lists, objections)
	env.AddInvariant(noticesHold)
	env.AddWatch(s.outdatedNotices)
	from.Allocation.OnUndo(requireUnposted)
	from.Files.AddReferrer(s.showsFile)
	return s
}

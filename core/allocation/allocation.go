// Package allocation plans all of a year's scholarships at once, explains the plan,
// and applies it. The rules are those of package scholarships, and the arithmetic is
// in core/internal/matching.
package allocation

import (
	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/honors"
	"laurel/core/internal/keyed"
	"laurel/core/internal/module"
	"laurel/core/internal/records"
	"laurel/core/scholarships"
)

// The actions on plans.
const (
	ReadPlans  access.Action = "plans.read"
	WritePlans access.Action = "plans.write"
	ApplyPlans access.Action = "plans.apply"
)

var (
	errPin        = fault.Define(1520, fault.Conflict, "A pin cannot hold", "指定的分配无法成立")
	errNoAmount   = fault.Define(1521, fault.Conflict, "The scholarship has no amount", "奖学金未设定每人金额")
	errHeld       = fault.Define(1522, fault.Conflict, "Results that the plan needs are not published", "方案所需的荣誉结果尚未公布")
	errOutdated   = fault.Define(1523, fault.Conflict, "The plan is out of date", "方案已过时")
	errApplied    = fault.Define(1524, fault.Conflict, "The plan is applied", "方案已执行")
	errNotApplied = fault.Define(1525, fault.Conflict, "The plan is not applied", "方案尚未执行")
	errRestedOn   = fault.Define(1526, fault.Conflict, "The plan can no longer be undone", "方案已无法撤销")
	errTooLarge   = fault.Define(1527, fault.Conflict, "The plan would be too large", "方案规模超出上限")
)

// Service makes, explains and applies plans.
type Service struct {
	env          *module.Env
	accounts     *accounts.Service
	honors       *honors.Service
	scholarships *scholarships.Service

	// A plan holds every student in memory, so one at a time is made, applied or undone, and one is opened.
	working, opening keyed.Turn
	onUndo           []func(*records.Tx, []scholarships.Award) error
}

// New returns the service.
func New(env *module.Env, people *accounts.Service, distinctions *honors.Service, funds *scholarships.Service) *Service {
	env.DB.Declare(plans)
	env.AddInvariant(plansHold)
	s := &Service{env: env, accounts: people, honors: distinctions, scholarships: funds}
	funds.OnRestore(requireNotUndone)
	return s
}

// OnUndo registers, while services are being built, a check within each step that
// undoes a plan. It refuses if something rests on the awards.
func (s *Service) OnUndo(check func(tx *records.Tx, awards []scholarships.Award) error) {
	s.onUndo = append(s.onUndo, check)
}
